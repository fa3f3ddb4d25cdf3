"""What a click shows on a node that sums namesakes over the regions or the years of building."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
import xarray as xr

from wendewerk.core.units import readable
from wendewerk.model.figures import unit_of
from wendewerk.model.measures import bus_measure
from wendewerk.model.namesakes import common_names, members, regions_of
from wendewerk.model.regional import has_regions
from wendewerk.model.result import Result
from wendewerk.model.tables import Table
from wendewerk.output.colours import colours_of
from wendewerk.output.ledger import TRANSPORT_LOSSES, ledger
from wendewerk.output.report.page import Block, Buttons, Chart
from wendewerk.output.report.panels import dispatch_chart, label_of
from wendewerk.output.report.store import Store
from wendewerk.output.style import MANY_COLOURS


class PanelSubject(NamedTuple):
    """What a panel shows, and a button for it: its `label`, if any, while `region` is chosen."""

    kind: str
    members: tuple[str, ...]
    title: str
    label: str
    region: str


def panel_subjects(dataset: xr.Dataset) -> Iterator[PanelSubject]:
    """Namesakes together, in all regions and then in each, and at last every bus and component alone."""
    regions = dataset["region"].values.tolist() if has_regions(dataset) else []
    for kind in ("bus", "component"):
        homes = regions_of(dataset, kind)
        for region in [None, *regions]:
            for label, names in members(common_names(dataset, kind, region)).items():
                if region in (None, homes[names[0]]):
                    title = f"{label}, {region or 'all regions' if regions else 'old and new'}"
                    yield PanelSubject(kind, tuple(names), title if names[1:] else names[0], label, region or "")
        yield from (PanelSubject(kind, (name,), name, "", "") for name in homes)
    for part in ledger(dataset).parts:
        if part.name == TRANSPORT_LOSSES:
            yield PanelSubject("component", tuple(part.members), part.name, "", "")


class Sums:
    """The panels' blocks for one result. `panels` has the key of the panel of each kind and name."""

    def __init__(self, result: Result, store: Store, panels: Mapping[tuple[str, ...], str]) -> None:
        self._result, self._data, self._store, self._panels = result, result.dataset, store, panels
        self._table, self._bus_names = result.components, common_names(result.dataset, "bus")
        self._colours = colours_of(result.dataset)

    def components(self, names: Sequence[str]) -> list[Block]:
        """Their flows, stacked for each kind of bus, and their figures side by side."""
        owners, joined = (self._data[key].values for key in ("connection_component", "connection_bus"))
        by_bus: dict[str, list[int]] = {}
        for row in np.flatnonzero(np.isin(owners, names)).tolist():
            by_bus.setdefault(self._bus_names[joined[row]], []).append(row)
        colours, charts, flow = _colours(names), [], self._data["flow"].values
        for bus, rows in by_bus.items():
            series: dict[str, np.ndarray] = {}
            for row in rows:  # a link has two, whose sum is its loss
                series[owners[row]] = series.get(owners[row], 0.0) + flow[row]
            lines = [self._line(name, colours[name], values) for name, values in series.items() if values.any()]
            unit = bus_measure(self._data, joined[rows[0]]).rate
            charts.append(Chart(f"Into {bus} (below 0: drawn)", unit, lines, "stack"))
        frame = self._table.loc[list(names)].drop(columns=["type", "category"])
        frame = frame.loc[:, (frame.fillna(0) != 0).any()]
        body = [
            [name, *("" if pd.isna(value) else readable(value, unit_of(str(key))) for key, value in row.items())]
            for name, row in [*frame.iterrows(), ("Together", frame.sum(skipna=False))]
        ]
        table = Table("Over the horizon", ["Component", *map(label_of, frame.columns)], body)
        return [self._buttons("component", names), *(chart for chart in charts if chart.lines), table]

    def buses(self, names: Sequence[str]) -> list[Block]:
        """Their dispatch together, and the price on each."""
        blocks: list[Block] = [dispatch_chart(self._result, names, self._colours, self._store)]
        if "price" in self._data:
            prices = [self._line(n, colour, self._result.price(n).to_numpy()) for n, colour in _colours(names).items()]
            blocks.append(Chart("Price", bus_measure(self._data, names[0]).price, prices))
        return [self._buttons("bus", names), *blocks]

    def _line(self, label: str, colour: str, values: np.ndarray) -> dict[str, object]:
        return {"label": str(label), "colour": colour, "series": self._store.add(values)}

    def _buttons(self, kind: str, names: Sequence[str]) -> Buttons:
        return Buttons("The sum of", {self._panels[kind, name]: name for name in names})


def _colours(names: Sequence[str]) -> dict[str, str]:
    """Namesakes share a colour everywhere else, but here they are to be told apart."""
    return {name: MANY_COLOURS[count % len(MANY_COLOURS)] for count, name in enumerate(names)}
