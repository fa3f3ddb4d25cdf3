"""The hourly load, renewables and prices that the study draws from the data."""

from dataclasses import dataclass

import numpy as np

from wendewerk.core.errors import InputError
from wendewerk.core.time import Array, TimeAxis
from wendewerk.data.dataset import Data
from wendewerk.studies import series as columns


@dataclass(frozen=True, eq=False)
class Inputs:
    """Hourly means in MW and EUR/MWh. Only the price may have missing values."""

    time: TimeAxis
    load: Array
    renewables: Array
    price: Array
    source: str
    credits: tuple[str, ...]
    synthetic: bool
    notes: tuple[str, ...]

    def scaled_renewables(self, factor: float) -> Array:
        """e_min + f (e - e_min)."""
        least = self.renewables.min()
        return np.asarray(least + factor * (self.renewables - least))

    @property
    def origin(self) -> str:
        """The synthetic notice, or the data's name and credits."""
        return columns.origin_line(self.source, self.credits, self.synthetic)


def read_inputs(data: Data, *, needs_price: bool) -> Inputs:
    """The whole hours that the load and the renewables have in common. A gap within them is refused."""
    used, present = columns.load_and_renewables(data, "tariff"), columns.present_columns(data)
    if needs_price:
        if "price" not in present:
            raise InputError(f"data: fitting the price curve needs the column 'price'. {columns.contents(data)}")
        columns.check_unit(data, "price", "EUR/MWh")
    time, hourly, notes = columns.on_common_axis(data, used, hourly=True)
    columns.refuse_gaps(hourly, time)
    if not columns.is_one_year(time):
        notes.append(
            f"The data covers {time.years:.3g} years. Costs, savings and the minimum of the renewables are those "
            "of this span; only the break-even battery price is scaled to years."
        )
    # Generated prices say nothing about a measured load, so they stand beside it only when asked for.
    synthetic = bool(data.synthetic.intersection([*used, "price"] if needs_price else used))
    with_price = "price" in present and (synthetic or "price" not in data.synthetic)
    price = columns.where_known(data, "price", time) if with_price else np.full(time.steps, np.nan)
    renewables = np.sum([hourly[name] for name in used[1:]], axis=0)
    return Inputs(time, hourly["load"], renewables, price, data.label, data.credits, synthetic, tuple(notes))
