"""The accounts as tables for reading."""

import math
from collections.abc import Iterable

import pandas as pd
import xarray as xr

from wendewerk.core.units import readable, readable_unit
from wendewerk.model.accounts.frames import BALANCE_IN, BALANCE_OUT, ENDS, WATER_IN, WATER_OUT
from wendewerk.model.namesakes import common_names
from wendewerk.model.tables import Table, number

NOT_COUNTED = "not counted"
METHOD = (
    "The investment is the cost of building everything anew, divided by the depreciation period. It is not the "
    "total cost: it has no interest, upkeep, fuel, imports or CO2 price, is for one year whatever the horizon, and "
    "counts only the larger of a storage's costs by power and by energy."
)
_RUNGS = {
    "EUR/a": (("EUR/a", 1.0), ("million EUR/a", 1e6), ("bn EUR/a", 1e9)),
    "km2": (("cm²", 1e-10), ("m²", 1e-6), ("km²", 1.0)),
    "t": (("mg", 1e-9), ("g", 1e-6), ("kg", 1e-3), ("t", 1.0), ("kt", 1e3), ("Mt", 1e6)),
}
_MONEY = {"_per_kwh": ("ct", 0.01), "_per_m3": ("EUR", 1.0)}
_PER = {
    "": "In total",
    "_per_head": "Per head",
    "_per_household": "Per household",
    "_per_kwh": "Per kWh",
    "_per_m3": "Per m³",
}


def account_tables(dataset: xr.Dataset, frames: dict[str, pd.DataFrame]) -> list[Table]:
    """The totals first, then each account that counts anything, then the energy balance. Namesakes are summed."""
    common = common_names(dataset)
    frames = {key: _summed(frame, common) for key, frame in frames.items()}
    tables = [
        _totals(dataset, frames["totals"]),
        _by_component("Yearly investment", frames["investment"], "EUR/a"),
        _by_component("Yearly replacement of wear", frames["replacement"], "EUR/a"),
        _by_component("Land", frames["land"], "km2"),
        _materials(frames["materials"]),
        _shares(frames["shares"].dropna()),
        _energy_balance(frames["balance"]),
        *([_water_balance(frames["water_balance"])] if "water_balance" in frames else []),
    ]
    return [table for table in tables if table.rows]


def _summed(frame: pd.DataFrame, common: dict[str, str]) -> pd.DataFrame:
    """A row for each common name. One that is not counted keeps its own name if its namesakes are."""
    if "component" not in frame.index.names or frame.empty:
        return frame
    counted = frame.notna().all(axis=1).groupby(level="component").any()
    mixed = counted.groupby(common).nunique() > 1
    names = {name: name if mixed[stem] and not counted[name] else stem for name, stem in common.items()}
    renamed = frame.rename(index=names, level="component")
    return renamed.groupby(level=list(map(str, frame.index.names)), sort=False).sum(min_count=1)


def _rung(size: float, unit: str) -> tuple[str, float]:
    return next((rung for rung in reversed(_RUNGS[unit]) if size >= rung[1]), _RUNGS[unit][0])


def _digits(value: float) -> str:
    """Three significant digits, so that a small amount never reads as 0."""
    return f"{value:,.{min(12, max(0, 2 - math.floor(math.log10(value))))}f}" if value > 0 else "0"


def _span(low: float, high: float, unit: str, scale: float) -> str:
    if math.isnan(low):
        return NOT_COUNTED
    return f"{' to '.join(dict.fromkeys(_digits(end / scale) for end in (low, high)))} {unit}"


def _left_out(names: Iterable[str]) -> list[str]:
    return [f"Not counted, for want of a factor: {text}."] if (text := ", ".join(names)) else []


