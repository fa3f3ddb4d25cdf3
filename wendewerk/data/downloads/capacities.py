"""Germany's installed wind and solar capacity, which turns downloaded generation into capacity factors.

Source: Bundesnetzagentur | SMARD.de (CC BY 4.0), market data, "Installierte Erzeugungsleistung", by year.
"""

from collections.abc import Collection
from dataclasses import replace

import pandas as pd

from wendewerk.data.dataset import Data
from wendewerk.data.downloads.request import first_of
from wendewerk.data.replies import SMARD_CREDIT

_FIRST_YEAR = 2015
#: MW at the start of each year.
_INSTALLED = {
    "wind_onshore": (37_701, 41_168, 47_042, 51_633, 52_394, 53_553, 54_345, 55_289, 57_590, 59_841),
    "wind_offshore": (993, 3_283, 4_131, 5_051, 6_393, 7_504, 7_774, 7_787, 8_129, 8_456),
    "solar": (37_271, 38_686, 40_834, 42_804, 44_036, 47_754, 50_410, 57_744, 63_066, 76_601),
}


def with_capacities(data: Data, known: Collection[str]) -> Data:
    """Add the yearly capacities of the generation in the data, except for the columns that are already known."""
    for technology, values in _INSTALLED.items():
        name = f"{technology}_capacity"
        if technology in data.columns and name not in known:
            years = range(_FIRST_YEAR, _FIRST_YEAR + len(values))
            series = pd.Series(values, pd.DatetimeIndex([first_of(year) for year in years]), dtype=float)
            note = f"Installed capacity is from the built-in table of SMARD's figures for {years[0]} to {years[-1]}."
            data = replace(
                data,
                columns={**data.columns, name: series},
                units={**data.units, name: "MW"},
                notes={**data.notes, name: (note,)},
                credits=tuple(dict.fromkeys([*data.credits, SMARD_CREDIT])),
            )
    return data
