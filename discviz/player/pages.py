"""Players in static HTML, which needs no kernel and no network."""

import os
from base64 import b64encode
from collections.abc import Iterable
from html import escape

from discviz.player import assets

RECORDING_VARIABLE = "DISCVIZ_RECORD_SECONDS"
"""Set in the kernels that build the site, to the time that each explorer may spend recording."""


def recording_seconds() -> float | None:
    """None in an ordinary kernel."""
    value = os.environ.get(RECORDING_VARIABLE)
    return None if value is None else float(value)


def embedded_scene(packed: bytes, step: int, label: str = "") -> str:
    attributes = f'type="text/plain" data-step="{step}" data-label="{escape(label)}"'
    return f"<script {attributes}>{b64encode(packed).decode()}</script>"


def embed(
    scenes: Iterable[str], theme: str = "auto", presentation: bool = False, whole_page: bool = False
) -> str:
    """The element that web/page.js turns into a player, with a menu if it has several scenes."""
    classes = "dv-embed dv-whole-page" if whole_page else "dv-embed"
    look = f'data-theme="{escape(theme)}"' + (" data-presentation" if presentation else "")
    return f'<div class="{classes}" {look}>{"".join(scenes)}</div>'


def page_script() -> str:
    """The one script that a page with embedded players needs, at the end of its body."""
    plotly = f'globalThis.discvizPackedPlotly = "{b64encode(assets.packed_plotly()).decode()}";'
    return f'{plotly}\n(() => {{\n"use strict";\n{assets.script("page.js")}}})();\n'


def document(title: str, head: str, body: str) -> str:
    """An HTML page; ``title`` is text, and the others are markup."""
    return f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{escape(title)}</title>
{head}
</head>
<body>
{body}
</body>
</html>
"""


def standalone_page(embedded: str, title: str) -> str:
    """One file that holds a player and everything it needs."""
    style = f"<style>body {{ margin: 0; }}\n{assets.stylesheet()}</style>"
    fallback = "<noscript>This player needs JavaScript.</noscript>"
    return document(title, style, f"{fallback}\n{embedded}\n<script>{page_script()}</script>")
