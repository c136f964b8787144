"""The exercises of notebook 04: rounding, free phases and self-balancing."""

from typing import Any

import numpy as np

from discviz.course.checking import exercise, numbers, require
from discviz.course.exercises.n01_coin_flips import whole_signs
from discviz.problems import set_systems

_SLACK = 1e-8


@exercise(
    "04-fair-rounding",
    wrong=[
        lambda x, rng: np.where(x < 0, -1, 1),
        lambda x, rng: np.where(rng.random(len(x)) < x, 1, -1),
        lambda x, rng: np.where(rng.uniform(-1, 1) < x, 1, -1),
    ],
)
def fair_rounding(answer: Any) -> str:
    x, rng = np.array([0.0, 0.6, -0.3, 1.0, -0.9]), np.random.default_rng(0)
    draws = np.array([whole_signs(answer(x, rng), 5) for _ in range(3000)])
    means, ties = draws.mean(axis=0), np.triu(np.cov(draws.T), 1)
    j = np.argmax(np.abs(means - x))
    require(
        abs(means[j] - x[j]) <= 0.08,
        f"Over 3,000 runs, the coordinate {x[j]:g} was rounded to {means[j]:.2f} on average.",
    )
    i, j = np.unravel_index(np.argmax(np.abs(ties)), ties.shape)
    require(
        abs(ties[i, j]) <= 0.08,
        f"Coordinates {i} and {j} have covariance {ties[i, j]:.2f}, so their errors would add up.",
    )
    return "Over 3,000 runs the means match x, and no two signs are correlated."


@exercise("04-free-phase", wrong=[lambda A, x: x, lambda A, x: np.sign(x), lambda A, x: 0 * x])
def free_phase(answer: Any) -> str:
    for seed in range(10):
        matrix = set_systems.random_signs(9, 4, seed=seed)
        x = np.random.default_rng(100 + seed).uniform(-0.9, 0.9, 9)
        x[[1, 5]] = 1, -1
        new = numbers(answer(matrix, x), (9,), "the new point")
        moved, far = np.abs(matrix @ (new - x)), np.argmax(np.abs(new))
        require(abs(new[far]) <= 1 + _SLACK, f"Coordinate {far} left the cube, for {new[far]:.4g}.")
        for j in (1, 5):
            require(abs(new[j] - x[j]) <= _SLACK, f"Frozen coordinate {j} moved to {new[j]:.4g}.")
        require(moved.max() <= _SLACK, f"Row {np.argmax(moved)} changed by {moved.max():.3g}.")
        require(np.sum(np.abs(new) >= 1 - _SLACK) > 2, f"Nothing new is frozen in {new.round(2)}.")
    return "On ten systems a new coordinate froze, and no row sum changed."


@exercise("04-lean", wrong=[lambda A: np.ones(A.shape[1]), lambda A: (-1) ** np.arange(A.shape[1])])
def lean(answer: Any) -> str:
    rng = np.random.default_rng(0)
    for _ in range(30):
        matrix = rng.standard_normal((4, 25)) * rng.uniform(0.1, 2, 25)
        total = np.sum((matrix @ whole_signs(answer(matrix), 25)) ** 2)
        require(
            total <= np.sum(matrix**2) + _SLACK,
            f"On a 4 × 25 matrix whose columns' squared lengths sum to {np.sum(matrix**2):.4g}, "
            f"your signs give ‖Ax‖² = {total:.4g}.",
        )
    return "On 30 matrices, the signed sum is no longer than if the columns were orthogonal."
