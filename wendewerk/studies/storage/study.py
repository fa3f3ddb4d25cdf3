"""The storage study: the size that evens out the remaining load, and what smaller ones achieve."""

import json
import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from wendewerk.core.errors import InputError, ResultWarning, place
from wendewerk.data.sources import Source, load_data
from wendewerk.model.tables import Table
from wendewerk.studies.report import Report, figure_table, ratio, variables
from wendewerk.studies.storage.cases import Cases
from wendewerk.studies.storage.options import EFFICIENCY, MOST_LEVELS, Size, read_sizes, read_targets
from wendewerk.studies.storage.sizing import follow_load, level_changes, needed_size, run_twice

SUMMARY = {
    "load_mwh": ("MWh", "Load"),
    "renewables_mwh": ("MWh", "Renewable generation"),
    "surplus_mwh": ("MWh", "Surplus"),
    "deficit_mwh": ("MWh", "Deficit"),
    "direct_renewable_share": ("1", "Renewable share without storage"),
    "peak_remaining_load_mw": ("MW", "Highest remaining load"),
    "needed_size_mwh": ("MWh", "Storage needed"),
    "lossless_size_mwh": ("MWh", "Storage needed if it had no losses"),
}
STORAGES = {
    "size_mwh": ("MWh", "Size"),
    "cycles": ("1", "Full cycles"),
    "stored_mwh": ("MWh", "Stored"),
    "delivered_mwh": ("MWh", "Delivered"),
    "curtailed_mwh": ("MWh", "Curtailed"),
    "backup_mwh": ("MWh", "Backup"),
    "renewable_share": ("1", "Renewable share"),
    "peak_backup_mw": ("MW", "Peak backup"),
}
BIOMASS = {
    "gas_store_mwh": ("MWh", "Gas store, as electricity"),
    "plant_size_mw": ("MW", "Biomass plants"),
    "plant_size_to_installed": ("1", "Biomass plants, times those installed"),
    "power_storage_mwh": ("MWh", "Power storage needed"),
    "flexible_renewable_share": ("1", "Renewable share with both"),
}
_SERIES = {
    "remaining_load": ("MW", "Remaining load"),
    "biomass_output": ("MW", "Output of biomass that follows the load, year two"),
    "gas_level": ("MWh", "Level of the gas store at the end of the step, year two"),
}
_LEVEL = {"level": ("MWh", "Level at the end of the step")}


def storage_study(
    data: Source = "synthetic",
    *,
    charge_efficiency: float | str = 0.9,
    discharge_efficiency: float | str = 0.88,
    targets: Mapping[Any, Mapping[str, object] | None] | None = None,
    sizes: object = None,
) -> "StorageStudy":
    """Size a storage for the data as it is (the case "data"), and scaled to Germany's targets for 2030 and 2035.

    `data` needs the column `load` and any renewables, without gaps. The default efficiencies are about those of
    Germany's pumped storage. `targets` changes or adds cases, as in `{"2030": {"solar": "250 GW"}}`, with the keys
    `wind_onshore`, `wind_offshore`, `solar` and `demand` (a year's); None removes a case or a key. `sizes` lists
    the other storages to try, as shares of the size needed ("20 %") or as energies ("500 GWh").
    """
    with place("charge_efficiency: "):
        charge = float(EFFICIENCY.read(charge_efficiency))
    with place("discharge_efficiency: "):
        discharge = float(EFFICIENCY.read(discharge_efficiency))
    tried, (wanted, asked_for) = read_sizes(sizes), read_targets(targets)
    cases = Cases(load_data(data))
    if (count := (len(wanted) + 1) * len(tried) * 2 * cases.time.steps) > MOST_LEVELS:
        raise InputError(f"sizes: {count:,} levels are past the limit of {MOST_LEVELS:,}. Try fewer sizes or cases.")
    for name, target in wanted.items():
        cases.add(name, target, asked_for=name in asked_for)
    study = StorageStudy(cases, tried, charge, discharge)
    study.dataset.attrs["targets"] = json.dumps({name: wanted[name] for name in wanted if name in cases.load})
    for warning in study.warnings:
        warnings.warn(warning, ResultWarning, stacklevel=2)
    return study


