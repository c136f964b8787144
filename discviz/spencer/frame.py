"""Theorem 8: reductions, then partial colourings through §3, then rounding."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy.sparse as sp

from discviz._arrays import Bools, Floats, Seed, random_source
from discviz.coloring import MaxNormBody, Region, partial_coloring_steps, project_steps
from discviz.coloring.mirror_descent import check_size
from discviz.coloring.subroutines import SolverChoice, subroutines
from discviz.spencer.balancing import self_balancing_steps
from discviz.spencer.constants import CLASSROOM, SpencerOptions
from discviz.spencer.frame_steps import (
    PartiallyColored,
    PhaseFailed,
    PhaseRounded,
    Reduced,
    RestRounded,
)
from discviz.spencer.rounding import round_nearly_tight_steps, toss
from discviz.spencer.system import SetSystem, as_system, free_elements, snapped, spencer_radius
from discviz.steps import Steps, nested

_PROJECTION_STEPS, _PROJECTION_ERROR = 1000, 0.03


@dataclass(frozen=True)
class PhaseMethod:
    """A way to find a point of body ∩ cube with many coordinates within ``beta`` of a wall."""

    name: str
    find: Callable[[MaxNormBody, float, Region], Steps[Floats]]
    beta: float = 0.01
    centered: bool = False


def split_columns(matrix: Any) -> tuple[Bools, Bools]:
    """Theorem 8's reductions: which columns go to the self-balancing walk, and which to coins.

    The walk takes the light columns, with under n/log² n non-zeros; with fewer rows than that,
    all are light. Coins take the heavy ones, with over log n times the mean, of which there are
    at most n/log n; and they take everything when there are more than n² rows.

    >>> walked, flipped = split_columns(np.ones((2, 500)))
    >>> int(walked.sum()), int(flipped.sum())
    (500, 0)
    """
    system = as_system(matrix)
    counts = np.asarray((system.matrix != 0).sum(axis=0))
    if system.m > system.n**2:
        return np.zeros(system.n, dtype=bool), np.ones(system.n, dtype=bool)
    light = counts < system.n / _log(system.n) ** 2
    return light, ~light & (counts > counts.sum() * _log(system.n) / max(system.n, 1))


def _log(size: int) -> float:
    """ln, kept from falling below 2 on tiny systems."""
    return max(float(np.log(max(size, 1))), 2.0)


def by_phases(
    system: SetSystem, method: PhaseMethod, options: SpencerOptions, rng: np.random.Generator
) -> Steps[Floats]:
    """Theorem 8's loop, around any way of finding a partial colouring."""
    x, walked, flipped = system.point(None), 0, 0
    if options.reductions:
        light, heavy = split_columns(system)
        walked, flipped = int(light.sum()), int(heavy.sum())
        walk = self_balancing_steps(system, columns=np.flatnonzero(light), c=options.lean, seed=rng)
        x = yield from nested(walk, (0, walked / max(system.n, 1)))
        x[heavy] = toss(x[heavy], rng)
    yield Reduced(system=system, x=x, walked=walked, flipped=flipped)

    phase, c_set, spent = 0, options.c_set, system.cost(x)
    while len(free := free_elements(x)) > system.n / _log(system.n) ** 2:
        if phase == options.phases:
            break
        rho = c_set * (spencer_radius(system.scaled[:, free]) or 1.0)
        body, radius, cube = _phase_problem(system, x, rho, options.stretch, method.centered)
        move = np.zeros(system.n)
        move[free] = options.stretch * (yield from nested(method.find(body, radius, cube)))
        near = int(np.sum(np.abs(x + move)[free] >= 1 - method.beta))
        needed, rho = options.c_tight * len(free) / 4, rho * system.scale
        show: dict[str, Any] = {"phase": phase + 1, "rho": rho, "free": len(free)}
        show |= {"near": near, "needed": needed}
        if near < needed:
            yield PhaseFailed(system=system, x=x, **show)
            c_set *= 2
            continue
        phase, c_set, bound, x = phase + 1, options.c_later, system.cost(x) + rho, snapped(x + move)
        yield PartiallyColored(
            system=system, x=x, bound=bound, method=method.name, centered=method.centered, **show
        )
        rounded = yield from nested(round_nearly_tight_steps(system, x, method.beta, seed=rng))
        spent = (system.cost(x) if method.centered else spent + rho) + system.cost(rounded - x)
        x, done = rounded, float(np.mean(np.abs(rounded) == 1))
        yield PhaseRounded(system=system, x=x, phase=phase, spent=spent, progress=done)
    signs = toss(x, rng)
    yield RestRounded(system=system, x=signs, move=signs - x, progress=1.0)
    return signs


