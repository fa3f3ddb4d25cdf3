"""What was understood of a file, in plain values."""

from datetime import tzinfo
from typing import Any

import numpy as np

from wendewerk.data.readers.axis import moment, seconds_of
from wendewerk.data.readers.numbers import Floats
from wendewerk.data.readers.table import Table, as_frame

#: What power adds up to over time.
_ENERGY = {"MW": "MWh", "W/m2": "Wh/m2"}
_AMOUNTS = (None, "MWh", "Wh/m2", "mm", "cm", "h", "min", "s")


def summary(table: Table, zone: tzinfo | None) -> dict[str, Any]:
    """Format, time axis and notes, and for each column its unit, range, sum and gaps."""
    frame = as_frame(table, zone)
    index = frame.index
    edges = table.step.edges(index[0], len(index)) if table.step else None
    hours = None if edges is None else np.diff(seconds_of(edges)) / 3600
    columns = {}
    for name, series in frame.items():
        gaps = np.flatnonzero(series.isna())
        first_gap = None
        if len(gaps):
            first_gap = moment(index[gaps[0]]) if table.is_dated else f"row {gaps[0] + 1}"
        figures = _figures(name, series.to_numpy(), table.units.get(name), hours)
        columns[name] = {**figures, "gaps": len(gaps), "first_gap": first_gap}
    return {
        "format": table.format,
        "zone": str(index.tz) if table.is_dated else None,
        "start": moment(index[0]) if table.is_dated else None,
        "end": None if edges is None else moment(edges[-1]),
        "step": str(table.step) if table.step else None,
        "steps": len(index),
        "columns": columns,
        "notes": list(frame.attrs["notes"]),
        "credit": table.credit,
    }


def _figures(name: str, values: Floats, unit: str | None, hours: Floats | None) -> dict[str, Any]:
    """Gaps count for nothing. Prices, temperatures and capacities have no sum."""
    figures: dict[str, Any] = {"unit": unit} | dict.fromkeys(("min", "mean", "max", "sum", "sum_unit"))
    known = ~np.isnan(values)
    if not known.any():
        return figures
    values, weights = values[known], None if hours is None else hours[known]
    figures |= {
        "min": float(values.min()),
        "mean": float(np.average(values, weights=weights)),
        "max": float(values.max()),
    }
    if unit in _ENERGY and weights is not None and not name.endswith("_capacity"):
        figures |= {"sum": float((values * weights).sum()), "sum_unit": _ENERGY[unit]}
    elif unit in _AMOUNTS:
        figures |= {"sum": float(values.sum()), "sum_unit": unit}
    return figures
