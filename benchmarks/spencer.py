"""Discrepancy, time and memory of ``color``, beside its baselines and its targets.

Run with ``python benchmarks/spencer.py``. It takes a few minutes.
"""

import time
import tracemalloc

import numpy as np

import discviz
from discviz import gallery
from discviz.spencer import METHODS, SpencerOptions

SYSTEMS = [
    ("random ±1", gallery.random_signs, 256, 1.0),
    ("random ±1", gallery.random_signs, 1024, 1.0),
    ("Hadamard", gallery.hadamard, 256, None),
    ("Hadamard", gallery.hadamard, 1024, 1.6),
    ("random 0/1", gallery.random_sets, 1024, None),
]


def timed(matrix, **arguments):
    start = time.process_time()
    return discviz.color(matrix, **arguments).discrepancy, time.process_time() - start


def dense():
    for name, build, n, target in SYSTEMS:
        matrix = build(n)
        coins = np.random.default_rng(1).choice([-1.0, 1.0], (n, 1000))
        luckiest = np.abs(matrix @ coins).max(axis=0).min() / n**0.5
        print(f"\n{name}, n = {n}: discrepancy / √n, CPU seconds")
        print(f"  {'best of 1000 random':28}{luckiest:5.2f}")
        targets = {"paper": f"below {luckiest:.2f}"}
        if target:
            targets["discrepancy"] = f"at most {target}, in under 10 s"
        runs = {method: {"method": method} for method in METHODS if method != "exact"}
        runs["discrepancy, no local search"] = {"options": SpencerOptions(search=0)}
        runs["paper, mirror descent"] = {"method": "paper", "solver": "mirror-descent"}
        for label, arguments in runs.items():
            try:
                value, seconds = timed(matrix, seed=1, **arguments)
            except discviz.InputError:
                print(f"  {label:28}refuses this size")
                continue
            aim = f"  target: {targets[label]}" if label in targets else ""
            print(f"  {label:28}{value / n**0.5:5.2f} {seconds:6.1f} s{aim}", flush=True)


def sparse():
    for build in (gallery.random_signs, gallery.random_sets):
        matrix = build(20_000, density=0.005)
        print(f"\n{build.__name__}, 20,000 × 20,000 with {matrix.nnz:,} non-zeros")
        coins = timed(matrix, method="random", seed=1)[0]
        print(f"  random {coins:g}, paper {timed(matrix, method='paper')[0]:g}")
        value, seconds = timed(matrix)
        print(f"  default {value:g} in {seconds:.1f} s  target: at most {coins / 2:g}, under 60 s")
        tracemalloc.start()
        discviz.color(matrix, options=SpencerOptions(search=0.1))
        print(f"  peak {tracemalloc.get_traced_memory()[1] / 1e6:.0f} MB  target: under 1000 MB")
        tracemalloc.stop()


if __name__ == "__main__":
    dense()
    sparse()
