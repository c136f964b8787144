"""Proposition 5: the regularised box-spectraplex game, by an area-convex extragradient method.

‖𝒜(x)‖ is the maximum of ⟨Y₊ − Y₋, 𝒜(x)⟩ over PSD pairs whose traces sum to 1: the spectraplex.
Y is kept as its logarithm L, so that a step of matrix multiplicative weights is an addition. The
box player moves in the metric 𝒜*(Y₊ + Y₋), slowly where Y is watching and freely elsewhere.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from discviz._arrays import Floats, Seed
from discviz.coloring.bodies import Body, OperatorNormBody
from discviz.coloring.certificate import Certificate, GameStep
from discviz.coloring.dual_solver import Solution
from discviz.coloring.region import Region
from discviz.errors import InputError, whole_number
from discviz.steps import Steps

_SIDES = np.array([1.0, -1.0])[:, None, None]
_FORGET_BELOW = 1e-5
"""A warm start raises Y's smaller eigenvalues to this, so that they can return quickly."""


@dataclass(frozen=True, kw_only=True, eq=False)
class ExtragradientStep(GameStep):
    beta: float

    source = "Prop 5"
    pseudocode = (
        "repeat:",
        "  peek: log Y′ ← log Y + 𝒜(x)/β",
        "        x′ ← x's reply to Y",
        "  move (x, Y) by the gradients at (x′, Y′)",
        "until primal − dual ≤ tolerance",
    )
    line = 3


class _Point:
    """A point of the spectraplex: Y± = exp(L±) over their joint trace."""

    def __init__(self, body: Body, logs: Floats) -> None:
        self.body, self.logs = body, logs
        values, vectors = np.linalg.eigh(logs)
        weights = np.exp(values - values.max())
        self.sides = (vectors * (weights / weights.sum())[:, None]) @ vectors.mT
        self.y = self.sides[0] - self.sides[1]

    @cached_property
    def push(self) -> Floats:
        return self.body.adjoint(self.y)

    @cached_property
    def metric(self) -> Floats:
        return np.maximum(self.body.adjoint(self.sides[0] + self.sides[1]), 1e-100)


class _Pace:
    """Y's inverse step β. It starts at 2‖𝒜(1)‖, which is stable with η = 1 and α = β/2."""

    def __init__(self, reach: float, start: _Point) -> None:
        self.beta = self._cautious = 2 * reach
        self._push, self._drift, self._floor = start.push, 0 * start.push, 0.08

    @staticmethod
    def stiffness(point: _Point, pull: Floats | float) -> float:
        """At most 1: how far x answers a change in Y. A strong penalty holds x still."""
        return max(float(np.max(point.metric / (point.metric + pull))), 1e-9)

    def adjust(self, point: _Point, pull: Floats | float) -> None:
        """Shorten the step on a zigzag, else lengthen it; a long run ends up cautious."""
        drift = point.push - self._push
        wanted = self.beta * (0.99 if drift @ self._drift >= 0 else 1.2)
        floor = self._floor * self._cautious * self.stiffness(point, pull)
        self.beta = min(max(wanted, floor), self._cautious)
        self._push, self._drift, self._floor = point.push, drift, self._floor + 1e-4


def _logarithms(y: Floats) -> Floats:
    """An L with Y₊ − Y₋ close to y; whatever trace y leaves over is spread on both sides."""
    values, vectors = np.linalg.eigh(y)
    spare = max((1 - np.abs(values).sum()) / (2 * len(y)), _FORGET_BELOW)
    return (vectors * np.log(np.maximum(_SIDES * values, 0) + spare)) @ vectors.T


def require_operator_norm(body: Body) -> OperatorNormBody:
    if not isinstance(body, OperatorNormBody):
        raise InputError(
            'This solver is for the operator norm. Use solver="mirror-descent" or "dual".'
        )
    return body


