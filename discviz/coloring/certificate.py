"""The duality gap on which the paper's solvers stop, in place of their iteration counts."""

from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np

from discviz._arrays import Floats, owned
from discviz.coloring.bodies import Body
from discviz.coloring.dual_solver import Solution
from discviz.coloring.projection import checked_target
from discviz.coloring.region import Region
from discviz.coloring.steps import GapStep
from discviz.errors import InputError, number_between


@dataclass(frozen=True, kw_only=True, eq=False)
class GameStep(GapStep):
    """An iteration of a solver that holds a dual point ``y``, a vector or a matrix."""

    y: Floats

    @cached_property
    def attention(self) -> Floats:
        """The signed weight that Y puts on each entry of ``image_spectrum``."""
        if self.y.ndim == 1:
            return self.y
        vectors = np.linalg.eigh(self.body.image(self.x))[1]
        return np.sum(vectors * (self.y @ vectors), axis=0)


class Certificate:
    """The best bounds so far on the minimum of f(x) + λ‖x − g‖² over a box.

    Any x gives an upper bound. Any Y whose spectrum has total magnitude at most 1 has
    ⟨Y, image of x⟩ ≤ f(x), so minimising that plus the penalty, a clipping, gives a lower one.
    """

    def __init__(
        self, name: str, body: Body, g: Floats, lam: float, tolerance: float, region: Region | None
    ) -> None:
        self.body, self.g, self.lam = body, checked_target(body, g), number_between("lam", lam)
        self.tolerance, self.region = tolerance, region or Region()
        if self.region.constraints is not None:
            raise InputError(f'"{name}" works in a box, not a subspace. Use solver="dual".')
        self.x, self.primal, self.dual = self.g, np.inf, -np.inf
        self.y: Floats | None = None

    @property
    def met(self) -> bool:
        return self.primal - self.dual <= self.tolerance

    def offer_primal(self, x: Floats, image: Floats | None = None) -> None:
        """Keep x if it is the best yet. Pass its ``image`` where that is already known."""
        value = self.body.value(x) if image is None else self.body.norm(image)
        objective = value + self.lam * self.region.squared_distance(x, self.g)
        if objective < self.primal:
            self.x, self.primal = owned(x), objective

    def offer_dual(self, y: Floats, push: Floats) -> float:
        """Keep Y, with ``push`` = 𝒜*(Y), if its bound is the best yet. Returns that bound."""
        x = self.region.nearest(self.g - push / (2 * self.lam * self.region.metric))
        bound = float(push @ x) + self.lam * self.region.squared_distance(x, self.g)
        if self.body.offset is not None:
            bound += float(np.vdot(y, self.body.offset))
        if bound > self.dual:
            self.y, self.dual = y, bound
        return bound

    def step(self, kind: type, iteration: int) -> partial[Any]:
        """A GameStep of this kind, waiting for the fields that are its own."""
        return partial(
            kind,
            x=self.x,
            g=self.g,
            body=self.body,
            region=self.region,
            iteration=iteration,
            lam=self.lam,
            primal=self.primal,
            dual=self.dual,
            tolerance=self.tolerance,
        )

    def solution(self, iterations: int) -> Solution:
        return Solution(self.x, self.primal, self.dual, iterations, self.y)
