"""The market study: who generates how much and when, and what load is left."""

import warnings

import numpy as np
import pandas as pd
import xarray as xr

from wendewerk.core.errors import ResultWarning
from wendewerk.core.time import Array
from wendewerk.data.dataset import Data
from wendewerk.data.sources import Source, load_data
from wendewerk.model.tables import Table
from wendewerk.studies.market.inputs import Inputs, read_inputs
from wendewerk.studies.report import Report, figure_table, ratio, variables

SERIES = {
    "load": ("MW", "Load"),
    "renewables": ("MW", "Renewables"),
    "residual_load": ("MW", "Residual load"),
    "remaining_load": ("MW", "Remaining load"),
    "pumping": ("MW", "Pumping"),
    "price": ("EUR/MWh", "Price"),
}
TECHNOLOGIES = {
    "energy_mwh": ("MWh", "Energy"),
    "generation_share": ("1", "Share"),
    "peak_mw": ("MW", "Peak"),
    "installed_mw": ("MW", "Installed"),
    "full_load_hours": ("h", "Full load"),
    "market_value_eur_per_mwh": ("EUR/MWh", "Market value"),
}
SUMMARY = {
    "load_mwh": ("MWh", "Load"),
    "peak_load_mw": ("MW", "Peak load"),
    "renewables_mwh": ("MWh", "Renewable generation"),
    "renewable_share": ("1", "Load met by renewables, without storage"),
    "peak_residual_load_mw": ("MW", "Highest residual load"),
    "least_residual_load_mw": ("MW", "Lowest residual load"),
    "peak_remaining_load_mw": ("MW", "Highest remaining load"),
    "least_remaining_load_mw": ("MW", "Lowest remaining load"),
    "surplus_hours": ("h", "Time in which renewables meet all load"),
    "surplus_mwh": ("MWh", "Renewable surplus"),
    "pumping_mwh": ("MWh", "Pumping"),
    "pumped_storage_efficiency": ("1", "Efficiency of pumped storage"),
    "renewable_pumping_share": ("1", "Pumping of renewable marginal origin"),
    "mean_price_eur_per_mwh": ("EUR/MWh", "Mean price"),
}


def market_study(data: Source = "synthetic") -> "MarketStudy":
    """Generation shares, full-load hours, residual load, duration curves, months and pumped storage.

    `data` needs any renewables. What it does not allow is NaN, and `notes` says why. Gaps are not filled.
    """
    study = MarketStudy(load_data(data))
    for warning in study.warnings:
        warnings.warn(warning, ResultWarning, stacklevel=2)
    return study


