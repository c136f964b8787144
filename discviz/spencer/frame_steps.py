"""The steps of Theorem 8's outer loop."""

from dataclasses import dataclass

import numpy as np

from discviz._arrays import Floats
from discviz.spencer.steps import SignsStep
from discviz.steps import Check


@dataclass(frozen=True, kw_only=True, eq=False)
class FrameStep(SignsStep):
    source = "Thm 8"
    pseudocode = (
        "light columns, or few rows: balancing walk",
        "heavy columns, or many rows: coin flips",
        "while over n/log² n columns are free:",
        "  x ← x + a partial colouring, costing ≤ ρ",
        "  if too few near a wall: undo, double ρ",
        "  round those within β of a wall",
        "round the rest at random",
    )


@dataclass(frozen=True, kw_only=True, eq=False)
class Reduced(FrameStep):
    walked: int
    flipped: int

    @property
    def line(self) -> int:  # type: ignore[override]
        return 1 if self.flipped else 0

    def caption(self) -> str:
        m, n = self.system.m, self.system.n
        if self.walked + self.flipped == 0:
            return f"{m:,} sets on {n:,} elements. No column is set apart, so all start at 0."
        return (
            f"The walk colours {self.walked:,} columns and coins colour {self.flipped:,}: "
            f"{self._standing()}."
        )


@dataclass(frozen=True, kw_only=True, eq=False)
class PhaseStep(FrameStep):
    phase: int
    rho: float
    free: int
    """How many columns the phase began with."""
    near: int
    """How many of them it brought within β of a wall."""
    needed: float


@dataclass(frozen=True, kw_only=True, eq=False)
class PhaseFailed(PhaseStep):
    source = "ours: the paper leaves C_set unstated"
    line = 4

    def caption(self) -> str:
        return (
            f"Phase {self.phase}: with ρ = {self.rho:.3g} only {self.near:,} of {self.free:,} "
            "free columns come near a wall, so try again with twice the radius."
        )


@dataclass(frozen=True, kw_only=True, eq=False)
class PartiallyColored(PhaseStep):
    method: str
    centered: bool
    """Whether the body was centred on the earlier phases' sums, as the default method's is."""
    line = 3

    @property
    def source(self) -> str:  # type: ignore[override]
        return self.method

    def caption(self) -> str:
        return (
            f"Phase {self.phase}: allowed ρ = {self.rho:.3g} more, a partial colouring brings "
            f"{self.near:,} of {self.free:,} free columns to or near a wall; the discrepancy is "
            f"{self.discrepancy:.4g}."
        )

    def checks(self) -> list[Check]:
        checks = [Check.at_most("c·free/4 ≤ columns near a wall", self.needed, self.near)]
        if not self.centered:
            name = "discrepancy ≤ what it was + ρ"
            checks.append(Check.at_most(name, self.discrepancy, self.bound, 1e-6))
        return checks + super().checks()


@dataclass(frozen=True, kw_only=True, eq=False)
class PhaseRounded(FrameStep):
    phase: int
    spent: float

    source = "Lem 22"
    line = 5

    def caption(self) -> str:
        return f"Phase {self.phase} rounds the nearly tight columns: {self._standing()}."

    def checks(self) -> list[Check]:
        name = "discrepancy ≤ sum of all costs"
        return [Check.at_most(name, self.discrepancy, self.spent, 1e-6), *super().checks()]


@dataclass(frozen=True, kw_only=True, eq=False)
class RestRounded(FrameStep):
    move: Floats
    line = 6

    def caption(self) -> str:
        return f"Coins round the {np.count_nonzero(self.move):,} still free: {self._standing()}."

    def checks(self) -> list[Check]:
        m, n = self.system.m, max(self.system.n, 1)
        spencer = self.system.largest * (n * np.log(m / n + 2)) ** 0.5
        return [
            Check.at_most("their cost ≤ √(n log(m/n + 2))", self.system.cost(self.move), spencer),
            Check.equal("columns with no colour", np.sum(~self.frozen), 0),
        ]
