"""§3 and §4: partial colourings of any body, the solvers behind them, and Gaussian measure."""

from discviz.coloring.ball import BallBody
from discviz.coloring.barrier_walk import barrier_walk_steps
from discviz.coloring.bodies import Body, MaxNormBody, OperatorNormBody
from discviz.coloring.box_spectraplex import box_spectraplex_steps
from discviz.coloring.distance import distance_condition_steps
from discviz.coloring.dual_solver import Solution, dual_ascent_steps
from discviz.coloring.lambda_search import lambda_search_steps
from discviz.coloring.measure import Measure, gaussian_measure, gaussian_measure_steps
from discviz.coloring.mirror_descent import mirror_descent_steps
from discviz.coloring.partial import partial_coloring_steps, tightness_steps
from discviz.coloring.projection import project, project_steps
from discviz.coloring.region import Region
from discviz.coloring.smoothed_descent import smoothed_descent_steps
from discviz.coloring.steps import BracketStep, ColoringStep, GapStep

__all__ = [
    "BallBody",
    "Body",
    "BracketStep",
    "ColoringStep",
    "GapStep",
    "MaxNormBody",
    "Measure",
    "OperatorNormBody",
    "Region",
    "Solution",
    "barrier_walk_steps",
    "box_spectraplex_steps",
    "distance_condition_steps",
    "dual_ascent_steps",
    "gaussian_measure",
    "gaussian_measure_steps",
    "lambda_search_steps",
    "mirror_descent_steps",
    "partial_coloring_steps",
    "project",
    "project_steps",
    "smoothed_descent_steps",
    "tightness_steps",
]
