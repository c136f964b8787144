"""Our default solver for the penalised problem min f(x) + λ‖x − g‖²."""

from dataclasses import dataclass
from itertools import islice

import numpy as np

from discviz._arrays import Floats, Seed, owned
from discviz.coloring.ascent import ascend, soft_threshold
from discviz.coloring.bodies import Body
from discviz.coloring.projection import checked_target
from discviz.coloring.region import Region
from discviz.coloring.steps import GapStep
from discviz.errors import number_between, whole_number
from discviz.steps import Steps


@dataclass(frozen=True, eq=False)
class Solution:
    """An approximate minimiser of f(x) + λ‖x − g‖², with the optimum between two bounds."""

    x: Floats
    primal: float
    dual: float
    iterations: int
    y: Floats | None = None
    """The dual point, from which a solve for a nearby λ can start."""

    @property
    def gap(self) -> float:
        """How far ``x`` can be from optimal."""
        return self.primal - self.dual

    def __repr__(self) -> str:
        return (
            f"<Solution with value {self.primal:.6g}, within {self.gap:.2g} of optimal "
            f"after {self.iterations:,} iterations>"
        )


@dataclass(frozen=True, kw_only=True, eq=False)
class DualAscentStep(GapStep):
    source = "ours, in place of Prop 5"
    pseudocode = (
        "repeat, with momentum:",
        "  x ← clip(g − 𝒜*(Y) / 2λ)",
        "  Y ← Y + η·𝒜(x), shrunk until its spectrum sums to 1",
        "until primal(x) − dual(Y) ≤ tolerance",
    )
    line = 2


def dual_ascent_steps(
    body: Body,
    g: Floats,
    lam: float,
    *,
    tolerance: float,
    region: Region | None = None,
    start: Solution | None = None,
    seed: Seed = 0,
    max_iterations: int = 2000,
) -> Steps[Solution]:
    """Minimise f(x) + λ‖x − g‖² over a region, by accelerated ascent on the dual.

    Every inner solver of the λ search has this signature.

    Parameters
    ----------
    body, g, lam
        The problem.
    tolerance
        Stop once the duality gap is at most this.
    region
        The cube [−1, 1]ᵐ by default.
    start
        An earlier solution on the same body, to start from.
    seed
        Unused: this solver is deterministic.
    max_iterations
        Stop here regardless; the solution reports the gap that is left.

    Examples
    --------
    >>> from discviz import drain
    >>> from discviz.coloring import MaxNormBody
    >>> steps = dual_ascent_steps(MaxNormBody([[1, 1]]), np.ones(2), 1.0, tolerance=1e-9)
    >>> drain(steps).x.round(3)
    array([0.5, 0.5])
    """
    g, lam, region = checked_target(body, g), number_between("lam", lam), region or Region()
    iterates = ascend(body, region, g, lam, _into_unit_ball, start.y if start else None)
    x, primal, dual = g, np.inf, -np.inf
    limit = whole_number("max_iterations", max_iterations, 1)
    for iteration, now in enumerate(islice(iterates, limit), 1):
        objective = body.norm(now.image) + lam * region.squared_distance(now.x, g)
        if objective < primal:
            x, primal = owned(now.x), objective
        dual = max(dual, now.lagrangian)
        yield DualAscentStep(
            x=x,
            g=g,
            body=body,
            region=region,
            iteration=iteration,
            lam=lam,
            primal=primal,
            dual=dual,
            tolerance=tolerance,
            dual_spectrum=now.spectrum,
        )
        if primal - dual <= tolerance:
            break
    return Solution(x, primal, dual, iteration, now.y)


def _into_unit_ball(_step: float, values: Floats) -> Floats:
    """The nearest vector whose magnitudes sum to at most 1."""
    sizes = np.sort(np.abs(values))[::-1]
    excess = (np.cumsum(sizes) - 1) / np.arange(1, len(sizes) + 1)
    return soft_threshold(values, excess.max(initial=0))
