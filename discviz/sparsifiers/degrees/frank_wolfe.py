"""Lemma 12: the λ search's penalised problem over circulations, by the Frank–Wolfe method."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from discviz._arrays import Floats, Seed
from discviz.coloring import Body, GapStep, OperatorNormBody, Region, Solution, dual_ascent_steps
from discviz.coloring.projection import checked_target
from discviz.errors import InputError, number_between, whole_number
from discviz.linalg import log_trace_exp
from discviz.linalg.routing import Routing
from discviz.problems import Graph
from discviz.sparsifiers.degrees.oracle import linear_oracle_steps
from discviz.sparsifiers.degrees.region import circulations
from discviz.steps import Steps, drain, nested

_PLAIN_STEPS = 40


@dataclass(frozen=True, kw_only=True, eq=False)
class FrankWolfeStep(GapStep):
    """``x`` has just moved toward the oracle's answer ``z``."""

    graph: Graph
    z: Floats

    source = "Lem 12"
    pseudocode = (
        "x ← 0;  F(x) = A_μ(x) + λ‖x − g‖²",
        "for t = 1, 2, … until the gap is small:",
        "  z ← the oracle's circulation for the cost ∇F(x)",
        "  x ← (1 − η)x + ηz,  with η = 2/(t + 1)",
        "  later, x ← the best average of all z (ours)",
    )
    line = 3


@dataclass(frozen=True, kw_only=True, eq=False)
class CorrectiveStep(FrankWolfeStep):
    source = "ours"
    line = 4


@dataclass(frozen=True, eq=False, repr=False)
class _Average(Solution):
    answers: tuple[Floats, ...] = ()


class _Hull(Region):
    """The averages of some points."""

    def __init__(self, points: list[Floats]) -> None:
        super().__init__()
        self.points = np.array(points)

    def shares(self, point: Floats) -> Floats:
        from scipy.optimize import nnls

        offsets = (self.points - point).T
        system = np.vstack([offsets / max(np.abs(offsets).max(), 1), np.ones(len(self.points))])
        shares = nnls(system, np.r_[0 * point, 1], maxiter=100 * len(self.points))[0]
        return shares / shares.sum()

    def nearest(self, point: Floats) -> Floats:
        return self.shares(point) @ self.points


def frank_wolfe_steps(
    body: Body,
    g: Floats,
    lam: float,
    *,
    routing: Routing,
    tolerance: float,
    region: Region | None = None,
    start: Solution | None = None,
    seed: Seed = 0,
    max_iterations: int = 300,
) -> Steps[Solution]:
    """Minimise ‖𝒜(x)‖ + λ‖x − g‖² over the circulations in the cube, with no projection.

    With ``routing`` bound, this is a ``solver=`` for the λ search. The iterate is an average of
    the oracle's answers, so it is a circulation throughout.

    Parameters
    ----------
    body, g, lam
        The problem. The body is an OperatorNormBody with one coordinate for each edge.
    routing
        An oblivious routing of the graph whose circulations are allowed.
    tolerance, max_iterations
        Stop at this duality gap, or after this many steps; the solution reports the gap left.
    region
        The routing's circulations, if they are at hand. It serves only for the dual bound.
    start
        An earlier solution, to go on from.
    seed
        Unused: the gradient of Fact 7 is computed exactly.

    Notes
    -----
    The paper's steps close the gap like 1/√t, too slowly for the λ search. After 40 of them, or
    from a ``start``, ours move to the best average of all the oracle's answers so far. The oracle's
    Δ is 0.03, and falls with the gap; the paper's is c_tight·β²/240.

    Examples
    --------
    >>> from discviz import drain, gallery, linalg
    >>> G = gallery.grid(3)
    >>> body, routing = OperatorNormBody(linalg.isotropic(G)), linalg.Routing(G)
    >>> drain(frank_wolfe_steps(body, np.ones(12), 0.5, routing=routing, tolerance=0.05)).gap < 0.05
    True
    """
    if not isinstance(body, OperatorNormBody) or body.size != routing.graph.m:
        raise InputError("Frank–Wolfe needs an OperatorNormBody on the routing's edges.")
    g, lam = checked_target(body, g), number_between("lam", lam)
    region, limit = region or circulations(routing.graph), whole_number("limit", max_iterations, 1)
    x: Floats = 0 * g
    y, answers, plain = body.apply(x), [x], _PLAIN_STEPS
    slope: Floats
    if isinstance(start, _Average) and start.y is not None:
        x, y, answers, plain = start.x, start.y, list(start.answers), 0
    best, primal, dual, answer = x, np.inf, -np.inf, None
    for t in range(1, limit + 1):
        if t <= plain:
            # The paper fixes μ at the final accuracy; ours shrinks toward it as the steps do.
            mu = max(3 * body.value(x) / t**0.5, tolerance, 1e-12) / math.log(2 * len(y) + 1)
            smoothed = log_trace_exp(body.family, x, mu, offset=body.offset)
            slope = smoothed.gradient + 2 * lam * (x - g)
            answer = yield from nested(linear_oracle_steps(routing, slope, 0.03, start=answer))
            x, y = x + 2 / (t + 1) * (answer.x - x), y + 2 / (t + 1) * (smoothed.y - y)
        else:
            hull, last = _Hull(answers), Solution(x, primal, dual, t, y)
            accuracy = max(tolerance / 4, (primal - dual) / 10 if t > 1 else 0)
            found = drain(
                dual_ascent_steps(body, g, lam, tolerance=accuracy, region=hull, start=last)
            )
            x, y = found.x, y if found.y is None else found.y
            pulled = g - body.adjoint(y) / (2 * lam)
            slope = hull.nearest(pulled) - pulled
            delta = float(np.clip(accuracy / (2 * lam * abs(slope @ x) + 1e-300), 1e-4, 0.03))
            answer = yield from nested(linear_oracle_steps(routing, slope, delta, start=answer))
        answers.append(answer.x)
        dual = max(dual, _lower_bound(body, g, lam, region, y))
        if (objective := body.value(x) + lam * region.squared_distance(x, g)) < primal:
            best, primal = x, objective
        state: dict[str, Any] = {
            "x": x,
            "g": g,
            "body": body,
            "region": region,
            "iteration": t,
            "lam": lam,
        }
        kind = FrankWolfeStep if t <= plain else CorrectiveStep
        yield kind(
            graph=routing.graph, z=answer.x, primal=primal, dual=dual, tolerance=tolerance, **state
        )
        if primal - dual <= tolerance:
            break
    return _Average(best, primal, dual, t, y, tuple(answers[-3 * len(g) - _PLAIN_STEPS :]))


def _lower_bound(body: Body, g: Floats, lam: float, region: Region, y: Floats) -> float:
    """The minimum with ⟨Y, 𝒜(x)⟩ in place of the norm, which it never exceeds."""
    push = body.adjoint(y)
    x = region.nearest(g - push / (2 * lam))
    return float(np.vdot(y, body.image(x))) + lam * region.squared_distance(x, g)
