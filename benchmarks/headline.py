"""Renews the recorded experiment of notebook 19, and its picture in the README.

ε against n at 10n edges, and time against m, on random regular graphs. The picture needs chromium.
"""

import json
import os
import platform
from pathlib import Path

from contest import load_compiled_loops
from meters import heading, row, timed

import discviz
from discviz import gallery
from discviz.player import show
from discviz.views import control_panels, headline_panels

ROOT = Path(__file__).resolve().parents[1]
DEGREE = 100
SIZES = (128, 300, 800, 2000, 6400, 20_000)
MATRIX_FREE_FROM = 2000


def seeds(method: str, n: int) -> range:
    if method == "bss":
        return range(n <= 300)  # deterministic, and cubic in n
    if method == "sampling":
        return range(20 if n <= 2000 else 5)
    return range((3 if n <= 2000 else 2) - (method == "discrepancy"))


def machine() -> str:
    info = Path("/proc/cpuinfo")
    names = (
        [line for line in info.read_text().splitlines() if "model name" in line]
        if info.exists()
        else []
    )
    return f"One core: {names[0].partition(': ')[2] if names else platform.machine()}."


if __name__ == "__main__":
    os.environ["DISCVIZ_THREADS"] = "1"
    load_compiled_loops()
    runs: dict[str, dict] = {method: {} for method in ("sampling", "paper", "bss", "discrepancy")}
    heading("n", "Method", "ε, by seed", "CPU seconds")
    for n in SIZES:
        graph = gallery.random_regular(n, DEGREE)
        for method in (method for method in runs if seeds(method, n)):
            found = [
                timed(discviz.sparsify, graph, 10 * n, method=method, seed=s)
                for s in seeds(method, n)
            ]
            epsilons, seconds = (
                [round(r.epsilon, 4) for r, _ in found],
                [round(t, 2) for _, t in found],
            )
            runs[method][n] = {"epsilon": epsilons, "seconds": seconds}
            row(n, method, epsilons, seconds)
    recorded = {
        "degree": DEGREE,
        "timed_from": MATRIX_FREE_FROM,
        "machine": machine(),
        "runs": runs,
    }
    (ROOT / "discviz" / "views" / "headline.json").write_text(json.dumps(recorded) + "\n")
    show(control_panels("thick"), headline_panels(), height=640).save(
        ROOT / "docs" / "images" / "headline.png"
    )
