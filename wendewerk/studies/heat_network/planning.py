"""The least-cost choice and sizing of pipes among candidate routes: the call and its result."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from wendewerk.core.errors import AuditError, InputError, place
from wendewerk.core.quantities import Number
from wendewerk.core.time import Array
from wendewerk.core.units import readable, readable_unit
from wendewerk.data.readers.options import Options
from wendewerk.model.lp.optimize import check_time_limit
from wendewerk.model.tables import Table
from wendewerk.physics import pipes as physics
from wendewerk.physics.finance import annuity_factor
from wendewerk.studies.heat_network.columns import DIAMETER, GRADIENT, ROUTES, TERMS
from wendewerk.studies.heat_network.conditions import GROUND, WATER, check_order
from wendewerk.studies.heat_network.display import Displayed, pipe_table
from wendewerk.studies.heat_network.graph import Graph, Tree, listing, read_graph
from wendewerk.studies.heat_network.layout import choose_routes
from wendewerk.studies.heat_network.tables import Remarks, require
from wendewerk.studies.values import listed

GROUND_TEMPERATURE = 10.0
#: A plan has no calendar. Its pipes are warm for this long each year.
HOURS_PER_YEAR = 8760
#: The nominal sizes DN, in mm, taken as inner diameters.
SIZES = (20, 25, 32, 40, 50, 65, 80, 100, 125, 150, 200, 250, 300, 350, 400, 450, 500, 600, 700, 800, 900, 1000, 1200)


def plan_heat_network(
    nodes: Any,
    routes: Any = None,
    *,
    supply_temperature: Any,
    return_temperature: Any,
    ground_temperature: Any = GROUND_TEMPERATURE,
    route_cost: Any = None,
    capacity_cost: Any = 0,
    route_loss: Any = 0,
    capacity_loss: Any = 0,
    max_capacity: Any = None,
    heat_cost: Any = None,
    interest_rate: Any = 0.05,
    lifetime: Any = 40,
    diameters: Any = None,
    max_pressure_gradient: Any = 100,
    mip_gap: Any = 0.001,
    time_limit: float | None = 120,
    decimal: str | None = None,
    encoding: str | None = None,
) -> "HeatNetworkPlan":
    """The tree of pipes that serves every consumer at the least yearly cost of investment and lost heat.

    A route holds a supply and a return pipe. The arguments from `route_cost` to `max_capacity` hold for the
    routes that have no value in the column of that name.

    Args:
        nodes: A DataFrame or a file with `name`, `type` and each consumer's `demand` at the peak, in MW.
        routes: A DataFrame or a file with `from`, `to` and `length`, or GeoJSON lines. Not needed if `nodes` is a
            workbook or GeoJSON that holds both. A route with a `diameter` can only have that one.
        supply_temperature: At the peak, in °C, like the next two.
        return_temperature: What the consumers cool the water to.
        ground_temperature: Around the pipes.
        route_cost: The investment in EUR/m, whatever the size.
        capacity_cost: The further investment in EUR/m for each MW of capacity.
        route_loss: The heat loss in W/m, whatever the size.
        capacity_loss: The further loss in W/m for each MW of capacity.
        max_capacity: The most that a route can carry, in MW.
        heat_cost: What lost heat costs, in EUR/MWh. Required if there are losses.
        interest_rate: For the annuity. The default is an assumption, as are those of the next three.
        lifetime: Of the pipes, in years.
        diameters: The inner diameters to choose from, in m. Default: 20 to 1200 mm in the nominal sizes.
        max_pressure_gradient: Each pipe gets the smallest diameter that loses no more than this, in Pa/m.
        mip_gap: The share by which the cost may lie above the least.
        time_limit: Seconds of solving. After them the best plan so far is given, with a warning.
        decimal: The decimal mark of the files, where it is ambiguous.
        encoding: The text encoding of the files, where it is ambiguous.

    Raises:
        InputError: The input is faulty, or a consumer cannot be reached.
        InfeasibleError: The routes cannot carry the demand.
    """
    check_time_limit(time_limit)
    temperatures = {
        "supply_temperature": _read("supply_temperature", WATER, supply_temperature),
        "return_temperature": _read("return_temperature", WATER, return_temperature),
        "ground_temperature": _read("ground_temperature", GROUND, ground_temperature),
    }
    check_order({key: np.array([value]) for key, value in temperatures.items()})
    supply, back, ground = temperatures.values()
    share = Number("1", high=1)
    wanted_gap = _read("mip_gap", share, mip_gap)
    annuity = annuity_factor(
        _read("interest_rate", share, interest_rate), _read("lifetime", Number("a", positive=True), lifetime)
    )
    sizing = _Sizing(diameters, GRADIENT.read("max_pressure_gradient", max_pressure_gradient), supply - back)
    remarks = Remarks()
    graph = read_graph(nodes, routes, "routes", ROUTES, Options(decimal=decimal, encoding=encoding), remarks)
    given = zip(TERMS, (route_cost, capacity_cost, route_loss, capacity_loss, max_capacity), strict=True)
    candidates = _with_terms(graph, dict(given))
    graph = _reachable(candidates, remarks)
    links = graph.links
    if heat_cost is None and (links[["route_loss", "capacity_loss"]] > 0).any(axis=None):
        raise InputError("heat_cost: is required, as the routes lose heat. Give 0 if that costs nothing.")
    price = HOURS_PER_YEAR * _read("heat_cost", Number("EUR/MWh"), 0 if heat_cost is None else heat_cost)

    terms = pd.DataFrame({"max_capacity": np.fmin(links["max_capacity"], sizing.limits(links))})
    for ending, cost, loss in (("", "route_cost", "route_loss"), ("_per_mw", "capacity_cost", "capacity_loss")):
        terms[f"loss{ending}"] = links[loss] * links["length"] / 1e6
        terms[f"cost{ending}"] = annuity * links[cost] * links["length"] + price * terms[f"loss{ending}"]
    for where in links["place"][terms["loss_per_mw"] >= 1]:
        raise InputError(f"{where}: with this capacity_loss, the route loses all that it carries.")
    chosen, least = choose_routes(graph, terms, wanted_gap, time_limit)

    tree = _tree(replace(graph, links=links.loc[chosen]))
    pipes = _with_capacities(tree, terms)
    pipes["diameter"] = sizing.diameters(pipes)
    wall = physics.conductance(1.0, pipes["diameter"], pipes["length"])
    pipes["u_value"] = pipes["loss"] * 1e6 / (wall * (supply + back - 2 * ground))
    tree.graph = replace(tree.graph, links=pipes)
    costs = annuity * pipes["investment"].sum(), price * pipes["loss"].sum()
    gap = max(1 - least / sum(costs), 0.0) if sum(costs) else 0.0
    if gap > wanted_gap + 1e-6:
        remarks.warnings.append(
            f"Time ran out at a gap of {100 * gap:.2g} %, above the mip_gap of {100 * wanted_gap:g} %."
        )
    if not pipes["loss"].any():
        remarks.notes.append("No route_loss or capacity_loss is given, so the pipes lose no heat.")
    return HeatNetworkPlan(tree, candidates, temperatures, costs, gap, remarks)


def _read(key: str, number: Number, value: object) -> float:
    with place(f"{key}: "):
        return float(number.read(value))


def _with_terms(graph: Graph, given: Mapping[str, Any]) -> Graph:
    links = graph.links.fillna({key: TERMS[key].read(key, value) for key, value in given.items() if value is not None})
    needed = [key for key in TERMS if key != "max_capacity"]
    require(links, needed, dict.fromkeys(needed, "Add it, or pass the argument of that name."))
    consumers = graph.nodes.loc[graph.consumers]
    for name, where in consumers["place"][~(consumers["demand"] > 0)].items():
        raise InputError(f"{where}: '{name}' needs a demand above 0. Make it a fork if it need not be served.")
    return replace(graph, links=links)


def _reachable(graph: Graph, remarks: Remarks) -> Graph:
    """The part that the producer reaches, which must hold all consumers."""
    reached = graph.reached()
    if cut_off := [name for name in graph.consumers if name not in reached]:
        raise InputError(f"routes: none lead from '{graph.producer}' to {listing(cut_off)}.")
    usable = graph.links["from"].isin(reached)
    if not usable.all():
        remarks.notes.append(f"Routes with no way to the producer: {listing(list(graph.links.index[~usable]))}.")
    return replace(graph, nodes=graph.nodes.loc[list(reached)], links=graph.links[usable])


def _tree(graph: Graph) -> Tree:
    """The chosen routes that lead to a consumer. Those that cost nothing may have been chosen for no reason."""
    before, needed = graph.reached(), {graph.producer: ""}
    for node in graph.consumers:
        if node not in before:
            raise AuditError(f"The plan does not reach '{node}', whose demand is too small beside the others.")
        while node not in needed:
            needed[node], node = before[node][1], before[node][0]
    nodes, links = graph.nodes.index.isin(needed), graph.links.index.isin(needed.values())
    return Tree(replace(graph, nodes=graph.nodes[nodes], links=graph.links[links]))


def _with_capacities(tree: Tree, terms: pd.DataFrame) -> pd.DataFrame:
    """What each pipe carries, loses and costs, worked out from the consumers up and not taken from the solver."""
    pipes = tree.graph.links.copy()
    fixed, per_mw, limit = terms.loc[pipes.index, ["loss", "loss_per_mw", "max_capacity"]].to_numpy().T
    needed, capacity = tree.graph.nodes["demand"].fillna(0.0).to_numpy(copy=True), np.zeros(len(pipes))
    for pipe, parent in reversed(list(enumerate(tree.parents))):
        capacity[pipe] = (needed[pipe + 1] + fixed[pipe]) / (1 - per_mw[pipe])
        needed[parent] += capacity[pipe]
    for name in pipes.index[capacity > limit * (1 + 1e-5)]:
        raise AuditError(f"The plan loads '{name}' beyond what it can carry.")
    investment = pipes["length"] * (pipes["route_cost"] + pipes["capacity_cost"] * capacity)
    return pipes.assign(capacity=capacity, loss=fixed + per_mw * capacity, investment=investment)


class _Sizing:
    """What each diameter carries at the highest pressure gradient and a temperature drop of `drop`."""

    def __init__(self, diameters: Any, gradient: float, drop: float) -> None:
        sizes = [size / 1000 for size in SIZES] if diameters is None else listed(diameters)
        if not sizes:
            raise InputError("diameters: is empty.")
        self.sizes = np.unique([DIAMETER.read("diameters", size) for size in sizes])
        self.gradient, self.drop = gradient, drop

    def carried(self, diameters: Array, roughness: float) -> Array:
        """In MW, by bisection on the logarithm of the mass flow."""
        low, high = np.full(len(diameters), 1e-9), np.full(len(diameters), 1e7)
        for _ in range(45):
            middle = np.sqrt(low * high)
            lost = physics.friction_pressure_drop(middle, diameters, 1.0, None if roughness < 0 else roughness)
            low, high = np.where(lost <= self.gradient, (middle, high), (low, middle))
        return np.asarray(low * physics.HEAT_CAPACITY * self.drop / 1e6)

    def limits(self, routes: pd.DataFrame) -> pd.Series:
        """What each route carries in its own diameter, or else in the largest."""
        limits = routes["diameter"].fillna(self.sizes[-1])
        for roughness, group in limits.copy().groupby(routes["roughness"].fillna(-1)):
            limits[group.index] = self.carried(group.to_numpy(), roughness)
        return limits

    def diameters(self, pipes: pd.DataFrame) -> pd.Series:
        """Each pipe's own diameter, or else the smallest that carries its capacity."""
        smallest = pipes["capacity"].copy()
        for roughness, group in pipes["capacity"].groupby(pipes["roughness"].fillna(-1)):
            smallest[group.index] = self.sizes[np.searchsorted(self.carried(self.sizes, roughness)[:-1], group)]
        return pipes["diameter"].fillna(smallest)