def _phase_problem(
    system: SetSystem, x: Floats, rho: float, stretch: float, centered: bool
) -> tuple[MaxNormBody, float, Region]:
    """The moves of the free columns, over ``stretch``, that raise the discrepancy by at most ρ.

    The paper does not say how to go on from off centre. We shift the cube, and give each row a
    symmetric slab as wide as its room. That body contains the paper's, so Lemma 21 still holds.
    """
    free, sums = free_elements(x), system.scaled @ x
    columns, ceiling = stretch * system.scaled[:, free], np.abs(sums).max(initial=0) + rho
    cube = Region((-1 - x[free]) / stretch, (1 - x[free]) / stretch)
    if centered:
        return MaxNormBody(columns, sums), ceiling, cube
    room = np.maximum(ceiling - np.abs(sums), rho)
    return MaxNormBody(sp.diags_array(rho / room) @ columns), rho, cube


def spencer_steps(
    matrix: Any,
    *,
    options: SpencerOptions = CLASSROOM,
    solver: SolverChoice = "dual",
    seed: Seed = 0,
) -> Steps[Floats]:
    """Theorem 8, with each partial colouring found by the λ search. Returns the signs.

    ``solver="mirror-descent"`` is the paper's inner solver (Lemma 23). ``color(method="paper")``
    runs this and measures the result.

    >>> from discviz import drain
    >>> np.abs(drain(spencer_steps(np.tri(4))))
    array([1., 1., 1., 1.])
    """
    system, rng = as_system(matrix), random_source(seed)
    beta = min(options.beta / _log(system.m) ** 0.5, 0.5)
    subroutines(solver)
    if solver == "mirror-descent":
        check_size(system.matrix.shape)

    def find(body: MaxNormBody, rho: float, cube: Region) -> Steps[Floats]:
        return partial_coloring_steps(
            body,
            rho,
            beta=beta / options.stretch,
            c_tight=options.c_tight,
            region=cube,
            solver=solver,
            seed=rng,
        )

    return by_phases(system, PhaseMethod("Prop 2, Lem 21", find, beta), options, rng)


def centered_steps(
    matrix: Any, *, options: SpencerOptions = CLASSROOM, seed: Seed = 0
) -> Steps[Floats]:
    """Ours: Theorem 8's loop, with each phase a direct projection that repairs earlier ones.

    The body is centred on the row sums so far, so it bounds their total and not just this
    phase's share. It is then not symmetric, and Proposition 1 promises nothing.

    >>> from discviz import drain
    >>> np.abs(drain(centered_steps(np.tri(4))))
    array([1., 1., 1., 1.])
    """
    rng = random_source(seed)

    def find(body: MaxNormBody, rho: float, cube: Region) -> Steps[Floats]:
        g = rng.standard_normal(body.size)
        steps = project_steps(
            body, g, rho, region=cube, tolerance=_PROJECTION_ERROR, max_iterations=_PROJECTION_STEPS
        )
        return (yield from steps).x

    method = PhaseMethod("Prop 1; centring it is ours", find, centered=True)
    return by_phases(as_system(matrix), method, options, rng)
