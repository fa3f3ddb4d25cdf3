"""Which routes to build, as a mixed-integer program.

Each route gives two arcs, one for each direction. `built` is 0 or 1, and `capacity` is the MW that enter an arc.

    minimise  sum(cost built + cost_per_mw capacity)
    arriving = (1 - loss_per_mw) capacity - loss built
    sum(arriving into a node) = demand + sum(capacity out of it)
    capacity <= max_capacity built
    sum(built into a node) = 1 for a consumer, and at most 1 for a fork: so the network is a tree

The other rows cut off no tree. They raise the bound of the relaxation, which is what makes the search short.
"""

from collections import defaultdict
from typing import Any

import numpy as np
import pandas as pd

from wendewerk.core.errors import InfeasibleError, SolverError
from wendewerk.core.units import readable
from wendewerk.studies.heat_network.graph import Graph


def choose_routes(graph: Graph, terms: pd.DataFrame, gap: float, time_limit: float | None) -> tuple[list[str], float]:
    """The routes of the cheapest tree, and the cost in EUR/a below which there is none.

    `terms` has, for each whole route, `cost` in EUR/a, `loss` in MW, both again `_per_mw`, and `max_capacity`.
    """
    from wendewerk.model.lp.highs import Solver
    from wendewerk.model.lp.matrix import Compiled
    from wendewerk.model.lp.session import Deadline

    ends = graph.links[["from", "to"]]
    both = pd.concat([ends, ends.rename(columns={"from": "to", "to": "from"})])
    arcs = both[both["to"] != graph.producer].join(terms).rename(columns={"from": "tail", "to": "head"})
    demand = graph.nodes["demand"].fillna(0.0)
    # In shares of the whole demand, so that a street and a city are solved alike.
    unit = float(demand.sum())
    scaled = arcs.assign(
        loss=arcs["loss"] / unit, cost_per_mw=arcs["cost_per_mw"] * unit, max_capacity=arcs["max_capacity"] / unit
    )
    longest = len(demand) - 1  # no tree has more pipes
    most = (1 + terms["loss"].nlargest(longest).sum() / unit) / (1 - terms["loss_per_mw"].nlargest(longest)).prod()
    scaled["max_capacity"] = scaled["max_capacity"].clip(upper=most)
    model = _model(list(scaled.itertuples()), (demand / unit).to_dict(), graph.producer)
    compiled = Compiled(model)
    try:
        answer = Solver(compiled.program, 1.0, Deadline(time_limit), gap).solve()
    except SolverError as error:
        raise SolverError(str(error).replace("use longer steps", "offer fewer routes")) from None
    if answer.status != "optimal" or answer.least_cost is None:
        raise InfeasibleError(_bottleneck(graph, terms["max_capacity"]))
    return list(arcs.index[answer.values[compiled.where(model.built)] > 0.5]), answer.least_cost


def _model(arcs: list[Any], demand: dict[str, float], producer: str) -> Any:
    import pyomo.environ as pyo

    into, out_of, on_route = defaultdict(list), defaultdict(list), defaultdict(list)
    for at, arc in enumerate(arcs):
        into[arc.head].append(at)
        out_of[arc.tail].append(at)
        on_route[arc.Index].append(at)
    model = pyo.ConcreteModel()
    built = model.built = pyo.Var(range(len(arcs)), domain=pyo.Binary)
    capacity = model.capacity = pyo.Var(range(len(arcs)), domain=pyo.NonNegativeReals)
    arriving = [(1 - arc.loss_per_mw) * capacity[at] - arc.loss * built[at] for at, arc in enumerate(arcs)]
    model.cost = pyo.Objective(
        expr=sum(arc.cost * built[at] + arc.cost_per_mw * capacity[at] for at, arc in enumerate(arcs))
    )
    rows = model.rows = pyo.ConstraintList()
    for node in (node for node in demand if node != producer):
        rows.add(sum(arriving[at] for at in into[node]) == demand[node] + sum(capacity[at] for at in out_of[node]))
        fed = sum(built[at] for at in into[node])
        rows.add(fed == 1 if demand[node] else fed <= 1)
        if not demand[node]:
            rows.add(fed - sum(built[at] for at in out_of[node]) <= 0)
    for at, arc in enumerate(arcs):
        rows.add(capacity[at] <= arc.max_capacity * built[at])
        rows.add(arriving[at] >= demand[arc.head] * built[at])
        if arc.tail != producer:
            rows.add(built[at] <= sum(built[other] for other in into[arc.tail] if other not in on_route[arc.Index]))
    return model


def _bottleneck(graph: Graph, limit: pd.Series) -> str:
    """Why no tree serves all consumers: the narrowest cut, if it is too narrow even for a network with loops."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import breadth_first_order, maximum_flow

    demand, size = graph.nodes["demand"].fillna(0.0).to_numpy(), len(graph.nodes)
    first, second = (graph.nodes.index.get_indexer(graph.links[end]) for end in ("from", "to"))
    widths = np.concatenate([limit, limit, demand]).clip(max=2 * demand.sum()) * 1e7 / demand.sum()
    places = np.concatenate([first, second, np.arange(size)]), np.concatenate([second, first, np.full(size, size)])
    network = csr_array((np.ceil(widths).astype(np.int32), places), shape=(size + 1, size + 1))
    source = graph.nodes.index.get_loc(graph.producer)
    spare = (network - maximum_flow(network, source, size).flow) > 0
    near = np.isin(np.arange(size), breadth_first_order(spare, source, return_predecessors=False))
    cut = limit[near[first] != near[second]]
    if cut.sum() < demand[~near].sum():
        return (
            f"The consumers beyond {', '.join(map(repr, cut.index))} need {readable(demand[~near].sum(), 'MW')}, "
            f"but at most {readable(cut.sum(), 'MW')} can pass there. Raise max_capacity or the diameters."
        )
    return (
        "No network without loops carries the demand and the losses within the limits of the routes. Raise "
        "max_capacity or the diameters, or offer more routes."
    )
