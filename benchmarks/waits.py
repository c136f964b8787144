"""Where users wait: CPU seconds, as a share of the last release's in the same run.

``python benchmarks/waits.py kernel mesh`` runs only those. The present code measures every ε.
"""

import io
import os
import pickle
import subprocess
import sys
import tarfile
import tempfile
import warnings
from contextlib import suppress
from pathlib import Path

import numpy as np
from meters import heading, peak_megabytes, row, timed, verdict
from scale import FAMILIES, load_every_loop

import discviz
from discviz import certify, gallery

RELEASE = "d33e871"
CHECKOUT = Path(__file__).resolve().parents[1]


def digits() -> np.ndarray:
    from sklearn.datasets import load_digits
    from sklearn.metrics.pairwise import rbf_kernel

    return rbf_kernel(load_digits().data, gamma=0.005)


def million(family: str) -> tuple[discviz.Graph, int, str]:
    make, per_vertex = FAMILIES[family]
    return (graph := make(10**6)), int(per_vertex * graph.n), "discrepancy"


RACES = {
    "kernel": (lambda: (digits(), 12_340, "discrepancy"), 4),
    "mesh": (lambda: million("mesh"), 2.5),
    "neighbours": (lambda: million("neighbours"), 1.5),
    "paper": (lambda: (gallery.complete(300), 3000, "paper"), 5),
}
"""The graph, the budget and the method; and how many times faster it should be."""


def work(name: str) -> tuple[float, float, np.ndarray | None]:
    """Seconds, peak megabytes and the weights, by whichever discviz this process has imported."""
    if name == "compiling":
        graph = gallery.nearest_neighbors(1200, 12)
        first, second = (timed(discviz.sparsify, graph, 4000)[1] for _ in range(2))
        return first - second, peak_megabytes(), None
    load_every_loop()
    graph, budget, method = RACES[name][0]()
    result, seconds = timed(discviz.sparsify, graph, budget, method=method)
    return seconds, peak_megabytes(), result.weights


def in_process(name: str, code: Path, folder: Path) -> tuple[float, float, np.ndarray]:
    settings = os.environ | {"PYTHONPATH": str(code)}
    if name == "compiling":
        settings["NUMBA_CACHE_DIR"] = tempfile.mkdtemp(dir=folder)
    command = [sys.executable, __file__, "--work", name]
    return pickle.loads(subprocess.check_output(command, cwd=folder, env=settings))


def race(name: str, folder: Path) -> None:
    ours, theirs = (in_process(name, code, folder) for code in (CHECKOUT, folder / "release"))
    row(
        name, *(f"{seconds:.1f} s, {megabytes:,.0f} MB" for seconds, megabytes, _ in (ours, theirs))
    )
    faster = RACES[name][1] if name in RACES else 9 / 4
    verdict("time over the release's", ours[0] / theirs[0], 1 / faster)
    if name in RACES:
        yardstick = certify.Yardstick(RACES[name][0]()[0])
        new, old = (np.abs(yardstick.spectrum(each[2]) - 1).max() for each in (ours, theirs))
        verdict(f"ε, {new:.3f}, over the release's", new / old, 1.02)
    if name == "mesh":
        verdict("megabytes", ours[1], 1200)


def playing() -> None:
    graph = gallery.grid(32)
    discviz.play(discviz.ultrasparsify_steps(gallery.grid(4), 2))
    run = timed(discviz.ultrasparsify, graph, 256)[1]
    played = timed(discviz.play, discviz.ultrasparsify_steps(graph, 256))[1]
    verdict(f"playing an ultrasparsifier, {played:.1f} s, over its run", played / run, 2)


def degrees() -> None:
    def fixed(budget: int) -> None:
        with suppress(discviz.InputError):  # so few edges may be refused, if that is quick
            discviz.sparsify(graph, budget, preserve_degrees=True)

    graph = gallery.nearest_neighbors(20_000, 10)
    discviz.sparsify(gallery.complete(100), 199, preserve_degrees=True)
    seconds, free = timed(fixed, 20_500)[1], timed(discviz.sparsify, graph, 20_500)[1]
    verdict(f"exact degrees on a tight budget, {seconds:.1f} s, over free ones", seconds / free, 3)


def main(folder: Path) -> None:
    archive = subprocess.check_output(["git", "archive", RELEASE, "discviz"], cwd=CHECKOUT)
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder / "release", filter="data")
    load_every_loop()
    heading("Work", "Now", RELEASE)
    alone = {"playing": playing, "degrees": degrees}
    for name in sys.argv[1:] or [*RACES, "compiling", *alone]:
        alone[name]() if name in alone else race(name, folder)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    if sys.argv[1:2] == ["--work"]:
        sys.stdout.buffer.write(pickle.dumps(work(sys.argv[2])))
    else:
        with tempfile.TemporaryDirectory() as scratch:
            main(Path(scratch))
