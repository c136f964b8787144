"""The steps of the λ search (Proposition 2), with its invariants as checks."""

from dataclasses import dataclass
from typing import NamedTuple

from discviz._arrays import Bools, Floats
from discviz.coloring.steps import BracketStep
from discviz.steps import Check


class Trial(NamedTuple):
    """What is known about one λ."""

    lam: float
    x: Floats
    estimate: float
    """The paper's A, with f(x) in [(1 − c)A, A]."""
    gap: float
    """A bound on how far x is from minimising f(x) + λ‖x − g‖²."""


@dataclass(frozen=True, kw_only=True, eq=False)
class SearchStep(BracketStep):
    rho: float
    tau: float
    c: float

    source = "Prop 2"
    pseudocode = (
        "[λ, λ′] ← [ρ/8m, 4Θ/τ];  x′ ← g clipped to the cube",
        "if f(x′) ≤ (1+c)ρ: return x′, shrunk if need be",
        "while λ′ > (1+c)λ:",
        "  x ← argmin f(x) + λₜ‖x − g‖²  at λₜ = √(λλ′)",
        "  if f(x) ≤ ρ: λ ← λₜ",
        "  else if f(x) > (1+c)ρ: λ′ ← λₜ",
        "  else: return x / (1+c)",
        "return the mix of both ends that has f ≤ ρ",
    )


@dataclass(frozen=True, kw_only=True, eq=False)
class SearchOpened(SearchStep):
    source = "Lem 3, 4"

    def caption(self) -> str:
        return (
            f"Clipping g to the cube gives f = {self.value:.3g} against ρ = {self.rho:.3g}; "
            f"the right penalty λ lies between {self.lam_low:.2g} and {self.lam_high:.2g}."
        )

    def checks(self) -> list[Check]:
        size = self.region.squared_distance(0 * self.g, self.g)
        return [Check.at_most("‖g‖² ≤ 4m (Assumption 1)", size, 4 * len(self.g)), self._in_region()]


@dataclass(frozen=True, kw_only=True, eq=False)
class LambdaTested(SearchStep):
    """One λ has been tried, and the bracket is the one that results."""

    estimate: float
    gap: float
    estimate_low: float
    estimate_high: float

    @property
    def branch(self) -> str:
        """ "raise" the lower end, "lower" the upper end, or "stop"."""
        if self.estimate <= self.rho:
            return "raise"
        return "lower" if self.estimate > (1 + self.c) * self.rho else "stop"

    @property
    def line(self) -> int:  # type: ignore[override]
        return {"raise": 4, "lower": 5, "stop": 3}[self.branch]

    def caption(self) -> str:
        verdict = {
            "raise": "inside the body, so x can afford to move closer to g: λ rises",
            "lower": "outside the body, so g pulls too hard: λ′ falls",
            "stop": "outside the body by a hair",
        }[self.branch]
        return f"At λ = {self.lam:.5g}, f(x) = {self.value:.5g} and ρ = {self.rho:.5g}: {verdict}."

    def checks(self) -> list[Check]:
        error = abs(self.estimate - self.value) / (self.estimate or 1)
        return [
            Check.at_most("λ ≤ λ′", self.lam_low, self.lam_high, 0),
            Check.at_most("solver's gap ≤ λτ/4", self.gap, self.lam * self.tau / 4, 1e-15),
            Check.at_most("A's relative error ≤ c", error, self.c),
            Check.at_most("A ≤ ρ at λ", self.estimate_low, self.rho),
            Check.at_most("(1+c)ρ ≤ A′ at λ′", (1 + self.c) * self.rho, self.estimate_high),
        ]


@dataclass(frozen=True, kw_only=True, eq=False)
class SearchEnded(SearchStep):
    exit: str
    """ "clip", "drag-down" or "aggregate"."""
    lower_bound: float
    """A lower bound on r⋆², certified by the solver's duality gaps."""

    @property
    def source(self) -> str:  # type: ignore[override]
        return {"clip": "Prop 2", "drag-down": "Lem 5", "aggregate": "Lem 6"}[self.exit]

    @property
    def line(self) -> int:  # type: ignore[override]
        return {"clip": 1, "drag-down": 6, "aggregate": 7}[self.exit]

    def caption(self) -> str:
        how = {
            "clip": "The clipped g is already good enough, so no search is needed",
            "drag-down": f"Dividing x by 1 + {self.c:.1g} drags it into the body",
            "aggregate": "The bracket has closed, and a mix of its two ends lies in the body",
        }[self.exit]
        return f"{how}: {self.frozen.sum():,} of {len(self.x):,} coordinates are at a wall."

    @property
    def frozen(self) -> Bools:
        # Drag-down leaves a frozen coordinate a factor 1 + c short of its wall.
        return self.region.frozen(self.x * (1 + self.c if self.exit != "aggregate" else 1))

    def checks(self) -> list[Check]:
        return [
            Check.at_most("f(x) ≤ ρ", self.value, self.rho),
            Check.at_most("‖x − g‖² ≤ r⋆² + τ", self.squared_distance, self.lower_bound + self.tau),
            self._in_region(),
        ]
