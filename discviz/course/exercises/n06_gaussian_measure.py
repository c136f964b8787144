"""The exercises of notebook 06: Gaussian measure."""

import math
from typing import Any

import numpy as np

from discviz.course.checking import exercise, numbers, require


def _measure(low: float, high: float) -> float:
    return (math.erf(high / 2**0.5) - math.erf(low / 2**0.5)) / 2


@exercise("06-likely-cube", wrong=[lambda m: 2, lambda m: m**0.5, lambda m: np.log(m) ** 0.5])
def likely_cube(answer: Any) -> str:
    for m in (100, 2, 10, 10**4, 10**6, 10**9):
        rho = float(numbers(answer(m), (), "the half-width"))
        measure = max(_measure(-rho, rho), 0) ** m
        require(
            0.5 <= measure <= 0.95,
            f"For m = {m:,} your half-width is {rho:.3g}, and that cube has measure {measure:.3g}.",
        )
    return "From 2 dimensions to a billion, the measure stays between 0.5 and 0.95."


@exercise(
    "06-diamond", wrong=[lambda m, r: m * np.log(2 * r) - math.lgamma(m + 1), lambda m, r: -m]
)
def diamond(answer: Any) -> str:
    rng = np.random.default_rng(0)
    for m, r in ((2, 1.0), (10, 0.5), (50, 1.0), (400, 0.01)):
        found = float(numbers(answer(m, r), (), "the logarithm"))
        # The measure is the volume times the mean density over uniform points of the diamond.
        points = r * rng.dirichlet(np.ones(m + 1), 500)[:, :m]
        density = np.log(np.exp(-np.sum(points**2, axis=1) / 2).mean()) - m / 2 * np.log(2 * np.pi)
        truth = m * np.log(2 * r) - math.lgamma(m + 1) + density
        require(
            abs(found - truth) <= 0.5,
            f"For m = {m} and r = {r:g}, sampling the diamond gives {truth:.5g}, not {found:.5g}.",
        )
    return "All four estimates are within 0.5, down to measures far below the smallest float."


@exercise("06-asymmetric", wrong=[[(-1, 1), (-2, 2)], [(-2, -1), (1, 2)], [(0, 0), (0, 1)]])
def asymmetric(answer: Any) -> str:
    ends = numbers(answer, (2, 2), "the two intervals")
    for low, high in ends:
        require(low <= 0 <= high, f"The interval [{low:g}, {high:g}] does not contain 0.")
        require(low < high, "A single point has measure 0, and shows nothing.")
    both = _measure(ends[:, 0].max(), ends[:, 1].min())
    product = _measure(*ends[0]) * _measure(*ends[1])
    found = f"The intersection has measure {both:.3g}, and the product is {product:.3g}."
    require(both <= product / 2, found)
    return found
