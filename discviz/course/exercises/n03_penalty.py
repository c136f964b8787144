"""The exercises of notebook 03: penalties, bisection and dual bounds."""

from collections.abc import Callable
from itertools import product
from typing import Any

import numpy as np

from discviz.course.checking import exercise, numbers, require

_GRID = np.linspace(-1, 1, 4001)
_SLACK = 1e-5


@exercise(
    "03-one-coordinate",
    wrong=[lambda g, lam: np.clip(g, -1, 1), lambda g, lam: np.clip(g - 1 / (2 * lam), -1, 1)],
)
def one_coordinate(answer: Any) -> str:
    for g, lam in product([0.8, -0.8, 0.2, 3.0, -1.3], [2.0, 0.3, 10.0]):
        x, case = float(numbers(answer(g, lam), (), "x")), f"g = {g:g} and λ = {lam:g}"
        require(abs(x) <= 1, f"For {case}, x = {x:g} is outside [−1, 1].")
        mine, values = abs(x) + lam * (x - g) ** 2, np.abs(_GRID) + lam * (_GRID - g) ** 2
        require(
            mine <= values.min() + _SLACK,
            f"For {case}, your x = {x:.4g} has the value {mine:.4g}, "
            f"but {_GRID[np.argmin(values)]:.4g} has {values.min():.4g}.",
        )
    return "For 15 pairs of g and λ, no point of [−1, 1] does better."


def _halve_the_length(feasible: Callable[[float], bool]) -> tuple[float, float]:
    low, high = 1e-4, 1e4
    for _ in range(11):
        middle = (low + high) / 2
        low, high = (middle, high) if feasible(middle) else (low, middle)
    return low, high


def _search_for(hidden: float, answer: Any) -> None:
    asked: list[float] = []

    def feasible(lam: float) -> bool:
        asked.append(lam)
        require(len(asked) <= 11, f"For λ⋆ = {hidden:.4g}, you asked a twelfth question.")
        return lam <= hidden

    low, high = numbers(answer(feasible), (2,), "the pair (low, high)")
    found = f"For λ⋆ = {hidden:.4g} you returned [{low:.4g}, {high:.4g}]"
    require(low <= hidden <= high, f"{found}, which misses it.")
    require(high <= 1.01 * low, f"{found}, whose ends are more than 1% apart.")


@exercise("03-bisect", wrong=[_halve_the_length, lambda feasible: (1, 1.01)])
def bisect(answer: Any) -> str:
    for hidden in 10 ** np.random.default_rng(0).uniform(-4, 4, 50):
        _search_for(hidden, answer)
    return "You caught 50 hidden values, each within 1% and 11 questions."


@exercise(
    "03-dual-bound",
    wrong=[
        lambda A, g, lam, y: y @ A @ g - np.sum((A.T @ y) ** 2) / (4 * lam),
        lambda A, g, lam, y: y @ A @ np.clip(g, -1, 1) + lam * np.sum((np.clip(g, -1, 1) - g) ** 2),
    ],
)
def dual_bound(answer: Any) -> str:
    rng = np.random.default_rng(0)
    for lam in (0.1, 0.5, 2.0):
        matrix, g = rng.choice([-1.0, 1.0], (3, 4)), 1.5 * rng.standard_normal(4)
        y = rng.dirichlet(np.ones(3)) * rng.choice([-1, 1], 3)
        found = float(numbers(answer(matrix, g, lam, y), (), "the bound"))
        values = np.outer(_GRID, y @ matrix) + lam * (_GRID[:, None] - g) ** 2
        least, x = values.min(axis=0).sum(), _GRID[values.argmin(axis=0)].round(3)
        case = f"For λ = {lam:g}, g = {g.round(2)} and Aᵀy = {(y @ matrix).round(2)}"
        require(
            found <= least + _SLACK, f"{case}, x = {x} gives {least:.5g}, below your {found:.5g}."
        )
        require(found >= least - _SLACK, f"{case}, no x in the cube gets down to your {found:.5g}.")
    return "Each bound is met by a point of the cube, and no point goes below it."
