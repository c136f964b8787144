"""``color``: one entry to every method, with the result measured by ``certify``."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from discviz import certify
from discviz._arrays import Floats, Ints, Seed, owned, random_source
from discviz._threads import one_thread
from discviz.coloring.subroutines import SolverChoice
from discviz.errors import InputError, one_of
from discviz.spencer.baselines import eldan_singh_steps, lovett_meka_steps
from discviz.spencer.constants import CLASSROOM, SpencerOptions
from discviz.spencer.exact import exact_steps
from discviz.spencer.frame import centered_steps, spencer_steps
from discviz.spencer.gram_schmidt import gram_schmidt_steps
from discviz.spencer.local_search import local_search_steps
from discviz.spencer.rounding import coin_flip_steps
from discviz.spencer.system import SetSystem
from discviz.steps import Steps, drain, nested

METHODS = ("discrepancy", "paper", "random", "lovett-meka", "eldan-singh", "gram-schmidt", "exact")


@dataclass(frozen=True, eq=False)
class Coloring:
    """A ±1 for each column of a matrix, and how well that balances the rows."""

    signs: Ints
    discrepancy: float
    """max |A @ signs|, measured."""
    row_sums: Floats
    method: str

    def __repr__(self) -> str:
        n = len(self.signs)
        return (
            f"<Coloring by {self.method!r} of {n:,} elements in {len(self.row_sums):,} sets: "
            f"discrepancy {self.discrepancy:.6g} = {self.discrepancy / max(n, 1) ** 0.5:.3g}·√n>"
        )


def _default_steps(
    system: SetSystem, options: SpencerOptions, rng: np.random.Generator
) -> Steps[Floats]:
    signs = yield from nested(centered_steps(system, options=options, seed=rng), (0, 0.2), levels=0)
    if options.search == 0:
        return signs
    search = local_search_steps(system, signs, effort=options.search, seed=rng)
    return (yield from nested(search, (0.2, 1), levels=0))


def _measured(system: SetSystem, method: str, steps: Steps[Floats]) -> Steps[Coloring]:
    signs = owned((yield from steps).astype(int))
    sums = owned(system.matrix @ signs)
    return Coloring(signs, certify.discrepancy(system.matrix, signs), sums, method)


def color_steps(
    matrix: Any,
    *,
    method: str = "discrepancy",
    options: SpencerOptions | None = None,
    solver: SolverChoice = "dual",
    seed: Seed = 0,
) -> Steps[Coloring]:
    """The steps of :func:`color`, which has the same arguments."""
    method, rng = one_of("method", method, METHODS), random_source(seed)
    system, chosen = SetSystem(matrix), CLASSROOM if options is None else options
    if not isinstance(chosen, SpencerOptions):
        raise InputError(f"options must be a SpencerOptions, not {options!r}.")
    if solver != "dual" and method != "paper":
        raise InputError(f'Only method="paper" has an inner solver to choose, not {method!r}.')
    methods: dict[str, Callable[[], Steps[Floats]]] = {
        "discrepancy": lambda: _default_steps(system, chosen, rng),
        "paper": lambda: spencer_steps(system, options=chosen, solver=solver, seed=rng),
        "random": lambda: coin_flip_steps(system, seed=rng),
        "lovett-meka": lambda: lovett_meka_steps(system, options=chosen, seed=rng),
        "eldan-singh": lambda: eldan_singh_steps(system, options=chosen, seed=rng),
        "gram-schmidt": lambda: gram_schmidt_steps(system, seed=rng),
        "exact": lambda: exact_steps(system),
    }
    steps = methods[method if system.n else "random"]()  # with no columns, still one step to show
    return _measured(system, method, one_thread(steps))


def color(
    matrix: Any,
    *,
    method: str = "discrepancy",
    options: SpencerOptions | None = None,
    solver: SolverChoice = "dual",
    seed: Seed = 0,
) -> Coloring:
    """Give each column of a matrix a sign so that every row nearly cancels.

    Parameters
    ----------
    matrix
        Any real matrix, dense or sparse. Rows are sets and columns are elements.
    method
        ``"discrepancy"``
            Theorem 8's loop with direct projections, then local search. Ours, and the best.
        ``"paper"``
            Theorem 8, through the λ search, with classroom constants.
        ``"random"``, ``"lovett-meka"``, ``"eldan-singh"``, ``"gram-schmidt"``
            Baselines.
        ``"exact"``
            The optimum, for up to 24 columns.
    options
        Constants and switches of the methods that work in phases.
    solver
        For ``"paper"``: ``"dual"``, Lemma 23's ``"mirror-descent"``, or a solver of your own.
    seed
        The same seed gives the same colouring.

    Returns
    -------
    Coloring
        With ``signs`` and their measured ``discrepancy``, max |matrix @ signs|.

    Raises
    ------
    InputError
        If an entry is not a finite real number, or the method is too slow for this size.

    References
    ----------
    Jambulapati, Reis and Tian, *Linear-Sized Sparsifiers via Near-Linear Time Discrepancy Theory*,
    Theorem 8.

    Examples
    --------
    >>> from discviz import gallery
    >>> color(gallery.hadamard(16))
    <Coloring by 'discrepancy' of 16 elements in 16 sets: discrepancy 4 = 1·√n>
    """
    return drain(color_steps(matrix, method=method, options=options, solver=solver, seed=seed))
