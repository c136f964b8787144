import pytest


@pytest.fixture
def file(tmp_path):
    """Write text or bytes to a file with a given name, and return its path."""

    def write(name, content):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def edges():
    """A graph's weights, keyed by its edges' sorted labels."""

    def by_labels(graph):
        return {
            tuple(sorted((graph.labels[u], graph.labels[v]))): weight
            for (u, v), weight in zip(graph.ends, graph.weights, strict=True)
        }

    return by_labels
