"""Proposition 2: replace the constraint f(x) ≤ ρ by a penalty, and bisect on its strength."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from discviz._arrays import Floats, Seed, random_source
from discviz.coloring.bodies import Body
from discviz.coloring.projection import checked_target
from discviz.coloring.region import Region
from discviz.coloring.search_steps import LambdaTested, SearchEnded, SearchOpened, Trial
from discviz.coloring.subroutines import SolverChoice, subroutines
from discviz.errors import InputError, number_between
from discviz.steps import Steps, nested


@dataclass(frozen=True, eq=False)
class SearchResult:
    """A point of body ∩ region that is nearly as close to g as the exact projection."""

    x: Floats
    exit: str
    """ "clip", "drag-down" (Lemma 5) or "aggregate" (Lemma 6)."""
    tests: int

    def __repr__(self) -> str:
        return f"<λ search ended by {self.exit} after {self.tests} tests>"


def lambda_search_steps(
    body: Body,
    g: Floats,
    rho: float,
    tau: float,
    *,
    region: Region | None = None,
    solver: SolverChoice = "dual",
    c: float | None = None,
    seed: Seed = 0,
) -> Steps[SearchResult]:
    """Find x in {f(x) ≤ ρ} ∩ region with ‖x − g‖² ≤ r⋆² + τ, by solving penalised problems.

    Parameters
    ----------
    body, rho
        A body with no offset, and its radius.
    g
        The point to project.
    tau
        The additive error allowed in the squared distance.
    region
        The cube by default. With a subspace, the search starts from g's projection on the region,
        since the clipped g would not be feasible.
    solver
        The name of an inner solver, or a generator function like :func:`dual_ascent_steps`.
    c
        The search stops at a ratio λ′/λ, or f(x)/ρ, of 1 + c. The default is the paper's τ/64m.

    Notes
    -----
    The paper begins by solving at λ = ρ/8m. Lemma 4 already says which side that lands on, so that
    solve is put off until the last line needs its point, which it rarely does.

    Examples
    --------
    >>> from discviz import drain
    >>> from discviz.coloring import MaxNormBody
    >>> body = MaxNormBody([[1, 1]])
    >>> drain(lambda_search_steps(body, np.array([2.0, 0.25]), 0.5, 1e-3)).x.round(2)
    array([ 1. , -0.5])
    """
    if body.offset is not None:
        raise InputError("The λ search needs f(0) = 0; project_steps takes a body with an offset.")
    g, rho, tau = checked_target(body, g), number_between("rho", rho), number_between("tau", tau)
    region, rng, calls = region or Region(), random_source(seed), subroutines(solver)
    # Where ‖g‖² ≤ 4m fails, a larger m in the paper's formulas keeps their guarantees.
    m = max(body.size, region.squared_distance(0 * g, g) / 4, 1)
    c = tau / (64 * m) if c is None else number_between("c", c, 0, 1)
    theta = body.reach() * float(np.max(np.maximum(region.upper, -region.lower), initial=0))
    clipped = region.nearest(g)
    estimate = yield from nested(calls.estimate(body, clipped, c, rng))
    low = Trial(rho / (8 * m), 0 * g, 0.0, np.inf)
    high = Trial(max(4 * theta / tau, 2 * low.lam), clipped, estimate, theta)
    bound, tests, solution = region.squared_distance(clipped, g), 0, None

    def show(kind: type, x: Floats, lam: float) -> partial:
        bracket = {"lam": lam, "lam_low": low.lam, "lam_high": high.lam}
        return partial(kind, x=x, g=g, body=body, region=region, rho=rho, tau=tau, c=c, **bracket)

    def attempt(lam: float) -> Steps[Trial]:
        nonlocal bound, tests, solution
        solution = yield from nested(
            calls.solve(
                body, g, lam, tolerance=lam * tau / 4, region=region, start=solution, seed=rng
            )
        )
        # x⋆ is feasible, so dual ≤ ρ + λr⋆².
        bound, tests = max(bound, (solution.dual - rho) / lam), tests + 1
        estimate = yield from nested(calls.estimate(body, solution.x, c, rng))
        return Trial(lam, solution.x, estimate, solution.gap)

    def finish(how: str, x: Floats, lam: float) -> Steps[SearchResult]:
        yield show(SearchEnded, x, lam)(exit=how, lower_bound=bound)
        return SearchResult(x, how, tests)

    yield show(SearchOpened, clipped, high.lam)()
    if high.estimate <= (1 + c) * rho:
        x = clipped if high.estimate <= rho else clipped / (1 + c)
        return (yield from finish("clip", x, high.lam))
    while high.lam > (1 + c) * low.lam:
        trial = yield from attempt((low.lam * high.lam) ** 0.5)
        if trial.estimate <= rho:
            low = trial
        elif trial.estimate > (1 + c) * rho:
            high = trial
        yield show(LambdaTested, trial.x, trial.lam)(
            estimate=trial.estimate,
            gap=trial.gap,
            estimate_low=low.estimate,
            estimate_high=high.estimate,
        )
        if trial is not low and trial is not high:
            return (yield from finish("drag-down", trial.x / (1 + c), trial.lam))
    if low.gap == np.inf:
        trial = yield from attempt(low.lam)
        low = trial if trial.estimate <= rho else low
    share = (rho - low.estimate) / (high.estimate - low.estimate)
    return (yield from finish("aggregate", low.x + share * (high.x - low.x), low.lam))
