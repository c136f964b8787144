"""Lemma 23: minimise ‖Ax‖∞ + λ‖x − g‖² from sampled rows and columns of A.

The problem is a game. One player holds a distribution y over the rows and their negatives, and
raises the weight of whichever is largest. The other holds x and lowers the row that y draws.
"""

from dataclasses import dataclass

import numpy as np
import scipy.sparse as sp

from discviz._arrays import Floats, Ints, Seed, random_source
from discviz.coloring.bodies import Body, MaxNormBody
from discviz.coloring.certificate import Certificate, GameStep
from discviz.coloring.dual_solver import Solution
from discviz.coloring.region import Region
from discviz.errors import InputError, whole_number
from discviz.steps import Steps

MOST_COLUMNS, MOST_ROWS = 256, 1024
_MEASURE_EVERY = 20


@dataclass(frozen=True, kw_only=True, eq=False)
class MirrorDescentStep(GameStep):
    rows: Ints
    """The rows that the last iteration drew."""
    columns: Ints
    """The columns that it drew: none at x = 0, where the estimate of Ax is exactly 0."""

    source = "Lem 23"
    pseudocode = (
        "repeat:",
        "  draw a column j in proportion to xⱼ²",
        "  ℓ ← ℓ + η·(column j)·‖x‖²/xⱼ",
        "  draw a row i from y = softmax(±ℓ)",
        "  x ← clip(x − η·(row i), pulled to g)",
        "until primal − dual ≤ tolerance",
    )
    line = 4

    def caption(self) -> str:
        if len(self.rows) == len(self.columns) == 1:
            drawn = f"row {self.rows[0]} and column {self.columns[0]}"
        else:
            drawn = f"{len(self.rows)} rows and {len(self.columns)} columns"
        return super().caption().replace(":", f" draws {drawn}:", 1)


def check_size(shape: tuple[int, int]) -> None:
    """Refuse a matrix on which mirror descent would take minutes."""
    if shape[0] > MOST_ROWS or shape[1] > MOST_COLUMNS:
        raise InputError(
            f'"mirror-descent" is too slow beyond {MOST_ROWS:,} rows and {MOST_COLUMNS} columns, '
            f'and this matrix is {shape[0]:,} × {shape[1]:,}. Use solver="dual".'
        )


def sampled_columns(x: Floats, batch: int, rng: np.random.Generator) -> Floats:
    """A vector with mean x and at most ``batch`` non-zeros, drawn in proportion to xⱼ².

    At x = 0 the lemma's probabilities are 0/0, and the answer is 0.
    """
    total = float(x @ x)
    if total == 0:
        return 0 * x
    counts = rng.multinomial(batch, x * x / total)
    return counts * (total / batch) / np.where(x == 0, 1, x)


def _step_size(iteration: int, batch: int) -> float:
    """In units of 1/R. It falls like 1/√t, as in the lemma; the constants are ours."""
    return min(1, batch / 2500) ** 0.5 / (1 + iteration / 1000) ** 0.5


def mirror_descent_steps(
    body: Body,
    g: Floats,
    lam: float,
    *,
    tolerance: float,
    region: Region | None = None,
    start: Solution | None = None,
    seed: Seed = 0,
    max_iterations: int = 20_000,
    batch: int | None = None,
) -> Steps[Solution]:
    """Minimise ‖Ax‖∞ + λ‖x − g‖² over a box, by stochastic mirror descent (Lemma 23).

    The arguments are those of :func:`dual_ascent_steps`, and ``solver="mirror-descent"`` selects
    it. Every 20th iteration measures the duality gap and yields a step. An iteration costs a
    product with A, where the paper's data structures take O(n + k log m). The players move in turn
    rather than at once, which is ours and several times faster.

    Parameters
    ----------
    batch
        How many rows, and columns, one iteration draws and averages. The paper draws 1, which
        suits a picture. Our default is nR² log m/ε², the lemma's whole budget for rows of length R
        and a tolerance ε. numpy tallies any number of draws in the time of one.

    Raises
    ------
    InputError
        If the body is not a ``MaxNormBody``, has over 256 columns or 1,024 rows, or the region
        has a subspace.

    Examples
    --------
    >>> from discviz import drain
    >>> steps = mirror_descent_steps(MaxNormBody([[1, 1]]), np.ones(2), 1.0, tolerance=1e-3)
    >>> drain(steps).x.round(1)
    array([0.5, 0.5])
    """
    if not isinstance(body, MaxNormBody):
        raise InputError(
            '"mirror-descent" is for set systems. Use solver="box-spectraplex" or "dual".'
        )
    check_size(body.matrix.shape)
    best = Certificate("mirror-descent", body, g, lam, tolerance, region)
    g, region, pull = best.g, best.region, 2 * best.lam * best.region.metric
    rng = random_source(seed)
    limit = whole_number("max_iterations", max_iterations, 1)
    a = sp.csr_array(body.matrix).toarray()
    m, longest = len(a), float(np.linalg.norm(a, axis=1).max(initial=0)) or 1.0
    width = float(np.max(region.upper - region.lower, initial=1e-300)) / 2
    if batch is None:
        accuracy = max(tolerance / (longest * width), 1e-6)
        batch = int(len(g) * np.log(2 * m + 2) / accuracy**2) + 1
    batch = whole_number("batch", batch, 1)
    x = mean_x = start.x if start else 0 * g
    mean_y = start.y if start and start.y is not None else np.zeros(m)
    logits = np.arcsinh(mean_y * m / max(1 - np.abs(mean_y).sum(), 0.02))  # y₊ − y₋ ≈ mean_y
    offset, iteration = body.image(0 * g), 0
    rows, columns = np.zeros(2 * m, dtype=int), 0 * g
    while True:
        if iteration % _MEASURE_EVERY == 0 or iteration == limit:
            push = body.adjoint(mean_y)
            best.offer_dual(mean_y, push)
            best.offer_primal(mean_x)
            best.offer_primal(region.nearest(g - push / pull))
            yield best.step(MirrorDescentStep, iteration)(
                rows=np.flatnonzero(rows[:m] + rows[m:]),
                columns=np.flatnonzero(columns),
                y=mean_y,
            )
            if best.met or iteration == limit or a.size == 0:
                return best.solution(iteration)
        iteration += 1
        eta, columns = _step_size(iteration, batch) / longest, sampled_columns(x, batch, rng)
        logits = logits + np.clip(eta / width * (a @ columns + offset), -1, 1)
        y = np.exp(np.concatenate([logits, -logits]) - np.abs(logits).max())
        y /= y.sum()
        rows = rng.multinomial(batch, y)
        row = (rows[:m] - rows[m:]) @ a / batch
        eta *= 4 * width
        x = region.nearest((x - eta * (row - pull * g)) / (1 + eta * pull))
        share = 3 / (iteration + 2)  # later iterates are better, so they weigh more
        mean_x, mean_y = mean_x + share * (x - mean_x), mean_y + share * (y[:m] - y[m:] - mean_y)
