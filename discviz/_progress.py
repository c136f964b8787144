"""A progress bar that appears only when work turns out to be long and someone is looking."""

import sys
import time
from typing import Any

_PATIENCE_SECONDS = 2.0


def _someone_is_looking() -> bool:
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())


class ProgressBar:
    """A context manager; call ``show`` with the fraction done, or None where it is unknown."""

    def __init__(self) -> None:
        self._due = time.monotonic() + _PATIENCE_SECONDS
        self._wanted = _someone_is_looking()
        self._bar: Any = None

    def __enter__(self) -> "ProgressBar":
        return self

    def __exit__(self, *error: object) -> None:
        if self._bar is not None:
            self._bar.close()

    def show(self, fraction: float | None) -> None:
        if self._bar is None:
            if not self._wanted or time.monotonic() < self._due:
                return
            from tqdm.auto import tqdm

            layout = "discviz {percentage:3.0f}%|{bar}| {elapsed}"
            self._bar = tqdm(total=100, leave=False, bar_format=layout, miniters=0)
        percent = 0 if fraction is None else min(int(100 * fraction), 100)
        self._bar.update(max(percent - self._bar.n, 0))
