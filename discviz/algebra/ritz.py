"""The extreme eigenvalues of one sparse Laplacian against another, by Davidson's method."""

from collections.abc import Callable, Iterator
from itertools import count

import numpy as np

from discviz._arrays import Floats
from discviz.algebra.laplacian_solver import LaplacianSolver
from discviz.algebra.sparse_laplacian import SparseLaplacian

_LEAST_STEPS, _MOST_STEPS, _WINDOW = 30, 300, 14
_SETTLED = 0.997


def ritz_pairs(
    own: SparseLaplacian,
    other: SparseLaplacian,
    invert: Callable[[Floats], Floats],
    centre: Callable[[Floats], Floats],
    demands: Floats,
    room: int = 32,
) -> Iterator[tuple[Floats, Floats, Floats]]:
    """Eigenvalues of ``other`` against ``own`` on a growing subspace, with their eigenvectors.

    These are the rows of rotationᵀ·basis. They come from true products, so they lie inside the
    spectrum however rough ``invert`` is. With an exact one, this is the Lanczos method. A basis
    that fills its ``room`` shrinks to the outer half of its eigenvectors.
    """
    precision, eps = demands.dtype, float(np.finfo(demands.dtype).eps)
    basis, pulls, images = rows = np.zeros((3, room, len(demands)), precision)
    small, k = np.zeros((room, room)), 0
    noise, idle = 0.0, 0
    for step in count():
        z = invert(demands)
        before = abs(float(z @ demands))
        for _ in range(2):
            z = z - (along := pulls[:k] @ z) @ basis[:k]
            if along @ along < before / 4:  # little cancelled, so once is enough
                break
        z = centre(z).astype(precision)
        pull = own @ z
        # A residual that is mere rounding, or nearly in the basis, would spoil its orthogonality.
        if before > noise and (energy := float(z @ pull)) > eps**0.5 * before:
            basis[k], pulls[k] = z / energy**0.5, pull / energy**0.5
            images[k] = other @ basis[k]
            small[k, : k + 1] = basis[: k + 1] @ images[k]
            k, idle = k + 1, 0
        elif not k or (idle := idle + 1) == 2:
            return  # neither end has anything new
        values, rotation = np.linalg.eigh(small[:k, :k])
        rotation, noise = rotation.astype(precision), eps**1.5 * float(np.abs(values).max()) ** 2
        yield values, rotation, basis[:k]
        # Going on from the residual of each end in turn also mends the inverse's errors.
        value, end = float(values[-(step % 2)]), rotation[:, -(step % 2)]
        demands = end @ images[:k] - value * (end @ pulls[:k])
        if k == room:
            kept, k = np.r_[: room // 4, -(room // 4) : 0], 2 * (room // 4)
            rows[:, :k] = rotation[:, kept].T @ rows
            small[:k, :k] = np.diag(values[kept])


def ritz_extremes(solver: LaplacianSolver, other: SparseLaplacian, start: Floats) -> Floats:
    """The least and the greatest eigenvalue of ``other`` against the solver's graph, from inside.

    ``other`` is in the solver's units. Each figure is the Rayleigh quotient of an actual vector.
    """

    def invert(demands: Floats) -> Floats:
        return solver.precondition(solver.balanced(demands))

    widths: list[float] = []
    for pairs in ritz_pairs(solver.product, other, invert, solver.centred, start, room=16):
        values = pairs[0]
        widths.append(values[-1] - values[0])
        settled = len(widths) > _LEAST_STEPS and widths[-_WINDOW] >= _SETTLED * widths[-1]
        if settled or len(widths) == _MOST_STEPS or len(values) == solver.graph.rank:
            break
    _, rotation, basis = pairs
    extremes = rotation[:, [0, -1]].T @ basis
    return np.sort([(x @ (other @ x)) / (x @ (solver.product @ x)) for x in extremes])
