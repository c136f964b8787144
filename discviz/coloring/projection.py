"""Proposition 1: the nearest point of body ∩ box to a Gaussian has many coordinates on a wall."""

from dataclasses import dataclass
from itertools import islice

import numpy as np

from discviz._arrays import Bools, Floats, owned
from discviz.coloring.ascent import ascend, soft_threshold
from discviz.coloring.bodies import Body
from discviz.coloring.region import Region
from discviz.coloring.steps import ColoringStep
from discviz.errors import InputError, number_between, whole_number
from discviz.steps import Check, Steps, drain


@dataclass(frozen=True, eq=False)
class Projection:
    """The point that a projection reached, and the dual point ``y`` that pushed it there."""

    x: Floats
    frozen: Bools
    squared_distance: float
    lower_bound: float
    """A certified lower bound on r⋆², the squared distance of the exact projection."""
    converged: bool
    y: Floats

    def __repr__(self) -> str:
        state = "" if self.converged else " (stopped early)"
        return (
            f"<Projection at distance {self.squared_distance**0.5:.4g} with "
            f"{self.frozen.sum():,} of {len(self.x):,} coordinates frozen{state}>"
        )


@dataclass(frozen=True, kw_only=True, eq=False)
class ProjectionStep(ColoringStep):
    rho: float
    iteration: int
    lower_bound: float

    source = "Prop 1"
    pseudocode = (
        "repeat, with momentum:",
        "  x ← clip(g − 𝒜*(Y)) into the box",
        "  Y ← Y + η·𝒜(x), its spectrum shrunk by ηρ",
        "return x, the nearest point of body ∩ box to g",
    )
    line = 1

    def caption(self) -> str:
        return (
            f"Iteration {self.iteration}: f(x) = {self.value:.3g} against ρ = {self.rho:.3g}, "
            f"with {self.frozen.sum():,} of {len(self.x):,} coordinates on a wall."
        )

    def checks(self) -> list[Check]:
        return [self._in_region()]


@dataclass(frozen=True, kw_only=True, eq=False)
class ProjectedStep(ProjectionStep):
    tolerance: float
    line = 3

    def caption(self) -> str:
        return (
            f"The projection lies {self.squared_distance**0.5:.3g} from g, and freezes "
            f"{self.frozen.sum():,} of {len(self.x):,} coordinates ({self.frozen.mean():.0%})."
        )

    def checks(self) -> list[Check]:
        slack = 2 * self.tolerance
        return [
            Check.at_most("f(x) ≤ ρ", self.value, self.rho, slack),
            Check.at_most(
                "‖x − g‖² ≤ the dual's bound on r⋆²", self.squared_distance, self.lower_bound, slack
            ),
            self._in_region(),
        ]


def checked_target(body: Body, g: Floats) -> Floats:
    """``g`` as a read-only array of the body's size."""
    target = np.asarray(g, dtype=float)
    if target.shape != (body.size,) or not np.isfinite(target).all():
        raise InputError(f"g must hold {body.size} finite numbers, one for each coordinate.")
    return owned(target)


def project_steps(
    body: Body,
    g: Floats,
    rho: float,
    *,
    region: Region | None = None,
    tolerance: float | None = 1e-7,
    max_iterations: int = 5000,
    start: Floats | None = None,
) -> Steps[Projection]:
    """Project ``g`` on {f(x) ≤ ρ} ∩ region.

    Parameters
    ----------
    body, rho
        The body, with its centre, and its radius.
    g
        The point to project. Proposition 1 is about a standard Gaussian.
    region
        The box, subspace and metric: the Euclidean cube [−1, 1]ᵐ by default.
    tolerance
        Stop once feasibility and optimality hold to this relative error. With None, take exactly
        ``max_iterations`` steps and test nothing, as the default sparsifier does.
    start
        A dual point to start from, such as an earlier projection's ``y``.

    Returns
    -------
    Projection
        ``converged`` is False if the iterations ran out, as when body and region do not meet.

    Examples
    --------
    >>> from discviz.coloring import MaxNormBody
    >>> project(MaxNormBody([[1, 1]]), np.array([3.0, 0.5]), 0.5).x.round(4)
    array([ 1. , -0.5])
    """
    g, rho, region = checked_target(body, g), number_between("rho", rho), region or Region()
    iterates = ascend(body, region, g, 1, lambda step, y: soft_threshold(y, step * rho), start)
    limit, converged = whole_number("max_iterations", max_iterations, 1), False
    for iteration, now in enumerate(islice(iterates, limit), 1):
        bound = now.lagrangian - rho * float(np.abs(now.spectrum).sum())
        distance = region.squared_distance(now.x, g)
        step = ProjectionStep(
            x=now.x, g=g, body=body, region=region, rho=rho, iteration=iteration, lower_bound=bound
        )
        yield step
        if tolerance is not None and abs(distance - bound) <= tolerance * max(distance, 1):
            converged = body.norm(now.image) <= rho * (1 + tolerance)
            if converged:
                break
    if tolerance is not None:
        yield ProjectedStep(tolerance=tolerance, **step.state())
    return Projection(now.x, region.frozen(now.x), distance, bound, converged, now.y)


def project(
    body: Body,
    g: Floats,
    rho: float,
    *,
    region: Region | None = None,
    tolerance: float | None = 1e-7,
    max_iterations: int = 5000,
    start: Floats | None = None,
) -> Projection:
    """The result of :func:`project_steps`."""
    return drain(
        project_steps(
            body,
            g,
            rho,
            region=region,
            tolerance=tolerance,
            max_iterations=max_iterations,
            start=start,
        )
    )
