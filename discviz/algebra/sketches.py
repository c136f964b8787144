"""Random probes of a large graph, and the leverages that they reveal."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from discviz._arrays import Floats, Ints, Seed, random_source, streams
from discviz._threads import in_parallel
from discviz.algebra.blocks import LANES, zero_block
from discviz.algebra.edge_passes import at_edges, at_vertices, compact, edge_products
from discviz.algebra.laplacian_solver import LaplacianSolver

_ROUGH = 0.05  # a solve's tolerance, well below the sketch's own error
_SIGNS = 512  # rows of random signs; an edge draws one, or its negative


def random_demands(n: int, ends: Ints, weights: Floats, rng: np.random.Generator) -> Floats:
    """A block of columns Bᵀ√W·ξ for random signs ξ, whose covariance is the Laplacian."""
    from discviz.algebra.compiled.products import send

    signs = rng.choice(np.array([-1, 1], weights.dtype), (_SIGNS, LANES))
    choices = rng.integers(2 * _SIGNS, size=len(ends), dtype=np.uint16)
    demands = zero_block(n, weights.dtype.type)
    send(compact(ends), weights, np.vstack([signs, -signs]), choices, demands)
    return demands


def sketched_leverages(solver: LaplacianSolver, *, blocks: int = 4, seed: Seed = 0) -> Floats:
    """Each edge's weight × effective resistance, from 16 × ``blocks`` random probes.

    This is Spielman and Srivastava's sketch. Each estimate is off by about √(2/probes).

    >>> from discviz import gallery
    >>> sketched_leverages(LaplacianSolver(gallery.grid(1, 3))).round(3)
    array([1., 1.])
    """
    graph, rng = solver.graph, random_source(seed)
    ends = compact(graph.ends)

    def probe(rng: np.random.Generator) -> Floats:
        voltages = solver.solve_over(random_demands(graph.n, ends, solver.weights, rng), _ROUGH)
        return edge_products(ends, voltages, voltages)

    total = sum(in_parallel(probe, streams(rng, blocks), 10 * graph.m))
    # No resistance is below that of an end's own edges in parallel.
    least = solver.weights / np.minimum(*solver.degrees.take(ends.T))
    return np.clip(solver.weights * total / (LANES * blocks), least, 1)


def damp_degrees(ends: Ints, n: int, ease: Floats | None = None) -> Callable[[Floats], Floats]:
    """A preconditioner that shrinks the part of a step that changes vertex degrees.

    The error is far more sensitive to all the edges at a vertex moving together than to any other
    move, so undamped steps would have to be tiny. ``ease`` is how readily each edge gives way, and
    0 leaves one out. Without it the passes are numpy's, so small graphs never wait to compile.
    """
    if ease is None:
        ease, passes = np.ones(len(ends)), _plain_passes(ends, n)
    else:
        passes = partial(at_vertices, n, ends), partial(at_edges, ends)
    to_vertices, to_edges = passes
    share, free = 1 / (2 * to_vertices(ease) + 2), ease > 0

    def apply(step: Floats) -> Floats:
        for _ in range(2):
            step = step - ease * to_edges(share * to_vertices(free * step))
        return step

    return apply


def _plain_passes(ends: Ints, n: int) -> tuple[Callable[[Floats], Any], Callable[[Floats], Any]]:
    u, v = ends.T.copy()
    return lambda x: np.bincount(u, x, n) + np.bincount(v, x, n), lambda x: x.take(u) + x.take(v)
