"""Exercises that check themselves: any right answer passes, and a wrong one is told why."""

import importlib
import pkgutil
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from html import escape
from typing import Any, Literal, TypeAlias

import numpy as np

from discviz._arrays import Floats
from discviz._sentences import as_sentence
from discviz.course import exercises
from discviz.errors import one_of

Checker: TypeAlias = Callable[[Any], str]
Status: TypeAlias = Literal["passed", "wrong", "error", "unattempted"]

_HEADINGS = {
    "passed": ("✓ Right.", "#009e73"),
    "wrong": ("✗ Not yet.", "#d55e00"),
    "error": ("✗ That did not run.", "#d55e00"),
    "unattempted": ("○ Not attempted yet.", "#8c959f"),
}


@dataclass(frozen=True, repr=False)
class Verdict:
    """What ``check`` found. It is true if the answer passed."""

    exercise: str
    status: Status
    message: str

    def __bool__(self) -> bool:
        return self.status == "passed"

    def __repr__(self) -> str:
        return f"{_HEADINGS[self.status][0]} {self.message}"

    def _repr_html_(self) -> str:
        heading, color = _HEADINGS[self.status]
        style = f"border-left: 4px solid {color}; padding: 4px 10px; background: {color}18"
        attributes = (
            f'class="dv-verdict tex2jax_ignore" data-status="{self.status}" style="{style}"'
        )
        return f"<div {attributes}><b>{heading}</b> {escape(self.message)}</div>"


class Wrong(Exception):
    """Raised by a checker, with a counterexample in a sentence or two."""


class _Unattempted(Exception):
    pass


@dataclass(frozen=True)
class Exercise:
    checker: Checker
    wrong: Sequence[Any]


_exercises: dict[str, Exercise] = {}


def exercise(name: str, *, wrong: Sequence[Any]) -> Callable[[Checker], Checker]:
    """Decorate a checker: a function of the answer that raises ``Wrong`` or returns its praise.

    ``wrong`` lists typical mistakes. The tests see that the checker rejects each of them.

    >>> @exercise("square-root", wrong=[1.4])
    ... def square_root(answer):
    ...     require(abs(answer**2 - 2) < 1e-9, f"Its square is {answer**2:g}, not 2.")
    ...     return "Its square is 2."
    >>> check("square-root", 1.5)
    ✗ Not yet. Its square is 2.25, not 2.
    """

    def register(checker: Checker) -> Checker:
        _exercises[name] = Exercise(checker, wrong)
        return checker

    return register


def require(holds: object, counterexample: str) -> None:
    """In a checker: reject the answer with this message unless ``holds``."""
    if not holds:
        raise Wrong(counterexample)


def numbers(value: object, shape: tuple[int, ...] = (), what: str = "the answer") -> Floats:
    """In a checker: ``value`` as finite floats of this shape, or a rejection that says why not."""
    wanted = f"an array of shape {shape}" if shape else "one number"
    try:
        array = np.asarray(value)
        require(array.dtype.kind in "biufO", f"Expected {what} to be {wanted}, not {value!r:.60}.")
        array = array.astype(float)
    except (TypeError, ValueError):
        raise Wrong(f"Expected {what} to be {wanted}, not {value!r:.60}.") from None
    require(array.shape == shape, f"Expected {what} to be {wanted}, not of shape {array.shape}.")
    require(np.isfinite(array).all(), f"Expected {what} to be finite, but it has NaN or infinity.")
    return array


def exercises_of(notebook: str = "") -> dict[str, Exercise]:
    """The exercises whose names start with a notebook's number, or all of them."""
    for module in pkgutil.iter_modules(exercises.__path__):
        if module.name.startswith(f"n{notebook}"):
            importlib.import_module(f"{exercises.__name__}.{module.name}")
    return {name: each for name, each in _exercises.items() if name.startswith(notebook)}


def _is_blank(value: object) -> bool:
    return value is None or value is Ellipsis


def _guarded(function: Callable[..., Any]) -> Callable[..., Any]:
    """The student's function, given copies of arrays, so that it cannot spoil the checker's."""

    def call(*arguments: Any, **keywords: Any) -> Any:
        copies = (each.copy() if isinstance(each, np.ndarray) else each for each in arguments)
        try:
            result = function(*copies, **keywords)
        except NotImplementedError:
            raise _Unattempted from None
        if _is_blank(result):
            raise _Unattempted
        return result

    return call


def check(name: str, answer: object) -> Verdict:
    """Check an answer to one of the course's exercises.

    Parameters
    ----------
    name
        The exercise, such as "05-cut".
    answer
        A value or a function, as the exercise asks. ``...`` or None, or a function that returns
        one of them, counts as not attempted.

    Returns
    -------
    Verdict
        An error in the answer's code is reported there, not raised.

    Raises
    ------
    InputError
        If there is no such exercise.
    """
    known = exercises_of(str(name)[:2])
    checker = known[one_of("The exercise", name, known or exercises_of())].checker
    try:
        if _is_blank(answer):
            raise _Unattempted
        with np.errstate(all="ignore"):
            return Verdict(
                name, "passed", checker(_guarded(answer) if callable(answer) else answer)
            )
    except _Unattempted:
        todo = "Make the function return its answer" if callable(answer) else "Replace the dots"
        return Verdict(name, "unattempted", f"{todo}, then run this cell again.")
    except Wrong as counterexample:
        return Verdict(name, "wrong", str(counterexample))
    except Exception as error:
        return Verdict(name, "error", as_sentence(error))
