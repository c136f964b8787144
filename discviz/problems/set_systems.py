"""Set systems to colour. Each is a matrix whose rows are the sets and columns the elements."""

from typing import Any

import numpy as np
import scipy.sparse as sp

from discviz._arrays import Floats, Seed, random_source
from discviz.errors import InputError, number_between, whole_number

_MOST_ENTRIES = 50_000_000


def _shape(n: int, sets: int | None, density: float = 1.0) -> tuple[int, int]:
    n = whole_number("n", n, 1)
    sets = n if sets is None else whole_number("sets", sets, 1)
    if sets * n * density > _MOST_ENTRIES:
        raise InputError(
            f"{sets:,} sets on {n:,} elements would take more than {_MOST_ENTRIES:,} entries."
        )
    return sets, n


def _scattered(n: int, sets: int | None, density: float, rng: np.random.Generator) -> Any:
    """A 0/1 matrix with independent entries, sparse when under a tenth of them are 1."""
    if density != 1:
        density = number_between("density", density, 0, 1)
    if density >= 0.1:
        return (rng.random(_shape(n, sets)) < density).astype(float)
    sets, n = _shape(n, sets, density)
    places = rng.choice(sets * n, rng.binomial(sets * n, density), replace=False)
    return sp.csr_array((np.ones(len(places)), np.divmod(places, n)), shape=(sets, n))


def random_sets(
    n: int = 64, sets: int | None = None, *, density: float = 0.5, seed: Seed = 0
) -> Any:
    """``sets`` sets (n by default) that hold each of n elements with probability ``density``.

    Below a density of 0.1 the result is a ``scipy.sparse.csr_array``.

    >>> random_sets(6, 4).shape
    (4, 6)
    """
    return _scattered(n, sets, density, random_source(seed))


def random_signs(
    n: int = 64, sets: int | None = None, *, density: float = 1.0, seed: Seed = 0
) -> Any:
    """Like :func:`random_sets`, with a fair coin's ±1 in place of each 1.

    >>> np.abs(random_signs(2))
    array([[1., 1.],
           [1., 1.]])
    """
    rng = random_source(seed)
    matrix = _scattered(n, sets, density, rng)
    entries = matrix.data if sp.issparse(matrix) else matrix
    entries *= rng.choice([-1.0, 1.0], entries.shape)
    return matrix


def hadamard(n: int = 64) -> Floats:
    """Sylvester's ±1 matrix with orthogonal rows. No colouring has a discrepancy below √n.

    >>> hadamard(2)
    array([[ 1.,  1.],
           [ 1., -1.]])
    """
    n = _shape(n, n)[1]
    if n & (n - 1):
        raise InputError(f"n must be a power of 2, such as {1 << n.bit_length()}, not {n}.")
    index = np.arange(n, dtype=np.uint16)
    return 1.0 - 2.0 * (np.bitwise_count(index[:, None] & index) % 2)


def intervals(n: int = 16) -> Floats:
    """All n(n + 1)/2 runs of consecutive elements. Alternating signs have discrepancy 1.

    >>> intervals(2)
    array([[1., 0.],
           [1., 1.],
           [0., 1.]])
    """
    n = whole_number("n", n, 1)
    _shape(n, n * (n + 1) // 2)
    first, last = (ends[:, None] for ends in np.triu_indices(n))
    return ((first <= np.arange(n)) & (np.arange(n) <= last)).astype(float)


def arithmetic_progressions(n: int = 16) -> Floats:
    """Each distinct set {a, a + d, …, a + kd} of n elements. The optimum grows like n^¼.

    >>> arithmetic_progressions(3).shape
    (7, 3)
    """
    n = _shape(n, n)[1]
    lengths = np.arange(1, n)
    longer = sum(int(np.maximum(n - d * lengths, 0).sum()) for d in range(1, n))
    _shape(n, n + longer)
    blocks, offset = [np.eye(n)], np.arange(n) - np.arange(n)[:, None]
    for d in range(1, n):
        onward = (offset >= 0) & (offset % d == 0)
        blocks += [(onward & (offset <= span))[: n - span] for span in range(d, n, d)]
    return np.vstack(blocks)


def half_planes(n: int = 16, *, seed: Seed = 0) -> Floats:
    """Each of the n(n − 1) + 1 non-empty sets that a line cuts off from n random points.

    >>> half_planes(5).shape
    (21, 5)
    """
    n = whole_number("n", n, 1)
    _shape(n, n * (n - 1) + 1)
    points = random_source(seed).random((n, 2))
    # A line that cuts can be turned until it meets a first point inside and a first one outside.
    inside, outside = np.nonzero(~np.eye(n, dtype=bool))
    normals = (points[outside] - points[inside]) @ np.array([[0.0, 1.0], [-1.0, 0.0]])
    heights, line = normals @ points.T, np.arange(len(normals))
    members = heights > heights[line, inside][:, None]
    members[line, inside], members[line, outside] = True, False
    return np.vstack([members, np.ones(n)])
