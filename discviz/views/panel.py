"""A panel is one picture of one step: two axes and the layers drawn between them."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from discviz._arrays import Floats, Ints
from discviz.views.palette import CURRENT, GOOD, MUTED

Trace: TypeAlias = dict[str, Any]
"""A plotly trace, as a plain dictionary."""


@dataclass(frozen=True)
class Axis:
    """An axis. Without a ``range`` it covers everything that the whole run draws on it.

    ``include`` lists values that it must also cover, and it never goes beyond ``within``.
    ``ticks`` maps positions to labels; ``whole`` puts them on whole numbers.
    """

    title: str = ""
    _: KW_ONLY
    range: tuple[float, float] | None = None
    include: Sequence[float] = ()
    within: tuple[float, float] = (-np.inf, np.inf)
    log: bool = False
    ticks: Mapping[float, str] | None = None
    hidden: bool = False
    whole: bool = False


@dataclass(frozen=True)
class Span:
    """A band from ``low`` to ``high`` across the whole panel, or a line if there is no ``high``.

    The values lie on the y axis, or on the x axis if ``vertical``.
    """

    low: float
    high: float | None = None
    _: KW_ONLY
    name: str = ""
    color: str = GOOD
    vertical: bool = False


@dataclass(frozen=True)
class Trail:
    """The newest point of a curve that grows as the run plays.

    The curve joins this step's point to the earlier ones of the same ``name``. Without ``x``,
    points go at their step's number. A ``local`` trail belongs to one call of a subroutine: it
    counts its own points, and starts again after any shallower step. ``restart`` forces that.
    """

    y: float
    x: float | None = None
    _: KW_ONLY
    name: str = ""
    color: str = CURRENT
    local: bool = False
    restart: bool = False
    joined: bool = True


@dataclass(frozen=True, eq=False)
class Edges:
    """Line segments by the thousand, which the player draws on a canvas under the traces.

    Segment k joins ``points[ends[k]]``. ``width`` is in pixels, one for all or one each, and 0
    hides a segment. ``bend`` bows each sideways by that fraction of its length. With ``deaths``,
    the segments that this panel showed last time and now hides are marked.
    """

    points: Floats
    ends: Ints
    width: ArrayLike = 1.0
    _: KW_ONLY
    name: str = ""
    color: str = MUTED
    opacity: float = 1.0
    bend: ArrayLike = 0.0
    dashed: bool = False
    arrows: bool = False
    deaths: bool = False

    def each(self, values: ArrayLike) -> Floats:
        """``values`` with one entry per segment."""
        return np.broadcast_to(np.asarray(values, dtype=float), len(self.ends))


Layer: TypeAlias = Trace | Span | Trail | Edges


@dataclass(frozen=True, eq=False)
class Panel:
    """One picture of one step.

    Parameters
    ----------
    key
        Panels of one key share a place on screen and fixed axes, whichever steps they come from.
    title
        A few words, which may hold this step's numbers. All text is plain text.
    layers
        Bottom first. One with a ``name`` is listed in the legend; keep names free of numbers.
    x, y
        The axes.
    square
        Whether a unit is equally long on both axes.
    order
        Lower comes first, and the first panel is the largest.
    note
        Small print under the title.
    """

    key: str
    title: str
    layers: Sequence[Layer]
    x: Axis = Axis()
    y: Axis = Axis()
    _: KW_ONLY
    square: bool = False
    order: int = 50
    note: str = ""

    def plus(self, *layers: Layer, **changes: Any) -> "Panel":
        """A copy with more layers on top, and with any other field changed."""
        return replace(self, layers=[*self.layers, *layers], **changes)
