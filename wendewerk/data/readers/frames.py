"""A pandas frame as a source, held to the same rules as a file."""

from datetime import tzinfo

import numpy as np
import pandas as pd

from wendewerk.core.errors import InputError
from wendewerk.data.readers.stamps import Stamps
from wendewerk.data.readers.table import Column, Table, dated_table, with_given_units
from wendewerk.data.readers.units import split_unit


def read_frame(name: str, frame: pd.DataFrame, zone: tzinfo | None) -> Table:
    """Units come from brackets in the column names or from `attrs["units"]`, as `read_series` leaves them."""
    index = frame.index
    if not isinstance(index, pd.DatetimeIndex):
        raise InputError(f"{name}: the index must be a DatetimeIndex of interval starts. Use set_index.")
    if frame.empty:
        raise InputError(f"{name}: is empty.")
    if index.hasnans:
        raise InputError(f"{name}, row {index.isna().argmax()}: the time is missing.")
    columns = [_column(name, str(label), series) for label, series in frame.items()]
    names = {column.name for column in columns}
    units = {key: unit for key, unit in frame.attrs.get("units", {}).items() if key in names}
    times = index if index.tz is not None else Stamps(index.to_numpy().astype("datetime64[s]"))
    return dated_table(
        name,
        lambda row: f"{name}, row {row}",
        times,
        with_given_units(name, columns, units),
        zone=zone,
        notes=frame.attrs.get("notes", ()),
    )


def _column(name: str, label: str, series: pd.Series) -> Column:
    series = series.infer_objects()
    if series.dtype.kind not in "biuf":
        raise InputError(f"{name}, column '{label}': holds {series.dtype} values, not numbers.")
    values = series.to_numpy(dtype=np.float64, na_value=np.nan)
    if np.isinf(values).any():
        raise InputError(f"{name}, row {np.isinf(values).argmax()}, column '{label}': the value is infinite.")
    bare, unit = split_unit(label)
    return Column(bare, values, unit)
