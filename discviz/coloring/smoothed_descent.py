"""Gradient descent on Fact 7's smoothed norm: a plain solver, to show why smoothing matters."""

from dataclasses import dataclass

import numpy as np

from discviz._arrays import Floats, Seed
from discviz.coloring.bodies import Body
from discviz.coloring.box_spectraplex import require_operator_norm
from discviz.coloring.certificate import Certificate, GameStep
from discviz.coloring.dual_solver import Solution
from discviz.coloring.region import Region
from discviz.errors import number_between, whole_number
from discviz.linalg import SmoothedNorm, log_trace_exp
from discviz.steps import Check, Steps

_NO_SMOOTHING = 1e-12


@dataclass(frozen=True, kw_only=True, eq=False)
class DescentStep(GameStep):
    """``x`` is the newest iterate, which need not be the best."""

    before: float
    after: float
    """The objective that is being descended, before and after the move."""

    source = "Fact 7; the descent is ours"
    pseudocode = (
        "repeat:",
        "  Y ← exp(±𝒜(x)/μ) over its trace",
        "  x ← clip(x − η·𝒜*(Y), pulled to g)",
        "until primal − dual ≤ tolerance",
    )
    line = 2

    def checks(self) -> list[Check]:
        return [Check.at_most("the step goes downhill", self.after, self.before), *super().checks()]


def smoothed_descent_steps(
    body: Body,
    g: Floats,
    lam: float,
    *,
    tolerance: float,
    region: Region | None = None,
    start: Solution | None = None,
    seed: Seed = 0,
    max_iterations: int = 2000,
    mu: float | None = None,
    smoothing: bool = True,
) -> Steps[Solution]:
    """Minimise ‖𝒜(x)‖ + λ‖x − g‖² over a box, by proximal gradient descent on A_μ.

    The arguments are those of :func:`dual_ascent_steps`. A_μ is ‖𝒜(1)‖·max Tr Aᵢ/μ-smooth in the
    Euclidean norm, and the step is one over that.

    Parameters
    ----------
    mu
        The temperature. The default, tolerance / log 2n, is low enough for the gap to close.
    smoothing
        False takes the same steps along the top eigenvector alone, a subgradient of the norm.

    Examples
    --------
    >>> from discviz import drain, gallery, linalg
    >>> from discviz.coloring import OperatorNormBody
    >>> body = OperatorNormBody(linalg.isotropic(gallery.complete(4)))
    >>> drain(smoothed_descent_steps(body, np.ones(6), 1 / 6, tolerance=1e-2)).gap <= 1e-2
    True
    """
    family = require_operator_norm(body).family
    best = Certificate("smoothed descent", body, g, lam, tolerance, region)
    g, region, pull = best.g, best.region, 2 * best.lam * best.region.metric
    mu = number_between("mu", tolerance / np.log(2 * family.dim + 1) if mu is None else mu)
    stiffness = body.reach() * family.traces.max(initial=0) / mu

    def evaluate(x: Floats) -> tuple[SmoothedNorm, float]:
        at = log_trace_exp(family, x, mu if smoothing else _NO_SMOOTHING, offset=body.offset)
        return at, at.value + best.lam * region.squared_distance(x, g)

    x = start.x if start else region.nearest(g)
    here, after = evaluate(x)
    for iteration in range(1, whole_number("max_iterations", max_iterations, 1) + 1):
        x = region.nearest((stiffness * x - here.gradient + pull * g) / (stiffness + pull))
        before, (here, after) = after, evaluate(x)
        best.offer_primal(x)
        best.offer_dual(here.y, here.gradient)
        yield best.step(DescentStep, iteration)(x=x, before=before, after=after, y=here.y)
        if best.met:
            break
    return best.solution(iteration)
