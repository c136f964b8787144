"""From a method that takes a budget to one that takes an ε."""

import math
from bisect import bisect_left
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from discviz._arrays import Floats, nnz
from discviz.setting.problem import Problem
from discviz.setting.weights_steps import WeightsStep, spans
from discviz.steps import Check, Steps, nested

Attempt = Callable[[int, Floats | None], Steps[tuple[Floats, float]]]
"""From a budget, and a result that it may build on, to multipliers and their measured ε."""

_AIM, _CLOSE_ENOUGH, _NEAR = 0.98, 0.96, 0.9  # shares of the ε asked for
_SLOPE = 1.15  # of log ε against the forecast's logarithm, as a rule
_APART, _STEEPEST = 0.05, 4  # attempts that are closer, or steeper, tell more of luck than of slope
_FINE, _COARSE = 0.005, 0.05  # shares of a budget; a sketch's luck hides any finer difference
_TINY = 1e-150  # its square is still a number
_ATTEMPTS = 3  # more are made only while none is near


class _Trial(NamedTuple):
    budget: int
    multipliers: Floats
    epsilon: float


class _Forecast:
    """How ε falls with the budget, up to a factor, from the leverages alone.

    With even leverages its square is n/budget − n/m. With uneven ones it falls far faster.
    """

    def __init__(self, problem: Problem) -> None:
        self._rank = problem.rank
        self._sorted = -np.sort(-problem.leverages[problem.leverages > _TINY])
        self._tails = np.cumsum(self._sorted[::-1])[::-1]
        self._squares = np.cumsum(self._sorted[::-1] ** 2)[::-1]

    def __call__(self, budget: int) -> float:
        """The spread of a sample by leverage, or what the heaviest edge dropped must cost."""
        leverages, tails = self._sorted, self._tails
        if budget >= len(leverages):
            return _TINY
        sure = bisect_left(range(budget), budget, key=lambda k: k + tails[k] / leverages[k])
        variance = tails[sure] ** 2 / max(budget - sure, 1) - self._squares[sure]
        heaviest = min(leverages[budget], 1)
        return max(math.sqrt(max(variance, 0) / self._rank), heaviest / (2 - heaviest))

    def budget(self, spread: float, among: range) -> int:
        """The least of these budgets with at most this forecast, or else the largest."""
        return among[bisect_left(among[:-1], -spread, key=lambda budget: -self(budget))]


def budget_search_steps(
    problem: Problem, epsilon: float, attempt: Attempt, *, least: int, constant: float
) -> Steps[tuple[Floats, float]]:
    """The sparsest attempt whose measured ε is within ``epsilon``; at worst the input itself.

    ``constant`` is a first guess at ε²·budget/n for this method.
    """
    best, failed = _Trial(problem.size, np.ones(problem.size), 0.0), least - 1
    trials: list[_Trial] = []
    precision = _FINE if problem.exact else _COARSE
    forecast = _Forecast(problem)  #: forecast ε at each budget, from the leverages
    while best.budget - failed > max(1, precision * best.budget):  #: until an ε is just within:
        #: choose a budget, by the forecast and the attempts so far
        spread = _next_spread(forecast, trials, epsilon, constant)
        budget = forecast.budget(spread, _worth_trying(failed, best.budget, len(trials)))
        nearest = min(trials, key=lambda trial: abs(trial.budget - budget), default=None)
        run = attempt(budget, nearest and nearest.multipliers)
        span = (1 - 0.45 ** len(trials), 1 - 0.45 ** (len(trials) + 1))
        multipliers, measured = yield from nested(run, span)  #: sparsify to it, and measure ε
        yield BudgetTried(problem=problem, multipliers=multipliers, budget=budget, wanted=epsilon)
        trials.append(_Trial(min(budget, nnz(multipliers)), multipliers, measured))
        if measured <= epsilon:
            best = trials[-1]
        else:
            failed = budget
        if best.epsilon >= (_CLOSE_ENOUGH if len(trials) < _ATTEMPTS else _NEAR) * epsilon:
            break
    #: return the sparsest that is good enough
    yield BudgetChosen(
        problem=problem,
        multipliers=best.multipliers,
        budget=best.budget,
        wanted=epsilon,
        progress=1,
    )
    return best.multipliers, best.epsilon


def _next_spread(
    forecast: _Forecast, trials: list[_Trial], wanted: float, constant: float
) -> float:
    """The forecast at which ε should be just within ``wanted``, by a power law."""
    if not trials:
        return (wanted * _AIM / math.sqrt(1.4 * constant)) ** (1 / _SLOPE)
    points = np.log([(forecast(trial.budget), max(trial.epsilon, _TINY)) for trial in trials])
    aim = math.log(wanted * _AIM)
    (x, y), *others = sorted(points, key=lambda point: abs(point[1] - aim))
    slopes = [(y - other[1]) / (x - other[0]) for other in others if abs(x - other[0]) > _APART]
    slope = np.clip(slopes[0], 1 / _STEEPEST, _STEEPEST) if slopes else _SLOPE
    return math.exp(x + min((aim - y) / slope, _STEEPEST))


def _worth_trying(failed: int, passed: int, made: int) -> range:
    """The forecast is trusted at first. Later, each attempt must close part of the bracket."""
    margin = int((passed - failed - 2) * min(0.5, 0.01 * 2**made)) if made >= _ATTEMPTS else 0
    return range(failed + 1 + margin, passed - margin)


class BudgetTried(WeightsStep):
    budget: int
    wanted: float

    source = "ours"

    def caption(self) -> str:
        verdict = "good enough" if self.epsilon <= self.wanted else "not good enough"
        return f"A budget of {self.budget:,} gave {self.standing()}: {verdict}."


class BudgetChosen(BudgetTried):
    def caption(self) -> str:
        return f"The sparsest attempt within the ε asked for has {self.standing()}."

    def checks(self) -> list[Check]:
        return [Check.at_most("ε ≤ the ε asked for", self.epsilon, self.wanted), spans(self)]
