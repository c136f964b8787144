"""The paper's sparsifier: Proposition 6, and Theorem 5's recursion on it.

Corollary 4 and Theorem 6 are the same two generators, on a Problem whose trace is below its rank.
"""

import math
from functools import partial

import numpy as np

from discviz._arrays import Floats, Seed, nnz, random_source
from discviz.coloring import OperatorNormBody, partial_coloring_steps
from discviz.coloring.subroutines import SolverChoice
from discviz.errors import whole_number
from discviz.sparsifiers.constants import PaperConstants, phase_radius
from discviz.sparsifiers.paper_steps import (
    LevelEnded,
    PhaseEnded,
    RadiusDoubled,
    SplitEnded,
    WarmStarted,
)
from discviz.sparsifiers.problem import Problem, as_problem
from discviz.sparsifiers.sampling import draw
from discviz.steps import Steps, nested

_CLASSROOM = PaperConstants()


def sparse_plus_small_steps(
    source: object,
    budget: int,
    *,
    constants: PaperConstants = _CLASSROOM,
    solver: SolverChoice = "dual",
    seed: Seed = 0,
) -> Steps[tuple[Floats, Floats]]:
    """Proposition 6: reweight a graph or MatrixSum into a sparse part plus a small part.

    Returns the multipliers ``(w, v)``. ``w`` has at most ``budget`` non-zeros unless the phases
    stall, which the last step reports.

    >>> from discviz import drain, gallery
    >>> w, v = drain(sparse_plus_small_steps(gallery.bundles(4, 16), 32))
    >>> bool(nnz(w) <= 32)
    True
    """
    problem, budget = as_problem(source), whole_number("budget", budget, 1)
    start = np.ones(problem.size)
    return _split(problem, start, budget, constants, solver, random_source(seed), 0 * start, 1.0)


def _split(
    problem: Problem,
    start: Floats,
    budget: int,
    constants: PaperConstants,
    solver: SolverChoice,
    rng: np.random.Generator,
    settled: Floats,
    scale: float,
) -> Steps[tuple[Floats, Floats]]:
    """Proposition 6 on the terms startᵢ·Mᵢ. Steps show the whole: settled + scale·(w + v).

    ``w`` and ``v`` already carry the factor ``start``, which Theorem 5's proof forgets.
    """
    epsilon, c_set = constants.epsilon(problem.trace, budget), constants.c_set
    samples = math.ceil(constants.warm_start * budget * math.log(problem.rank + 2))
    w, v = start, np.zeros(problem.size)
    if samples < nnz(start):
        w = start * draw(start * problem.leverages, samples, rng)
    first, phase = nnz(w), 1

    def show(kind: type) -> partial:
        m, whole = nnz(w), settled + scale * (w + v)
        done = math.log(first / m) / math.log(first / budget) if m > budget else 1.0
        state = {"start": start, "w": w, "v": v, "progress": done}
        return partial(kind, problem=problem, multipliers=whole, **state)

    yield show(WarmStarted)(samples=samples, allowed=epsilon)
    while (m := nnz(w)) > budget:
        alive, needed = np.flatnonzero(w), constants.c_tight * m / 4
        phases_left = math.ceil(math.log(budget / m) / math.log(1 - constants.c_tight / 4))
        rho = phase_radius(c_set, problem.trace, m, epsilon, phases_left)
        if rho >= 1 and phase > 1:  # a body this large could lose a whole direction
            break
        body = OperatorNormBody(problem.family.select(alive, w[alive]))
        x = yield from nested(
            partial_coloring_steps(
                body, rho, beta=constants.beta, c_tight=constants.c_tight, solver=solver, seed=rng
            )
        )
        frozen = alive[x <= -1 + constants.beta]
        if len(frozen) < needed:
            yield show(RadiusDoubled)(rho=rho, frozen=len(frozen), needed=needed)
            c_set *= 2
            if rho >= 1:
                break
            continue
        change = np.zeros(problem.size)
        change[alive] = w[alive] * x
        w = w + change
        v[frozen], w[frozen] = w[frozen], 0
        yield show(PhaseEnded)(
            phase=phase, rho=rho, change=change, frozen=len(frozen), needed=needed
        )
        phase += 1
    yield show(SplitEnded)(budget=budget, allowed=epsilon)
    return w, v


def recursion_steps(
    source: object,
    budget: int,
    *,
    constants: PaperConstants = _CLASSROOM,
    solver: SolverChoice = "dual",
    seed: Seed = 0,
) -> Steps[Floats]:
    """Theorem 5: apply Proposition 6 to the input, then to its small part, and so on.

    Returns the sum of the sparse parts, as multipliers. It may be over ``budget`` after a stall,
    or cut apart; ``sparsify(method="paper")`` repairs both.

    >>> from discviz import drain, gallery
    >>> bool(nnz(drain(recursion_steps(gallery.bundles(4, 16), 32))) <= 32)
    True
    """
    problem, rng = as_problem(source), random_source(seed)
    budget = whole_number("budget", budget, 1)
    w_bar: Floats = np.zeros(problem.size)
    v_bar, changes = w_bar + 1, []
    for level in range(1, constants.levels + 1):
        scale, left = 10.0 ** (1 - level), budget - nnz(w_bar)
        share = left if level == constants.levels else math.ceil(constants.first_share * left)
        w, v = yield from nested(
            _split(problem, v_bar, share, constants, solver, rng, w_bar, scale),
            (1 - scale, 1 - scale / 10),
        )
        changes.append(scale * (w + v - v_bar))
        w_bar, v_bar = w_bar + scale * w, 10 * v
        last = level == constants.levels or nnz(w_bar) >= budget or not v.any()
        yield LevelEnded(
            problem=problem,
            multipliers=w_bar,
            level=level,
            last=last,
            small=scale * v,
            changes=np.array(changes),
        )
        if last:
            break
    return w_bar
