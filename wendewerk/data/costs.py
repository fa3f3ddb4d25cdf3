"""The table of technology costs, `technology_costs.csv`. Private.

Values are for about 2050, except those of `home_*`, which are today's, and those of `battery` and
`pumped_hydro`, which are the Energiewendeplaner's. They are rounded, in the euros of their source (mostly
2015 to 2020) and not adjusted for inflation. Costs per kW and per MWh refer to a technology's output. A
parameter that is absent does not apply or is taken as zero.
"""

import csv
from functools import cache
from importlib.resources import files
from typing import NamedTuple


class CostRow(NamedTuple):
    """One parameter of one technology."""

    technology: str
    parameter: str
    value: float
    low: float
    high: float
    unit: str
    #: Where the value comes from and how it was converted, or "Assumption:" and the reason.
    source: str


@cache
def cost_rows() -> tuple[CostRow, ...]:
    """The whole table, with ranges and sources."""
    with files("wendewerk.data").joinpath("technology_costs.csv").open(encoding="utf-8") as file:
        return tuple(
            CostRow(
                technology=row["technology"],
                parameter=row["parameter"],
                value=float(row["value"]),
                low=float(row["low"]),
                high=float(row["high"]),
                unit=row["unit"],
                source=row["source"],
            )
            for row in csv.DictReader(file)
        )


def technology_costs() -> dict[str, dict[str, str]]:
    """The values by technology and parameter, written as in a scenario file, such as "800 EUR/kW"."""
    costs: dict[str, dict[str, str]] = {}
    for row in cost_rows():
        costs.setdefault(row.technology, {})[row.parameter] = f"{row.value:.15g} {row.unit}"
    return costs
