"""A sweep's dataset as a table with a row for each case and mode."""

import csv
import io
from typing import Any

import pandas as pd
import xarray as xr


def case_table(dataset: xr.Dataset) -> pd.DataFrame:
    """The values that were varied come first, then the status and every figure."""
    dims = dataset["status"].dims
    names = [name for name, array in dataset.data_vars.items() if array.dims == dims]
    table = dataset[names].to_dataframe(dim_order=dims).reset_index()
    return table[[*(column for column in table.columns if column not in names), *names]]


def csv_text(table: pd.DataFrame) -> str:
    """Text that a spreadsheet would take for a formula gets an apostrophe before it."""

    def cell(value: Any) -> Any:
        if isinstance(value, str):
            return f"'{value}" if value.lstrip().startswith(("=", "+", "-", "@")) else value
        return "" if pd.isna(value) else value

    text = io.StringIO()
    rows = [table.columns, *table.itertuples(index=False, name=None)]
    csv.writer(text, lineterminator="\n").writerows(map(cell, row) for row in rows)
    return text.getvalue()
