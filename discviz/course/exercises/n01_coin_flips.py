"""The exercises of notebook 01: coin flips, and doing better."""

from typing import Any

import numpy as np

from discviz._arrays import Floats
from discviz.course.checking import Wrong, exercise, numbers, require
from discviz.problems import set_systems


def whole_signs(value: object, count: int) -> Floats:
    """``value`` as a colouring, or a rejection that names the first entry that is no sign."""
    signs = numbers(value, (count,), "the signs")
    j = np.argmax(np.abs(signs) != 1)
    require(abs(signs[j]) == 1, f"Element {j} has {signs[j]:g}, but a sign is +1 or −1.")
    return signs


@exercise("01-progressions", wrong=[[1, -1] * 4, [0] * 8, [1, 1, -1, -1]])
def progressions(answer: Any) -> str:
    sets = set_systems.arithmetic_progressions(8)
    sums = sets @ whole_signs(answer, 8)
    worst = np.argmax(np.abs(sums))
    require(
        abs(sums[worst]) <= 2,
        f"The progression {np.flatnonzero(sets[worst]).tolist()} sums to {sums[worst]:+g}.",
    )
    return f"All {len(sets)} progressions have sums between −2 and 2."


@exercise(
    "01-no-luck", wrong=[lambda A: np.ones(A.shape[1]), lambda A: (-1) ** np.arange(A.shape[1])]
)
def no_luck(answer: Any) -> str:
    systems = {
        "a Hadamard matrix": set_systems.hadamard(64),
        "random sets": set_systems.random_sets(100, 30),
        "progressions": set_systems.arithmetic_progressions(40),
        "one set of everything": np.ones((1, 51)),
    }
    systems |= {
        f"random signs, seed {s}": set_systems.random_signs(40, 8, seed=s) for s in range(60)
    }
    for name, matrix in systems.items():
        m, n = matrix.shape
        sums, bound = matrix @ whole_signs(answer(matrix), n), (2 * n * np.log(2 * m)) ** 0.5
        worst = np.argmax(np.abs(sums))
        require(
            abs(sums[worst]) <= bound,
            f"On {name} ({m} × {n}), row {worst} sums to {sums[worst]:+g}, beyond {bound:.3g}.",
        )
    return f"On all {len(systems)} systems, every row is within √(2n ln 2m)."


@exercise("01-hard-system", wrong=[np.ones((7, 7)), np.tri(7), [[3]], np.eye(8)])
def hard_system(answer: Any) -> str:
    try:
        m, n = np.shape(answer)
    except ValueError:
        raise Wrong("Expected a matrix: a list of rows of equal length.") from None
    require(0 < m <= 7 and 0 < n <= 7, f"That is {m} × {n}, and the limits are 1 × 1 and 7 × 7.")
    sets = numbers(answer, (m, n), "the matrix")
    require(np.isin(sets, (0, 1)).all(), "Every entry must be 0 or 1.")
    colorings = 1 - 2 * (np.arange(2**n)[:, None] >> np.arange(n) & 1)
    scores = np.abs(colorings @ sets.T).max(axis=1)
    require(
        scores.min() >= 3,
        f"The colouring {colorings[np.argmin(scores)].tolist()} has discrepancy {scores.min():g}.",
    )
    return f"Each of the {2**n} colourings leaves some set out of balance by 3 or more."
