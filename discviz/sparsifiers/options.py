"""The switches of the default sparsifier."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Recipe:
    """Our changes to the paper's phases. None of them carries the paper's guarantee."""

    warm_start: bool = True
    recentre: bool = True
    aim: bool = True
    rough: bool = True
    polish: bool = True
