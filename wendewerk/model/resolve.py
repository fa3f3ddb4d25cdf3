"""From a scenario to a system: find every series, settle the horizon, and put arrays in their places."""

from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from wendewerk.components.base import Component
from wendewerk.components.system import Provenance, System
from wendewerk.core import limits
from wendewerk.core.confinement import require_allowed
from wendewerk.core.errors import InputError, place, suggest
from wendewerk.core.quantities import reader_of
from wendewerk.core.series import SeriesSource, Varying
from wendewerk.core.time import TimeAxis, stamp
from wendewerk.model.series import RawSeries, raw_series

if TYPE_CHECKING:
    from wendewerk.model.scenario import Scenario


def varying_values(component: Component) -> Iterator[tuple[tuple[str, ...], Any, Varying]]:
    """Each value that may vary in time: its keys, such as ("outputs", "heat"), itself and its annotation."""
    for key in type(component).model_fields:
        reader, value = reader_of(type(component), key), getattr(component, key)
        if isinstance(reader, Varying) and isinstance(value, dict):
            yield from (((key, bus), item, reader) for bus, item in value.items())
        elif isinstance(reader, Varying) and value is not None:
            yield (key,), value, reader


def resolve(scenario: "Scenario") -> System:
    """The scenario with its time axis and all its series, checked as a whole."""
    finder = _Finder(scenario)
    found: dict[str, RawSeries] = {}
    for name, component in scenario.components.items():
        for keys, value, reader in varying_values(component):
            if isinstance(value, SeriesSource):
                where = ".".join([name, *keys])
                with place(f"{where}: "):
                    found[where] = finder.find(value, reader)
    spans = {where: raw.span for where, raw in found.items() if raw.span and not raw.source.redate}
    time = scenario.time.axis(spans, {where: len(raw.values) for where, raw in found.items() if not raw.span})
    if time.steps * len(scenario.components) > limits.MAX_COMPONENT_STEPS:
        raise InputError(
            f"time: {time.steps:,} steps of {len(scenario.components):,} components are past the limit of "
            f"{limits.MAX_COMPONENT_STEPS:,} for their product."
        )
    components = {name: _with_arrays(name, item, found, time) for name, item in scenario.components.items()}
    notes = _merged(finder.notes + [(where, note) for where, raw in found.items() for note in raw.notes])
    if spans and scenario.time.end is None and scenario.time.steps is None:
        end = min(span.end for span in spans.values())
        notes += [f"time: the rest up to {stamp(end)} is less than a step and is left out."] * (end > time.end)
    system = System(
        time,
        scenario.buses,
        components,
        scenario.interest_rate,
        None if scenario.limits.co2 is None else scenario.limits.co2.over(time),
        scenario.co2_price,
        Provenance(
            ", ".join(dict.fromkeys(finder.sources)) or "the scenario's own values",
            finder.synthetic,
            tuple(dict.fromkeys(notes)),
            tuple(dict.fromkeys(filter(None, finder.credits))),
        ),
        scenario.regions,
    )
    for name, component in components.items():
        with place(f"{name}."):
            for flow in component.flows(system):
                if flow.bus not in system.buses:
                    raise InputError(f"flows: there is no bus '{flow.bus}'. {suggest(flow.bus, system.buses)}")
    for name, component in components.items():
        with place(f"{name}."):
            component.check_system(system)
    return system


def _merged(notes: list[tuple[str, str]]) -> list[str]:
    """One line for each note, after the names of all the series that it is about."""
    subjects: dict[str, dict[str, None]] = {}
    for subject, note in notes:
        subjects.setdefault(note, {})[subject] = None
    return [f"{', '.join(names)}: {note}" for note, names in subjects.items()]


def _with_arrays(name: str, component: Component, found: dict[str, RawSeries], time: TimeAxis) -> Component:
    arrays: dict[str, Any] = {}
    for keys, value, _ in varying_values(component):
        where = ".".join([name, *keys])
        with place(f"{where}: "):
            values = found[where].onto(time) if where in found else float(value)
        array = np.broadcast_to(values, time.steps)
        arrays[keys[0]] = {**arrays.get(keys[0], {}), keys[1]: array} if len(keys) > 1 else array
    return component.model_copy(update=arrays)


class _Finder:
    """Looks series up, and keeps track of where they came from."""

    def __init__(self, scenario: "Scenario") -> None:
        self.scenario = scenario
        self.sources: list[str] = []
        self.notes: list[tuple[str, str]] = []
        self.credits: list[str] = []
        self.synthetic = False

    def find(self, source: SeriesSource, reader: Varying) -> RawSeries:
        if source.values is not None:
            series, unit = source.values, None
            self.synthetic |= source.synthetic
        elif source.file is not None:
            series, unit = self._in_file(source.file, source)
        else:
            series, unit = self._in_data(str(source.column))
        return raw_series(series, unit, source, reader, self.scenario.time.zone)

    def _in_data(self, column: str) -> tuple[pd.Series, str | None]:
        data = self.scenario.loaded_data()
        if column not in data.columns:
            hint = ""
            if column.endswith("_capacity_factor"):
                hint = " Capacity factors need a file of installed capacities beside the generation."
            raise InputError(f"the data ({data.label}) has no column '{column}'. {suggest(column, data.columns)}{hint}")
        self.sources.append(data.label)
        self.synthetic |= column in data.synthetic
        self.notes += [(column, note) for note in data.notes.get(column, ())]
        self.credits += data.credits
        return data.columns[column], data.units.get(column)

    def _in_file(self, path: Path, source: SeriesSource) -> tuple[pd.Series, str | None]:
        options = {key: getattr(source, key) for key in ("decimal", "day_first", "encoding", "sheet")}
        require_allowed(path)
        path = path.expanduser().absolute()
        state = (path.stat().st_mtime_ns, path.stat().st_size) if path.is_file() else None
        table = _read_file(path, state, zone=source.zone or self.scenario.time.zone, **options)
        if source.column not in table.columns:
            raise InputError(f"{path} has no column '{source.column}'. {suggest(source.column, table.columns)}")
        self.sources.append(path.name)
        self.synthetic |= source.synthetic
        for note in table.attrs.get("notes", ()):
            about = next((name for name in table.columns if note.startswith(f"{name}: ")), None)
            if about is None:
                self.notes.append((path.name, note))
            elif about == source.column and not (source.unit and "`unit`" in note):
                self.notes.append((about, note.removeprefix(f"{about}: ")))
        self.credits.append(table.attrs.get("credit", ""))
        return table[source.column], table.attrs.get("units", {}).get(source.column)


@lru_cache(maxsize=16)
def _read_file(path: Path, state: object, **options: Any) -> pd.DataFrame:
    """A file's table. `state` makes a changed file be read again."""
    from wendewerk.data.readers import read_table

    return read_table(path, **options)
