"""κ of each ultrasparsifier with n/4 extra edges, its time and memory, and sweeps for cliffs."""

import time

import numpy as np
from meters import peak_megabytes, timed, verdict
from scipy.sparse.linalg import cg

from discviz import certify, gallery, sparsify, ultrasparsify

SEEDS = range(3)


def cg_iterations(graph, preconditioner):
    laplacian, iterates = graph.laplacian(), []
    demand = laplacian @ np.random.default_rng(0).standard_normal(graph.n)
    cg(laplacian, demand, M=preconditioner, rtol=1e-8, callback=iterates.append)
    return len(iterates)


def row(graph, method, extra, seeds=SEEDS):
    """Print one method's figures, and return its median κ."""
    start = time.process_time()
    results = [ultrasparsify(graph, extra, method=method, seed=seed) for seed in seeds]
    seconds, first = (time.process_time() - start) / len(seeds), results[0]
    kappa, top = (
        np.median([r.kappa for r in results]),
        certify.relative_spectrum(graph, first.graph),
    )
    print(
        f"  {method:12}{first.extra_edges:7,} extra  κ {'=' if first.exact else '≈'} {kappa:7.1f}  "
        f"top eigenvalue {top[-1]:.4f}  {cg_iterations(graph, first):4} CG steps  {seconds:6.1f} s",
        flush=True,
    )
    return kappa


def compare(name, graph, seeds=SEEDS):
    print(f"\n{name}: {graph.m:,} edges, {cg_iterations(graph, None)} steps of plain CG")
    extra = graph.n // 4
    row(graph, "sampling", 0, seeds)
    baseline, ours = (row(graph, method, extra, seeds) for method in ("sampling", "discrepancy"))
    verdict("default / sampling", ours / baseline, 0.5)


def budgets(name, graph, extras):
    """More edges must not do worse, nor the default lose to sampling or to ``sparsify``."""
    print(f"\n{name}: extra edges, and κ of the default, of sampling and of sparsify")
    table = []
    for extra in extras:
        ours, sampled = (ultrasparsify(graph, extra, method=m) for m in ("discrepancy", "sampling"))
        sparsified = certify.kappa(graph, sparsify(graph, edges=graph.rank + extra).graph)
        table.append((ours.kappa, sampled.kappa, sparsified))
        print(f"  {extra:6,}", *(f"{kappa:8.2f}" for kappa in table[-1]), flush=True)
    ours, sampled, sparsified = np.transpose(table)
    verdict("worst rise in κ with more edges", (ours / np.minimum.accumulate(ours)).max(), 1.1)
    verdict("worst default / sampling", (ours / sampled).max(), 1.01)
    verdict("worst default / sparsify", (ours / sparsified).max(), 1.1)


def switches():
    print("\nNearest neighbours with n/4 extra edges, on each side of a switch of path")
    for last in (250, 1100):
        graphs = [gallery.nearest_neighbors(n, 10) for n in (last, last + 1)]
        results, seconds = zip(*(timed(ultrasparsify, g, last // 4) for g in graphs), strict=True)
        kappas = [result.kappa for result in results]
        verdict(f"n = {last:,} and one more: ratio of times", max(seconds) / min(seconds), 2)
        verdict(f"n = {last:,} and one more: ratio of κ", max(kappas) / min(kappas), 1.2)


def main():
    print("Median κ over the seeds, and CPU seconds. The first row is the tree alone.")
    compare("10 × 10 grid", gallery.grid(10))
    compare("Gaussian kernel, n = 60", gallery.gaussian_kernel(60))
    compare("20 × 20 grid", gallery.grid(20))
    compare("Gaussian kernel, n = 200", gallery.gaussian_kernel(200))
    for n in (2000, 20_000):
        compare(f"nearest neighbours, n = {n:,}", gallery.nearest_neighbors(n, 94), [0])
    verdict("peak megabytes", peak_megabytes(), 2000)
    budgets("Gaussian kernel, n = 60", gallery.gaussian_kernel(60), (15, 60, 240, 600, 1500))
    graph = gallery.nearest_neighbors(300, 20)
    uneven = graph.with_weights(np.random.default_rng(0).lognormal(0, 2, graph.m))
    budgets("log-normal weights, n = 300", uneven, (75, 150, 300, 600, 610, 1500, 2800))
    switches()


if __name__ == "__main__":
    main()
