"""§5 to §7: sparsifiers, ultrasparsifiers and degree-preserving sparsifiers, with baselines."""

from discviz.sparsifiers.api import (
    sparsify,
    sparsify_matrices,
    sparsify_matrices_steps,
    sparsify_steps,
)
from discviz.sparsifiers.constants import PaperConstants
from discviz.sparsifiers.degrees.cycles import cancel_cycles_steps
from discviz.sparsifiers.degrees.expanders import expander_layers_steps
from discviz.sparsifiers.degrees.frank_wolfe import frank_wolfe_steps
from discviz.sparsifiers.degrees.oracle import linear_oracle_steps
from discviz.sparsifiers.degrees.paper import degree_phases_steps
from discviz.sparsifiers.options import Recipe
from discviz.sparsifiers.paper import recursion_steps, sparse_plus_small_steps
from discviz.sparsifiers.result import MatrixSparsifier, Sparsifier
from discviz.sparsifiers.sampling import leverage_sampling_steps
from discviz.sparsifiers.steps import WeightsStep
from discviz.sparsifiers.ultra.api import ultrasparsify, ultrasparsify_steps
from discviz.sparsifiers.ultra.paper import trace_bounded_steps
from discviz.sparsifiers.ultra.result import Ultrasparsifier
from discviz.sparsifiers.ultra.subgraph import low_distortion_subgraph_steps
from discviz.sparsifiers.ultra.tree import low_stretch_tree_steps, stretch

__all__ = [
    "MatrixSparsifier",
    "PaperConstants",
    "Recipe",
    "Sparsifier",
    "Ultrasparsifier",
    "WeightsStep",
    "cancel_cycles_steps",
    "degree_phases_steps",
    "expander_layers_steps",
    "frank_wolfe_steps",
    "leverage_sampling_steps",
    "linear_oracle_steps",
    "low_distortion_subgraph_steps",
    "low_stretch_tree_steps",
    "recursion_steps",
    "sparse_plus_small_steps",
    "sparsify",
    "sparsify_matrices",
    "sparsify_matrices_steps",
    "sparsify_steps",
    "stretch",
    "trace_bounded_steps",
    "ultrasparsify",
    "ultrasparsify_steps",
]
