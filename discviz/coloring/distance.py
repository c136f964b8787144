"""Theorem 3's hypothesis: a Gaussian is usually within α√m of the body enlarged by C₀/α."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from discviz._arrays import Floats, Seed, random_source
from discviz.coloring.bodies import Body
from discviz.coloring.projection import project
from discviz.coloring.region import Region
from discviz.errors import InputError, number_between, whole_number
from discviz.steps import Check, Step, Steps


@dataclass(frozen=True, kw_only=True, eq=False)
class DistanceStep(Step):
    """For one α, how far each sampled Gaussian is from (C₀/α)K, in units of √m."""

    alpha: float
    c0: float
    distances: Floats

    source = "Thm 3"
    pseudocode = (
        "draw some Gaussians g",
        "for α from 1 down toward 0:",
        "  project each g on (C₀/α)·K",
        "  half must move by at most α√m",
    )
    line = 3

    @property
    def share(self) -> float:
        """The estimate of γ((C₀/α)K + α√m·B)."""
        return float(np.mean(self.distances <= self.alpha))

    def caption(self) -> str:
        return (
            f"α = {self.alpha:.2g}: {self.share:.0%} of the Gaussians are within α√m of the body "
            f"enlarged {self.c0 / self.alpha:.3g} times; the median distance is "
            f"{np.median(self.distances):.2g}·√m."
        )

    def checks(self) -> list[Check]:
        return [Check.at_most("median distance / √m ≤ α", np.median(self.distances), self.alpha)]


def distance_condition_steps(
    body: Body,
    rho: float,
    *,
    c0: float = 1.0,
    alphas: Sequence[float] = tuple(np.geomspace(0.9, 0.02, 14)),
    samples: int = 15,
    seed: Seed = 0,
) -> Steps[bool]:
    """Test γ((C₀/α)K + α√m·B) ≥ ½ for K = {f ≤ ρ} on a sample, and return whether it held.

    If it holds for every α in (0, 1), Theorem 3 gives γ(K) ≥ exp(−Cm), with C depending on C₀
    alone. Each distance is to a point of the enlarged body, so it never errs on the low side.

    >>> from discviz import drain
    >>> from discviz.coloring import MaxNormBody
    >>> drain(distance_condition_steps(MaxNormBody(np.eye(30)), 1.0))
    True
    >>> drain(distance_condition_steps(MaxNormBody(np.eye(30)), 0.01))
    False
    """
    if body.offset is not None or body.size == 0:
        raise InputError("Theorem 3 is about a body centred on 0, in at least one dimension.")
    rho, c0 = number_between("rho", rho), number_between("c0", c0)
    shape = (whole_number("samples", samples, 1), body.size)
    gaussians, space, held = (
        random_source(seed).standard_normal(shape),
        Region(-np.inf, np.inf),
        True,
    )

    def distance(g: Floats, radius: float) -> float:
        if body.value(g) <= radius:
            return 0.0
        x = project(body, g, radius, region=space, tolerance=1e-3, max_iterations=300).x
        return float(np.linalg.norm(g - x / max(body.value(x) / radius, 1)))

    for done, alpha in enumerate(alphas, 1):
        radius = c0 * rho / number_between("alpha", alpha, 0, 1)
        distances = np.array([distance(g, radius) for g in gaussians]) / body.size**0.5
        step = DistanceStep(alpha=alpha, c0=c0, distances=distances, progress=done / len(alphas))
        held = held and step.share >= 0.5
        yield step
    return held
