"""The linear algebra under the algorithms."""

from discviz.linalg.families import Family, isotropic
from discviz.linalg.krylov import block_krylov_steps
from discviz.linalg.laplacian_solver import LaplacianSolver
from discviz.linalg.link_cut import LinkCutForest
from discviz.linalg.log_trace_exp import (
    SmoothedNorm,
    log_trace_exp,
    sketched_gradient,
    smoothing_steps,
)
from discviz.linalg.routing import Routing, routing_steps
from discviz.linalg.sketches import sketched_leverages

__all__ = [
    "Family",
    "LaplacianSolver",
    "LinkCutForest",
    "Routing",
    "SmoothedNorm",
    "block_krylov_steps",
    "isotropic",
    "log_trace_exp",
    "routing_steps",
    "sketched_gradient",
    "sketched_leverages",
    "smoothing_steps",
]
