"""The exercises of notebook 09: where the logarithm goes."""

from typing import Any

import numpy as np

from discviz.course.checking import exercise, numbers, require

_SLACK = 1e-9


@exercise("09-halve", wrong=[lambda bundle: (-1.0) ** np.arange(len(bundle)), np.zeros_like])
def halve(answer: Any) -> str:
    rng = np.random.default_rng(0)
    for count in (3, 40):
        bundle = rng.permutation(np.repeat(np.arange(count), 2 * rng.integers(1, 6, count)))
        x = numbers(answer(bundle.copy()), bundle.shape, "the colouring")
        edge = np.argmax(np.abs(x))
        require(abs(x[edge]) <= 1 + _SLACK, f"Edge {edge} has x = {x[edge]:g}, outside the cube.")
        sums, sizes = np.bincount(bundle, x), np.bincount(bundle)
        worst = np.argmax(np.abs(sums))
        require(
            abs(sums[worst]) <= _SLACK,
            f"Bundle {worst}, with the edges {np.flatnonzero(bundle == worst).tolist()}, goes from "
            f"weight {sizes[worst]} to {sizes[worst] + sums[worst]:g}.",
        )
        deleted = np.sum(x <= -1 + _SLACK)
        require(2 * deleted >= len(x), f"That deletes {deleted} of {len(x)} edges, not half.")
    return "Half of the edges go, and every bundle keeps its weight."


@exercise(
    "09-end-phase",
    wrong=[
        lambda w, v, x, beta: (w * (1 + x), v),
        lambda w, v, x, beta: (w * (1 + x) * (x > beta - 1), v),
        lambda w, v, x, beta: (w * (1 + x) * (x > beta - 1), w * (1 + x) * (x <= beta - 1)),
    ],
)
def end_phase(answer: Any) -> str:
    rng = np.random.default_rng(0)
    for beta in (0.1, 0.4):
        w, v, x = rng.uniform(1, 3, 40), rng.uniform(0, 0.1, 40), rng.uniform(-1, 1, 40)
        w[:8], v[8:] = 0, 0
        found = answer(w.copy(), v.copy(), x.copy(), beta)
        new_w, new_v = numbers(found, (2, 40), "the pair (w, v)")
        error = np.abs(new_w + new_v - (w + v + w * x))
        e = np.argmax(error)
        require(
            error[e] <= _SLACK,
            f"Edge {e} had w = {w[e]:.3g}, v = {v[e]:.3g} and x = {x[e]:.3g}, so w + v should "
            f"become {w[e] + v[e] + w[e] * x[e]:.3g}; yours is {new_w[e] + new_v[e]:.3g}.",
        )
        leaves = x <= -1 + beta
        strayed = np.abs(np.where(leaves, new_w, new_v - v))
        e = np.argmax(strayed)
        require(
            strayed[e] <= _SLACK,
            f"With β = {beta}, edge {e} has x = {x[e]:.3g}, so "
            + ("none of it should stay in w." if leaves[e] else "none of it should move to v."),
        )
    return "No weight is lost, and exactly the nearly frozen edges move to the small part."


@exercise("09-overhead", wrong=[lambda q: 1 / (1 - q), lambda q: 1000.0])
def overhead(answer: Any) -> str:
    for q in (0.5, 0.25, 0.9):
        factor = float(numbers(answer(q), (), "C"))
        edges = (1 / q) ** np.arange(400)  # from the last phase backwards
        costs = np.cumsum(np.sqrt(1 / edges))
        phases = int(np.argmax(costs > factor * (1 + _SLACK)))
        require(
            costs[-1] <= factor * (1 + _SLACK),
            f"For q = {q}, {phases + 1} phases already cost {costs[phases]:.4g} times the last, "
            f"and your C is {factor:.4g}.",
        )
        require(
            factor <= 1.001 * costs[-1],
            f"For q = {q} your C = {factor:.4g} is safe, but not the least: even 400 phases cost "
            f"only {costs[-1]:.4g} times the last.",
        )
    return "Your C bounds any number of phases, and nothing smaller does."


@exercise("09-thirty-edges", wrong=[1 - np.eye(12), np.roll(np.eye(12), 6, axis=0), np.tri(12)])
def thirty_edges(answer: Any) -> str:
    weights = numbers(answer, (12, 12), "the matrix") * (1 - np.eye(12))
    u, v = np.unravel_index(np.argmax(np.abs(weights - weights.T)), weights.shape)
    require(np.allclose(weights, weights.T), f"The entries ({u}, {v}) and ({v}, {u}) differ.")
    require(weights.min() >= 0, f"The weight {weights.min():g} is negative.")
    edges = np.count_nonzero(np.triu(weights))
    require(edges <= 30, f"That has {edges} edges, and only 30 are allowed.")
    # K₁₂'s Laplacian is 12·I on the vectors that sum to zero; the constant vector is given 1.
    ratios, vectors = np.linalg.eigh((np.diag(weights.sum(axis=1)) - weights + 1) / 12)
    worst = np.argmax(np.abs(ratios - 1))
    x = vectors[:, worst] / np.abs(vectors[:, worst]).max()
    require(
        abs(ratios[worst] - 1) <= 0.45,
        f"The voltages {(x.round(1) + 0.0).tolist()} have {abs(ratios[worst]):.3g} times their "
        "energy in K₁₂, and that must be between 0.55 and 1.45.",
    )
    return f"With {edges} edges, ε = {abs(ratios[worst] - 1):.3f}."
