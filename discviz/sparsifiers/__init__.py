"""§5 to §7: sparsifiers, ultrasparsifiers and degree-preserving sparsifiers, with baselines."""

from discviz.sparsifiers.api import (
    sparsify,
    sparsify_matrices,
    sparsify_matrices_steps,
    sparsify_steps,
)
from discviz.sparsifiers.constants import PaperConstants
from discviz.sparsifiers.options import Recipe
from discviz.sparsifiers.paper import recursion_steps, sparse_plus_small_steps
from discviz.sparsifiers.result import MatrixSparsifier, Sparsifier
from discviz.sparsifiers.sampling import leverage_sampling_steps
from discviz.sparsifiers.steps import WeightsStep

__all__ = [
    "MatrixSparsifier",
    "PaperConstants",
    "Recipe",
    "Sparsifier",
    "WeightsStep",
    "leverage_sampling_steps",
    "recursion_steps",
    "sparse_plus_small_steps",
    "sparsify",
    "sparsify_matrices",
    "sparsify_matrices_steps",
    "sparsify_steps",
]
