"""What a click on a component or on a bus shows. It goes by a component's category, never its type."""

import json
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from wendewerk.components.base import TYPES
from wendewerk.core.measures import ENERGY, VOLUME
from wendewerk.core.quantities import reader_of
from wendewerk.core.time import Array
from wendewerk.core.units import readable
from wendewerk.model.figures import passes_energy_on, unit_of
from wendewerk.model.measures import ambient_label, bus_measure, component_measure
from wendewerk.model.result import Result
from wendewerk.model.tables import Table, number
from wendewerk.output.colours import SHED, colours_of
from wendewerk.output.losses import defers, loss_series
from wendewerk.output.report.page import Block, Chart, Group
from wendewerk.output.report.store import Store
from wendewerk.output.style import BLUE, GREY, PALETTE, VERMILION
from wendewerk.output.summing import summed_flows

#: The labels of the columns of `Result.components` that their names do not give.
_LABELS = {"fed_mwh": "Energy fed", "drawn_mwh": "Energy drawn", "ambient_mwh": "Ambient heat"}
_LABELS |= {"shed_mwh": "Demand shed"}
_LABELS |= {"fed_m3": "Water fed", "drawn_m3": "Water drawn", "losses_m3": "Water lost"}
#: What a flow and its sum are called.
_SUBJECTS = {ENERGY: ("Power", "Energy"), VOLUME: ("Flow of water", "Water")}
#: Below this share of its flows, a component's loss is taken for rounding.
_NOISE = 1e-6
#: Below this share of the largest flow of all, power is taken for rounding.
_DUST = 1e-12


def label_of(figure: str) -> str:
    """The name of a figure in words, without the unit that it ends in."""
    ending = "_" + unit_of(figure).lower().replace("/", "_per_")
    return _LABELS.get(figure) or figure.removesuffix(ending).replace("_", " ").capitalize().replace("Co2", "CO2")


def without_dust(result: Result) -> Result:
    """The result with 0 for what rounding has left in its flows, which would otherwise be shown as 0.002 Wh."""
    data, least = result.dataset, _DUST * np.abs(result.dataset["flow"].values).max(initial=0.0)
    return Result(data.assign({key: data[key].where(~(abs(data[key]) < least), 0.0) for key in ("flow", "schedule")}))


def flat(values: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    """Nested settings as paths with their values in words."""
    for key, value in values.items():
        if isinstance(value, dict) and isinstance(value.get("input"), str) and "type" not in value:
            yield prefix + key, "a series"
        elif isinstance(value, dict):
            yield from flat(value, f"{prefix}{key}.")
        elif isinstance(value, float):
            yield prefix + key, f"{value:.10g}"
        else:
            yield prefix + key, value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)


def dispatch_chart(result: Result, buses: Sequence[str], colours: Mapping[str, str], store: Store) -> Chart:
    """What only feeds or only draws lies next to the axis, and what does both beyond it."""
    flows, colours = summed_flows(result, buses, colours)
    order = sorted(flows.loc[:, flows.any()], key=lambda name: bool(flows[name].min() < 0 < flows[name].max()))
    lines = [{"label": str(n), "colour": colours[n], "series": store.add(flows[n].to_numpy())} for n in order]
    return Chart("Dispatch (above 0: fed, below: drawn)", bus_measure(result.dataset, buses[0]).rate, lines, "stack")


