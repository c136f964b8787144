"""The exercises of notebook 07: the parts of the barrier walk."""

from typing import Any

import numpy as np

from discviz.course.checking import exercise, numbers, require

_SLACK = 1e-6


@exercise(
    "07-barrier",
    wrong=[lambda values, phi: values.max() + 1 / phi, lambda values, phi: len(values) / phi],
)
def barrier(answer: Any) -> str:
    rng = np.random.default_rng(0)
    for size, phi in ((3, 2.0), (1, 0.5), (10, 300.0), (10, 0.01)):
        values = rng.standard_normal(size).round(2)
        u, case = float(numbers(answer(values, phi), (), "the barrier")), f"For {values}"
        require(u > values.max(), f"{case}, your barrier {u:.5g} is not above {values.max():g}.")
        found = np.sum(1 / (u - values))
        require(
            abs(found / phi - 1) <= 1e-4,
            f"{case}, your barrier {u:.5g} has the potential {found:.5g}, not {phi:g}.",
        )
    return "Each barrier is above the spectrum and has the right potential, near or far."


@exercise(
    "07-safe-step",
    wrong=[
        lambda g, blocked, a: g * ~blocked,
        lambda g, blocked, a: g * ~blocked - a * (a @ (g * ~blocked)) / (a @ a),
        lambda g, blocked, a: 0 * g,
    ],
)
def safe_step(answer: Any) -> str:
    rng = np.random.default_rng(0)
    for count in (2, 0, 4):
        (g, gradient), blocked = rng.standard_normal((2, 7)), rng.permutation(7) < count
        y = numbers(answer(g, blocked, gradient), (7,), "the step")
        j = np.argmax(np.abs(y) * blocked)
        require(abs(y[j]) * blocked[j] <= _SLACK, f"Blocked coordinate {j} moves by {y[j]:.3g}.")
        require(abs(y @ gradient) <= _SLACK, f"⟨step, gradient⟩ is {y @ gradient:.3g}, not 0.")
        refused = np.vstack([np.eye(7)[blocked], gradient])
        wasted = (g - y) - np.linalg.pinv(refused) @ refused @ (g - y)
        require(
            np.linalg.norm(wasted) <= _SLACK,
            f"Your step is safe, but adding {wasted.round(2) + 0.0} is safe too, and nearer to g.",
        )
    return "Each step is safe, and throws away nothing that it could have kept."


@exercise("07-markov", wrong=[[1] * 9 + [0] * 91, [1] + [0] * 99, [1] * 50 + [-1] * 50])
def markov(answer: Any) -> str:
    dangers, factor = numbers(answer, (100,), "the dangers"), 1.1 / 0.3**2
    require(dangers.min() >= 0, f"A danger cannot be negative, and you have {dangers.min():g}.")
    threshold = factor * dangers.mean()
    blocked = int(np.sum(dangers > threshold))
    require(
        (blocked + 1) * factor >= 100,
        f"The threshold is {threshold:.4g}, and {blocked} of your dangers exceed it. More can.",
    )
    return f"{blocked} are blocked. One more above the threshold would exceed the whole total."