class HeatNetworkPlan(Displayed):
    """The result of `plan_heat_network`, which `heat_network` takes in place of nodes and pipes."""

    def __init__(
        self,
        tree: Tree,
        candidates: Graph,
        temperatures: Mapping[str, float],
        costs: tuple[float, float],
        gap: float,
        remarks: Remarks,
    ) -> None:
        super().__init__(tree, remarks)
        self._candidates, self._temperatures, self._costs, self._gap = candidates, temperatures, costs, gap

    @property
    def nodes(self) -> pd.DataFrame:
        """The nodes that the pipes reach."""
        return self._tree.graph.node_table()

    @property
    def pipes(self) -> pd.DataFrame:
        """The pipes in the direction of the supply, with `capacity` and `loss` in MW and `investment` in EUR."""
        columns = ["from", "to", "length", "diameter", "u_value", "zeta", "roughness", "capacity", "loss", "investment"]
        return self._tree.graph.links[columns].dropna(axis="columns", how="all")

    @property
    def summary(self) -> pd.Series:
        """The yearly cost and its parts, the size of the network, and `mip_gap`: how far off the least it may be."""
        pipes, demand = self.pipes, self.nodes["demand"].sum()
        figures = {
            "total_cost_eur_per_a": sum(self._costs),
            "annuity_eur_per_a": self._costs[0],
            "loss_cost_eur_per_a": self._costs[1],
            "investment_eur": pipes["investment"].sum(),
            "length_m": pipes["length"].sum(),
            "peak_feed_in_mw": demand + pipes["loss"].sum(),
            "loss_mwh_per_a": pipes["loss"].sum() * HOURS_PER_YEAR,
            "mip_gap": self._gap,
        }
        return pd.Series(figures, dtype=float)

    def _bare_tables(self) -> list[Table]:
        summary, pipes = self.summary, self.pipes
        rows = [
            ["Total cost", readable(summary["total_cost_eur_per_a"], "EUR") + "/a"],
            ["  annuity", readable(summary["annuity_eur_per_a"], "EUR") + "/a"],
            ["  lost heat", readable(summary["loss_cost_eur_per_a"], "EUR") + "/a"],
            ["Investment", readable(summary["investment_eur"], "EUR")],
            ["Length", readable(summary["length_m"], "m")],
            ["Peak feed-in", readable(summary["peak_feed_in_mw"], "MW")],
            ["Loss", readable(summary["loss_mwh_per_a"], "MWh") + "/a"],
            ["Above the least cost by at most", f"{100 * self._gap:.2f} %"],
        ]
        unit, scale = readable_unit(pipes["capacity"].median(), "MW")
        columns = {
            "length": ("Length, m", 1.0),
            "capacity": (f"Capacity, {unit}", scale),
            "diameter": ("Diameter, mm", 1e-3),
            "loss": ("Loss, kW", 1e-3),
            "investment": ("Investment, EUR", 1.0),
        }
        title = f"Heat network plan, {len(pipes):,} of {len(self._candidates.links):,} routes"
        return [Table(title, ["Figure", "Value"], rows), pipe_table(pipes, columns)]
