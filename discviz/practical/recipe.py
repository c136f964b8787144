"""The switches of the default sparsifier."""

from dataclasses import dataclass, fields

from discviz.errors import flag, one_of
from discviz.setting.weights_steps import WeightsStep, spans
from discviz.steps import Check


@dataclass(frozen=True, kw_only=True)
class Recipe:
    """Our changes to the paper's phases, each a switch. None carries the paper's guarantee.

    With all of them off, what is left is the paper's phase with an exact projection: draw a
    Gaussian, project it on body ∩ cube, and multiply the weights by 1 + x.

    Attributes
    ----------
    warm_start
        Begin from a sample by leverage of six times the budget, or fewer with ``prune``.
    recentre
        Centre each phase's body on the error so far, so that a phase repairs earlier ones.
    aim
        In place of a Gaussian, aim at the lightest edges, and measure distance by leverage.
    rough
        Take a few steps toward each projection instead of solving it.
    polish
        At the end, tune the surviving weights by descent on a smooth stand-in for ε.
    prune
        Hand over after one phase to a descent that pulls light edges to 0 and lets dropped ones
        return.

    Examples
    --------
    >>> Recipe.only("warm_start", "polish")
    Recipe(warm_start=True, recentre=False, aim=False, rough=False, polish=True, prune=False)
    """

    warm_start: bool = True
    recentre: bool = True
    aim: bool = True
    rough: bool = True
    polish: bool = True
    prune: bool = True

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            flag(name, value)

    @property
    def only_descends(self) -> bool:
        """Whether it leaves the sample and the phases as they are by default."""
        return self.warm_start and self.recentre and self.aim and self.rough

    @classmethod
    def only(cls, *switches: str) -> "Recipe":
        """The recipe with just these switches on."""
        names = [field.name for field in fields(cls)]
        chosen = {one_of("switch", switch, names) for switch in switches}
        return cls(**{name: name in chosen for name in names})


class RecipeStep(WeightsStep):
    source = "ours"

    def checks(self) -> list[Check]:
        return [spans(self)]
