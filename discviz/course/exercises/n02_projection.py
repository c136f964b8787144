"""The exercises of notebook 02: projections."""

from typing import Any

import numpy as np

from discviz._arrays import Floats
from discviz.coloring import MaxNormBody, Region, project
from discviz.course.checking import exercise, numbers, require

_SLACK = 1e-5


def _nothing_closer(x: Floats, rival: Floats, g: Floats, case: str) -> None:
    mine, theirs = np.linalg.norm(x - g), np.linalg.norm(rival - g)
    require(
        mine <= theirs + _SLACK,
        f"For {case}, your point is {mine:.5g} from g, but {rival.round(3) + 0.0} is allowed "
        f"too, and only {theirs:.5g} away.",
    )


@exercise(
    "02-slab",
    wrong=[
        lambda g, a, rho: g * min(1, rho / abs(a @ g)),
        lambda g, a, rho: g - (a @ g - rho) * a / (a @ a),
        lambda g, a, rho: g,
    ],
)
def slab(answer: Any) -> str:
    a, space = np.array([2.0, -1.0, 0.5]), Region(-np.inf, np.inf)
    for g in np.array([[2.0, 0.0, 1.0], [-1.0, 3.0, 0.0], [0.1, 0.5, -0.2]]):
        x, case = numbers(answer(g, a, 1.0), (3,), "the point"), f"g = {g}, a = {a} and ρ = 1"
        require(abs(a @ x) <= 1 + _SLACK, f"For {case}, your point has ⟨a, x⟩ = {a @ x:.4g}.")
        _nothing_closer(x, project(MaxNormBody([a]), g, 1.0, region=space).x, g, case)
    return "From above the slab, below it and inside it, nothing in the slab is closer."


def _clip_then_center(g: Floats) -> Floats:
    return np.clip(g, -1, 1) - np.clip(g, -1, 1).mean()


@exercise(
    "02-balanced-cube",
    wrong=[_clip_then_center, lambda g: np.clip(g - g.mean(), -1, 1), lambda g: 0 * g],
)
def balanced_cube(answer: Any) -> str:
    balanced = Region(constraints=np.ones((1, 5)))
    for g in (1.5 * np.random.default_rng(0).standard_normal((20, 5))).round(1):
        x, case = numbers(answer(g), (5,), "the point"), f"g = {g}"
        require(np.abs(x).max() <= 1 + _SLACK, f"For {case}, {x.round(3)} is outside the cube.")
        require(abs(x.sum()) <= _SLACK, f"For {case}, your coordinates sum to {x.sum():.3g}.")
        _nothing_closer(x, balanced.nearest(g), g, case)
    return "For 20 targets, your point is balanced and in the cube, and no other is closer."


@exercise("02-impostor", wrong=[[0.1, 0.1], [1.5, 1.5], [-1, 1]])
def impostor(answer: Any) -> str:
    x, g = numbers(answer, (2,), "the point"), np.array([1.5, 1.5])
    exact = project(MaxNormBody([[1, 1]]), g, 0.2).x
    mine, best, apart = (np.linalg.norm(each) for each in (x - g, exact - g, x - exact))
    require(np.abs(x).max() <= 1, f"{x} is outside the cube.")
    require(mine <= best + _SLACK, f"It is {mine:.3g} from g, and x⋆ is only {best:.3g} away.")
    require(apart >= 1.2, f"It is only {apart:.3g} from x⋆ = {exact.round(2)}.")
    return f"It is {apart:.3g} from x⋆, which is possible because its row sum is {x.sum():.3g} > ρ."
