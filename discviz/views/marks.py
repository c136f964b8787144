"""The few kinds of plotly trace that views are made of. All are scatters, which redraw fastest."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from discviz._arrays import Floats
from discviz.views.palette import CURRENT, INK, SERIES, translucent
from discviz.views.panel import Axis, Panel, Trace, Trail

_MOST_POINTS = 300


def _scatter(x: ArrayLike, y: ArrayLike, name: str, **attributes: object) -> Trace:
    x, y = np.broadcast_arrays(np.atleast_1d(np.asarray(x, float)), np.asarray(y, float))
    return {"type": "scatter", "x": x, "y": y, "name": name, **attributes}


def line(
    x: ArrayLike,
    y: ArrayLike,
    *,
    name: str = "",
    color: str = CURRENT,
    width: float = 2.5,
    dash: str = "solid",
) -> Trace:
    """A curve through the points; NaN leaves a gap. ``dash`` may be "dash" or "dot"."""
    return _scatter(x, y, name, mode="lines", line={"color": color, "width": width, "dash": dash})


def dots(
    x: ArrayLike,
    y: ArrayLike,
    *,
    name: str = "",
    color: str = CURRENT,
    size: ArrayLike = 8,
    symbol: str = "circle",
    hover: Iterable[object] | None = None,
) -> Trace:
    """A marker at each point. Each costs time, so keep to a few hundred that move."""
    trace = _scatter(x, y, name, mode="markers")
    trace["marker"] = {"color": color, "size": size, "symbol": symbol, "opacity": 1}
    if hover is not None:
        trace |= {"hovertext": [str(text) for text in hover], "hoverinfo": "text"}
    return trace


def stems(
    x: ArrayLike,
    y: ArrayLike,
    *,
    name: str = "",
    color: str = CURRENT,
    width: float = 2,
    base: ArrayLike = 0.0,
) -> Trace:
    """A bar from ``base`` to each point, all drawn as one line."""
    x, y, base = np.broadcast_arrays(np.atleast_1d(x), y, base)
    gaps = np.full(len(x), np.nan)
    xs, ys = np.column_stack([x, x, gaps]), np.column_stack([base, y, gaps])
    return line(xs.ravel(), ys.ravel(), name=name, color=color, width=width)


def region(
    x: ArrayLike, y: ArrayLike, *, name: str = "", color: str = CURRENT, opacity: float = 0.18
) -> Trace:
    """A filled polygon with these corners."""
    fill = {"fill": "toself", "fillcolor": translucent(color, opacity), "hoverinfo": "skip"}
    return line(x, y, name=name, color=color, width=1.5) | fill


def profile(x: ArrayLike, y: ArrayLike, *, name: str = "", color: str = CURRENT) -> Trace:
    """A curve filled down to zero: the way to draw hundreds of bars."""
    fill = {"fill": "tozeroy", "fillcolor": translucent(color, 0.3)}
    return line(x, y, name=name, color=color, width=2) | fill


def spread(values: NDArray[Any]) -> tuple[Floats, NDArray[Any]]:
    """Even places in (0, 1), and the values; of very many, an even sample with both ends."""
    if len(values) > _MOST_POINTS:
        values = values[np.linspace(0, len(values) - 1, _MOST_POINTS).round().astype(int)]
    return 0.02 + 0.96 * (np.arange(len(values)) + 0.5) / max(len(values), 1), values


def labels(
    x: ArrayLike,
    y: ArrayLike,
    texts: Iterable[object],
    *,
    color: str = INK,
    position: str = "top center",
    size: float = 14,
) -> Trace:
    """A few words at each point."""
    text = {"text": [str(text) for text in texts], "textposition": position}
    font = {"color": color, "size": size}
    return _scatter(x, y, "", mode="text", textfont=font, hoverinfo="skip", **text)


def history_panel(
    key: str,
    title: str,
    values: Mapping[str, float],
    *,
    y: Axis | None = None,
    local: bool = False,
    order: int = 60,
) -> Panel:
    """One growing curve for each name in ``values``; see ``Trail`` for ``local``.

    >>> history_panel("cost", "Cost so far", {"cost": 3.0}).layers[0].y
    3.0
    """
    trails = [
        Trail(value, name=name, color=SERIES[k % len(SERIES)], local=local)
        for k, (name, value) in enumerate(values.items())
    ]
    x = Axis("iteration" if local else "step", whole=True)
    return Panel(key, title, trails, x, y or Axis(include=[0]), order=order)
