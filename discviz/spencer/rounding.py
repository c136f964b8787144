"""Random rounding: of nearly tight coordinates (Lemma 22), and of anything, by coin flips."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from discviz._arrays import Floats, Seed, random_source
from discviz.errors import number_between
from discviz.spencer.steps import SignsStep
from discviz.spencer.system import as_system, free_elements, snapped
from discviz.steps import Check, Steps

FRAMES = 64
"""An algorithm that colours one element at a time yields about this many steps."""


def toss(x: Floats, rng: np.random.Generator) -> Floats:
    """Independent signs whose mean is x."""
    # Shuffled, or the coins would copy the first row of a matrix that was made from the same seed.
    return np.where(rng.permutation(rng.uniform(-1, 1, len(x))) < x, 1.0, -1.0)


@dataclass(frozen=True, kw_only=True, eq=False)
class CoinsFlipped(SignsStep):
    source = "§1"
    pseudocode = (
        "for each element j:",
        "  xⱼ ← +1 or −1, by a fair coin",
    )
    line = 1

    def caption(self) -> str:
        return f"Coins ignore the sets, so every row sum is a random walk: {self._standing()}."

    def checks(self) -> list[Check]:
        return [self._hoeffding(self.x, np.abs(self.x))]


def coin_flip_steps(matrix: Any, *, seed: Seed = 0) -> Steps[Floats]:
    """Colour each element by a fair coin. The discrepancy is about √(2n log m).

    >>> from discviz import drain
    >>> np.abs(drain(coin_flip_steps([[1, 1, 1]])))
    array([1., 1., 1.])
    """
    system = as_system(matrix)
    signs, order = toss(np.zeros(system.n), random_source(seed)), np.arange(system.n)
    for done in np.unique(np.linspace(0, system.n, FRAMES + 1).round()):
        yield CoinsFlipped(system=system, x=np.where(order < done, signs, 0.0))
    return signs


@dataclass(frozen=True, kw_only=True, eq=False)
class NearlyTightRounded(SignsStep):
    move: Floats
    beta: float

    source = "Lem 22"
    pseudocode = (
        "while a free xⱼ is within β of ±1:",
        "  toss: onto the wall, or twice as far",
    )
    line = 1

    def caption(self) -> str:
        moved = self.move != 0
        return (
            f"A coin for each coordinate within β = {self.beta:.2g} of a wall puts "
            f"{np.sum(moved & self.frozen):,} of {moved.sum():,} on it; no row moves by more than "
            f"{self.system.cost(self.move):.2g}."
        )

    def checks(self) -> list[Check]:
        return [
            Check.at_most("largest move ≤ β", np.abs(self.move).max(), self.beta),
            self._hoeffding(self.move, np.abs(self.move)),
            *super().checks(),
        ]


def round_nearly_tight_steps(
    matrix: Any, x: ArrayLike, beta: float, *, seed: Seed = 0
) -> Steps[Floats]:
    """Lemma 22: move the coordinates within ``beta`` of ±1 onto it, or away, with mean zero.

    The lemma tosses once, which freezes half of them. We toss until none is left within β. The
    distances double, so all the tosses together have at most a constant times β² of variance.

    >>> from discviz import drain
    >>> drain(round_nearly_tight_steps([[1, 1, 1]], [0.9999, 0.3, -1], 0.2))
    array([ 1. ,  0.3, -1. ])
    """
    system, rng = as_system(matrix), random_source(seed)
    point, beta = system.point(x), number_between("beta", beta, 0, 1)
    while True:
        free, move = free_elements(point), np.zeros(system.n)
        near = free[1 - np.abs(point[free]) <= beta]
        if len(near) == 0:
            return point
        move[near] = (1 - np.abs(point[near])) * toss(np.zeros(len(near)), rng)
        point = snapped(point + move)
        yield NearlyTightRounded(system=system, x=point, move=move, beta=beta)
