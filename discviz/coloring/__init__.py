"""§3 and §4: partial colourings of any body, the solvers behind them, and Gaussian measure."""

from discviz.coloring.bodies import Body, MaxNormBody, OperatorNormBody
from discviz.coloring.dual_solver import Solution, dual_ascent_steps
from discviz.coloring.lambda_search import lambda_search_steps
from discviz.coloring.partial import partial_coloring_steps, tightness_steps
from discviz.coloring.projection import project, project_steps
from discviz.coloring.region import Region
from discviz.coloring.steps import BracketStep, ColoringStep, GapStep

__all__ = [
    "Body",
    "BracketStep",
    "ColoringStep",
    "GapStep",
    "MaxNormBody",
    "OperatorNormBody",
    "Region",
    "Solution",
    "dual_ascent_steps",
    "lambda_search_steps",
    "partial_coloring_steps",
    "project",
    "project_steps",
    "tightness_steps",
]
