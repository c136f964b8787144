"""Sampling by leverage: the paper's warm start (Lemma 10), and the baseline to beat."""

from dataclasses import dataclass

import numpy as np

from discviz._arrays import Floats, Seed, random_source
from discviz.errors import whole_number
from discviz.sparsifiers.problem import Problem, as_problem
from discviz.sparsifiers.steps import WeightsStep
from discviz.steps import Check, Steps

_FRAMES = 12


@dataclass(frozen=True, kw_only=True, eq=False)
class SampleStep(WeightsStep):
    samples: int
    uniform: bool = False

    source = "Lem 10"
    pseudocode = (
        "pₑ ← leverage of e / Σ leverages",
        "repeat K times: draw an edge e from p",
        "  add 1/(K·pₑ) to its multiplier",
    )
    line = 2

    def caption(self) -> str:
        how = "uniformly" if self.uniform else "by leverage"
        return f"After {self.samples:,} draws {how}: {self._standing()}."

    def checks(self) -> list[Check]:
        leverages, trace = self.problem.leverages, self.problem.trace
        # Matrix Bernstein needs every draw to be small; this is what leverages guarantee.
        largest = leverages.max() * len(leverages) if self.uniform else leverages.sum()
        return [
            _leverages_sum(self.problem),
            Check.at_most("K × the largest draw ≤ rank", largest, trace, self.problem.slack),
            self._spans(),
        ]


@dataclass(frozen=True, kw_only=True, eq=False)
class PrioritySampleStep(WeightsStep):
    source = "baseline: Spielman–Srivastava"
    pseudocode = (
        "give each edge the priority leverage / uniform(0, 1)",
        "keep the k edges of highest priority",
        "scale each by 1 / (its chance of being kept)",
    )
    line = 2

    def caption(self) -> str:
        return f"Sampling by leverage, without repeats: {self._standing()}."

    def checks(self) -> list[Check]:
        return [_leverages_sum(self.problem)]


def _leverages_sum(problem: Problem) -> Check:
    return Check.equal("Σ leverages = rank", problem.leverages.sum(), problem.trace, problem.slack)


def draw(masses: Floats, samples: int, rng: np.random.Generator) -> Floats:
    """Lemma 10's multipliers after ``samples`` independent draws in proportion to ``masses``."""
    chances = masses / masses.sum()
    counts = rng.multinomial(samples, chances)
    return np.divide(counts, samples * chances, out=np.zeros(len(masses)), where=counts > 0)


def leverage_sampling_steps(
    source: object, samples: int, *, uniform: bool = False, seed: Seed = 0
) -> Steps[Floats]:
    """Lemma 10: draw edges independently, with repeats, in proportion to their leverages.

    Parameters
    ----------
    source
        A graph, or a MatrixSum.
    samples
        The number of draws, K.
    uniform
        Ignore the leverages, which breaks the lemma's hypothesis.

    Returns
    -------
    One multiplier for each edge.

    Examples
    --------
    >>> from discviz import drain, gallery
    >>> float(drain(leverage_sampling_steps(gallery.complete(10), 200)).mean().round(6))
    1.0
    """
    problem, rng = as_problem(source), random_source(seed)
    samples = whole_number("samples", samples, 1)
    multipliers, done = np.zeros(problem.size), 0
    if problem.rank == 0:
        return multipliers
    masses = np.ones(problem.size) if uniform else problem.leverages
    for total in _milestones(samples):
        multipliers = (
            done * multipliers + (total - done) * draw(masses, total - done, rng)
        ) / total
        done = total
        yield SampleStep(
            problem=problem,
            multipliers=multipliers,
            samples=total,
            uniform=uniform,
            progress=total / samples,
        )
    return multipliers


def priority_sample(masses: Floats, count: int, luck: Floats) -> Floats:
    """Unbiased multipliers with ``count`` non-zeros, from one uniform (0, 1] number per term.

    This is priority sampling (Duffield, Lund and Thorup). It never repeats an edge, so at equal
    edge counts it is a little stronger than Lemma 10, and it keeps a heavy edge as it is.
    """
    if count >= np.count_nonzero(masses):
        return (masses > 0).astype(float)
    priorities = masses / luck
    order = np.argpartition(-priorities, count)
    multipliers = np.zeros(len(masses))
    multipliers[order[:count]] = np.maximum(1, priorities[order[count]] / masses[order[:count]])
    return multipliers


def sampling_steps(problem: Problem, budget: int, rng: np.random.Generator) -> Steps[Floats]:
    """``method="sampling"``."""
    luck = 1 - rng.random(problem.size)
    for count in _milestones(budget):
        multipliers = priority_sample(problem.leverages, count, luck)
        yield PrioritySampleStep(problem=problem, multipliers=multipliers, progress=count / budget)
    return multipliers


def _milestones(total: int) -> list[int]:
    return sorted({-(-total * frame // _FRAMES) for frame in range(1, _FRAMES + 1)})
