"""The years of a pathway as one dataset, and the tables that are printed from it."""

import json
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
import xarray as xr

from wendewerk.core.time import stamp
from wendewerk.core.units import readable_unit
from wendewerk.core.version import __version__
from wendewerk.model.figures import unit_of
from wendewerk.model.result import Result
from wendewerk.model.tables import Table, number
from wendewerk.studies.report import FORMAT

_SIZES = ("capacity_mw", "energy_capacity_mwh", "capacity_m3_per_h", "volume_m3")
_KEY_FIGURES = {
    "total_cost_eur": "Total cost",
    "emissions_t": "Emissions",
    "co2_price_eur_per_t": "CO2 shadow price",
    "demand_mwh": "Demand",
    "renewable_mwh": "Renewable supply",
    "other_supply_mwh": "Other supply",
    "import_mwh": "Imports",
    "curtailment_mwh": "Curtailment",
}


@dataclass(frozen=True)
class Year:
    """One target year of one path."""

    path: str
    year: int
    result: Result
    #: For each old plant, the component that it was built as.
    origins: Mapping[str, str]
    #: The components whose new part stays for later years.
    carried: Collection[str]


def gathered(name: str, years: Sequence[Year]) -> xr.Dataset:
    """The figures by path and year, and by component with old and new plants together."""
    keys = [(year.path, year.year) for year in years]
    summary = pd.DataFrame([year.result.summary for year in years], pd.MultiIndex.from_tuples(keys))
    parts = {}
    before: dict[str, pd.DataFrame] = {}
    for key, year in zip(keys, years, strict=True):
        parts[key] = before[year.path] = _components(year, before.get(year.path))
    table = pd.concat(parts, names=["path", "year", "component"])
    labels = table[["type", "category"]].groupby(level="component", sort=False).first()
    axes = {dim: table.index.unique(dim).tolist() for dim in table.index.names}
    figures = table.drop(columns=["type", "category"]).astype(float).add_prefix("component_")
    dataset: xr.Dataset = xr.merge(
        [summary.rename_axis(["path", "year"]).to_xarray(), figures.to_xarray()], join="outer"
    )
    dataset = dataset.reindex(axes).assign_coords(
        {dim: np.array(axes[dim], dtype=str) for dim in ("path", "component")}
    )
    dataset = dataset.assign_coords({key: ("component", labels[key].to_numpy(dtype=str)) for key in labels})
    for figure, values in dataset.data_vars.items():
        values.attrs["units"] = unit_of(str(figure)) or "1"
    first = years[0].result
    attrs = [year.result.dataset.attrs for year in years]
    dataset.attrs = {
        "wendewerk_pathway_format": FORMAT,
        "wendewerk_version": __version__,
        "name": name,
        "data_source": ", ".join(dict.fromkeys(own["data_source"] for own in attrs)),
        "credits": "\n".join(dict.fromkeys(line for own in attrs for line in json.loads(own["credits"]))),
        "start": stamp(first.index[0]),
        "end": stamp(first.index[-1] + pd.Timedelta(hours=attrs[0]["step_hours"])),
        "step_hours": attrs[0]["step_hours"],
        "notes": "\n".join(dict.fromkeys(note for year in years for note in year.result.notes)),
        "warnings": "\n".join(f"Path {y.path}, year {y.year}: {text}" for y in years for text in y.result.warnings),
    }
    if notice := max(own["synthetic"] for own in attrs):
        dataset.attrs["synthetic"] = notice
    return dataset


def _components(year: Year, before: pd.DataFrame | None) -> pd.DataFrame:
    each = year.result.components
    groups = each.groupby(lambda name: year.origins.get(name, name), sort=False)
    table = groups[["type", "category"]].last().join(groups.sum(numeric_only=True, min_count=1))
    if before is not None:  # what the scenario no longer has is retired
        table = pd.concat([table, before.loc[before.index.difference(table.index), ["type", "category"]]])
    for size in (size for size in _SIZES if size in table):
        earlier = table[size] * np.nan if before is None or size not in before else before[size].reindex(table.index)
        table[size] = table[size].fillna(earlier.where(~table.index.isin(each.index)) * 0)
        grown = (table[size] - earlier).clip(lower=0).fillna(table[size] * 0)
        built = each[size].reindex(table.index).where(table.index.isin(list(year.carried)), grown)
        table[f"built_{size}"] = built
        table[f"retired_{size}"] = (earlier + built - table[size]).clip(lower=0).fillna(table[size] * 0)
    return table


def path_tables(dataset: xr.Dataset) -> list[Table]:
    """The key figures and the sizes that change, with a column for each path and year."""
    paths, years = dataset["path"].values.tolist(), dataset["year"].values.tolist()
    columns = [f"{path}: {year}" if len(paths) > 1 else str(year) for path in paths for year in years]

    def row(label: str, values: np.ndarray, unit: str, largest: float) -> list[str]:
        shown, scale = readable_unit(largest, unit)
        return [label, shown, *(number(value, scale, largest) for value in values.ravel())]

    figures = [
        row(label, dataset[key].values, unit_of(key), float(abs(dataset[key]).max()))
        for key, label in _KEY_FIGURES.items()
        if key in dataset
    ]
    sizes = []
    for size in (size for size in _SIZES if f"component_{size}" in dataset):
        values = dataset[f"component_{size}"]
        turnover = dataset[f"component_built_{size}"] + dataset[f"component_retired_{size}"]
        for name in dataset["component"].values[(turnover > 1e-6 * values.max()).any(["path", "year"])]:
            own = values.sel(component=name)
            sizes.append(row(str(name), own.values, unit_of(size), float(own.max())))
    tables = [Table(f"Pathway {dataset.attrs['name']}", ["", "Unit", *columns], figures, text_columns=2)]
    return tables + [Table("Installed", ["Component", "Unit", *columns], sizes, text_columns=2)] * bool(sizes)


def footnotes(dataset: xr.Dataset) -> list[str]:
    """What the figures refer to, the warnings, and where the data is from."""
    attrs = dataset.attrs
    return [
        f"Each year runs on the series of {attrs['start'][:10]} to {attrs['end'][:10]}, in steps of "
        f"{attrs['step_hours']:g} h, and knows nothing of later years. Costs include the annuities of older plants.",
        *(f"Warning: {line}" for line in attrs["warnings"].splitlines()),
        *(f"Note: {line}" for line in attrs["notes"].splitlines()),
        attrs.get("synthetic") or f"Data: {attrs['data_source']}.",
        *(f"Credit: {line}" for line in attrs["credits"].splitlines()),
    ]
