"""The colours, named by what they mean, so that each means the same in every view.

They are Okabe and Ito's colour-blind safe set. The player swaps a few in its dark theme.
"""

CURRENT = "#0072b2"
"""Blue: what the algorithm holds now, such as kept edges, free coordinates or eigenvalues."""
FROZEN = "#e69f00"
"""Orange: what is settled, such as frozen coordinates or a tree."""
BAD = "#d55e00"
"""Vermilion: what is dying or out of bounds."""
GOOD = "#009e73"
"""Green: a bound, a target, or what is allowed."""
ACCENT = "#cc79a7"
"""Purple: what this step is looking at, such as a test point or a cycle."""
SKY = "#56b4e9"
"""Light blue: a second series beside ``CURRENT``."""
INK = "#1f2328"
"""The colour of text: vertices and labels."""
MUTED = "#8c959f"
"""Grey: context, such as the input."""

SERIES = (CURRENT, FROZEN, GOOD, ACCENT, BAD, SKY, MUTED, INK)
"""For things that only need telling apart, such as methods or clusters."""

IN_THE_DARK = {CURRENT: "#4aa8e8", SKY: "#b3e0fa", INK: "#e6edf3", BAD: "#ff7b39", GOOD: "#1fc596"}


def translucent(color: str, opacity: float) -> str:
    """One of the colours above, for a fill.

    >>> translucent(GOOD, 0.2)
    'rgba(0,158,115,0.2)'
    """
    red, green, blue = bytes.fromhex(color[1:])
    return f"rgba({red},{green},{blue},{opacity:g})"
