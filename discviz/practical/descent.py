"""Descent with exact gradients on a smooth stand-in for ε, over non-negative weights."""

from collections import deque
from collections.abc import Callable

import numpy as np

from discviz._arrays import Floats, Ints
from discviz.algebra.families import Family, positive_inverse
from discviz.algebra.sketches import damp_degrees

Objective = Callable[[Floats], tuple[float, Floats]]

_MEMORY = 5  # steps that L-BFGS recalls; the pull soon outdates older ones
_FIRST_STEP = 0.02  # in masses; it only has to reveal the curvature
_LARGEST_MOVE = 0.2  # in masses; a wild step could leave the range of single precision
_NEWCOMERS = 0.01  # coordinates that may leave the floor in a step, as a share of those above it
_RIDGE = 1e-3  # keeps the barrier finite while the graph is cut apart
_LARGE = 0.1  # an error beyond which the barrier grows only as its logarithm


def schatten_error(family: Family, squarings: int, *, barrier: bool = False) -> Objective:
    """Half the squared p-mean of the eigenvalues of A − I, for A = 𝒜(x) and p = 2^squarings + 2.

    It tends to ε²/2 as p grows, like the paper's log-trace-exp, but needs only a few matrix
    products where that needs an eigendecomposition. With few edges it would gladly let one
    eigenvalue fall to 0; ``barrier`` measures (A − A⁻¹)/2 instead, which forbids that.
    """

    def evaluate(x: Floats) -> tuple[float, Floats]:
        error = family.combine(x)
        if not barrier:
            error[np.diag_indices(family.dim)] -= 1
            value, slope = _squared_mean(error, squarings)
            return value, family.adjoint(slope)
        error[np.diag_indices(family.dim)] += _RIDGE
        inverse = positive_inverse(error)
        value, slope = _squared_mean((error - inverse) / 2, squarings)
        # The logarithm keeps the scale of the pull right however large the error grows.
        gradient = family.adjoint(slope + inverse @ slope @ inverse) / (2 + 2 * value / _LARGE)
        return float(_LARGE * np.log1p(value / _LARGE)), gradient

    return evaluate


def _squared_mean(error: Floats, squarings: int) -> tuple[float, Floats]:
    """Half the squared p-mean of a symmetric matrix's eigenvalues, and its gradient."""
    power, log_scale = error, 0.0
    for _ in range(squarings):
        size = float(np.linalg.norm(power))
        if size < 1e-12:
            return 0.0, 0 * error
        # Entries this small would become subnormal, which slows the product tenfold.
        power = power * (1 / size)
        power += 1e-10
        power -= 1e-10
        power, log_scale = power @ power.T, 2 * (log_scale + np.log(size))
    odd = power @ error
    trace = float(np.vdot(odd, error))
    square = float(np.exp((log_scale + np.log(trace / len(error))) * 2 / (2**squarings + 2)))
    odd *= square / trace
    return square / 2, odd


class Descent:
    """Projected L-BFGS on objective(x) + pull·x over x ≥ floor, one evaluation a step.

    scipy's L-BFGS-B cannot serve: here ``pull`` changes at every step while the curvature that has
    been learnt is kept, and the steps are preconditioned.
    """

    def __init__(self, objective: Objective, x: Floats, ends: Ints | None) -> None:
        self.x, self._objective, self._ends = x, objective, ends
        self._vertices = 0 if ends is None else int(ends.max(initial=0)) + 1
        self.value, self.gradient = objective(x)
        self._history: deque[tuple[Floats, Floats]] = deque(maxlen=_MEMORY)
        self._scale: float | None = None  # the inverse curvature last seen
        self._caution = 1.0

    def step(self, pull: Floats | float = 0.0, floor: Floats | float = 0.0) -> None:
        slope = self.gradient + pull
        free = self._free(slope, floor)
        if not slope.take(free).any():
            return
        x = self.x.copy()
        move = self._caution * self._direction(slope, free)
        x[free] -= np.clip(move, -_LARGEST_MOVE, _LARGEST_MOVE)
        np.maximum(x, floor, out=x)
        value, gradient = self._objective(x)
        self._history.append((moved := x - self.x, gradient - self.gradient))
        rise = value - self.value + np.broadcast_to(pull, x.shape) @ moved
        if rise < 0:
            self.x, self.value, self.gradient = x, value, gradient
            self._caution = min(1.0, 2 * self._caution)
        else:
            self._caution /= 2

    def _free(self, slope: Floats, floor: Floats | float) -> Ints:
        """The coordinates above the floor, and the few on it that most want to rise.

        Those that want to rise are often near copies, which would overshoot if all did at once.
        """
        above = self.x > floor
        rising = np.flatnonzero(~above & (slope < 0))
        room = int(_NEWCOMERS * np.count_nonzero(above)) + 1
        if len(rising) > room:
            rising = rising[np.argpartition(slope.take(rising), room)[:room]]
        above[rising] = True
        return np.flatnonzero(above)

    def _direction(self, slope: Floats, free: Ints) -> Floats:
        """The two-loop recursion, on the free coordinates."""
        damp: Callable[[Floats], Floats] = np.copy
        if self._ends is not None:
            damp = damp_degrees(self._ends.take(free, axis=0), self._vertices)
        pairs = [(s.take(free), y.take(free)) for s, y in self._history]
        curved = [(s, y, bend) for s, y in pairs if (bend := float(s @ y)) > 1e-100]
        direction, shares = slope.take(free), []
        for s, y, bend in reversed(curved):
            shares.append(s @ direction / bend)
            direction -= shares[-1] * y
        direction = damp(direction)
        if curved:
            _, y, bend = curved[-1]
            self._scale = bend / float(y @ damp(y))
        elif self._scale is None:
            self._scale = _FIRST_STEP / float(np.sqrt(np.mean(direction**2)))
        direction *= self._scale
        for (s, y, bend), share in zip(curved, reversed(shares), strict=True):
            direction += (share - y @ direction / bend) * s
        return direction