def _totals(dataset: xr.Dataset, totals: pd.DataFrame) -> Table:
    columns = [per for per in _PER if f"low{per}" in totals]

    def cell(row: pd.Series, per: str) -> str:
        money = _MONEY.get(per) if row["unit"] == "EUR/a" else None
        rung = money or _rung(row[f"high{per}"], row["unit"])
        return _span(row[f"low{per}"], row[f"high{per}"], *rung)

    rows = [[str(key).capitalize(), *(cell(row, per) for per in columns)] for key, row in totals.iterrows()]
    bases = {"_per_kwh": "Per kWh is per kWh of a year's demand.", "_per_m3": "Per m³ is per m³ of a year's demand."}
    scope = ["Totals hold only the components that have a factor.", *(bases[per] for per in columns if per in bases)]
    if bases.keys() <= set(columns):
        scope.append("Each of the two bears the whole, so they must not be added.")
    notes = [METHOD, " ".join(scope)]
    counts = [f"{key}: {float(dataset[key]):,.10g}" for key in ("population", "households") if key in dataset]
    notes += [f"{'; '.join(counts).capitalize()}."] if counts else []
    if "depreciation" not in dataset:
        notes.append("This result was saved without factors. Run its scenario again to have them counted.")
    return Table("Accounts, from low to high", ["", *(_PER[per] for per in columns)], rows, notes=notes)


def _by_component(title: str, frame: pd.DataFrame, unit: str) -> Table:
    counted = frame.dropna()
    unit, scale = _rung(counted["high"].sum(), unit)
    lines = [*counted.iterrows(), ("Total", counted.sum())] if len(counted) else []
    rows = [[str(name), *(_digits(row[end] / scale) for end in ENDS)] for name, row in lines]
    notes = _left_out(frame.index[frame["low"].isna()])
    return Table(f"{title}, {unit}", ["Component", "Low", "High"], rows, notes=notes)


def _materials(frame: pd.DataFrame) -> Table:
    rows, notes = [], []
    for material, group in frame.groupby(level="material", sort=False):
        counted = group.droplevel("material").dropna()
        unit, scale = _rung(counted["high"].sum(), "t")
        for name, row in [*counted.iterrows(), ("Total", counted.sum())]:
            rows.append([str(material), str(name), unit, *(_digits(row[end] / scale) for end in ENDS)])
    known = frame["low"].notna().groupby(level="component", sort=False)
    for name, some in known:
        if some.any() and not some.all():
            notes += _left_out(f"{material} in {name}" for material, _ in some.index[~some])
    notes += _left_out(str(name) for name, some in known if not some.any())
    return Table("Critical materials", ["Material", "Component", "Unit", "Low", "High"], rows, 3, notes)


def _shares(frame: pd.DataFrame) -> Table:
    rows = [
        [row["account"].capitalize(), row["of"], _span(row["whole"], row["whole"], *_rung(row["whole"], row["unit"]))]
        + [_digits(100 * row[end]) for end in ENDS]
        for row in frame.reset_index().to_dict("records")
    ]
    return Table("Land and materials in proportion, %", ["", "Set against", "Amount", "Low", "High"], rows, 2)


def _energy_balance(frame: pd.DataFrame) -> Table:
    shed = ["shed_mwh"] * ("shed_mwh" in frame)
    entering, leaving = (float(frame[side].to_numpy().sum()) for side in ([*BALANCE_IN, *shed], [*BALANCE_OUT]))
    note = (
        f"In (the first {'four' if shed else 'three'} columns): {readable(entering, 'MWh')}. "
        f"Out (the last three): {readable(leaving, 'MWh')}. "
        "Storage is the change of level from start to end. Curtailed energy never enters."
    ) + " Demand that is shed counts as used, and so also as coming in." * len(shed)
    return _balance("Energy", frame, entering, "MWh", note)


def _water_balance(frame: pd.DataFrame) -> Table:
    entering, leaving = (float(frame[list(side)].to_numpy().sum()) for side in (WATER_IN, WATER_OUT))
    note = (
        f"In (the first two columns): {readable(entering, 'm3')}. Out (the last three): {readable(leaving, 'm3')}. "
        "The energy that goes into making water counts as used in the energy balance."
    )
    return _balance("Water", frame, entering, "m3", note)


def _balance(subject: str, frame: pd.DataFrame, entering: float, unit: str, note: str) -> Table:
    unit, scale = readable_unit(entering, unit)
    shown = frame.abs() > 1e-9 * entering
    rows = [
        [str(name), *(number(value, scale, entering / 10) if abs(value) > 1e-9 * entering else "" for value in row)]
        for name, row in [*frame[shown.any(axis=1)].iterrows(), ("Total", frame.sum())]
    ]
    header = ["Component", *(key.rpartition("_")[0].replace("_", " ").capitalize() for key in frame)]
    return Table(f"{subject} balance over the horizon, {unit}", header, rows, notes=[note])
