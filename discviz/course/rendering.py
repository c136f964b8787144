"""An executed notebook as the body of a static page."""

import re
from html import escape
from typing import Any

from markdown_it import MarkdownIt
from mdit_py_plugins.amsmath import amsmath_plugin
from mdit_py_plugins.anchors import anchors_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

_NOTEBOOK_LINK = re.compile(r'(href="(?:\./)?\d\d-[\w-]+)\.ipynb')
_POINTER_TO_PAGE = re.compile(r"^.*\]\(\.\./site/.*$", re.MULTILINE)
_TERMINAL_COLOR = re.compile(r"\x1b\[[0-9;]*m")
_WIDGET = "application/vnd.jupyter.widget-view+json"
_PLOTLY = "application/vnd.plotly.v1+json"


def _python(source: str, language: str = "python", _attributes: str = "") -> str:
    if language != "python":
        return escape(source)
    return str(highlight(source, PythonLexer(), HtmlFormatter(nowrap=True)))


def _formula(tex: str, options: dict[str, Any]) -> str:
    kind = "tex tex-display" if options["display_mode"] else "tex"
    return f'<span class="{kind}">{escape(tex)}</span>'


_MARKDOWN = (
    MarkdownIt("commonmark", {"highlight": _python})
    .enable(["table", "strikethrough"])
    .use(dollarmath_plugin, allow_labels=False, double_inline=True, renderer=_formula)
    .use(amsmath_plugin, renderer=lambda tex: _formula(tex, {"display_mode": True}))
    # JupyterLab's anchors, so that a link to a section works in both.
    .use(anchors_plugin, max_level=3, slug_func=lambda title: title.replace(" ", "-"))
)


def markdown_html(source: str) -> str:
    """Markdown as HTML, with formulas left for KaTeX, and links to notebooks turned to pages."""
    html = _MARKDOWN.render(_POINTER_TO_PAGE.sub("", source))
    return _NOTEBOOK_LINK.sub(r"\1.html", html)


def code_styles() -> str:
    light = HtmlFormatter(style="default").get_token_style_defs("code")
    dark = HtmlFormatter(style="github-dark").get_token_style_defs("code")
    rules = {"light": "\n".join(light), "dark": "\n".join(dark)}
    return "".join(f"@media (prefers-color-scheme: {k}) {{\n{v}\n}}\n" for k, v in rules.items())


def _text_html(text: str) -> str:
    return f'<pre class="printed">{escape(_TERMINAL_COLOR.sub("", text))}</pre>'


def _output_html(output: Any) -> str:
    if output.output_type == "stream":
        return _text_html(output.text)
    data = output.get("data", {})
    if _PLOTLY in data:
        from plotly.graph_objects import Figure

        from discviz.player.playing import show
        from discviz.player.widget import offstage

        with offstage():
            return show(Figure({key: data[_PLOTLY][key] for key in ("data", "layout")}))._embed()
    if _WIDGET in data:
        progress_bar = data.get("text/plain", "").startswith("discviz ")
        return "" if progress_bar else '<p class="aside">This control needs JupyterLab.</p>'
    for kind in ("text/html", "image/svg+xml"):
        if kind in data:
            return str(data[kind])
    for kind in ("text/markdown", "text/latex"):
        if kind in data:
            return markdown_html(data[kind])
    if "image/png" in data:
        return (
            f'<img alt="The output of this cell" src="data:image/png;base64,{data["image/png"]}">'
        )
    return _text_html(data.get("text/plain", ""))


def notebook_html(notebook: Any) -> str:
    parts = []
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            parts.append(markdown_html(cell.source))
        elif cell.cell_type == "code" and cell.source.strip():
            parts.append(f"<pre><code>{_python(cell.source)}</code></pre>")
            shown = filter(None, map(_output_html, cell.outputs))
            parts += [f'<div class="output">{html}</div>' for html in shown]
    return "\n".join(parts)
