"""The exercises of notebook 11: degrees, routings, circulations and Frank–Wolfe."""

from typing import Any

import numpy as np

from discviz._arrays import Floats
from discviz.course.checking import exercise, numbers, require
from discviz.linalg import Routing
from discviz.problems import Graph, gallery

_SLACK = 1e-6


@exercise("11-bow-tie", wrong=[[1] * 6, [0, 2, 0, 1, 1, 1], [-1, 3, -1, 3, -1, 3]])
def bow_tie(answer: Any) -> str:
    graph = Graph(5, [(0, 1), (1, 2), (2, 0), (0, 3), (3, 4), (4, 0)])
    weights = numbers(answer, (6,), "the weights")
    require(weights.min() >= 0, f"The weight {weights.min():g} is negative.")
    degrees = graph.with_weights(weights).degrees
    v = np.argmax(np.abs(degrees - graph.degrees))
    require(
        abs(degrees[v] - graph.degrees[v]) <= _SLACK,
        f"Vertex {v} had degree {graph.degrees[v]:g}, and now has {degrees[v]:g}.",
    )
    require(weights.min() <= _SLACK, "The degrees are right, but no edge is gone.")
    return "All five degrees are unchanged, with fewer edges."


def _require_outflow(graph: Graph, flow: Floats, demand: Floats) -> None:
    outflow = graph.incidence().T @ flow
    v = np.argmax(np.abs(outflow - demand))
    require(
        abs(outflow[v] - demand[v]) <= _SLACK,
        f"In the weighted karate club, the net flow out of vertex {v} is {outflow[v]:.4g}, "
        f"and it should be {demand[v]:.4g}.",
    )


@exercise(
    "11-electric-flow",
    wrong=[lambda G, d: G.incidence() @ d, lambda G, d: Routing(G, "tree").flow(d)],
)
def electric_flow(answer: Any) -> str:
    graph = gallery.karate_club()
    for demand in np.random.default_rng(0).standard_normal((3, graph.n)):
        demand -= demand.mean()
        flow = numbers(answer(graph, demand), (graph.m,), "the flow")
        _require_outflow(graph, flow, demand)
        heat, least = (np.sum(f**2 / graph.weights) for f in (flow, Routing(graph).flow(demand)))
        require(
            heat <= least * (1 + _SLACK),
            f"That flow meets the demand, but it is not electric: its heat Σ f²/w is {heat:.4g}, "
            f"and a current always takes the least, here {least:.4g}.",
        )
    return "Each flow meets its demand with the least possible heat, as a current does."


@exercise(
    "11-make-it-circulate",
    wrong=[lambda G, route, z: z - route(G.incidence().T @ z), lambda G, route, z: 0 * z],
)
def make_it_circulate(answer: Any) -> str:
    graph, rng = gallery.karate_club(), np.random.default_rng(0)
    for routing in Routing(graph), Routing(graph, "tree"):
        z: Floats = rng.standard_normal(graph.m)
        x = numbers(answer(graph, _forgiving(routing), z), (graph.m,), "x")
        _require_outflow(graph, graph.weights * x, np.zeros(graph.n))
        z = Routing(graph).circulate(z)
        x = numbers(answer(graph, _forgiving(routing), z), (graph.m,), "x")
        edge = np.argmax(np.abs(x - z))
        require(
            abs(x[edge] - z[edge]) <= _SLACK,
            f"Given a circulation, you changed entry {edge} from {z[edge]:.4g} to {x[edge]:.4g}.",
        )
    return "With either routing, every z becomes a circulation, and circulations are left alone."


def _forgiving(routing: Routing) -> Any:
    """A circulation's imbalance is all rounding, which need not sum to zero."""
    return lambda demand: routing.flow(demand - np.mean(demand))


@exercise(
    "11-frank-wolfe", wrong=[lambda g, best: best(-g), lambda g, best: g, lambda g, best: 0 * g]
)
def frank_wolfe(answer: Any) -> str:
    def best(cost: Floats) -> Floats:
        """The circulations on three separate cycles of unit edges are constant on each."""
        return np.repeat(-np.sign(np.reshape(cost, (3, 4)).sum(axis=1)), 4)

    for g in np.random.default_rng(1).standard_normal((3, 12)) + np.repeat([2, 0.3, -0.4], 4):
        x = numbers(answer(g, best), (12,), "the point")
        nearest, feasible = (np.repeat(y.reshape(3, 4).mean(axis=1).clip(-1, 1), 4) for y in (g, x))
        outside = np.linalg.norm(x - feasible)
        require(outside <= _SLACK, f"Your point is {outside:.3g} away from the set.")
        yours, least = np.sum((x - g) ** 2), np.sum((nearest - g) ** 2)
        require(
            yours <= least + 0.02,
            f"Your point has ‖x − g‖² = {yours:.4g}, but {nearest.round(2).tolist()} is in the set "
            f"and has {least:.4g}.",
        )
    return "Your points are in the set, and within 0.02 of the least squared distance."
