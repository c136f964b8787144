"""The exercises of notebook 08: the operator norm as a game, smoothed, and estimated."""

from collections.abc import Callable
from typing import Any

import numpy as np

from discviz._arrays import Floats
from discviz.course.checking import exercise, numbers, require

_SLACK = 1e-6
_PRODUCTS = 25


def _with_spectrum(values: Floats) -> Floats:
    rotation = np.linalg.qr(np.random.default_rng(0).standard_normal((len(values),) * 2))[0]
    return (rotation * values) @ rotation.T


def _top_projector(matrix: Floats) -> Floats:
    top = np.linalg.eigh(matrix)[1][:, -1]
    return np.outer(top, top)


@exercise("08-opponent", wrong=[_top_projector, lambda M: M, lambda M: np.eye(len(M)) / len(M)])
def opponent(answer: Any) -> str:
    for values in np.array([[-1.0, 0.5, 2.0], [-3.0, 0.5, 2.0], [-1.0, 1.0, 1.0]]):
        matrix, case = _with_spectrum(values), f"For an M with the eigenvalues {values}"
        y = numbers(answer(matrix), (3, 3), "Y")
        require(np.allclose(y, y.T), f"{case}, your Y is not symmetric.")
        weight, gain = np.abs(np.linalg.eigvalsh(y)).sum(), np.sum(y * matrix)
        require(weight <= 1 + _SLACK, f"{case}, your Y has a total weight of {weight:.4g}.")
        require(gain >= np.abs(values).max() - _SLACK, f"{case}, ⟨Y, M⟩ is only {gain:.4g}.")
    return "Your Y reaches the norm at the top of the spectrum, at the bottom, and in a tie."


@exercise(
    "08-soft-norm",
    wrong=[
        lambda values, mu: mu * np.log(np.sum(2 * np.cosh(values / mu))),
        lambda values, mu: np.abs(values).max(),
    ],
)
def soft_norm(answer: Any) -> str:
    values = np.array([-2.0, 0.3, 1.9])
    for mu in (1.0, 0.1, 1e-3, 1e-6):
        found = float(numbers(answer(values, mu), (), f"the value for {values} and μ = {mu:g}"))
        # The right value is the one that makes the opponent's weights sum to 1.
        total = np.exp((np.concatenate([values, -values]) - found) / mu).sum()
        require(
            abs(total - 1) <= 1e-4,
            f"For {values} and μ = {mu:g} you gave A = {found:.7g}. The weights exp((±s − A)/μ) "
            f"then sum to {total:.5g}, not 1.",
        )
    return "The opponent's weights sum to 1 at every temperature, down to 10⁻⁶."


def _power_method(times: Callable[[Floats], Floats], n: int) -> float:
    v: Floats = np.ones(n)
    for _ in range(_PRODUCTS):
        v = times(v / np.linalg.norm(v))
    return float(np.linalg.norm(v))


def _estimate_norm(values: Floats, answer: Any) -> None:
    matrix, calls = _with_spectrum(values), []

    def times(v: Floats) -> Floats:
        calls.append(v)
        require(len(calls) <= _PRODUCTS, f"That is product number {len(calls)}.")
        return matrix @ numbers(v, (len(values),), "the vector to multiply")

    found = float(numbers(answer(times, len(values)), (), "the norm"))
    require(
        abs(found / np.abs(values).max() - 1) <= 1e-3,
        f"For a matrix with eigenvalues from {values.min():g} to {values.max():g}, you gave "
        f"{found:.5g} after {len(calls)} products.",
    )


@exercise("08-krylov", wrong=[_power_method, lambda times, n: [times(e) for e in np.eye(n)]])
def krylov(answer: Any) -> str:
    for scale in (2.0, -7.0):
        _estimate_norm(scale * np.append(np.linspace(-0.5, 0.94, 199), 1), answer)
    return "Within 0.1% in 25 products, whichever end of the spectrum is the larger."
