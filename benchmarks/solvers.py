"""The inner solvers side by side, and the measure estimator against closed forms."""

from functools import partial

import cvxpy as cp
import numpy as np
from meters import timed
from scipy import special, stats

import discviz
from discviz import coloring, gallery, linalg


def cvxpy_optimum(body, g, lam):
    x, images = cp.Variable(body.size), np.array([body.apply(e) for e in np.eye(body.size)])
    image = cp.reshape(x @ images.reshape(body.size, -1), images.shape[1:], order="C")
    if images.ndim == 2:
        norm = cp.norm_inf(image)
    else:
        norm = cp.maximum(cp.lambda_max(image), cp.lambda_max(-image))
    objective = cp.Minimize(norm + lam * cp.sum_squares(x - g))
    return cp.Problem(objective, [cp.abs(x) <= 1]).solve(solver=cp.CLARABEL)


def solvers():
    spectral = coloring.OperatorNormBody(linalg.isotropic(gallery.gaussian_kernel(16, 0.25)))
    for_matrices = {
        "box-spectraplex": coloring.box_spectraplex_steps,
        "box-spectraplex, fixed step": partial(coloring.box_spectraplex_steps, adaptive=False),
    }
    for_sets = {
        "mirror descent": coloring.mirror_descent_steps,
        "mirror descent, batch 1": partial(coloring.mirror_descent_steps, batch=1),
    }
    cases = [
        ("kernel graph, n = 16", spectral, 0.013, for_matrices),
        ("random ±1, n = 64", coloring.MaxNormBody(gallery.random_signs(64)), 0.6, for_sets),
    ]
    for name, body, lam, chosen in cases:
        g = np.random.default_rng(1).standard_normal(body.size)
        optimum = cvxpy_optimum(body, g, lam)
        print(f"\n{name}, to a gap of 1% of cvxpy's {optimum:.5g}  target: error ≤ gap")
        for label, solver in {"dual": coloring.dual_ascent_steps, **chosen}.items():
            answer, seconds = timed(
                partial(discviz.drain, solver(body, g, lam, tolerance=optimum / 100))
            )
            print(
                f"  {label:28}{answer.iterations:7,} iterations {seconds:6.2f} s  "
                f"error {answer.primal - optimum:.1e}, gap {answer.gap:.1e}"
            )


def sparsifiers():
    print('\nsparsify(method="paper") to 3n edges: ε and CPU seconds')
    for graph in (gallery.complete(12), gallery.complete(20), gallery.gaussian_kernel(16, 0.25)):
        for solver in ("dual", "box-spectraplex"):
            work = partial(discviz.sparsify, graph, 3 * graph.n, method="paper", solver=solver)
            result, seconds = timed(work)
            print(f"  n = {graph.n}, {solver:16}{result.epsilon:6.3f} {seconds:6.1f} s", flush=True)


def measures():
    print("\nGaussian measure, over 20 seeds  target: the 99% interval covers the closed form")
    cases = [
        ("cube, m = 20", coloring.MaxNormBody(np.eye(20)), 0.1, special.erf(0.1 / 2**0.5) ** 20),
        ("cube, m = 100", coloring.MaxNormBody(np.eye(100)), 0.8, special.erf(0.8 / 2**0.5) ** 100),
        ("slab", coloring.MaxNormBody(np.full((1, 4), 0.5)), 1e-22, special.erf(1e-22 / 2**0.5)),
        ("ball, m = 30", coloring.BallBody(30), 0.6, stats.chi.cdf(0.6, 30)),
    ]
    for name, body, rho, truth in cases:
        runs = [timed(partial(coloring.gaussian_measure, body, rho, seed=s)) for s in range(20)]
        covered = sum(low <= truth <= high for low, high in (run[0].interval for run in runs))
        print(f"  {name:14}true {truth:.2g}; {runs[0][0]} in {runs[0][1]:.1f} s; {covered} cover")


if __name__ == "__main__":
    solvers()
    measures()
    sparsifiers()
