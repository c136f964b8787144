"""Sliders, menus and switches that run a function again and show what it returns."""

import inspect
import time
import warnings
from collections.abc import Callable, Generator, Iterator, Mapping
from html import escape
from typing import Any

import ipywidgets as widgets

from discviz._progress import reporting_to
from discviz._sentences import as_sentence
from discviz.errors import InputError
from discviz.player import pages
from discviz.player.controls import make_control, other_values, recording_order, setting_label
from discviz.player.playing import play, race, show
from discviz.player.staging import error_scene
from discviz.player.widget import Player, offstage, send_library
from discviz.steps import Run

_JUST_STARTED = 0.05
_MAX_RECORDED_BYTES = 3_000_000


class Explorer(widgets.VBox):
    """The widget that ``explore`` returns.

    Attributes
    ----------
    controls
        The ipywidgets controls, by name. Setting one's ``value`` runs the function again.
    player
        The ``Player`` that shows the latest result.
    error
        The sentence on screen if the latest call failed, or else None.
    """

    def __init__(self, function: Callable[..., object], controls: dict[str, Any]) -> None:
        self._function, self.controls = function, controls
        self.error: str | None = None
        self._progress = widgets.FloatProgress(max=1, layout={"width": "90px"})
        self._warnings = widgets.HTML(layout={"display": "none"})
        super().__init__()
        self.add_class("dv-explorer")
        self.player = self._run()
        self.player.open()
        bar = widgets.HBox([*controls.values(), self._progress], layout={"flex_flow": "row wrap"})
        if pages.recording_seconds() is None:
            self.children = [bar, self._warnings, self.player]
        for control in controls.values():
            control.observe(lambda _change: self.player._take_over(self._run()), "value")

    def _settings(self) -> dict[str, Any]:
        return {name: control.value for name, control in self.controls.items()}

    def _run(self) -> Player:
        self._progress.value, self._progress.layout.visibility = _JUST_STARTED, "visible"
        self.add_class("dv-busy")
        try:
            with reporting_to(self._advance), warnings.catch_warnings(record=True) as caught:
                player, self.error = self._call(self._settings())
        finally:
            self._progress.layout.visibility = "hidden"
            self.remove_class("dv-busy")
        notes = dict.fromkeys(escape(str(warning.message)) for warning in caught)
        self._warnings.value = "<br>".join(notes)
        self._warnings.layout.display = None if notes else "none"
        return player

    def _advance(self, fraction: float) -> None:
        if fraction - self._progress.value >= 0.04:
            self._progress.value = fraction

    def _call(self, settings: dict[str, Any]) -> tuple[Player, str | None]:
        with offstage():
            try:
                return _as_player(self._function(**settings)), None
            except Exception as error:
                sentence = as_sentence(error)
                return Player(error_scene(sentence)), sentence

    def _repr_mimebundle_(self, **options: Any) -> Any:
        seconds = pages.recording_seconds()
        if seconds is None:
            return super()._repr_mimebundle_(**options)
        if self.error is not None:
            raise InputError(f"This explorer fails with its first settings. {self.error}")
        scenes = self._recorded(time.monotonic() + seconds)
        return {"text/html": pages.embed(scenes, self.player.theme, self.player.presentation)}

    def _recorded(self, deadline: float) -> Iterator[str]:
        """For a static page: these settings, each switch flipped, and more while there is time."""
        first = self._settings()
        labels = (setting_label(control, control.value) for control in self.controls.values())
        yield pages.embedded_scene(self.player._scene, self.player.step, ", ".join(labels))
        size = 0
        changes = [(name, value) for name, c in self.controls.items() for value in other_values(c)]
        for name, value in sorted(
            changes, key=lambda change: recording_order(self.controls[change[0]])
        ):
            control = self.controls[name]
            if recording_order(control) and (
                time.monotonic() > deadline or size > _MAX_RECORDED_BYTES
            ):
                return
            player, _ = self._call(first | {name: value})
            size += len(player._scene)
            label = f"… but with {setting_label(control, value)}"
            yield pages.embedded_scene(player._scene, player.step, label)

    def __repr__(self) -> str:
        return f"<Explorer of {', '.join(self.controls)}: run this cell in JupyterLab to see it>"


def _as_player(result: object) -> Player:
    if isinstance(result, Player):
        return result
    if isinstance(result, Generator | Run):
        return play(result)
    if isinstance(result, Mapping):
        return race(result)
    if result is None:
        raise InputError("The function returned nothing: return a run, a figure or some text.")
    return show(result)


def explore(function: Callable[..., object], /, **controls: Any) -> Explorer:
    """Put a control on each parameter of a function, and show its result whenever one changes.

    Parameters
    ----------
    function
        Called with the controls' values as keywords. It may return a generator of steps, a run, a
        dictionary of these to race, a player, or anything that ``show`` takes. If it raises, the
        error appears as a sentence.
    **controls
        ``(low, high)`` or ``(low, high, step)`` makes a slider; a list, or a dictionary from
        labels to values, a menu; True or False a switch; a string a text box. An ipywidgets
        control is used as it is. Sliders and menus start at the parameter's default value.

    Returns
    -------
    Explorer

    Raises
    ------
    InputError
        If a control cannot be made, or the function has no such parameter.

    Examples
    --------
    >>> def square(n=3):
    ...     return f"{n}² = {n * n}"
    >>> explore(square, n=(1, 10)).controls["n"].value
    3
    """
    try:
        signature = inspect.signature(function)
        signature.bind(**controls)
    except (TypeError, ValueError) as error:
        raise InputError(f"explore needs a function that takes these controls: {error}.") from None
    defaults = {name: parameter.default for name, parameter in signature.parameters.items()}
    made = {name: make_control(name, spec, defaults.get(name)) for name, spec in controls.items()}
    send_library()
    return Explorer(function, made)
