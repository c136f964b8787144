"""Which view draws which kind of step."""

import importlib
import pkgutil
from collections.abc import Callable, Iterable
from functools import cache
from typing import Any, TypeAlias, TypeVar

from discviz.steps import Step
from discviz.views.panel import Panel

View: TypeAlias = Callable[[Any], Panel | Iterable[Panel]]
SomeView = TypeVar("SomeView", bound=View)

_views: dict[type, View] = {}


def view(*kinds: type[Step]) -> Callable[[SomeView], SomeView]:
    """Decorate a function from a step to its panels, to make it the view of these kinds of step.

    A subclass with no view of its own uses that of its nearest base class.

    >>> from discviz.views import history_panel
    >>> class Tick(Step): ...
    >>> @view(Tick)
    ... def tick_view(step):
    ...     return history_panel("depth", "Depth", {"depth": step.depth})
    >>> [panel.key for panel in panels_of(Tick())]
    ['depth']
    """

    def register(function: SomeView) -> SomeView:
        if not function.__module__.startswith(f"{__package__}."):
            _import_every_view()  # first, so that a reader's own view replaces the built-in one
        _views.update(dict.fromkeys(kinds, function))
        return function

    return register


@cache
def _import_every_view() -> None:
    package = importlib.import_module(str(__package__))
    for module in pkgutil.iter_modules(package.__path__):
        importlib.import_module(f"{__package__}.{module.name}")


def as_panels(drawn: Panel | Iterable[Panel]) -> list[Panel]:
    return [drawn] if isinstance(drawn, Panel) else list(drawn)


def panels_of(step: Step) -> list[Panel]:
    """The panels that this step's view draws; none if it has no view."""
    _import_every_view()
    for kind in type(step).__mro__:
        if kind in _views:
            return as_panels(_views[kind](step))
    return []
