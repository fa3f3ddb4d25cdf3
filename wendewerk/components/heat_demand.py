"""Heat demand from the air temperature."""

import datetime
from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Literal

import numpy as np
import pandas as pd

from wendewerk.components.demand import BaseDemand
from wendewerk.components.fields import refuse
from wendewerk.core.errors import InputError
from wendewerk.core.quantities import Amount, Number, TotalOrYearly
from wendewerk.core.series import Varying
from wendewerk.core.time import HOUR, Array, TimeAxis
from wendewerk.physics.heat_load import Building, heat_load_shape


class HeatDemand(BaseDemand):
    """Space heat and hot water by the BDEW's standard load profiles, which demandlib provides.

        flow[t] = -scale (A / (1 + (B / (T - 40))^C) + D) weekday factor[t] hour factor[t]
        T = the mean air temperature of the day and the three before, weighted 8:4:2:1

    The scale makes a yearly `energy` the mean of the horizon's whole years, so a cold year takes more than a mild one.
    If the horizon is less than a year, or with `mean_temperature`, the energy is that of a normal year: the built-in
    one, shifted to that mean. So a winter week gets a winter week's heat.
    """

    type: ClassVar[str] = "heat_demand"
    carriers: ClassVar[Mapping[str, tuple[str, ...]]] = {"bus": ("heat",)}

    bus: str = "heat"
    """The heat bus."""
    energy: Annotated[Amount, TotalOrYearly("MWh")]
    """The demand per year, or over the horizon."""
    air_temperature: Annotated[Any, Varying("degC", low=-90, high=60)]
    """Outdoors."""
    building: Literal["single_family", "multi_family", "commercial"] = "multi_family"
    """The BDEW's profile EFH, MFH or GHD. For a mix, add a demand for each."""
    building_class: Annotated[float, Number("1", low=1, high=11)] = 11
    """For homes: the BDEW's class, from 1 to 10 by the share of old buildings, or 11 for all of Germany."""
    windy: bool = False
    """Whether to take the BDEW's coefficients for windy places."""
    hot_water: bool = True
    """Whether the energy includes hot water, which is the term D."""
    holidays: tuple[datetime.date, ...] = ()
    """For commercial buildings: dates that count as Sundays."""
    mean_temperature: Annotated[float | None, Number("degC", low=-10, high=25)] = None
    """The mean air temperature of the year that a yearly `energy` refers to."""

    def check_values(self) -> None:
        refuse(self, ["profile"], "follows from air_temperature. For a profile of your own, use the type demand.")
        if self.building == "commercial":
            refuse(self, ["building_class"], "is for homes only.")
        else:
            refuse(self, ["holidays"], "have no effect on homes, whose days are all alike.")
        if self.building_class % 1:
            raise InputError(f"building_class: {self.building_class:g} is not a whole number.")
        if not self.energy.per_year:
            refuse(self, ["mean_temperature"], "has no effect unless energy is per year, as in 20 GWh/a.")

    def load(self, time: TimeAxis) -> Array:
        shape = heat_load_shape(time, self.air_temperature, self._building())
        if not self.energy.per_year:
            return np.asarray(shape * self.energy.value / (shape.sum() * time.step_hours))
        years = whole_years(time)
        if years and self.mean_temperature is None:
            clock = time.start.tz_localize(None)
            hours = (clock + pd.DateOffset(years=years) - clock) / HOUR
            within = np.clip(hours - np.arange(time.steps) * time.step_hours, 0, time.step_hours)
            return np.asarray(shape * self.energy.value * years / hours / np.average(shape, weights=within))
        return np.asarray(shape * self.energy.value * time.step_years / time.step_hours / self._normal_mean())

    def _building(self) -> Building:
        age_class = 0 if self.building == "commercial" else int(self.building_class)
        return Building(self.building, age_class, self.windy, self.hot_water, self.holidays)

    def _normal_mean(self) -> float:
        from wendewerk.data.synthetic import synthetic_year

        air = synthetic_year().columns["temperature"]
        shift = 0.0 if self.mean_temperature is None else self.mean_temperature - air.mean()
        year = TimeAxis(air.index[0], HOUR, len(air))
        return float(heat_load_shape(year, air.to_numpy() + shift, self._building()).mean())


def whole_years(time: TimeAxis) -> int:
    """How many whole years a horizon has, counted from its start. One that lacks up to a day counts."""
    clock, end = time.start.tz_localize(None), time.end.tz_localize(None) + 24 * HOUR
    years = end.year - clock.year
    return int(years - (clock + pd.DateOffset(years=years) > end))
