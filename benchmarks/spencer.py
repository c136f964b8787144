"""Discrepancy, time and memory of ``color``, beside its baselines and its targets."""

import numpy as np
from meters import peak_megabytes, timed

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
        targets = {"paper": f"below {luckiest:.2f}"}
        if target:
            targets["discrepancy"] = f"at most {target}, in under 10 s"
        runs = {method: {"method": method} for method in METHODS if method != "exact"}
        runs["discrepancy, no local search"] = {"options": SpencerOptions(search=0)}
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
            aim = f"  target: {targets[label]}" if label in targets else ""
            print(f"  {label:28}{value / n**0.5:5.2f} {seconds:6.1f} s{aim}", flush=True)


def sparse():
    for build in (gallery.random_signs, gallery.random_sets):
        matrix = build(20_000, density=0.005)
        print(f"\n{build.__name__}, 20,000 × 20,000 with {matrix.nnz:,} non-zeros")
        coins = colored(matrix, method="random")[0]
        print(f"  random {coins:.1f}, paper {colored(matrix, [0], method='paper')[0]:g}")
        value, seconds = colored(matrix, [0])
        print(
            f"  default {value:g} in {seconds:.1f} s  target: at most {coins / 2:.1f}, under 60 s"
        )
    print(f"\nPeak memory of all the above {peak_megabytes():.0f} MB  target: under 1000 MB")


if __name__ == "__main__":
    dense()
    sparse()
