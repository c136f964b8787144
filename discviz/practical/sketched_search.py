"""The matrix-free optimiser: stochastic descent on log-trace-exp, with Lemma 11's sketch."""

import math
from typing import NamedTuple

import numpy as np

from discviz._arrays import Floats, Ints
from discviz.algebra.blocks import LANES
from discviz.algebra.costs import sketched_rounds
from discviz.algebra.edge_passes import (
    at_edges,
    at_vertices,
    compact,
    energies_at_both_ends,
    in_vertex_order,
)
from discviz.algebra.sketches import damp_degrees
from discviz.practical.dense_sketch import DenseSketch
from discviz.practical.search import POLISHING_STEPS, PRUNING_STEPS, Search
from discviz.setting.problem import GraphProblem
from discviz.standins.sketch import Sketch

_PULL = 4  # at first, in typical slopes; it ends at the square of this
_MOMENTUM = 0.65  # averages the noise of a few sketches
_REACH = 1.8  # ‖E‖ over its root mean square; at 1.7, polishing diverges on uneven weights
_USUAL_SPREAD = 0.45  # that root mean square, over √(n/budget), in a good sparsifier
_STIFFEST = 1.5  # the most by which a larger one may resist the pull, which must win in the end
_LEAN = 10  # as in κ, the low end counts for more, by this × the spread squared
_LARGEST_LOAD = 100  # times the median; beyond, one stray eigenvalue owns the gradient
_HOPELESS = 10  # times that, at which the sketch is drawn again
_YIELD = 0.15  # the power of that excess by which β gives way
_BLUNTEST = 0.02  # β, below which no blunting can help
_TYPICAL = 1.5  # times the median size, which for a Gaussian is its standard deviation
_STEEP = 5  # typical slopes, beyond which a slope counts only as its root
_MEMORY = 4  # rounds over which an edge's unrest is judged
_WITNESSES = 5000  # edges enough to tell what is typical


class _Stage(NamedTuple):
    """Each pair holds the values at the start and at the end."""

    beta: tuple[float, float]
    """A blunt norm has little noise, and a sharp one is ε."""
    rate: tuple[float, float]
    firmness: tuple[float, float]
    """Of the degrees. Once the edges are fixed, insisting on them would skew a cut."""


_PRUNING = _Stage(beta=(5, 20), rate=(0.8, 0.4), firmness=(0.7, 0.7))
_POLISHING = _Stage(beta=(20, 30), rate=(0.15, 0.03), firmness=(0.7, 0.01))


