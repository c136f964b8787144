"""One experiment for each theorem, beside its control. Name parts to renew only those.

A control is the same loop with the same constants, and with one part replaced. The figures go to
``discviz/views/controls.json``, from which notebooks 04 and 09 to 11 draw them.
"""

import json
import sys
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

import numpy as np
from meters import heading, row

import discviz
from discviz import Graph, certify, drain, gallery
from discviz.practical.sketched_phases import sketched_coloring
from discviz.practical.spencer_phases import by_phases, found_by
from discviz.practical.tuned_paper import TunedPaper
from discviz.setting.problem import GraphProblem
from discviz.setting.set_system import SetSystem
from discviz.sparsifiers import PaperConstants, low_stretch_tree_steps, stretch, trace_bounded_steps
from discviz.spencer import SpencerOptions
from discviz.standins.priority_sampling import priority_sample
from discviz.standins.sketched_solver import settled

RECORD = Path(__file__).resolve().parents[1] / "discviz" / "views" / "controls.json"
SEEDS = range(4)


def thick(n: int, width: int) -> Graph:
    """Two bundles for each vertex, so that the degrees cannot hold them all."""
    return Graph(n, gallery.random_regular(n, 4).ends.repeat(width, axis=0))


def coins(sigma: float, rng: np.random.Generator) -> Callable:
    """In place of §3: the Gaussian, put into the region with no regard for the body."""

    def find(body, rho, region):
        yield from ()
        return region.nearest(sigma * rng.standard_normal(body.size))

    return find


class Coins(TunedPaper):
    def section_3(self, solver):
        return coins(self.constants.sigma, self.rng)


class DegreesOnly(TunedPaper):
    """The sketched solver's first point, which holds the degrees and knows nothing of the norm."""

    def coloring(self, problem, budget):
        return sketched_coloring(self.section_3("dual"), problem, self.constants, self.rng)

    def section_3(self, solver):
        def find(body, rho, region):
            yield from ()
            return settled(body, 1.5 * self.rng.standard_normal(body.size), 8)

        return find


def compare(sizes: Iterable[int], make: Callable, arms: dict[str, Callable]) -> dict:
    """``figures[arm][n]`` lists ``arms[arm](make(n), seed)`` for each seed."""
    heading("n", *arms)
    figures: dict[str, dict] = {name: {} for name in arms}
    for n in sizes:
        case = make(n)
        for name, arm in arms.items():
            figures[name][n] = [round(float(arm(case, seed)), 4) for seed in SEEDS]
        found = [each[n] for each in figures.values()]
        row(n, *(f"{np.mean(each):.3g} ({min(each):.3g} to {max(each):.3g})" for each in found))
    return figures


def theorem_1() -> dict:
    def degrees_only(graph, edges, rng):
        problem = GraphProblem(graph, seed=rng)
        return (yield from DegreesOnly(PaperConstants(), "dual", rng).theorem_1(problem, edges))

    def epsilon(method, graph, seed):
        result = discviz.sparsify(graph, 10 * graph.n, method=method, seed=seed)
        if result.graph.m < 9.9 * graph.n:  # a last phase can overshoot
            print(f"{result.method} kept only {result.graph.m:,} edges at seed {seed}.")
        return result.epsilon

    methods = {"sampling": "sampling", "degrees only": degrees_only, "paper": "paper"}
    arms, sizes = {name: partial(epsilon, each) for name, each in methods.items()}, (200, 800, 3200)
    return {
        "regular": compare(sizes, lambda n: gallery.random_regular(n, 100), arms),
        "thick": compare(sizes, lambda n: thick(n, 32), arms),
    }


def theorem_6() -> dict:
    """Both arms get the same tree, at the same weight, and n/4 more edges."""

    def case(n):
        graph = gallery.grid(round(n**0.5))
        tree = drain(low_stretch_tree_steps(graph))
        stretches = stretch(graph, tree)
        return graph, tree, 2 * stretches.sum() / (n // 4), stretches, {}

    def sampled(graph, tree, kappa, stretches, seed):
        masses = np.where(np.isin(np.arange(graph.m), tree), 0, stretches)
        w = priority_sample(masses, graph.n // 4, 1 - np.random.default_rng(seed).random(graph.m))
        w[tree] = kappa + 1
        return w

    def colored(graph, tree, kappa, _, seed):
        tight = PaperConstants(c_set=0.25, share=0.4, sketch_steps=10, probes=32)
        return drain(
            trace_bounded_steps(graph, tree, kappa, graph.n // 4, constants=tight, seed=seed)
        )

    def measured(choose, figure, case, seed):
        graph, tree, kappa, stretches, results = case
        if (choose, seed) not in results:
            w = choose(graph, tree, kappa, stretches, seed)
            results[choose, seed] = graph.with_weights(w * graph.weights)
        if figure == "κ":
            return certify.kappa(graph, results[choose, seed])
        heavy = graph.weights * (1 + kappa * np.isin(np.arange(graph.m), tree))
        return certify.epsilon(graph.with_weights(heavy), results[choose, seed])

    cases = {n: case(n) for n in (100, 400, 1600, 4900)}
    choices = {"sampling": sampled, "paper": colored}
    return {
        key: compare(
            cases, cases.get, {k: partial(measured, c, figure) for k, c in choices.items()}
        )
        for key, figure in (("anchored", "ε"), ("ultra", "κ"))
    }


def theorem_2() -> dict:
    def epsilon(kind, graph, seed):
        paper = kind(PaperConstants(), "dual", np.random.default_rng(seed))
        w = drain(paper.theorem_2(GraphProblem(graph), 10 * graph.n))
        assert 9 * graph.n < np.count_nonzero(w) <= 10 * graph.n
        return certify.epsilon(graph, graph.with_weights(w * graph.weights))

    arms = {"coins": partial(epsilon, Coins), "paper": partial(epsilon, TunedPaper)}
    return {"degrees": compare((16, 40, 100), lambda n: thick(n, 16), arms)}


def theorem_8() -> dict:
    def tossed(matrix, rng):
        options = SpencerOptions()
        color = found_by(coins(1, rng), options, "coins")
        beta = min(options.beta / np.log(len(matrix)) ** 0.5, 0.5)
        return (yield from by_phases(SetSystem(matrix), color, options, rng, beta))

    def discrepancy(method, matrix, seed):
        return discviz.color(matrix, method=method, seed=seed).discrepancy / len(matrix) ** 0.5

    arms = {"coins": partial(discrepancy, tossed), "paper": partial(discrepancy, "paper")}
    return {"signs": compare((32, 128, 512), lambda n: gallery.random_signs(n, seed=99), arms)}


if __name__ == "__main__":
    for part in (theorem_1, theorem_2, theorem_6, theorem_8):
        if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
            renewed = part()
            RECORD.write_text(json.dumps(json.loads(RECORD.read_bytes()) | renewed) + "\n")
