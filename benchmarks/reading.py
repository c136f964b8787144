"""How long edge lists take to read, against the target of a million edges in 5 s."""

import tempfile
import warnings
from pathlib import Path

import numpy as np
from meters import timed

from discviz import read_graph

TARGET_SECONDS = 5
SIZES = (100_000, 1_000_000)
STYLES = {
    "text, no weights": ("", "{u} {v}\n"),
    "text, weights": ("", "{u} {v} {w!r}\n"),
    "CSV, names": ("source,target,weight\n", "user{u},user{v},{w!r}\n"),
    "CSV, quoted": ('"source","target","weight"\n', '"user {u}","user {v}",{w!r}\n'),
    "CSV, decimal commas": ("source;target;weight\n", "{u};{v};{comma}\n"),
}


def write_edges(path: Path, m: int, header: str, line: str) -> None:
    """A random graph of average degree 20."""
    rng = np.random.default_rng(0)
    ends, weights = rng.integers(m // 10, size=(m, 2)).tolist(), rng.random(m).tolist()
    with path.open("w") as file:
        file.write(header)
        for (u, v), w in zip(ends, weights, strict=True):
            file.write(line.format(u=u, v=v, w=w, comma=repr(w).replace(".", ",")))


def seconds_to_read(path: Path) -> float:
    with warnings.catch_warnings(action="ignore"):  # random pairs include loops and repeats
        return float(np.median([timed(read_graph, path)[1] for _ in range(3)]))


def main() -> None:
    print(f"CPU seconds, median of 3. Target: 10⁶ edges in {TARGET_SECONDS} s, and growth near 10.")
    print(f"{'':22}{SIZES[0]:>10,}{SIZES[1]:>11,}{'growth':>8}")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "edges.txt")
        for name, style in STYLES.items():
            times = []
            for m in SIZES:
                write_edges(path, m, *style)
                times.append(seconds_to_read(path))
            print(f"{name:22}{times[0]:10.2f}{times[1]:11.2f}{times[1] / times[0]:8.1f}")


if __name__ == "__main__":
    main()
