"""Graphs and set systems to try things on."""

from discviz.problems.gallery import (
    barbell,
    block_model,
    bundles,
    complete,
    davis_southern_women,
    florentine_families,
    gaussian_kernel,
    grid,
    karate_club,
    les_miserables,
    nearest_neighbors,
    random_regular,
)
from discviz.problems.set_systems import (
    arithmetic_progressions,
    hadamard,
    half_planes,
    intervals,
    random_sets,
    random_signs,
)

__all__ = [
    "arithmetic_progressions",
    "barbell",
    "block_model",
    "bundles",
    "complete",
    "davis_southern_women",
    "florentine_families",
    "gaussian_kernel",
    "grid",
    "hadamard",
    "half_planes",
    "intervals",
    "karate_club",
    "les_miserables",
    "nearest_neighbors",
    "random_regular",
    "random_sets",
    "random_signs",
]
