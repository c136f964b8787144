"""The steps of the default sparsifier."""

from dataclasses import dataclass

from discviz._sentences import counted
from discviz.sparsifiers.steps import WeightsStep
from discviz.steps import Check


@dataclass(frozen=True, kw_only=True, eq=False)
class RecipeStep(WeightsStep):
    source = "ours"
    pseudocode = (
        "w ← a generous sample by leverage",
        "phase by phase, choose a target g:",
        "  x ← g's projection;  w ← w∘(1+x)",
        "prune: lower ε, pulling light edges to 0",
        "polish: lower ε on the edges left",
    )

    def checks(self) -> list[Check]:
        return [self._spans()]


@dataclass(frozen=True, kw_only=True, eq=False)
class Sampled(RecipeStep):
    source = "ours, after Lem 10"

    def caption(self) -> str:
        return (
            f"Sampling by leverage is cheap, and harmless while edges are many: {self._standing()}."
        )


@dataclass(frozen=True, kw_only=True, eq=False)
class Projected(RecipeStep):
    phase: int
    rho: float
    dropped: int
    source = "ours, after Prop 1"
    line = 2

    def caption(self) -> str:
        return (
            f"Phase {self.phase} projects toward ρ = {self.rho:.2f} and sends {self.dropped:,} "
            f"to weight 0: {self._standing()}."
        )


@dataclass(frozen=True, kw_only=True, eq=False)
class Pruned(RecipeStep):
    dropped: int
    returned: int
    line = 3

    def caption(self) -> str:
        return (
            f"Pruning lets {counted(self.dropped, 'light ' + self.problem.noun)} fade out and "
            f"brings {self.returned:,} back: {self._standing()}."
        )


@dataclass(frozen=True, kw_only=True, eq=False)
class Polished(RecipeStep):
    budget: int
    rounds: int
    line = 4

    def caption(self) -> str:
        return f"After {self.rounds} rounds of polishing the weights: {self._standing()}."

    def checks(self) -> list[Check]:
        return [Check.at_most("kept ≤ budget", self.kept, self.budget), self._spans()]


@dataclass(frozen=True, kw_only=True, eq=False)
class Outdone(RecipeStep):
    line = 4

    def caption(self) -> str:
        return f"Choosing edges by leverage alone does better here, so we do: {self._standing()}."
