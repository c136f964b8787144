"""The one place that chooses between n × n matrices and sketches, and says how long a search runs.

Exact work takes O(n³) time, and a sketch nearly O(m). Costs are rough nanoseconds on one core. They
depend on sizes alone, so a seed gives the same search on any machine.
"""

from enum import Enum

_WAIT = 2.5e9  # what an exact search takes at its limit, so a sketched one may take as long
_LEAST_ROUNDS, _USUAL_ROUNDS = 80, 160


class Work(Enum):
    """A kind of exact work, with the most vertices at which it is worth its time."""

    SECOND_OPINIONS = 50
    """A whole sparsifier beside every exchange, where one unlucky trade would show in κ."""
    ROOMY_PHASES = 150
    """The paper's projections, where a sketch does as well."""
    EIGENVECTORS = 250
    """All of them, in every round of an ultrasparsifier's exchange."""
    PHASES = 400
    """The paper's projections, where a sketch would do worse."""
    GRADIENTS = 520
    """A few products of matrices in every round of the default's search."""
    SPECTRUM = 1100
    """One factorisation and one spectrum for a whole run."""


def affordable(work: Work, n: int, m: int = 0) -> bool:
    """Whether to do this exactly. With very many edges, one spectrum costs less than any sketch."""
    return n <= work.value or (work is Work.SPECTRUM and n**3 <= 10_000 * min(m, n * n // 2))


def exact_rounds(rank: int) -> int:
    """Rounds are cheap in few dimensions, where twice as many gain 1%. A large rank needs more."""
    return int(min(max(2e9 / rank**3, rank / 4, _LEAST_ROUNDS), 200))


def tuning_rounds(rank: int) -> int:
    """Of exact gradients, after any search that is to keep the degrees."""
    return int(min(max(_WAIT / rank**3, 10), 30))


def exchange_rounds(n: int, m: int, *, exact: bool) -> int:
    """As many as the wait allows. An ``exact`` one finds every eigenvector."""
    each = n**3 / 2 if exact else 400 * m
    return int(min(max(_WAIT / each, _LEAST_ROUNDS / 2), _LEAST_ROUNDS))


def sketched_rounds(n: int, m: int, budget: int, *, inverted: bool) -> int:
    """As many as the wait allows. An ``inverted`` sketch has L†, and skips the input's edges."""
    each = 100 * min(m, 4 * budget) + (5 * n * n if inverted else 100 * m + 1500 * n)
    left = _WAIT - inverted * n**3 / 3  # the inverse, and the exact spectrum at the end
    return int(min(max(left / each, _LEAST_ROUNDS), max(n, _USUAL_ROUNDS)))