class SketchedSearch(Search):
    """With E = L^(†/2)(L_H − L)L^(†/2), the gradient of Tr cosh(βE) is 𝒜*(e^(βE) − e^(−βE)).

    Each term is an edge's mean squared difference in e^(±βE/2)ξ, over random ξ. The degrees, whose
    errors would swamp the sketch, are set right directly before each round.
    """

    exact, sample, reach = False, 3, 4

    def __init__(self, problem: GraphProblem, budget: int, sketch: Sketch | DenseSketch) -> None:
        super().__init__(problem, budget, sketch.rng)
        self._sketch, graph = sketch, sketch.graph
        rounds = sketched_rounds(graph.n, graph.m, budget, inverted=isinstance(sketch, DenseSketch))
        self.rounds_per_step = rounds // (PRUNING_STEPS + POLISHING_STEPS)

    def start(self, pool: Ints, multipliers: Floats) -> None:
        sketch = self._sketch
        super().start(in_vertex_order(sketch.graph.ends, pool), multipliers)
        self._ends, self._error = compact(sketch.graph.ends[self.pool]), sketch.error_of(self.pool)
        self._weight_per_mass = (self.per_mass * sketch.weights[self.pool]).astype(sketch.dtype)
        self._velocity = np.zeros(len(pool), sketch.dtype)
        self._unrest, self._ease = np.ones((2, len(pool)), sketch.dtype)
        """An edge's recent slopes, squared, and how far it may move. The edges of a small cut move
        as one and would overshoot, so the restless ones move less."""
        self._bearable = math.inf

    def prune(self, done: float, pull: Floats, floor: Floats | float) -> None:
        self._round(_PRUNING, done, _PULL ** (1 + done) * pull.astype(self._sketch.dtype), floor)

    def polish(self, done: float, floor: Floats) -> None:
        self._round(_POLISHING, done, 0.0, floor)

    def _round(
        self, stage: _Stage, done: float, pull: Floats | float, floor: Floats | float
    ) -> None:
        beta, rate, firmness = (first * (last / first) ** done for first, last in stage)
        rate /= self.rounds_per_step**0.5  # more rounds take shorter, less noisy steps
        self._restore_degrees(firmness)
        self.slope = self._gradient(beta)
        self._move(rate, self.slope + pull, floor)

    def _restore_degrees(self, firmness: float) -> None:
        """A part of one sweep of symmetric Sinkhorn scaling."""
        wanted, dtype = self._sketch.degrees, self._sketch.dtype
        self.masses = self.masses.astype(dtype, copy=False)
        degrees = at_vertices(len(wanted), self._ends, self.masses * self._weight_per_mass)
        logarithms = np.log(wanted / np.maximum(degrees, wanted / 4)) / 2
        shortfalls = at_edges(self._ends, logarithms.astype(dtype))
        self.masses *= np.exp(firmness * self._ease**2 * shortfalls)

    def _gradient(self, wanted: float) -> Floats:
        """For a β in units of 1/‖E‖. An edge's is about 1 when the error is usual for the budget.

        So it resists the pull harder as the error grows, and adds little noise when it is small.
        Everything is scaled by medians, since one stray eigenvalue could own a mean.
        """
        while True:  # a long tail of eigenvalues, as real graphs have, calls for a blunter β
            beta = min(wanted, self._bearable)
            loads, spread = self._loads(beta)
            # An overflow counts as a large excess, and not as an infinite one.
            excess = np.fmin(loads.max() / _LARGEST_LOAD, _HOPELESS**3)
            self._bearable = max(beta * float(excess) ** -_YIELD, _BLUNTEST)
            if excess < _HOPELESS or beta == _BLUNTEST:
                break
        lean = 1 + _LEAN * spread**2 * beta / wanted
        slope = loads[0] - lean * loads[1]
        slope /= _TYPICAL * self._median(np.abs(slope)) or 1
        slope /= np.sqrt(1 + np.abs(slope) / _STEEP)
        self._unrest += (slope**2 - self._unrest) / _MEMORY
        self._ease = np.sqrt(2 / np.maximum(self._unrest, 2))
        return slope * min(spread / (_USUAL_SPREAD * self.unit**0.5), _STIFFEST)

    @np.errstate(over="ignore", invalid="ignore")
    def _loads(self, beta: float) -> tuple[Floats, float]:
        """How much each edge's mass raises the spectrum's top, and its bottom; and E's spread."""
        error = self._error((self.masses * self._weight_per_mass).astype(self._sketch.dtype))
        degree = max(round(1 + beta / 3), 3)  # enough for eigenvalues a little beyond the reach
        ((cosh, sinh, spread),) = self._sketch.exponentials(error, LANES, beta, degree, _REACH)
        loads = energies_at_both_ends(self._ends, self._weight_per_mass, cosh, sinh)
        loads /= self._median(loads)[:, None] + 1e-6 * loads.mean()
        return loads, spread

    def _median(self, values: Floats) -> Floats:
        """Over some of the edges that are left."""
        stride = 1 + len(self.pool) // _WITNESSES
        return np.median(values[..., stride * np.flatnonzero(self.masses[::stride])], axis=-1)

    def _move(self, rate: float, push: Floats, floor: Floats | float) -> None:
        """A step with momentum, less most of the part that would change the degrees."""
        free = (self.masses > 0) | (push < 0)
        damp = damp_degrees(self._ends, self._sketch.graph.n, free * self._ease)
        push = damp(push * self._ease)
        self._velocity += (1 - _MOMENTUM) * (push - self._velocity)
        self.masses = np.maximum(self.masses - rate * self._velocity, floor)
