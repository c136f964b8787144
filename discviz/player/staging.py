"""From what a reader hands over (runs, panels, figures, text) to the scene that shows it."""

import json
from collections.abc import Generator, Mapping, Sequence
from typing import Any

from discviz._threads import blas_on_one_thread
from discviz.errors import InputError, whole_number
from discviz.player.scene import Frame, Lane, Scene
from discviz.steps import Check, Run, Step, record
from discviz.views.panel import Panel
from discviz.views.registry import View, panels_of
from discviz.views.storyboard import DEFAULT_PANELS, MAX_PANELS, still, storyboards

MAX_STEPS = 600
"""How many steps of a generator are kept by default: about one per pixel of the slider."""
MAX_LANES = 4
_PANELS_PER_LANE = 2


def as_run(subject: object, max_depth: int | None, max_steps: int) -> Run[Any]:
    if isinstance(subject, Generator):
        with blas_on_one_thread():
            run = record(subject, max_depth=max_depth, max_steps=max_steps)
    elif isinstance(subject, Run):
        run = subject
    elif isinstance(subject, list | tuple) and all(isinstance(step, Step) for step in subject):
        run = Run(tuple(subject), None)
    else:
        raise InputError(
            f"Expected a run or the generator of a *_steps function, not a "
            f"{type(subject).__name__}: call sparsify_steps(...) rather than sparsify(...), "
            "for example."
        )
    if max_depth is not None:
        depth = whole_number("max_depth", max_depth)
        run = Run(tuple(step for step in run if step.depth <= depth), run.result, run.dropped)
    if not run:
        raise InputError("This run has no steps to play.")
    return run


def run_scene(
    runs: Mapping[str, Run[Any]],
    panels: Sequence[str] | None,
    view: View | None,
    height: int | None,
) -> Scene:
    most = DEFAULT_PANELS if len(runs) == 1 else _PANELS_PER_LANE
    with blas_on_one_thread():  # steps compute their spectra and checks only when asked
        boards = storyboards(list(runs.values()), panels, view, most)
        lanes = [
            Lane([Frame.of(step) for step in run], tracks, name, _thinning_notice(run))
            for (name, run), tracks in zip(runs.items(), boards, strict=True)
        ]
    return Scene(lanes, still=False, height=_checked_height(height))


def _thinning_notice(run: Run[Any]) -> str:
    total = len(run) + run.dropped
    return f"Thinned: {len(run):,} of this run's {total:,} steps are shown." if run.thinned else ""


def _checked_height(height: int | None) -> int | None:
    return None if height is None else whole_number("height", height, 150)


def still_scene(subject: object, height: int | None = None) -> Scene:
    """A scene of one picture: any mixture of panels, a step, a plotly figure, text and checks."""
    parts = list(subject) if isinstance(subject, list | tuple) else [subject]
    panels: list[Panel] = []
    sentences: list[str] = []
    checks: list[Check] = []
    figure = None
    while parts:
        part = parts.pop(0)
        if isinstance(part, list | tuple):
            parts[:0] = part
        elif isinstance(part, Step):
            drawn = sorted(panels_of(part), key=lambda panel: panel.order)
            parts[:0] = [*drawn, part.caption(), *part.checks()]
        elif isinstance(part, Panel):
            panels.append(part)
        elif isinstance(part, str):
            sentences.append(part)
        elif isinstance(part, Check):
            checks.append(part)
        elif hasattr(part, "to_plotly_json") and hasattr(part, "layout") and figure is None:
            figure = _figure_json(part)
        else:
            raise InputError(
                f"Cannot show this {type(part).__name__}: give panels, a step, one plotly figure, "
                "text or checks. Runs go to play()."
            )
    if len(panels) + (figure is not None) > MAX_PANELS:
        raise InputError(f"At most {MAX_PANELS} panels fit in one picture.")
    if figure is not None and height is None:
        height = figure["layout"].get("height")
    lane = Lane([Frame(" ".join(sentences), checks)], still(panels), figure=figure)
    return Scene([lane], height=_checked_height(height))


def _figure_json(figure: Any) -> dict[str, Any]:
    plain = json.loads(figure.to_json())
    plain["layout"].pop("template", None)  # the player's own follows the light or dark theme
    return plain


def error_scene(sentence: str) -> Scene:
    return Scene([Lane([Frame(sentence)])], error=True)
