"""What is behind ``discviz lab``, ``discviz site`` and ``discviz doctor``."""

import json
import os
import subprocess
import sys
from urllib.request import ProxyHandler, build_opener

import nbformat
import pytest
from browser.driving import stop, wait_for_server
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from discviz import InputError
from discviz.course import doctor, lab
from discviz.course.rendering import markdown_html
from discviz.course.site import build_site


def test_a_copy_refreshes_untouched_notebooks_and_keeps_edited_ones(tmp_path, monkeypatch):
    shipped = [tmp_path / f"0{k}-a.ipynb" for k in range(4)]
    monkeypatch.setattr(lab, "course_notebooks", lambda: shipped)
    course = tmp_path / "my" / "course"
    for version in ("old", "new"):
        for path in shipped:
            path.write_text(version)
        edited = lab.copy_course(course)
        contents = [(course / path.name).read_text() for path in shipped]
        (course / "01-a.ipynb").write_text("mine")
        (course / "02-a.ipynb").unlink()
    assert (edited, contents) == (["01-a.ipynb"], ["new", "mine", "new", "new"])


def test_without_a_readable_manifest_nothing_is_overwritten(tmp_path):
    first = tmp_path / lab.course_notebooks()[0].name
    first.write_text("mine")
    (tmp_path / ".discviz-course.json").write_text("[1, 2")
    assert lab.copy_course(tmp_path) == [first.name]
    assert first.read_text() == "mine"


def test_a_file_is_not_a_folder(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="not a folder"):
        lab.copy_course(tmp_path / "file")


def test_the_readers_options_replace_ours(tmp_path):
    given = ["--allow-root", "--notebook-dir=.", "--LabApp.default_url=/lab"]
    assert lab.lab_command(tmp_path, given)[3:] == given


def test_lab_opens_the_first_notebook_without_an_activated_environment(tmp_path):
    options = ["--no-browser", "--ip=127.0.0.1", "--port=0"]
    code = f"from discviz.course.lab import open_lab; open_lab('my course', {options})"
    folders = ["JUPYTER_RUNTIME_DIR", "JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR"]
    environment = os.environ | dict.fromkeys(folders, str(tmp_path)) | {"PATH": os.defpath}
    process = subprocess.Popen([sys.executable, "-c", code], cwd=tmp_path, env=environment)
    try:
        server = wait_for_server(process, tmp_path)
        name, opener = lab.course_notebooks()[0].name, build_opener(ProxyHandler({}))
        opener.addheaders = [("Authorization", f"token {server['token']}")]
        assert opener.open(server["url"]).url.rstrip("?").endswith(f"/lab/tree/{name}")
        assert json.load(opener.open(f"{server['url']}api/contents/{name}"))["type"] == "notebook"
    finally:
        stop(process)


def test_markdown_keeps_formulas_whole_and_points_links_at_pages():
    html = markdown_html(
        "See [it](../site/05-a.html).\n\n"
        "[Next](06-b.ipynb#Play): $a_1 * b_2 < c_3 * d$\n\n$$\nx \\\\ y\n$$\n"
    )
    assert '<a href="06-b.html#Play">' in html
    assert '<span class="tex">a_1 * b_2 &lt; c_3 * d</span>' in html
    assert '<span class="tex tex-display">x \\\\ y</span>' in html
    assert "site/" not in html


def notebook_file(folder, name, code):
    cells = [new_markdown_cell(f"# Lesson {name} <b>"), new_code_cell(code)]
    nbformat.write(new_notebook(cells=cells), folder / f"{name}.ipynb")
    return folder / f"{name}.ipynb"


def test_a_site_has_an_index_outputs_and_links_between_its_pages(tmp_path):
    plot = "import plotly.graph_objects as go; go.Figure(go.Bar(y=[1]))"
    notebooks = [notebook_file(tmp_path, "01", "print('<i>')"), notebook_file(tmp_path, "02", plot)]
    index = build_site(tmp_path / "site", notebooks=notebooks)
    first, second = (index.with_name(f"0{k}.html").read_text(encoding="utf-8") for k in (1, 2))
    assert '<a href="02.html">Lesson 02 &lt;b&gt;</a>' in index.read_text(encoding="utf-8")
    assert '<pre class="printed">&lt;i&gt;' in first
    assert 'href="02.html"' in first
    assert "dv-embed" in second
    assert len(second) < 50_000  # plotly.js is shared, not repeated in each page


def test_a_site_refuses_a_failing_notebook_and_someone_elses_index(tmp_path):
    notebooks = [notebook_file(tmp_path, "01", "1 / 0")]
    with pytest.raises(InputError, match=r"01\.html: ZeroDivisionError"):
        build_site(tmp_path, notebooks=notebooks)
    (tmp_path / "index.html").write_text("mine")
    with pytest.raises(InputError, match="not a page that discviz wrote"):
        build_site(tmp_path, notebooks=notebooks)
    assert (tmp_path / "index.html").read_text() == "mine"


def test_the_doctor_passes_this_install(capsys):
    assert doctor.doctor() == 0, capsys.readouterr().out


def test_the_doctor_finds_faults_and_gives_remedies(monkeypatch, tmp_path, capsys):
    monkeypatch.setattr(doctor.metadata, "requires", lambda name: ["numpy<1", "not-there"])
    monkeypatch.setattr("jupyter_core.paths.jupyter_path", lambda *_: [str(tmp_path)])
    monkeypatch.setattr(doctor, "_CHECKS", [c for c in doctor._CHECKS if c[0] != "Kernel"])
    assert doctor.doctor() == 1
    report = capsys.readouterr().out
    for finding in ("not <1", "not-there is missing", "no player will appear", "-m pip install"):
        assert finding in report
