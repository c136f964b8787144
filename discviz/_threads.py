"""At the sizes that we handle, linear algebra runs faster on one thread."""

from functools import cache
from typing import Any, TypeVar

from discviz.steps import Steps

Result = TypeVar("Result")

ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
"""For the environment of the course's kernels, whose own cells also use small matrices."""


@cache
def _controller() -> Any:
    import scipy.linalg  # noqa: F401  # its BLAS must be loaded to be found
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


def one_thread(steps: Steps[Result]) -> Steps[Result]:
    """``steps``, with BLAS held to one thread while it computes and released at each yield.

    numpy and scipy each bring a pool of spinning threads. Code that alternates between them is
    several times slower with threads than without, and far worse on a shared host such as Binder.
    """
    while True:
        with _controller().limit(limits=1, user_api="blas"):
            try:
                step = next(steps)
            except StopIteration as end:
                return end.value
        yield step
