"""A heat network in the steady state of each step: the call and its result."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from wendewerk.components.demand import Demand
from wendewerk.core.errors import InputError, place
from wendewerk.core.files import PathLike
from wendewerk.core.netcdf import write_dataset
from wendewerk.core.quantities import Number
from wendewerk.core.units import readable, readable_unit
from wendewerk.data.readers.options import Options, parse_zone
from wendewerk.model.tables import Table, number
from wendewerk.physics.pipes import velocity
from wendewerk.studies.heat_network.columns import PIPES, PRESSURE
from wendewerk.studies.heat_network.conditions import Conditions, read_conditions
from wendewerk.studies.heat_network.display import Displayed, pipe_table
from wendewerk.studies.heat_network.graph import Graph, Tree, read_graph
from wendewerk.studies.heat_network.planning import GROUND_TEMPERATURE, HeatNetworkPlan
from wendewerk.studies.heat_network.state import VARIABLES, steady_state
from wendewerk.studies.heat_network.tables import Remarks, require


def heat_network(
    nodes: Any,
    pipes: Any = None,
    *,
    demand: Any = None,
    supply_temperature: Any = None,
    return_temperature: Any = None,
    temperature_drop: Any = None,
    min_supply_temperature: Any = None,
    ground_temperature: Any = None,
    consumer_pressure_drop: Any = 0,
    pump_efficiency: Any = 0.7,
    step: Any = None,
    zone: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> "HeatNetwork":
    """Temperatures, losses, pressures and pump power of a network with one producer and no loops.

    Each temperature, in °C, is a number, a list with one per step, or a Series.

    Args:
        nodes: A DataFrame or a file with `name`, `type` and optionally `demand`; or a HeatNetworkPlan, whose
            temperatures hold where none are given.
        pipes: A DataFrame or a file with `from`, `to`, `length`, `diameter` and `u_value`, and optionally `zeta`
            and `roughness`. Not needed if `nodes` is a workbook or GeoJSON that holds both.
        demand: MW in each step. A DataFrame, dict or file has a column for each consumer. A single series is the
            total, shared in proportion to the nodes' `demand`. Default: the nodes' `demand` itself.
        supply_temperature: At the producer.
        return_temperature: What each consumer cools its water to.
        temperature_drop: By how many K each consumer cools its water, in place of `return_temperature`.
        min_supply_temperature: Bypasses let through enough water to keep each consumer's supply this warm.
        ground_temperature: Around the pipes. Default: 10 °C.
        consumer_pressure_drop: What a consumer's substation needs, in Pa or as "0.5 bar".
        pump_efficiency: Of pump and motor. The default is an assumption.
        step: The length of a step, if no series is dated. Default: 1 h.
        zone: The zone of times that state none.
        decimal: The decimal mark of the files, where it is ambiguous.
        encoding: The text encoding of the files, where it is ambiguous.

    Raises:
        InputError: The input is faulty, or the network cannot be solved. The message says why.
    """
    options, remarks = Options(parse_zone(zone), decimal=decimal, encoding=encoding), Remarks()
    temperatures = {
        "supply_temperature": supply_temperature,
        "return_temperature": return_temperature,
        "temperature_drop": temperature_drop,
        "min_supply_temperature": min_supply_temperature,
        "ground_temperature": ground_temperature,
    }
    defaults = {"ground_temperature": GROUND_TEMPERATURE}
    if isinstance(nodes, HeatNetworkPlan):
        if pipes is not None:
            raise InputError("pipes: cannot be combined with a plan. Pass the plan's .nodes in its place.")
        tree, defaults = nodes._tree, dict(nodes._temperatures)
        if temperature_drop is not None:
            del defaults["return_temperature"]
    else:
        tree = Tree(_with_u_values(read_graph(nodes, pipes, "pipes", PIPES, options, remarks)))
    temperatures |= {key: value for key, value in defaults.items() if temperatures[key] is None}
    if temperatures["supply_temperature"] is None:
        raise InputError("supply_temperature: is required.")
    if (temperatures["return_temperature"] is None) == (temperature_drop is None):
        raise InputError("return_temperature: give either this or temperature_drop.")
    with place("pump_efficiency: "):
        efficiency = Number("1", high=1, positive=True).read(pump_efficiency)
    consumer_drop = PRESSURE.read("consumer_pressure_drop", consumer_pressure_drop)
    if 0 < consumer_drop < 100:
        raise InputError(f"consumer_pressure_drop: a bare number is in Pa. Did you mean '{consumer_drop:g} bar'?")
    conditions = read_conditions(tree.graph, demand, temperatures, step, options, remarks)
    return HeatNetwork(tree, conditions, steady_state(tree, conditions, efficiency, consumer_drop, remarks), remarks)


def _with_u_values(graph: Graph) -> Graph:
    """The graph with all U-values per m² of inner wall."""
    pipes = graph.links
    require(pipes, ["diameter", "u_value"])
    u_value = pipes["u_value"] / np.where(pipes["per_metre"], np.pi * pipes["diameter"], 1.0)
    return replace(graph, links=pipes.assign(u_value=u_value))


class HeatNetwork(Displayed):
    """The result of `heat_network`."""

    def __init__(self, tree: Tree, conditions: Conditions, dataset: xr.Dataset, remarks: Remarks) -> None:
        super().__init__(tree, remarks)
        self._index, self._hours = conditions.index, conditions.step_hours
        #: Everything, with units: by step, by node and step, and by pipe and step. Times are UTC.
        self.dataset = dataset.assign_attrs(notes="\n".join(self.notes), warnings="\n".join(self.warnings))

    @property
    def series(self) -> pd.DataFrame:
        """The whole network in each step, in MW, kg/s, Pa and °C. Temperatures are those at the producer."""
        names = [name for name, (kind, _, _) in VARIABLES.items() if kind is None]
        return pd.DataFrame({name: self.dataset[name].values for name in names}, self._index)

    @property
    def loss(self) -> pd.Series:
        """The heat lost to the ground, in MW."""
        return self.series["loss"]

    @property
    def pump_power(self) -> pd.Series:
        """The electricity for the pump, in MW."""
        return self.series["pump_power"]

    @property
    def summary(self) -> pd.Series:
        """Energies over all steps, and extremes."""
        series = self.series
        energy = series.sum() * self._hours
        figures = {
            "demand_mwh": energy["demand"],
            "loss_mwh": energy["loss"],
            "feed_in_mwh": energy["feed_in"],
            "loss_share": energy["loss"] / energy["feed_in"] if energy["feed_in"] else np.nan,
            "pump_energy_mwh": energy["pump_power"],
            "peak_feed_in_mw": series["feed_in"].max(),
            "peak_pump_power_mw": series["pump_power"].max(),
            "max_pressure_drop_pa": series["pressure_drop"].max(),
            "min_supply_temperature_degc": self.nodes["min_supply_temperature"].min(),
            "length_m": self._tree.graph.links["length"].sum(),
        }
        return pd.Series(figures, dtype=float)

    @property
    def nodes(self) -> pd.DataFrame:
        """The nodes, with the `heat` they take in MWh and the coldest supply in °C while they take any."""
        demand, supply = (self.dataset[name].values for name in ("node_demand", "node_supply_temperature"))
        coldest = supply.min(axis=1, where=demand > 0, initial=np.inf)
        return self._tree.graph.node_table().assign(
            heat=demand.sum(axis=1) * self._hours, min_supply_temperature=np.where(coldest < np.inf, coldest, np.nan)
        )

    @property
    def pipes(self) -> pd.DataFrame:
        """The pipes in the direction of the supply, with their `loss` in MWh and their peaks in kg/s, m/s and Pa."""
        table = self._tree.graph.links[["from", "to", "length", "diameter", "u_value", "zeta", "roughness"]]
        flow = self.dataset["pipe_mass_flow"].values.max(axis=1)
        return table.dropna(axis="columns", how="all").assign(
            loss=self.dataset["pipe_loss"].values.sum(axis=1) * self._hours,
            max_mass_flow=flow,
            max_velocity=velocity(flow, table["diameter"]),
            max_pressure_drop=self.dataset["pipe_pressure_drop"].values.max(axis=1),
        )

    def components(
        self, *, heat_bus: str = "heat", power_bus: str = "power", name: str = "network"
    ) -> dict[str, Demand]:
        """The network as components of a scenario, on these two buses.

        They are `network_demand`, `network_loss` and `network_pump`, with `name` for `network`.
        """
        series = self.series
        parts = {"demand": (heat_bus, "demand"), "loss": (heat_bus, "loss"), "pump": (power_bus, "pump_power")}
        return {
            f"{name}_{part}": Demand(bus=bus, power=series[key] if len(series) > 1 else float(series[key].iloc[0]))
            for part, (bus, key) in parts.items()
        }

    def to_netcdf(self, path: PathLike) -> None:
        """Save `dataset`; `xarray.open_dataset` reads it."""
        write_dataset(self.dataset, path)

    def _span(self) -> str:
        steps = len(self._index)
        start = f" from {self._index[0]:%Y-%m-%d}" if isinstance(self._index, pd.DatetimeIndex) else ""
        return f"{steps:,} step{'s' * (steps > 1)} of {self._hours:g} h{start}"

    def _bare_tables(self) -> list[Table]:
        summary, pipes = self.summary, self.pipes
        coldest, share = summary["min_supply_temperature_degc"], summary["loss_share"]
        rows = [
            ["Demand", readable(summary["demand_mwh"], "MWh")],
            ["Loss", readable(summary["loss_mwh"], "MWh")],
            ["Loss, share of the feed-in", "" if np.isnan(share) else f"{number(share, 0.01)} %"],
            ["Peak feed-in", readable(summary["peak_feed_in_mw"], "MW")],
            ["Pump energy", readable(summary["pump_energy_mwh"], "MWh")],
            ["Peak pump power", readable(summary["peak_pump_power_mw"], "MW")],
            ["Largest pressure drop", readable(summary["max_pressure_drop_pa"] / 1e5, "bar")],
            ["Coldest supply at a consumer", "" if np.isnan(coldest) else f"{coldest:.1f} °C"],
        ]
        unit, scale = readable_unit(pipes["loss"].max(), "MWh")
        columns = {
            "length": ("Length, m", 1.0),
            "diameter": ("Diameter, mm", 1e-3),
            "loss": (f"Loss, {unit}", scale),
            "max_velocity": ("Peak speed, m/s", 1.0),
            "max_pressure_drop": ("Peak drop, kPa", 1e3),
        }
        return [Table(f"Heat network, {self._span()}", ["Figure", "Value"], rows), pipe_table(pipes, columns)]