class StorageStudy(Report):
    """The storages of all cases. It is made by `storage_study`."""

    def __init__(self, cases: Cases, sizes: list[Size], charge: float, discharge: float) -> None:
        self._charge, self._discharge, self._hours = charge, discharge, cases.time.step_hours
        results = [self._size(cases, name, sizes) | self._flexible_biomass(cases, name) for name in cases.load]
        values = {key: [result[key] for result in results] for key in results[0]}
        dataset = xr.Dataset(
            variables(SUMMARY | BIOMASS, ("case",), values)
            | variables(STORAGES, ("case", "size", "year"), values)
            | variables(_SERIES, ("case", "time"), values)
            | variables(_LEVEL, ("case", "size", "year", "time"), values),
            coords={"case": list(cases.load), "size": [size.label for size in sizes], "year": [1, 2]},
            attrs={"charge_efficiency": charge, "discharge_efficiency": discharge},
        )
        notes = [
            "The storage needed takes every surplus, or meets every deficit where the surpluses suffice for that.",
            *cases.all_notes(),
        ]
        if cases.column("biomass") is None:
            notes.append("The data does not have biomass for every step, so biomass that follows load is left out.")
        elif cases.column("biomass_capacity") is None:
            notes.append("The data does not have biomass_capacity, so the plants are not compared with it.")
        super().__init__("storage", dataset, cases.time, cases.data, cases.found, notes, cases.doubts)

    @property
    def summary(self) -> pd.DataFrame:
        """A row per case, with the size that it needs."""
        return self._frame(SUMMARY)

    @property
    def storages(self) -> pd.DataFrame:
        """A row per case, size and year. Year one starts empty; year two starts where that ends."""
        return self._frame(STORAGES)

    @property
    def biomass(self) -> pd.DataFrame:
        """A row per case: what it needs if biomass follows the load."""
        return self._frame(BIOMASS)

    def _run(self, remaining: Any, load: float, size: float) -> dict[str, Any]:
        """The figures of one storage in both years, for a remaining load in MWh per step."""
        changes = level_changes(remaining, self._charge, self._discharge)
        levels, refused = run_twice(changes, size)
        moved, backup = changes - refused, np.maximum(-refused, 0) * self._discharge
        stored, drawn = np.maximum(moved, 0).sum(axis=1), np.maximum(-moved, 0).sum(axis=1)
        return {
            "size_mwh": [size, size],
            "cycles": (stored + drawn) / 2 * ratio(1, size),
            "stored_mwh": stored,
            "delivered_mwh": drawn * self._discharge,
            "curtailed_mwh": np.maximum(refused, 0).sum(axis=1) / self._charge,
            "backup_mwh": backup.sum(axis=1),
            "renewable_share": 1 - backup.sum(axis=1) / load,
            # Once the storage has run empty within a step, the backup carries all of that step's remaining load.
            "peak_backup_mw": np.where(backup > 0, remaining, 0).max(axis=1) / self._hours,
            "level": levels,
        }

    def _size(self, cases: Cases, name: str, sizes: list[Size]) -> dict[str, Any]:
        power = cases.load[name] - cases.renewables[name]
        remaining, load = power * self._hours, cases.load[name].sum() * self._hours
        needed = needed_size(level_changes(remaining, self._charge, self._discharge))
        runs = [self._run(remaining, load, size.value * (needed if size.relative else 1)) for size in sizes]
        deficit = np.maximum(remaining, 0).sum()
        return {key: [run[key] for run in runs] for key in runs[0]} | {
            "load_mwh": load,
            "renewables_mwh": cases.renewables[name].sum() * self._hours,
            "surplus_mwh": np.maximum(-remaining, 0).sum(),
            "deficit_mwh": deficit,
            "direct_renewable_share": 1 - deficit / load,
            "peak_remaining_load_mw": power.max(),
            "needed_size_mwh": needed,
            "lossless_size_mwh": needed_size(-remaining),
            "remaining_load": power,
        }

    def _flexible_biomass(self, cases: Cases, name: str) -> dict[str, Any]:
        if (biomass := cases.column("biomass")) is None:
            unknown = np.full(cases.time.steps, np.nan)
            return dict.fromkeys(BIOMASS, np.nan) | {"biomass_output": unknown, "gas_level": unknown}
        without = (cases.load[name] - cases.renewables[name] + biomass) * self._hours
        gas_store, gas_level, output = follow_load(biomass * self._hours, without)
        needed = needed_size(level_changes(without - output, self._charge, self._discharge))
        run = self._run(without - output, cases.load[name].sum() * self._hours, needed)
        # While stored gas lasts, the plants carry all of the remaining load, even if only for part of a step.
        peak = np.where(np.roll(gas_level, 1) > 0, np.maximum(without, output), output).max()
        plants, installed = peak / self._hours, cases.column("biomass_capacity")
        return {
            "gas_store_mwh": gas_store,
            "plant_size_mw": plants,
            "plant_size_to_installed": np.nan if installed is None else ratio(plants, installed.mean()),
            "power_storage_mwh": needed,
            "flexible_renewable_share": run["renewable_share"][1],
            "biomass_output": output / self._hours,
            "gas_level": gas_level,
        }

    def _bare_tables(self) -> list[Table]:
        title = f"Storage at {self._charge * 100:g} % in and {self._discharge * 100:g} % out, {self._span()}"
        tables = [figure_table(title, self.summary, SUMMARY, across=True)]
        shown = {
            "size_mwh": STORAGES["size_mwh"],
            "first_cycles": ("1", "Cycles, year 1"),
            "cycles": ("1", "Cycles"),
            **{key: STORAGES[key] for key in ("curtailed_mwh", "renewable_share", "peak_backup_mw")},
        }
        storages = self.storages
        for name in self.summary.index:
            first, second = (storages.xs((name, year), level=("case", "year")) for year in (1, 2))
            frame = second.assign(first_cycles=first["cycles"]).rename_axis("storage")
            tables.append(figure_table(f"Storages in year two: {name}", frame, shown))
        if self.biomass.notna().any(axis=None):
            tables.append(figure_table("If biomass follows the load", self.biomass, BIOMASS, across=True))
        return tables
