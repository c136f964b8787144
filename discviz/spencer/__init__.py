"""§8: Spencer's theorem, its building blocks, and the methods to race it against."""

from discviz.spencer.api import METHODS, Coloring, color, color_steps
from discviz.spencer.balancing import self_balancing_steps
from discviz.spencer.baselines import eldan_singh_steps, lovett_meka_steps
from discviz.spencer.constants import SpencerOptions
from discviz.spencer.exact import exact_steps
from discviz.spencer.frame import centered_steps, spencer_steps, split_columns
from discviz.spencer.gram_schmidt import gram_schmidt_steps
from discviz.spencer.local_search import local_search_steps
from discviz.spencer.rounding import coin_flip_steps, round_nearly_tight_steps
from discviz.spencer.steps import SignsStep

__all__ = [
    "METHODS",
    "Coloring",
    "SignsStep",
    "SpencerOptions",
    "centered_steps",
    "coin_flip_steps",
    "color",
    "color_steps",
    "eldan_singh_steps",
    "exact_steps",
    "gram_schmidt_steps",
    "local_search_steps",
    "lovett_meka_steps",
    "round_nearly_tight_steps",
    "self_balancing_steps",
    "spencer_steps",
    "split_columns",
]
