"""The accounts of a result: investment, wear, land, materials and the energy balance. Knows no technology."""

import pandas as pd
import xarray as xr

from wendewerk.model.accounts.frames import account_frames
from wendewerk.model.accounts.text import account_tables
from wendewerk.model.tables import Table


class Accounts:
    """What a system takes to build, from low to high, and where its energy goes. It comes from `Result.accounts`."""

    def __init__(self, dataset: xr.Dataset) -> None:
        self._dataset = dataset

    def frames(self) -> dict[str, pd.DataFrame]:
        """The numbers by name. NaN means that a component has no factor and is not counted.

        `totals` and `shares` (fractions) state their units. By component there are `investment` and `replacement`
        in EUR/a, `land` in km2, `materials` in t, and `balance` in MWh over the horizon. With a water bus there is
        `water_balance` in m3.
        """
        return account_frames(self._dataset)

    def tables(self) -> list[Table]:
        """Private: the same for reading, with notes on the method and on what is not counted."""
        return account_tables(self._dataset, self.frames())

    def __repr__(self) -> str:
        return "\n\n".join(table.text() for table in self.tables())

    def _repr_html_(self) -> str:
        return "".join(table.html() for table in self.tables())
