import json
import warnings

import pytest

from discviz.errors import InputError
from discviz.io import read_graph, read_matrix


def reading(path):
    """What the file reads as, in the terms of expected.json."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            graph = read_graph(path)
        except InputError:
            return {"error": True}, ()
    found = {"vertices": graph.n, "edges": graph.m, "total_weight": graph.weights.sum()}
    return found | ({"warns": True} if caught else {}), graph.labels


@pytest.mark.parametrize("folder", ["inputs", "data"])
def test_every_file_reads_as_expected(shared, folder):
    for name, expected in json.loads((shared / folder / "expected.json").read_text()).items():
        path = shared / folder / name
        if "sets" in expected:
            matrix = read_matrix(path)
            found = {"sets": matrix.shape[0], "elements": matrix.shape[1], "ones": matrix.sum()}
        else:
            found, labels = reading(path)
        if "has_label" in expected:
            assert expected.pop("has_label") in labels, name
        assert found == expected, name


def test_an_edge_attribute_can_be_chosen(shared):
    path = shared / "data" / "sp_school_day1.gexf.gz"
    assert read_graph(path, weight="duration").weights[:2].tolist() == [20, 300]
    assert read_graph(path, weight="count").weights[:2].tolist() == [1, 13]
