"""One case of the study: its hourly series and what is derived from them."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np
import pandas as pd

from wendewerk.core.errors import AuditError
from wendewerk.core.time import HOUR, TimeAxis
from wendewerk.core.units import readable
from wendewerk.model.tables import Table
from wendewerk.studies.tariff.grid import describe
from wendewerk.studies.tariff.inputs import Inputs
from wendewerk.studies.tariff.shifting import Shifter

BATTERY_YEARS = 15
WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")

#: The figures of a case, with unit and meaning.
FIGURES = {
    "peak_load_before_mw": ("MW", "Peak load before"),
    "peak_load_after_mw": ("MW", "Peak load after"),
    "storage_mwh": ("MWh", "Storage needed"),
    "peak_residual_before_mw": ("MW", "Peak residual load before"),
    "peak_residual_after_mw": ("MW", "Peak residual load after"),
    "peak_price_before_eur_per_mwh": ("EUR/MWh", "Peak price before"),
    "peak_price_after_eur_per_mwh": ("EUR/MWh", "Peak price after"),
    "cost_before_eur": ("EUR", "Cost before"),
    "cost_after_eur": ("EUR", "Cost after"),
    "saving_eur": ("EUR", "Saving"),
    "saving_share": ("1", "Saving, of the cost before"),
    "lower_bound_eur": ("EUR", "Lower bound on the cost after"),
    "gap_eur": ("EUR", "Gap to the lower bound"),
    "shifted_energy_mwh": ("MWh", "Energy shifted"),
    "break_even_battery_price_eur_per_mwh": ("EUR/MWh", f"Battery price that {BATTERY_YEARS} years of saving pay"),
    "hours": ("h", "Hours counted"),
}


class TariffCase:
    """The load before and after shifting, for one value of each parameter."""

    def __init__(self, inputs: Inputs, shifter: Shifter, parameters: Mapping[str, float], keep_last: bool) -> None:
        #: The value of each parameter, in EUR/MWh, h and MW.
        self.parameters = dict(parameters)
        window = int(parameters["window"])
        shift = shifter.shift(window, parameters["below_min"], parameters["above_max"], keep_last_window=keep_last)
        self._origin, self._time = inputs.origin, TimeAxis(inputs.time.start, HOUR, len(shift.load))
        before, after, renewables = shifter.load[: len(shift.load)], shift.load, shifter.renewables[: len(shift.load)]
        starts = np.arange(0, len(after), window)
        if not (np.abs(np.add.reduceat(after - before, starts)) <= 1e-7 * window * before.max() + 1e-9).all():
            raise AuditError(f"The shift does not keep each window's energy ({describe(parameters)}).")
        prices = shifter.curve(before - renewables), shifter.curve(after - renewables)
        level = np.cumsum(after - before)
        self._lower_bound = shift.lower_bound
        self._series = {
            "load_before_mw": before,
            "load_after_mw": after,
            "lowest_mw": shift.lowest,
            "highest_mw": shift.highest,
            "shift_mw": after - before,
            "renewables_mw": renewables,
            "residual_before_mw": before - renewables,
            "residual_after_mw": after - renewables,
            "price_before_eur_per_mwh": prices[0],
            "price_after_eur_per_mwh": prices[1],
            "storage_level_mwh": level - level.min(),
            "cumulated_cost_before_eur": np.cumsum(prices[0] * before),
            "cumulated_cost_after_eur": np.cumsum(prices[1] * after),
        }

    @cached_property
    def hourly(self) -> pd.DataFrame:
        """The series by the start of each hour. Levels and cumulated costs are those at its end."""
        return pd.DataFrame(self._series, index=self._time.index)

    @cached_property
    def summary(self) -> pd.Series:
        """The figures that the study's dataset holds for each case."""
        series = self._series
        before, after = (series[f"cumulated_cost_{when}_eur"][-1] for when in ("before", "after"))
        saving, storage = before - after, series["storage_level_mwh"].max()
        pays = BATTERY_YEARS * saving / self._time.years
        figures = {name: series[name[5:]].max() for name in FIGURES if name.startswith("peak_")} | {
            "storage_mwh": storage,
            "cost_before_eur": before,
            "cost_after_eur": after,
            "saving_eur": saving,
            "saving_share": saving / abs(before) if before else np.nan,
            "lower_bound_eur": min(self._lower_bound, after),
            "gap_eur": max(after - self._lower_bound, 0.0),
            "shifted_energy_mwh": np.abs(series["shift_mw"]).sum() / 2,
            "break_even_battery_price_eur_per_mwh": (
                pays / storage if storage > 1e-9 * series["load_before_mw"].max() else np.nan
            ),
            "hours": self._time.steps,
        }
        if (
            self._lower_bound - after
            > 1e-8 * np.abs(series["price_after_eur_per_mwh"] * series["load_after_mw"]).sum() + 1e-6
        ):
            raise AuditError(f"The cost is below its lower bound ({describe(self.parameters)}).")
        return pd.Series({name: float(figures[name]) for name in FIGURES})

    def daily_profiles(self) -> pd.DataFrame:
        """The mean load and shift in MW by quarter, day type (workday or weekend) and local hour."""
        time = self._time.index
        day_type = pd.Index(np.where(time.day_of_week < 5, "workday", "weekend"), name="day_type")
        groups = [time.quarter.rename("quarter"), day_type, time.hour.rename("hour")]
        return self.hourly[["load_before_mw", "load_after_mw", "shift_mw"]].groupby(groups).mean()

    def largest_shifts(self) -> pd.DataFrame:
        """The largest `decrease_mw` and `increase_mw` of the load, with a row per month and a column per weekday."""
        time, shift = self._time.index, self.hourly["shift_mw"]

        def largest(values: pd.Series) -> pd.DataFrame:
            table = values.clip(lower=0).groupby([time.month.rename("month"), time.day_of_week]).max().unstack()
            return table.reindex(columns=range(7)).set_axis(pd.Index(WEEKDAYS, name="weekday"), axis=1)

        return pd.concat({"decrease_mw": largest(-shift), "increase_mw": largest(shift)}, axis=1)

    def _table(self) -> Table:
        def shown(value: float, unit: str) -> str:
            return "" if np.isnan(value) else f"{value:.1%}" if unit == "1" else readable(value, unit)

        rows = [[meaning, shown(self.summary[name], unit)] for name, (unit, meaning) in FIGURES.items()]
        return Table(f"Tariff case: {describe(self.parameters)}", ["Figure", "Value"], rows, notes=[self._origin])

    def __repr__(self) -> str:
        return self._table().text()

    def _repr_html_(self) -> str:
        return self._table().html()
