"""Notebook 13, run as a student would: on its own graph, and on a file of theirs."""

import nbformat
import numpy as np
import pytest
from chimeras import chimera

import discviz
from discviz import gallery
from discviz.course.lab import course_notebooks


def run_workbench(**settings):
    (path,) = (path for path in course_notebooks() if path.name.startswith("13"))
    cells = nbformat.read(path, as_version=4).cells
    source = "\n".join(cell.source for cell in cells if cell.cell_type == "code")
    for old, new in settings.items():
        assert old in source
        source = source.replace(old, new)
    namespace = {}
    exec(source, namespace)
    for ratios in namespace["ratios"].values():
        assert np.abs(ratios - 1).max() <= namespace["result"].epsilon + 1e-6
    return namespace


@pytest.mark.parametrize("seed", range(3))
def test_large_cuts_beat_the_promise_and_a_clear_division_survives(seed):
    found = run_workbench(**{"False, seed=0": f"False, seed={seed}"})
    assert np.abs(found["ratios"]["cuts"] - 1).max() < found["result"].epsilon / 2
    assert found["agreement"] in (0, 1)
    assert found["before"].sum() == 35


@pytest.mark.parametrize("seed", [0, 3])
def test_an_awkward_file_goes_in_and_a_sparsifier_comes_out(tmp_path, seed):
    source, target = tmp_path / "mine.graphml", tmp_path / "out.gml"
    graph = discviz.as_graph(chimera(seed, parts=4).to_scipy())
    discviz.write_graph(graph, source)
    found = run_workbench(
        **{"FILE = None": f"FILE = {str(source)!r}", "SAVE_AS = None": f"SAVE_AS = {str(target)!r}"}
    )
    saved = discviz.read_graph(target)
    assert saved.m <= found["EDGES"] < graph.m
    assert discviz.certify.epsilon(found["G"], saved) == pytest.approx(found["result"].epsilon)


def test_doubling_the_budget_takes_a_third_or_more_off_epsilon():
    graph = gallery.block_model(70, 2, 0.8, 0.06)
    few, usual, many = (discviz.sparsify(graph, k * graph.n).epsilon for k in (3, 6, 12))
    assert usual < few * 2 / 3 and many < usual * 2 / 3
