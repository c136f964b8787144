"""The strong baseline: Batson, Spielman and Srivastava's barrier method, made greedy."""

import math
from dataclasses import dataclass

import numpy as np

from discviz._arrays import Floats
from discviz.sparsifiers.problem import Problem
from discviz.sparsifiers.steps import WeightsStep
from discviz.steps import Check, Steps

_FRAMES = 40


@dataclass(frozen=True, kw_only=True, eq=False)
class BarrierStep(WeightsStep):
    """The multipliers and both barriers are shown on the scale that centres the barriers on 1."""

    additions: int
    lower: float
    upper: float

    source = "baseline: Batson–Spielman–Srivastava"
    pseudocode = (
        "A ← 0, between a lower and an upper barrier",
        "repeat: move both barriers up",
        "  take the edge with the best margin (L − U)/U",
        "  add it to A with weight 2/(L + U)",
    )
    line = 3

    def caption(self) -> str:
        return (
            f"After {self.additions:,} additions the barriers are at {self.lower:.2f} and "
            f"{self.upper:.2f}: {self._standing()}."
        )

    def checks(self) -> list[Check]:
        return [
            Check.at_most("lower barrier ≤ λmin", self.lower, self.spectrum[0]),
            Check.at_most("λmax ≤ upper barrier", self.spectrum[-1], self.upper),
        ]


def bss_steps(problem: Problem, budget: int) -> Steps[Floats]:
    """``method="bss"``. An edge may be added twice, so it runs until ``budget`` are distinct."""
    family, n = problem.family, problem.rank
    root = math.sqrt(max(budget / n, 1.1))
    lower, upper, stride = -n * root, n * root * (root + 1) / (root - 1), (root + 1) / (root - 1)
    multipliers, total, kept = np.zeros(problem.size), np.zeros((n, n)), 0
    for additions in range(1, 4 * budget + 1):
        values, vectors = np.linalg.eigh(total)
        under, over = 1 / (upper + stride - values), 1 / (values - lower - 1)
        upper_slack, lower_slack = (
            np.sum(1 / (upper - values) - under),
            np.sum(over - 1 / (values - lower)),
        )
        upper_quotient = family.adjoint((vectors * (under**2 / upper_slack + under)) @ vectors.T)
        lower_quotient = family.adjoint((vectors * (over**2 / lower_slack - over)) @ vectors.T)
        edge = int(np.argmax(lower_quotient / np.maximum(upper_quotient, 1e-300)))
        if multipliers[edge] == 0 and kept == budget:
            break
        kept += multipliers[edge] == 0
        weight = 2 / (lower_quotient[edge] + upper_quotient[edge])
        multipliers[edge] += weight
        total += family.select(np.array([edge]), np.array([weight])).combine(np.ones(1))
        lower, upper = lower + 1, upper + stride
        if additions % -(-budget // _FRAMES) == 0:
            centre = (max(lower, 0) + upper) / 2
            yield BarrierStep(
                problem=problem,
                multipliers=multipliers / centre,
                additions=additions,
                lower=lower / centre,
                upper=upper / centre,
                progress=kept / budget,
            )
    return multipliers / ((max(lower, 0) + upper) / 2)
