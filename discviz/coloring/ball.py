"""The Euclidean ball as a body: its projection and its measure have closed forms."""

from collections.abc import Callable

import numpy as np

from discviz._arrays import Floats
from discviz.coloring.bodies import Body
from discviz.errors import whole_number


class BallBody(Body):
    """f(x) = ‖x‖₂ in ``size`` dimensions. The spectrum of x is its one singular value.

    >>> BallBody(2).value(np.array([3.0, 4.0]))
    5.0
    """

    def __init__(self, size: int) -> None:
        self.size = whole_number("size", size, 1)

    def apply(self, x: Floats) -> Floats:
        return x

    def adjoint(self, y: Floats) -> Floats:
        return y

    def spectrum(self, image: Floats) -> Floats:
        return np.linalg.norm(image, axis=-1, keepdims=True)

    def map_spectrum(self, y: Floats, change: Callable[[Floats], Floats]) -> tuple[Floats, Floats]:
        length = self.spectrum(y)
        changed = change(length)
        return y * (changed / np.where(length == 0, 1, length)), changed

    def reach(self) -> float:
        return self.size**0.5
