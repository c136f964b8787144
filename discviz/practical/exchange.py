"""Ours, for a few edges more than a tree: exchange edges and tune weights to lower κ."""

import math
from functools import partial

import numpy as np

from discviz._arrays import Bools, Floats, Ints, nnz
from discviz.algebra.costs import exchange_rounds
from discviz.practical.readings import Reading, Subspace, exact_reading
from discviz.practical.search_choice import reads_every_eigenvector
from discviz.problems import Graph
from discviz.setting.problem import GraphProblem
from discviz.setting.ultra_steps import UltraStep
from discviz.steps import Steps

_GROWN, _SETTLED = 0.15, 0.7  # the share of the rounds after which H is largest, and on budget
_SURPLUS = 4  # times the extra edges, so that there is a choice of which to drop
_SWAPS = 0.1  # the share of the extra edges that is traded in a round, at first
_P, _SHARP_P = 8, 32  # a blunt norm sees what the next edges could do, and a sharp one is κ
_PACE = 0.25  # how far one reading may be trusted to move the weights, at first
_BLUR = 0.2  # of the losses, or the same edges would be dropped and added again and again
_LARGEST_RATIO = 5  # of an edge's lift to its load, that is believed
_ROUNDS_PER_STEP = 10  # a step's κ is measured afresh, which costs more than many readings


def exchange_steps(
    problem: GraphProblem, x: Floats, extra: int, rng: np.random.Generator
) -> Steps[Floats]:
    """Grow the tree x to several times the budget, then trade edges on the way back down to it."""
    exact = reads_every_eigenvector(problem)
    read = partial(exact_reading, problem.family) if exact else Subspace(problem, rng).reading
    rounds = exchange_rounds(problem.graph.n, problem.size, exact=exact)
    rounds_per_step = 1 if exact else _ROUNDS_PER_STEP
    surplus = min(_SURPLUS * (extra + 1), problem.size - problem.rank - extra)
    best, least, shown = x, np.inf, x > 0
    for number in range(1, rounds + 1):  #: repeat, ending at the budget:
        done, reading = number / rounds, read(x, _P)
        falling = max(0, (_SETTLED - done) / (_SETTLED - _GROWN))
        target = math.ceil(min(done / _GROWN * (extra + surplus), extra + surplus * falling**3))
        change, outside = problem.rank + target - nnz(x), int(np.sum(x == 0))
        if nnz(x) <= problem.rank + extra and reading.value <= least:
            best, least = x, reading.value
        swaps = min(math.ceil(_SWAPS * (extra + 1) * (1 - done)), outside - max(change, 0))
        #: drop the edges that H would miss least
        dropped = _least_missed(problem, x, reading, swaps + max(-change, 0), rng)
        #: add edges that lift the smallest eigenvalues
        added = _most_wanted(x, reading, len(dropped) + change, rng)
        #: shift weight from the top end to the bottom
        x = _shifted(x, reading, _PACE * (1 - done))
        x[dropped], x[added] = 0, 1 / reading.stretch[added]
        if (rounds - number) % rounds_per_step == 0:
            yield Exchanged(problem=problem, multipliers=x, before=shown, progress=0.8 * done)
            shown = x > 0
    x, rounds = best, rounds // 4
    for number in range(1, rounds + 1):  #: then, with a larger p and the edges fixed:
        x = _shifted(x, read(x, _SHARP_P), 1 / _SHARP_P)  #: shift weight
        if (rounds - number) % _ROUNDS_PER_STEP == 0:
            done = 0.8 + 0.2 * number / rounds
            yield WeightsTuned(problem=problem, multipliers=x, p=_SHARP_P, progress=done)
    return x


def _shifted(x: Floats, reading: Reading, pace: float) -> Floats:
    return x * np.clip(reading.lift / reading.load, 1 / _LARGEST_RATIO, _LARGEST_RATIO) ** pace


def _least_missed(
    problem: GraphProblem, x: Floats, reading: Reading, count: int, rng: np.random.Generator
) -> Ints:
    """Edges of H whose loss would lower the small eigenvalues least, outside a spanning forest."""
    graph, kept = problem.graph, np.flatnonzero(x)
    loss = (x * reading.support / reading.slack)[kept]
    spare = np.delete(np.arange(len(kept)), Graph(graph.n, graph.ends[kept]).spanning_forest(loss))
    return kept[spare[np.argsort(loss[spare] * rng.lognormal(0, _BLUR, len(spare)))[:count]]]


def _most_wanted(x: Floats, reading: Reading, count: int, rng: np.random.Generator) -> Ints:
    """A random choice among the best edges, since the very best are often near copies."""
    outside = np.flatnonzero(x == 0)
    lift, load, stretch = (
        np.log(r[outside]) for r in (reading.lift, reading.load, reading.stretch)
    )
    # The best lift the low end more than their stretch promises, and load the top end little.
    score = 3 * (lift - stretch) + 2 * np.minimum(lift - load, 10) + rng.gumbel(size=len(outside))
    return outside[np.argsort(-score)[: max(count, 0)]]


class Exchanged(UltraStep):
    before: Bools
    """The edges of H at the last step."""

    source = "ours"

    @property
    def added(self) -> Ints:
        return np.flatnonzero((self.multipliers > 0) & ~self.before)

    @property
    def dropped(self) -> Ints:
        return np.flatnonzero((self.multipliers == 0) & self.before)

    def caption(self) -> str:
        added, dropped = len(self.added), len(self.dropped)
        return f"Adding {added:,} and dropping {dropped:,} leaves {self.standing()}."


class WeightsTuned(UltraStep):
    p: float

    source = "ours"

    def caption(self) -> str:
        return f"Descent on ‖λ‖ₚ·‖1/λ‖ₚ with p = {self.p:g} tunes the weights: {self.standing()}."
