"""An approximate partial colouring: the λ search on g and −g, and why nearly is near enough."""

from dataclasses import dataclass

import numpy as np

from discviz._arrays import Bools, Floats, Seed, random_source
from discviz.coloring.bodies import Body
from discviz.coloring.lambda_search import lambda_search_steps
from discviz.coloring.projection import project
from discviz.coloring.region import Region
from discviz.coloring.search_steps import LambdaTested, SearchEnded
from discviz.coloring.steps import ColoringStep
from discviz.coloring.subroutines import SolverChoice
from discviz.errors import number_between
from discviz.steps import Check, Steps, nested


@dataclass(frozen=True, kw_only=True, eq=False)
class SignChosen(ColoringStep):
    rho: float
    beta: float
    counts: tuple[int, int]
    """How many coordinates end within β of the lower wall, for g and for −g."""

    source = "Lem 1, 2"
    pseudocode = (
        "draw g from the standard Gaussian",
        "x₊, x₋ ← λ search for g and for −g, to τ = c·mβ²/4",
        "keep the one with more coordinates ≤ −1 + β",
    )
    line = 2

    @property
    def frozen(self) -> Bools:
        return self.region.frozen(self.x, self.beta)

    def caption(self) -> str:
        plus, minus = self.counts
        mirror = ", its mirror image," if self.region.symmetric else ""
        return (
            f"g sends {plus:,} of {len(self.x):,} coordinates within β = {self.beta:.2g} of the "
            f"lower wall and −g{mirror} sends {minus:,}: keep {'g' if plus >= minus else '−g'}."
        )

    def checks(self) -> list[Check]:
        return [Check.at_most("f(x) ≤ ρ", self.value, self.rho), self._in_region()]


def partial_coloring_steps(
    body: Body,
    rho: float,
    *,
    beta: float = 0.2,
    c_tight: float = 0.3,
    region: Region | None = None,
    solver: SolverChoice = "dual",
    seed: Seed = 0,
) -> Steps[Floats]:
    """Return a point of {f(x) ≤ ρ} ∩ region with many coordinates within β of the lower wall.

    This is the whole of §3: Proposition 2 for a Gaussian g and for −g. In a symmetric region the
    answer for −g is the mirror image of the answer for g, so one search serves both.

    ``beta`` and ``c_tight`` set τ = c_tight·mβ²/4. The paper gives c_tight no value; 0.3 is ours.

    >>> from discviz import drain
    >>> from discviz.coloring import MaxNormBody
    >>> body = MaxNormBody(np.ones((1, 50)))
    >>> body.value(drain(partial_coloring_steps(body, 1.0))) <= 1.0
    True
    """
    region, rng = region or Region(), random_source(seed)
    tau = number_between("c_tight", c_tight) * body.size * number_between("beta", beta) ** 2 / 4
    g = rng.standard_normal(body.size)

    def search(target: Floats) -> Steps[Floats]:
        steps = lambda_search_steps(body, target, rho, tau, region=region, solver=solver, seed=rng)
        return (yield from nested(steps, levels=0)).x

    plus = yield from search(g)
    minus = -plus if region.symmetric else (yield from search(-g))
    low_plus, low_minus = (int(np.sum(x <= region.lower + beta)) for x in (plus, minus))
    x, g = (plus, g) if low_plus >= low_minus else (minus, -g)
    yield SignChosen(
        x=x, g=g, body=body, region=region, rho=rho, beta=beta, counts=(low_plus, low_minus)
    )
    return x


@dataclass(frozen=True, kw_only=True, eq=False)
class TightnessStep(ColoringStep):
    """A feasible point, set beside the exact projection x⋆."""

    x_star: Floats
    beta: float

    source = "Lem 1, 2"
    pseudocode = (
        "x⋆ ← the exact projection of g",
        "for each feasible x that the λ search meets:",
        "  ‖x − x⋆‖² ≤ ‖x − g‖² − r⋆², so few of x⋆'s walls are missed",
    )
    line = 2

    @property
    def frozen(self) -> Bools:
        return self.region.frozen(self.x, self.beta)

    @property
    def error(self) -> float:
        """‖x − x⋆‖²."""
        return self.region.squared_distance(self.x, self.x_star)

    @property
    def missed(self) -> int:
        """How many coordinates x⋆ has on a wall that x leaves more than β from every wall."""
        return int(np.sum(self.region.frozen(self.x_star) & ~self.frozen))

    def caption(self) -> str:
        return (
            f"This feasible point is {self.error**0.5:.3g} from the exact projection, and misses "
            f"{self.missed} of its {self.region.frozen(self.x_star).sum()} frozen coordinates "
            f"by more than β = {self.beta:.2g}."
        )

    def checks(self) -> list[Check]:
        r_squared = self.region.squared_distance(self.x_star, self.g)
        return [
            Check.at_most(
                "‖x − x⋆‖² + r⋆² ≤ ‖x − g‖² (Lem 2)",
                self.error + r_squared,
                self.squared_distance,
                1e-5,
            ),
            Check.at_most(
                "missed × β² ≤ ‖x − x⋆‖² (Lem 1)", self.missed * self.beta**2, self.error
            ),
        ]


def tightness_steps(
    body: Body, g: Floats, rho: float, *, beta: float = 0.2, c_tight: float = 0.3
) -> Steps[Floats]:
    """Lemmas 1 and 2 at work: as a feasible point nears g, it must reach the projection's walls.

    Yields each feasible point of a λ search in the cube, and returns the last.
    """
    x_star = project(body, g, rho, tolerance=1e-9).x
    search = lambda_search_steps(body, g, rho, c_tight * body.size * beta**2 / 4)
    for step in search:
        if isinstance(step, SearchEnded) or (
            isinstance(step, LambdaTested) and step.branch == "raise"
        ):
            x = step.x
            yield TightnessStep(
                x=x, g=step.g, body=body, region=step.region, rho=rho, x_star=x_star, beta=beta
            )
    return x