class Details:
    """The panels' blocks for one result."""

    def __init__(self, result: Result, store: Store) -> None:
        self.result, self._data, self._store = result, result.dataset, store
        self.colours = colours_of(result.dataset)
        self._table, self._costs = result.components, result.costs
        self._shadow_prices = result.shadow_prices
        self._settings = json.loads(self._data.attrs["scenario"])["components"]
        self._hours = float(self._data.attrs["step_hours"])
        self._passes_on = passes_energy_on(self._data)
        self._measures = {bus: bus_measure(self._data, bus) for bus in self._data["bus"].values.tolist()}

    def component(self, name: str) -> list[Block]:
        """Its figures, charts and parameters."""
        flows = self._rows("flow", "connection_component", name, "connection_bus")
        measure, colour, charts, sums = component_measure(self._data, name), self.colours[name], [], []
        for kind, (rate, amount) in _SUBJECTS.items():
            series = {f"into {bus}": values for bus, values in flows.items() if self._measures[bus] == kind}
            charts.append(self._chart(f"{rate} (negative: drawn)", kind.rate, series, colour))
            sums.append(self._chart(f"{amount}, cumulated", kind.amount, series, colour, "cumulated"))
        # Losses are those of a tank's water or of a converter's energy; the two are never set against each other.
        loses = self._passes_on[name] or (measure == VOLUME and self._table.loc[name, "category"] == "storage")
        if name in self._data["storage"].values:
            level, start = self.result.level(name).to_numpy(), float(self._data["start_level"].sel(storage=name))
            start = start if np.isfinite(start) else float(level[0])
            line = {"label": "level", "colour": BLUE, "series": self._store.add(level, level=True), "start": start}
            charts.append(Chart("Level", measure.amount, [line], "level"))
        charts += sums
        if loses:
            missing = loss_series(self._data, name)
            noise = _NOISE * max((np.abs(values).max() for values in flows.values()), default=0.0)
            missing[np.abs(missing) <= noise] = 0.0
            title = "Losses" + " (negative: taken from the surroundings)" * bool(missing.min() < 0)
            charts.append(self._chart(title, measure.rate, {"losses": missing} if missing.any() else {}, VERMILION))
        own = self._rows("schedule", "variable_component", name, "variable_name")
        if (curtailed := own.pop("curtailment", None)) is not None and curtailed.any():
            charts.append(self._chart("Curtailment", measure.rate, {"curtailment": curtailed}, GREY))
        if defers(self._data, name) and "shed" in own and (shed := own.pop("shed")).any():
            charts.append(self._chart("Demand shed", measure.rate, {"shed": shed}, SHED))
        # Most variables only repeat a flow, or its part of one sign.
        shown = [np.maximum(sign * values, 0) for values in flows.values() for sign in (1, -1)]
        further = [
            self._chart(f"Variable {key}, in {measure.rate} or as the component defines it", "", {key: values}, BLUE)
            for key, values in own.items()
            if values.any() and not any(np.allclose(values, other, atol=_NOISE * other.max()) for other in shown)
        ]
        folded = [Group(further, folded="Further series")] if further else []
        return [*(chart for chart in charts if chart.lines), *folded, self._figures(name), self._parameters(name)]

    def bus(self, bus: str) -> list[Block]:
        """Its stacked dispatch, price and balance."""
        flows = {n: v for n, v in self._rows("flow", "connection_bus", bus, "connection_component").items() if v.any()}
        measure = self._measures[bus]
        blocks: list[Block] = [dispatch_chart(self.result, [bus], self.colours, self._store)]
        if "price" in self._data:
            blocks.append(self._chart("Price", measure.price, {"price": self.result.price(bus).to_numpy()}, BLUE))
        rows = [
            [name, *(readable(np.maximum(sign * values, 0).sum() * self._hours, measure.amount) for sign in (1, -1))]
            for name, values in flows.items()
        ]
        return [*blocks, Table("Over the horizon", ["Component", "Fed", "Drawn"], rows)]

    def _rows(self, variable: str, owner: str, name: str, label: str) -> dict[str, Array]:
        values, labels = self._data[variable].values, self._data[label].values
        return {str(labels[row]): values[row] for row in np.flatnonzero(self._data[owner].values == name)}

    def _chart(self, title: str, unit: str, series: Mapping[str, Array], colour: str, style: str = "lines") -> Chart:
        colours = [colour] if len(series) == 1 else PALETTE
        lines = [
            {"label": label, "colour": colours[count % len(colours)], "series": self._store.add(values)}
            for count, (label, values) in enumerate(series.items())
        ]
        return Chart(title, unit, lines, style)

    def _figures(self, name: str) -> Table:
        figures = self._table.loc[name].drop(["type", "category"]).to_dict()
        figures["cost_eur"] = figures.pop("cost_eur")  # last, as its parts follow
        costs = {kind: cost for kind, cost in self._costs.loc[name].items() if cost}
        rows = [
            [
                ambient_label(self._data, [name]) if key == "ambient_mwh" else label_of(key),
                readable(value, unit_of(key)),
            ]
            for key, value in figures.items()
            if pd.notna(value) and (value or key in ("capacity_mw", "capacity_m3_per_h", "cost_eur"))
        ]
        rows += [[f"  {label_of(kind)}", readable(cost, "EUR")] for kind, cost in costs.items()]
        if "component_figure" in self._data:
            further = self._data["component_figure"].sel(component=name).to_series().dropna()
            rows += [[label_of(key), readable(value, unit_of(key))] for key, value in further.items()]
        if name in self._shadow_prices.index:
            price, unit = self._shadow_prices.loc[name]
            rows.append(["Shadow price", f"{number(price)} {unit}"])
        return Table("Over the horizon", ["Figure", "Value"], rows)

    def _parameters(self, name: str) -> Table:
        settings = self._settings[name]
        owner, rows = TYPES.get(settings.get("type")), []
        for path, text in flat(settings):
            key = path.partition(".")[0]
            field = owner.model_fields.get(key) if owner else None
            reader = reader_of(owner, key) if owner and field else None
            unit = reader.label if reader and _is_number(text) and reader.label not in ("1", "share") else ""
            meaning = field.description or "" if field else ""
            # A label that offers a choice of units does not say which of them a bare number has.
            rows.append([path, text if " " in unit else f"{text} {unit}".strip(), meaning])
        return Table("Parameters", ["Key", "Value", "Meaning"], rows, text_columns=3)


def _is_number(text: str) -> bool:
    try:
        float(text)
    except ValueError:
        return False
    return True
