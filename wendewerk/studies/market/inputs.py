"""The series that the market study draws from the data. Gaps stay gaps, and each is noted."""

from dataclasses import dataclass

import numpy as np

from wendewerk.core.errors import InputError
from wendewerk.core.time import Array, TimeAxis
from wendewerk.data.dataset import Data
from wendewerk.studies import series as columns

CONVENTIONAL = (
    "nuclear",
    "lignite",
    "hard_coal",
    "coal",
    "gas",
    "oil",
    "waste",
    "other",
    "others",
    "other_conventional",
    "fossil_coal_derived_gas",
    "fossil_oil_shale",
    "fossil_peat",
)
_WIND_AND_SOLAR = ("wind", "wind_onshore", "wind_offshore", "solar")
#: Columns in MW that are no generation, or are counted within a total.
_NOT_MISSED = ("residual_load", "load_with_pumping", "load_forecast", "hydro_run_of_river", "hydro_reservoir")


@dataclass(frozen=True, eq=False)
class Inputs:
    """Means over each step in MW and EUR/MWh, with NaN for what is not known."""

    time: TimeAxis
    #: By technology; pumped storage is the last, if there is any.
    generation: dict[str, Array]
    capacity: dict[str, Array]
    #: load, renewables, residual_load, remaining_load, pumping and price.
    series: dict[str, Array]
    used: list[str]
    notes: list[str]


def read_inputs(data: Data) -> Inputs:
    """The span is that which the load and the renewables have in common."""
    present = columns.present_columns(data)
    renewable, parts = columns.renewable_columns(present), columns.renewable_parts(present)
    if not renewable:
        raise InputError(
            f"data: the market study needs 'renewables', or any of {', '.join(columns.RENEWABLES)}. "
            + columns.contents(data)
        )
    core = [name for name in ("load", *renewable) if name in present]
    time, found, notes = columns.on_common_axis(data, core, hourly=False)
    plants = [*parts, *CONVENTIONAL, "pumped_storage"]
    extras = [*plants, "pumping", *(f"{name}_capacity" for name in plants if name in present), "price"]
    # Generated series say nothing about measured ones, so they do not stand beside them.
    unwanted = frozenset() if data.synthetic.intersection(core) else data.synthetic
    for name in extras:
        if name in present and name not in found and name not in unwanted:
            columns.check_unit(data, name, "EUR/MWh" if name == "price" else "MW")
            found[name] = columns.where_known(data, name, time)
    used = list(found)
    notes += columns.column_notes(data, used[len(core) :])
    for name, values in found.items():
        if gaps := columns.describe_gaps(name, values, time):
            notes.append(f"{gaps} Nothing is filled in: sums and means leave these steps out.")
    ignored = [
        name
        for name in present
        if data.units.get(name) == "MW" and name not in (*used, *_NOT_MISSED) and not name.endswith("_capacity")
    ]
    if ignored:
        notes.append(f"Not counted: {', '.join(ignored)}.")

    if "pumping" not in found and "pumped_storage" in found and (found["pumped_storage"] < 0).any():
        net = found["pumped_storage"]
        found |= {"pumped_storage": np.maximum(net, 0), "pumping": np.maximum(-net, 0)}
        notes.append("Negative values of 'pumped_storage' are taken as pumping; both are net figures.")
    generation = {name: found[name] for name in parts if name in found}
    if "renewables" in found:
        rest = found["renewables"] - sum(generation.values())
        generation["rest_of_renewables" if generation else "renewables"] = rest
    generation |= {name: found[name] for name in plants[len(parts) :] if name in found}

    unknown = np.full(time.steps, np.nan)
    series = {name: found.get(name, unknown) for name in ("load", "pumping", "price")}
    series["renewables"] = np.sum([found[name] for name in renewable], axis=0)
    weather = [generation[name] for name in _WIND_AND_SOLAR if name in generation]
    series["residual_load"] = series["load"] - (np.sum(weather, axis=0) if weather else unknown)
    series["remaining_load"] = series["load"] - series["renewables"]
    capacity = {name: found.get(f"{name}_capacity", unknown) for name in generation}
    return Inputs(time, generation, capacity, series, used, notes + _left_out(found, generation, time))


def _left_out(found: dict[str, Array], generation: dict[str, Array], time: TimeAxis) -> list[str]:
    needs = {
        "load, so residual load, remaining load and the origin of pumped power are left out": ["load"],
        "wind or solar, so the residual load is left out": _WIND_AND_SOLAR,
        "conventional generation, so the shares of generation are those among the renewables": CONVENTIONAL,
        "pumping, so the efficiency of pumped storage and the origin of its power are left out": ["pumping"],
        "price, so market values are left out": ["price"],
    }
    notes = [f"The data has no {what}." for what, names in needs.items() if found.keys().isdisjoint(names)]
    if "pumping" in found and "pumped_storage" not in found:
        notes.append("The data has no output of pumped storage, so its efficiency is left out.")
    if lacking := [name for name in generation if f"{name}_capacity" not in found]:
        notes.append(f"No installed capacity, and so no full-load hours: {', '.join(lacking)}.")
    if not columns.is_one_year(time):
        notes.append(f"The data covers {time.years:.3g} years. Energies and hours are those of this span.")
    return notes
