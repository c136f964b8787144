"""What ``sparsify`` needs to know about a method."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from discviz._arrays import Floats
from discviz.errors import InputError
from discviz.steps import Steps

Algorithm = Callable[[int, np.random.Generator], Steps[Floats]]
"""Given a budget below m and a source of randomness, a generator that returns multipliers."""


@dataclass(frozen=True)
class Method:
    steps: Algorithm
    """Its multipliers are within the budget and as connected as the input."""
    constant: float
    """Roughly ε²·budget/n, from which a search for an ε starts."""
    least_budget: Callable[[], int]
    """A budget from which on the method always succeeds."""
    check: Callable[[int], None] = lambda budget: None
    """Raises an InputError, before any work, for a budget that is out of reach or too slow."""
    may_rescale: bool = True


def too_slow(what: str, limit: str) -> InputError:
    return InputError(
        f"{what} would take too long: it is limited to {limit}. "
        "The default method, 'discrepancy', handles this size."
    )
