"""From the outcomes of all cases to one dataset."""

import json
import re
from collections.abc import Collection
from typing import Any

import numpy as np
import xarray as xr

from wendewerk.core.time import zone_name
from wendewerk.core.version import __version__
from wendewerk.data.synthetic import synthetic_notice
from wendewerk.model.figures import unit_of
from wendewerk.scenarios.sweeps.cases import Cases
from wendewerk.scenarios.sweeps.plan import Plan
from wendewerk.scenarios.sweeps.work import Outcome

#: The version of the format of a sweep's dataset.
FORMAT = 1
_BY_COMPONENT = {
    "capacity": ("MW", "installed power"),
    "energy_capacity": ("MWh", "installed energy"),
    "cost": ("EUR", "cost over the horizon"),
}
_OF_WATER = {"capacity_m3_per_h": ("m3/h", "installed flow of water"), "volume_m3": ("m3", "installed volume")}
_WATER_UNITS = {"flow": "m3/h", "level": "m3", "price": "EUR/m3"}
_SERIES = {
    "flow": ("connection", "MW", "mean power into the bus"),
    "level": ("storage", "MWh", "level after the step"),
    "price": ("bus", "EUR/MWh", "marginal cost"),
}


def assemble(name: str, cases: Cases, plan: Plan, outcomes: list[Outcome]) -> xr.Dataset:
    """Whatever a case does not have is NaN."""
    modes = plan.inputs.modes
    runs = [run for outcome in outcomes for run in outcome.runs or [{}] * len(modes)]

    def per_case(values: list[Any], **attrs: str) -> tuple[Any, ...]:
        return (), np.repeat(np.array(values), len(modes)), attrs

    # Each variable: its own dimensions, its values with a row for each run, and its attributes.
    content: dict[str, tuple[Any, ...]] = {
        "status": per_case([outcome.status for outcome in outcomes]),
        "reason": per_case([outcome.reason for outcome in outcomes]),
    }
    for figure in dict.fromkeys(["total_cost_eur", "emissions_t", *_labels(runs, "figures")]):
        values = np.array([run.get("figures", {}).get(figure, np.nan) for run in runs], dtype=float)
        content[_free_name(figure, content)] = ((), values, {"units": unit_of(figure) or "1"})
    components = list(dict.fromkeys(name for job in plan.jobs for name in job.document["components"]))
    coords: dict[str, Any] = {"component": np.array(components, dtype=str)}
    for key, (unit, text) in (_BY_COMPONENT | (_OF_WATER if _has_water(runs) else {})).items():
        values = np.array([[run.get(key, {}).get(name, np.nan) for name in components] for run in runs], dtype=float)
        content[key] = (("component",), values, {"units": unit, "long_name": text})
    content |= {
        "horizon_hours": per_case([job.time.steps * job.time.step_hours for job in plan.jobs], units="h"),
        "warnings": ((), np.array(["\n".join(run.get("warnings", ())) for run in runs]), {}),
        "data_source": per_case([origin.source for origin in plan.origins]),
        "synthetic": per_case([origin.synthetic for origin in plan.origins]),
    }
    if plan.inputs.series:
        _add_series(content, coords, plan, runs)
    sizes = {} if cases.is_grid else {"case": len(outcomes)}
    coords |= {key: np.arange(size) for key, size in sizes.items()}
    for key, labels in cases.labels.items():
        free = _free_name(key, {*content, *coords, "mode", "case"})
        coords[free] = (free if cases.is_grid else "case", labels, {"key": key})
        sizes |= {free: len(labels)} if cases.is_grid else {}
    if len(modes) > 1:
        coords["mode"], sizes["mode"] = np.array(modes), len(modes)
    return xr.Dataset(
        {
            key: ((*sizes, *dims), values.reshape(*sizes.values(), *values.shape[1:]), attrs)
            for key, (dims, values, attrs) in content.items()
        },
        coords=coords,
        attrs=_attributes(name, plan),
    )


def _has_water(runs: list[dict[str, Any]]) -> bool:
    return any("volume_m3" in run for run in runs)


def _labels(runs: list[dict[str, Any]], key: str) -> list[str]:
    return list(dict.fromkeys(label for run in runs for label in run.get(key, ())))


def _free_name(key: str, taken: Collection[str]) -> str:
    """The key, as far as netCDF allows it as a name and nothing else has it."""
    name = key.replace("/", "_").rstrip()
    while name in taken or not re.match(r"\w", name):
        name = f"set_{name}"
    return name


def _add_series(content: dict[str, Any], coords: dict[str, Any], plan: Plan, runs: list[dict[str, Any]]) -> None:
    """Each value stands at its own time, on an axis that has the steps of all cases."""
    times = {axis: axis.index.tz_convert(None).as_unit("ns").to_numpy() for axis in {job.time for job in plan.jobs}}
    time = np.unique(np.concatenate(list(times.values())))
    coords["time"] = ("time", time, {"long_name": "start of the step, UTC"})
    axes = [job.time for job in plan.jobs for _ in plan.inputs.modes]
    for key, (dimension, unit, text) in _SERIES.items():
        if key == "price" and plan.inputs.mode == "rules":
            continue
        rows = {label: row for row, label in enumerate(_labels(runs, key))}
        values = np.full((len(runs), len(rows), len(time)), np.nan)
        for target, run, axis in zip(values, runs, axes, strict=True):
            first = int(np.searchsorted(time, times[axis][0]))
            for label, series in run.get(key, {}).items():
                target[rows[label], first : first + axis.steps] = series
        units = f"{unit}, or {_WATER_UNITS[key]} for water" if _has_water(runs) else unit
        content[key] = ((dimension, "time"), values, {"units": units, "long_name": text})
        coords[dimension] = np.array([label.replace("\n", ":") for label in rows], dtype=str)
        if key == "flow":
            for part, name in enumerate(("connection_component", "connection_bus")):
                coords[name] = (dimension, np.array([label.split("\n")[part] for label in rows], dtype=str))


def _attributes(name: str, plan: Plan) -> dict[str, Any]:
    origins = plan.origins
    return {
        "wendewerk_sweep_format": FORMAT,
        "wendewerk_version": __version__,
        "name": name,
        "mode": plan.inputs.mode,
        "zone": ", ".join(dict.fromkeys(zone_name(job.time.start) for job in plan.jobs)),
        "data_source": "; ".join(dict.fromkeys(origin.source for origin in origins)),
        "synthetic": next((synthetic_notice(origin.source) for origin in origins if origin.synthetic), ""),
        "credits": json.dumps(list(dict.fromkeys(credit for origin in origins for credit in origin.credits))),
        "notes": json.dumps(list(dict.fromkeys(note for origin in origins for note in origin.notes))),
    }
