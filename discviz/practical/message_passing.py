"""Ours, and not the paper's: colour by reinforced belief propagation. It has no guarantee.

Pick a target K, and think of a uniformly random colouring with every |row sum| ≤ K. Each column
holds a belief xⱼ, its mean sign. A row takes its sum to be Gaussian under those beliefs, and pushes
on its columns as hard as conditioning on |sum| ≤ K moves that Gaussian. Each column also keeps a
growing share of its own last field, so that the beliefs harden into one colouring.

The Gaussians are right for independent random entries, and can be far off on a structured system.
"""

from typing import Any

import numpy as np

from discviz._arrays import Floats
from discviz.setting.set_system import SetSystem, entries
from discviz.setting.signs_steps import FRAMES, SignsStep
from discviz.steps import Steps

_LOAD = 0.72
"""The bits per column that the target may cost. Colourings exist up to 1, but cannot be found."""
_NARROWEST = 0.85
"""The least target, in lengths of a typical column. It binds where rows are few."""
_BLUR = 4.0
"""Added to a row's variance, in typical squared entries, so that it outlasts the hardening."""
_DAMPING, _LAST_REINFORCEMENT = 0.5, 0.8
_ROUNDS_PER_COLUMN, _MOST_ROUNDS = 2, 1500
_WORK, _SPARSE_COST, _ROW_COST = 6e9, 4, 100
"""Bounds rounds × entries, where a sparse entry and a row count as several."""


def message_passing_steps(
    system: SetSystem, effort: float, rng: np.random.Generator
) -> Steps[Floats]:
    """The best colouring that rounding the beliefs gave. ``effort`` scales the rounds."""
    rows = _Rows(system)  #: K ← the least discrepancy that seems within reach
    field: Floats = np.asarray(rng.normal(0, 0.05, system.n), np.float32)  #: h ← a little noise
    x, best = np.tanh(field), system.point(None)
    record, rounds = np.inf, _rounds(system, effort)
    for number in range(1, rounds + 1):  #: for r growing toward 1:
        done = number / rounds
        r = _LAST_REINFORCEMENT * done
        #: h ← r·h + the push of each row toward |sum| ≤ K
        field += _DAMPING * (rows.push(x) + (r - 1) * field)
        field -= x.sum() / (1 + (1 - x * x).sum())  # the centred rows need Σx = 0
        x = np.tanh(field)  #: x ← tanh h
        hardened = (1 - x * x).sum() < 1
        if hardened or (rounds - number) % max(rounds // FRAMES, 1) == 0:
            signs = np.where(field > 0, 1.0, -1.0)  #: round x, and keep the best colouring met
            if (cost := system.cost(signs)) < record:
                best, record = signs, cost
            yield MessagesPassed(system=system, x=x, rounds=number, record=record, progress=done)
        if hardened:
            break
    return best


def _rounds(system: SetSystem, effort: float) -> int:
    per_entry = _SPARSE_COST if system.sparse else 1
    cost = per_entry * entries(system.matrix).size + _ROW_COST * system.m
    return int(effort * min(_ROUNDS_PER_COLUMN * system.n, _MOST_ROUNDS, _WORK / cost)) + 1


class _Rows:
    """The rows' half of the messages. They are centred, or a 0/1 matrix would push all one way."""

    def __init__(self, system: SetSystem) -> None:
        a: Any = (system.matrix / system.largest).astype(np.float32)
        self._a, self._transposed = a, a.T
        self._squares = a * a if system.sparse else (a - a.mean(axis=1, keepdims=True)) ** 2
        self._squares_transposed = self._squares.T
        lengths = np.sqrt(self._squares.sum(axis=1), dtype=float)
        total = float(lengths @ lengths)
        self._blur = _BLUR * total / entries(a).size + 1e-12
        self._target = max(_reachable(lengths, system.n), _NARROWEST * (total / system.n) ** 0.5)
        self._pushes = np.zeros(system.m, np.float32)

    def push(self, x: Floats) -> Floats:
        """The field on each column. Both sides leave out the echo of their own last message."""
        variances = self._squares @ (1 - x * x) + self._blur
        means = self._a @ (x - x.mean()) - variances * self._pushes
        pushes, stiffness = _conditioned(means, variances, self._target)
        self._pushes += _DAMPING * (pushes - self._pushes)
        field = self._transposed @ self._pushes
        return field - field.mean() + x * (self._squares_transposed @ stiffness)


def _reachable(lengths: Floats, n: int) -> float:
    """The K that a share 2^(−_LOAD·n) of all colourings meet, were the rows independent."""
    from scipy.special import erf

    low, high = 0.0, 10 * float(lengths.max())
    for _ in range(30):
        middle = (low + high) / 2
        bits = -np.log2(erf(middle / 2**0.5 / lengths[lengths > 0])).sum()
        low, high = (middle, high) if bits > _LOAD * n else (low, middle)
    return high


def _conditioned(means: Floats, variances: Floats, target: float) -> tuple[Floats, Floats]:
    """The slope and minus the curvature, in the mean, of log P(|a Gaussian| ≤ target)."""
    from scipy.special import ndtr

    spread = np.sqrt(variances)
    near = ((np.abs(means) - target) / spread).clip(-8, 6)  # beyond, the tails underflow
    far = np.minimum(near + 2 * target / spread, 9)
    at_near, at_far = (np.exp(-z * z / 2) / (2 * np.pi) ** 0.5 for z in (near, far))
    inside = ndtr(-near) - ndtr(-far) + 1e-30
    slope = (at_near - at_far) / inside
    curvature = slope**2 - (near * at_near - far * at_far) / inside
    return -np.sign(means) * slope / spread, curvature / variances


class MessagesPassed(SignsStep):
    """The beliefs, as a fractional colouring."""

    rounds: int
    record: float

    source = "ours: message passing"

    def caption(self) -> str:
        return (
            f"Message passing, which is not in the paper, starts afresh: by round {self.rounds:,} "
            f"its beliefs have rounded to a discrepancy of {self.record:.4g}."
        )
