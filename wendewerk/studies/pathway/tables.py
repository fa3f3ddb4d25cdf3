"""The years of a pathway as one dataset, and the tables that are printed from it."""

import json
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import xarray as xr

from wendewerk.core.time import stamp
from wendewerk.core.units import readable_unit
from wendewerk.core.version import __version__
from wendewerk.model.figures import unit_of
from wendewerk.model.namesakes import carriers_of, common_names, members, regions_of
from wendewerk.model.regional import has_regions
from wendewerk.model.result import Result
from wendewerk.model.tables import Table, number
from wendewerk.studies.report import FORMAT

_SIZES = ("capacity_mw", "energy_capacity_mwh", "capacity_m3_per_h", "volume_m3")
_KEY_FIGURES = {
    "total_cost_eur": "Total cost",
    "emissions_t": "Emissions",
    "co2_price_eur_per_t": "CO2 shadow price",
    "demand_mwh": "Demand",
    "shed_mwh": "  of which shed",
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
    #: For each old plant, and each grant or levy on one, the component that it stems from.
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
    dataset = dataset.assign_coords(_places(axes["component"], years))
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


def _places(names: Sequence[str], years: Sequence[Year]) -> dict[str, tuple[str, np.ndarray]]:
    """The carriers of each component's buses as a JSON list and, if there are regions, those and its own."""
    datasets = [year.result.dataset for year in years]
    carriers = {name: json.dumps(own) for data in datasets for name, own in carriers_of(data).items()}
    found = {"carriers": ("component", [carriers[name] for name in names])}
    if regions := [region for data in datasets if has_regions(data) for region in data["region"].values.tolist()]:
        homes = {name: home for data in datasets for name, home in regions_of(data, "component").items()}
        found["region"] = ("region", list(dict.fromkeys(regions)))
        found["component_region"] = ("component", [homes[name] for name in names])
    return {key: (dim, np.array(values, dtype=str)) for key, (dim, values) in found.items()}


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
    figures = [_row(label, dataset[key], unit_of(key)) for key, label in _KEY_FIGURES.items() if key in dataset]
    sizes = replace(size_table(dataset), title="Installed" + ", all regions together" * has_regions(dataset))
    first = Table(f"Pathway {dataset.attrs['name']}", ["", "Unit", *_columns(dataset)], figures, text_columns=2)
    return [first, sizes] if sizes.rows else [first]


def size_table(dataset: xr.Dataset, part: str = "", *, summed: bool = True) -> Table:
    """The sizes that change, or their `part` that is "built_" or "retired_". Namesakes are `summed` over regions."""
    names, rows = dataset["component"].values, []
    groups = members(common_names(dataset)) if summed else {name: [name] for name in names.tolist()}
    for size in (size for size in _SIZES if f"component_{size}" in dataset):
        turnover = sum(dataset[f"component_{key}{size}"] for key in ([part] if part else ["built_", "retired_"]))
        changing = set(names[(turnover > 1e-6 * dataset[f"component_{size}"].max()).any(["path", "year"])])
        for name, alike in groups.items():
            if changing.intersection(alike):
                values = dataset[f"component_{part}{size}"].sel(component=alike).sum("component", min_count=1)
                rows.append(_row(name, values, unit_of(size)))
    return Table("", ["Component", "Unit", *_columns(dataset)], rows, text_columns=2)


def _columns(dataset: xr.Dataset) -> list[str]:
    paths, years = dataset["path"].values.tolist(), dataset["year"].values.tolist()
    return [f"{path}: {year}" if len(paths) > 1 else str(year) for path in paths for year in years]


def _row(label: str, values: xr.DataArray, unit: str) -> list[str]:
    largest = float(abs(values).max())
    shown, scale = readable_unit(largest, unit)
    return [label, shown, *(number(value, scale, largest) for value in values.values.ravel())]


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