def box_spectraplex_steps(
    body: Body,
    g: Floats,
    lam: float,
    *,
    tolerance: float,
    region: Region | None = None,
    start: Solution | None = None,
    seed: Seed = 0,
    max_iterations: int = 20_000,
    adaptive: bool = True,
) -> Steps[Solution]:
    """Minimise ‖𝒜(x)‖ + λ‖x − g‖² over a box, by Proposition 5's method.

    The arguments are those of :func:`dual_ascent_steps`, and ``solver="box-spectraplex"`` selects
    it. The exponentials are exact, at O(n³) each, where the paper sketches them.

    Parameters
    ----------
    adaptive
        Ours: lengthen Y's step 1/β until Y zigzags. With False, β stays at 2‖𝒜(1)‖ and several
        times as many iterations are needed. The gap is a valid certificate either way.

    Raises
    ------
    InputError
        If the body is not an ``OperatorNormBody``, or the region has a subspace.

    References
    ----------
    Jambulapati and Tian, *Revisiting Area Convexity: Faster Box-Simplex Games and Spectrahedral
    Generalizations*, with the penalty added as in Appendix B.1 of the paper.

    Examples
    --------
    >>> from discviz import drain, gallery, linalg
    >>> body = OperatorNormBody(linalg.isotropic(gallery.complete(4)))
    >>> drain(box_spectraplex_steps(body, np.ones(6), 1 / 6, tolerance=1e-6)).x.round(2)
    array([0.5, 0.5, 0.5, 0.5, 0.5, 0.5])
    """
    require_operator_norm(body)
    best = Certificate("box-spectraplex", body, g, lam, tolerance, region)
    g, region, pull = best.g, best.region, best.lam * best.region.metric
    x = start.x if start else 0 * g
    y = start.y if start and start.y is not None else np.zeros_like(body.apply(g))
    best.offer_primal(region.nearest(g))
    best.offer_primal(x)
    best.offer_dual(y, body.adjoint(y))
    if best.met:
        yield best.step(ExtragradientStep, 0)(beta=0.0, y=y)
        return best.solution(0)

    def reply(push: Floats, against: _Point, pull: Floats | float) -> Floats:
        aim = now.metric * x - push / 2 + pull * g
        return region.nearest(aim / (against.metric + pull))

    def coupling(u: Floats) -> Floats:
        return body.apply(u * u - x * x)

    now = anchor = _Point(body, _logarithms(y))
    pace, mean_x, mean_y = _Pace(body.reach() or 1, now), x, y
    if adaptive:
        pace.beta *= 0.2 * pace.stiffness(now, pull)
    for iteration in range(1, whole_number("max_iterations", max_iterations, 1) + 1):
        beta, guess = pace.beta, reply(now.push, now, pull)
        ahead = _Point(body, now.logs + (_SIDES * body.image(x) - coupling(guess)) / beta)
        x_ahead = reply(now.push, ahead, pull)
        push, image = ahead.push / 2 + pull * (x_ahead - g), body.image(x_ahead)
        move = (_SIDES * image / 2 - coupling(reply(push, anchor, 0))) / beta
        new = _Point(body, (anchor.logs + now.logs) / 2 + move)
        x_new = reply(push, new, 0)
        move = (_SIDES * image / 2 - coupling(x_new)) / beta
        anchor = _Point(body, anchor.logs + move - (new.logs - now.logs) / 2)
        x, now = x_new, new

        share = 3 / (iteration + 2)  # later iterates are better, so they weigh more
        mean_x, mean_y = mean_x + share * (x_ahead - mean_x), mean_y + share * (ahead.y - mean_y)
        best.offer_primal(x_ahead, image)
        if iteration % 4 == 0:
            best.offer_primal(mean_x)
            best.offer_dual(mean_y, body.adjoint(mean_y))
        best.offer_dual(ahead.y, ahead.push)
        yield best.step(ExtragradientStep, iteration)(beta=beta, y=ahead.y)
        if best.met:
            break
        if adaptive:
            pace.adjust(ahead, pull)
    return best.solution(iteration)
