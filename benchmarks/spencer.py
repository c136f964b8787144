"""Discrepancy, time and memory of ``color``, beside its baselines and its targets."""

import numpy as np
import scipy.sparse as sp
from meters import peak_megabytes, timed, verdict

import discviz
from discviz import gallery
from discviz.spencer import METHODS, SpencerOptions

SYSTEMS = [
    ("random ±1", gallery.random_signs, 256, 1.0),
    ("random ±1", gallery.random_signs, 1024, 0.82),
    ("Hadamard", gallery.hadamard, 256, None),
    ("Hadamard", gallery.hadamard, 1024, 1.5),
    ("random 0/1", gallery.random_sets, 1024, None),
]


def colored(matrix, seeds=(0, 1, 2), **arguments):
    """The mean discrepancy, and the mean seconds."""
    results, seconds = timed(lambda: [discviz.color(matrix, seed=s, **arguments) for s in seeds])
    return np.mean([result.discrepancy for result in results]), seconds / len(seeds)


def dense():
    for name, build, n, target in SYSTEMS:
        matrix = build(n)
        coins = np.random.default_rng(1).choice([-1.0, 1.0], (n, 1000))
        luckiest = np.abs(matrix @ coins).max(axis=0).min() / n**0.5
        print(f"\n{name}, n = {n}: discrepancy / √n and CPU seconds, means of three seeds")
        print(f"  {'best of 1000 random':28}{luckiest:5.2f}")
        runs = {method: {"method": method} for method in METHODS if method != "exact"}
        runs["discrepancy, phases alone"] = {"options": SpencerOptions(search=0)}
        runs["paper, mirror (one seed)"] = {
            "method": "paper",
            "solver": "mirror-descent",
            "seeds": [0],
        }
        for label, arguments in runs.items():
            try:
                value, seconds = colored(matrix, **arguments)
            except discviz.InputError:
                print(f"  {label:28}refuses this size")
                continue
            print(f"  {label:28}{value / n**0.5:5.2f} {seconds:6.1f} s", flush=True)
            if label == "paper":
                verdict("the paper's method against the best of 1000", value / n**0.5, luckiest)
            if label == "discrepancy" and target:
                verdict("the default's discrepancy / √n", value / n**0.5, target)
                verdict("its seconds", seconds, 10)


def sparse():
    for build in (gallery.random_signs, gallery.random_sets):
        matrix = build(20_000, density=0.005)
        print(f"\n{build.__name__}, 20,000 × 20,000 with {matrix.nnz:,} non-zeros")
        coins = colored(matrix, method="random")[0]
        print(f"  random {coins:.1f}, paper {colored(matrix, [0], method='paper')[0]:g}")
        value, seconds = colored(matrix, [0])
        verdict("the default's discrepancy", value, coins / 2)
        verdict("its seconds", seconds, 60)
    verdict("peak megabytes of all the above", peak_megabytes(), 1000)


def cliffs():
    print("\nCPU seconds on structured systems, and across the switches of path")
    verdict("2·I, n = 1000", colored(2 * np.eye(1000), [0])[1], 0.5)
    cycle = np.eye(1001) + np.roll(np.eye(1001), 1, axis=0)  # no one row shows that 2 is optimal
    verdict("an odd cycle, n = 1001", colored(cycle, [0])[1], 3)
    switches = {
        "199 and 200 columns": [gallery.random_signs(n) for n in (199, 200)],
        "256 and 257 sparse columns": [gallery.random_sets(n, density=0.05) for n in (256, 257)],
        "9% and 11% non-zero": [gallery.random_signs(600, density=d) for d in (0.09, 0.11)],
        "dense and sparse storage": [
            form(gallery.random_sets(500)) for form in (np.array, sp.csr_array)
        ],
    }
    for name, pair in switches.items():
        seconds = [colored(matrix, [0])[1] for matrix in pair]
        verdict(f"slower over quicker, {name}", max(seconds) / min(seconds), 2.5)
    hard = np.random.default_rng(1).standard_normal((2000, 24))
    verdict('"exact", 2,000 × 24', colored(hard, [0], method="exact")[1], 5)


if __name__ == "__main__":
    dense()
    sparse()
    cliffs()
