"""Saving scenarios."""

import hashlib
import os
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from wendewerk.core.files import PathLike, write_text
from wendewerk.core.parameters import plain
from wendewerk.core.series import SeriesSource
from wendewerk.core.time import zone_name
from wendewerk.data.readers import read_table
from wendewerk.model.horizon import stated_horizon
from wendewerk.model.resolve import varying_values
from wendewerk.model.scenario import FORMAT, Scenario, require_scenario
from wendewerk.scenarios.reading import BUNDLED, is_workbook_path, with_paths
from wendewerk.scenarios.yaml_text import yaml_text

#: Longer lists go to a CSV file.
LONGEST_LIST = 200


def save(scenario: Scenario, path: PathLike) -> None:
    """Write a scenario as YAML or, if the path ends in .xlsx, as a workbook. `load` reads both back.

    A workbook holds the series that are in memory. With YAML they go to CSV files beside it. Those are named
    after their content, so saving again never changes what an earlier file refers to.
    """
    target = Path(path).expanduser().absolute()
    as_workbook = is_workbook_path(target)
    document = require_scenario(scenario).given()
    start = scenario.time.start
    if scenario.time.zone is None and start is not None and "/" in str(start.tz):
        # The text of a time keeps its offset, but not the zone whose clocks change.
        document["time"]["zone"] = zone_name(scenario.resolved().time.start)
    sources = scenario.data if isinstance(scenario.data, list) else [scenario.data]
    data_in_memory = not all(isinstance(source, str | os.PathLike) for source in sources)
    if data_in_memory:
        del document["data"]
    for name, component in scenario.components.items():
        values = document["components"][name] = component.given() if as_workbook else component.spelled_out()
        for keys, source, _ in varying_values(component):
            if not isinstance(source, SeriesSource):
                continue
            owner = values[keys[0]] if len(keys) > 1 else values
            entry = dict(owner[keys[-1]]) if isinstance(owner[keys[-1]], dict) else {}
            series = source.values
            if data_in_memory and series is None and source.file is None:
                data, column = scenario.loaded_data(), str(source.column)
                if column not in data.columns:
                    scenario.check()
                series = data.columns[column]
                entry |= {"unit": data.units[column]} if column in data.units else {}
                entry |= {"synthetic": True} if column in data.synthetic else {}
            elif source.file is not None and source.file.resolve().parent == BUNDLED.resolve():
                # A file of the package lies elsewhere in each installation, so its values are saved.
                series = read_table(source.file, zone=scenario.time.zone)[source.column]
                del entry["file"]
            if as_workbook and series is not source.values:
                del entry["column"]
                owner[keys[-1]] = entry | {"values": series}
            if as_workbook or series is None:
                continue
            if isinstance(series.index, pd.DatetimeIndex) or len(series) > LONGEST_LIST:
                entry.pop("values", None)
                if len(series) == 1 and series.index.freq is not None:
                    # One row cannot say how long its step is. An empty one ends it, outside the horizon.
                    series = series.reindex(series.index.union(series.index.shift(1)))
                    document["time"] = stated_horizon(scenario.resolved().time)
                owner[keys[-1]] = entry | _series_file(series, target)
    if as_workbook:
        from wendewerk.scenarios.workbook.writing import write_workbook

        document = with_paths(document, lambda file: _relative(file, target.parent))
        write_workbook(scenario, {"format": FORMAT, "name": scenario.name, **document}, target)
        return
    document = with_paths(plain(document), lambda file: _relative(file, target.parent))
    write_text(target, yaml_text({"format": FORMAT, "name": scenario.name, **document}))


def _series_file(series: pd.Series, scenario_file: Path) -> dict[str, Any]:
    entry: dict[str, Any] = {"column": "value", "decimal": "."}
    cells = ["" if np.isnan(value) else repr(value) for value in series.astype(float).tolist()]
    if isinstance(series.index, pd.DatetimeIndex):
        head, labels = "time", [moment.isoformat() for moment in series.index]
        entry |= {"zone": zone_name(series.index[0])} if series.index.tz else {}
    else:
        head, labels = "step", list(map(str, range(len(cells))))
    text = f"{head},value\n" + "".join(f"{label},{cell}\n" for label, cell in zip(labels, cells, strict=True))
    file = scenario_file.with_name(f"{scenario_file.stem}-{hashlib.sha256(text.encode()).hexdigest()[:10]}.csv")
    write_text(file, text)
    return {"file": file, **entry}


def _relative(file: PathLike, folder: Path) -> str:
    absolute = Path(file).expanduser().absolute()
    absolute = absolute.parent.resolve() / absolute.name
    try:
        return Path(os.path.relpath(absolute, folder.resolve())).as_posix()
    except ValueError:  # on another drive
        return absolute.as_posix()
