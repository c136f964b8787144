"""The steps of Proposition 6 and Theorem 5, with the proofs' bounds as checks."""

from dataclasses import dataclass

import numpy as np

from discviz._arrays import Floats, nnz
from discviz.coloring import OperatorNormBody
from discviz.sparsifiers.steps import WeightsStep
from discviz.steps import Check


@dataclass(frozen=True, kw_only=True, eq=False)
class _Measured(WeightsStep):
    def _norm(self, x: Floats) -> float:
        """‖ℳ(x)‖."""
        return OperatorNormBody(self.problem.family).value(x)


@dataclass(frozen=True, kw_only=True, eq=False)
class SplitStep(_Measured):
    """Proposition 6 at work on ``start``: the sparse part ``w`` and the small part ``v``."""

    start: Floats
    w: Floats
    v: Floats

    source = "Prop 6"
    pseudocode = (
        "w ← a sample by leverage (Lem 10);  v ← 0",
        "while w has more than C·n/ε² edges:",
        "  x ← partial colouring with ‖ℳ(w∘x)‖ ≤ ρₖ",
        "  if too few xₑ ≤ −1 + β: double ρₖ, redraw (ours)",
        "  w ← w∘(1 + x);  move each e with xₑ ≤ −1 + β to v",
        "return w, which is sparse, and v, which is small",
    )

    def _parts(self) -> str:
        return f"{nnz(self.w):,} in the sparse part, {nnz(self.v):,} small"


@dataclass(frozen=True, kw_only=True, eq=False)
class WarmStarted(SplitStep):
    samples: int
    allowed: float
    source = "Lem 10"

    def caption(self) -> str:
        m = nnz(self.start)
        if self.samples >= m:
            return (
                f"The warm start would draw {self.samples:,} samples from only {m:,} "
                f"{self.problem.noun}, so it keeps them all."
            )
        return f"The warm start draws {self.samples:,} samples by leverage: {self._standing()}."

    def checks(self) -> list[Check]:
        return [Check.at_most("‖ℳ(w₀ − 1)‖ ≤ ε", self._norm(self.w - self.start), self.allowed)]


@dataclass(frozen=True, kw_only=True, eq=False)
class RadiusDoubled(SplitStep):
    rho: float
    frozen: int
    needed: float
    source = "ours"
    line = 3

    def caption(self) -> str:
        return (
            f"At ρ = {self.rho:.3g} only {self.frozen} froze where "
            f"{np.ceil(self.needed):.0f} should: "
            "our guess at the paper's C_set was too small, so we double it."
        )


@dataclass(frozen=True, kw_only=True, eq=False)
class PhaseEnded(SplitStep):
    phase: int
    rho: float
    change: Floats
    frozen: int
    needed: float
    line = 4

    def caption(self) -> str:
        return (
            f"Phase {self.phase} (ρ = {self.rho:.3g}) froze {self.frozen:,} {self.problem.noun}: "
            f"{self._parts()}, and ε = {self.epsilon:.3f} in all."
        )

    def checks(self) -> list[Check]:
        return [
            Check.at_most("‖ℳ(w∘x)‖ ≤ ρₖ", self._norm(self.change), self.rho),
            Check.at_most("c_tight·m/4 ≤ frozen", self.needed, self.frozen),
            Check.at_most("‖ℳ(v)‖ ≤ 1/10", self._norm(self.v), 0.1),
        ]


@dataclass(frozen=True, kw_only=True, eq=False)
class SplitEnded(SplitStep):
    budget: int
    allowed: float
    line = 5

    def caption(self) -> str:
        stalled = nnz(self.w) > self.budget
        verdict = "The phases have stalled" if stalled else "The sparse part fits"
        return f"{verdict}: {self._parts()}, of norm {self._norm(self.v):.3f}."

    def checks(self) -> list[Check]:
        return [
            Check.at_most(
                "‖ℳ(w + v − 1)‖ ≤ ε", self._norm(self.w + self.v - self.start), self.allowed
            ),
            Check.at_most("nnz(w) ≤ C·n/ε²", nnz(self.w), self.budget),
            Check.at_most("‖ℳ(v)‖ ≤ 1/10", self._norm(self.v), 0.1),
        ]


@dataclass(frozen=True, kw_only=True, eq=False)
class LevelEnded(_Measured):
    """The multipliers are the sparse parts so far; ``small`` is what they still leave out."""

    level: int
    last: bool
    small: Floats
    changes: Floats
    """For each level so far, what its Proposition 6 changed, in the input's scale."""

    source = "Thm 5"
    pseudocode = (
        "w̄ ← 0;  v̄ ← 1",
        "for level k = 1, 2, …:",
        "  w, v ← split v̄ into sparse + small (Prop 6)",
        "  w̄ ← w̄ + w / 10ᵏ⁻¹;  v̄ ← 10·v",
        "return w̄, dropping the last small part",
    )

    @property
    def line(self) -> int:  # type: ignore[override]
        return 4 if self.last else 3

    def caption(self) -> str:
        fate = "is dropped" if self.last else "goes, ten times larger, to the next level"
        return (
            f"Level {self.level} leaves {self._standing()}; a small part of norm "
            f"{self._norm(self.small):.3f} {fate}."
        )

    def checks(self) -> list[Check]:
        small = self._norm(self.small)
        total = sum(self._norm(change) for change in self.changes) + small
        return [
            Check.at_most("‖ℳ(w̄ − 1)‖ ≤ Σ levels + small", self._norm(self.multipliers - 1), total),
            Check.at_most(f"‖small part‖ ≤ {10.0**-self.level:g}", small, 10.0**-self.level),
        ]