class MarketStudy(Report):
    """The figures of a power market. It is made by `market_study`."""

    def __init__(self, data: Data) -> None:
        inputs = read_inputs(data)
        summary = _summary(inputs)
        dataset = xr.Dataset(
            variables(SERIES, ("time",), inputs.series)
            | variables(
                {"generation": ("MW", "Generation")},
                ("technology", "time"),
                {"generation": list(inputs.generation.values())},
            )
            | variables(TECHNOLOGIES, ("technology",), _technologies(inputs))
            | variables(SUMMARY, (), summary),
            coords={"technology": list(inputs.generation)},
        )
        doubts = []
        if summary["pumped_storage_efficiency"] > 0.85:
            doubts.append(
                "Pumped storage gives back more than 85 % of what it takes. Natural inflow or a falling level is "
                "in this figure, so it is not the plants' efficiency."
            )
        super().__init__("market", dataset, inputs.time, data, inputs.used, inputs.notes, doubts)

    @property
    def summary(self) -> pd.Series:
        """The figures of the whole system; NaN where the data does not allow one."""
        return pd.Series({name: float(self.dataset[name]) for name in SUMMARY})

    @property
    def technologies(self) -> pd.DataFrame:
        """A row per technology. Pumped storage has no share, as its energy was generated before."""
        return self._frame(TECHNOLOGIES)

    @property
    def series(self) -> pd.DataFrame:
        """Each step in MW, and the price in EUR/MWh, on the data's zoned time."""
        found = {str(name): row.to_numpy() for name, row in self.dataset["generation"].to_pandas().iterrows()}
        found |= {name: self.dataset[name].to_numpy() for name in SERIES}
        return pd.DataFrame(found, self._time.index).dropna(axis=1, how="all")

    @property
    def monthly(self) -> pd.DataFrame:
        """By month: the energy of each series in MWh, and the mean price."""
        series = self.series
        months = series.groupby(series.index.tz_localize(None).to_period("M").rename("month"))
        table = months.sum(min_count=1) * self._time.step_hours
        return table.assign(price=months["price"].mean()) if "price" in table else table

    @property
    def duration_curves(self) -> pd.DataFrame:
        """Each series in falling order, by the hours for which a value is reached. Gaps come last."""
        series = self.series
        hours = pd.Index(np.arange(1, len(series) + 1) * self._time.step_hours, name="hours")
        return pd.DataFrame(-np.sort(-series.to_numpy(), axis=0), hours, series.columns)

    def _bare_tables(self) -> list[Table]:
        summary, monthly = self.summary.to_frame("Value").T, self.monthly
        by_month = {name: ("MWh" if unit == "MW" else unit, label) for name, (unit, label) in SERIES.items()}
        return [
            figure_table(f"Market, {self._span()}", summary, SUMMARY, across=True),
            figure_table("Generation", self.technologies, TECHNOLOGIES),
            figure_table("By month", monthly, {name: by_month[name] for name in SERIES if name in monthly}),
        ]


def _quotient(above: Array, below: Array) -> float:
    """The ratio of two sums, over the steps in which both are known."""
    known = np.isfinite(above) & np.isfinite(below)
    return ratio(above[known].sum(), below[known].sum())


def _total(values: Array) -> float:
    return float(pd.Series(values).sum(min_count=1))


def _technologies(inputs: Inputs) -> pd.DataFrame:
    power, capacity, hours = pd.DataFrame(inputs.generation), pd.DataFrame(inputs.capacity), inputs.time.step_hours
    energy = power.sum(min_count=1) * hours
    generated = energy.drop("pumped_storage", errors="ignore")
    installed = capacity.where(power.notna()).mean()
    price = inputs.series["price"]
    return pd.DataFrame(
        {
            "energy_mwh": energy,
            "generation_share": generated * ratio(1, generated.sum()),
            "peak_mw": power.max(),
            "installed_mw": installed,
            "full_load_hours": energy / installed.where(installed > 0),
            "market_value_eur_per_mwh": {
                name: _quotient(output * price, output) for name, output in inputs.generation.items()
            },
        },
        index=power.columns,
    )


def _summary(inputs: Inputs) -> dict[str, float]:
    series, hours = inputs.series, inputs.time.step_hours
    load, remaining, pumping = series["load"], series["remaining_load"], series["pumping"]
    frame = pd.DataFrame(series)
    covered = np.where(np.isnan(remaining), np.nan, remaining <= 0)
    returned = inputs.generation.get("pumped_storage")
    return {
        "load_mwh": _total(load) * hours,
        "peak_load_mw": frame["load"].max(),
        "renewables_mwh": _total(series["renewables"]) * hours,
        "renewable_share": _quotient(np.minimum(load, series["renewables"]), load),
        "peak_residual_load_mw": frame["residual_load"].max(),
        "least_residual_load_mw": frame["residual_load"].min(),
        "peak_remaining_load_mw": frame["remaining_load"].max(),
        "least_remaining_load_mw": frame["remaining_load"].min(),
        "surplus_hours": _total(covered) * hours,
        "surplus_mwh": _total(np.maximum(-remaining, 0)) * hours,
        "pumping_mwh": _total(pumping) * hours,
        "pumped_storage_efficiency": np.nan if returned is None else _quotient(returned, pumping),
        "renewable_pumping_share": _quotient(pumping * covered, pumping),
        "mean_price_eur_per_mwh": frame["price"].mean(),
    }
