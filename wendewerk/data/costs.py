"""The tables of technology costs, of footprints and of what the accounts set these against. Private.

Costs are for about 2050, except those of `home_*`, which are today's, and those of `battery` and
`pumped_hydro`, which are the Energiewendeplaner's. They are rounded, in the euros of their source (mostly
2015 to 2020) and not adjusted for inflation. Costs per kW and per MWh refer to a technology's output. A
cost that is absent does not apply or is taken as zero; a footprint that is absent is not counted.
"""

import csv
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple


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


@cache
def table_rows(name: str) -> tuple[dict[str, str], ...]:
    """The rows of `footprints` or `yardsticks`, each with its source."""
    with files("wendewerk.data").joinpath(f"{name}.csv").open(encoding="utf-8") as file:
        return tuple(csv.DictReader(file))


#: The costs whose range the accounts use, and the parameter that holds it.
RANGES = {"invest_cost": "invest_range", "energy_invest_cost": "energy_invest_range", "lifetime": "lifetime_range"}


def footprint_of(technology: str) -> dict[str, Any]:
    """A technology's factors for the accounts by parameter, written as in a scenario file."""

    def span(low: float, high: float, unit: str) -> Any:
        return f"{low:.15g} {unit}" if low == high else {"low": f"{low:.15g} {unit}", "high": f"{high:.15g} {unit}"}

    factors = {
        RANGES[cost.parameter]: span(cost.low, cost.high, cost.unit)
        for cost in cost_rows()
        if cost.technology == technology and cost.parameter in RANGES
    }
    for row in table_rows("footprints"):
        if row["technology"] == technology:
            group, _, key = row["parameter"].rpartition(".")
            owner = factors.setdefault(group, {}) if group else factors
            owner[key] = span(float(row["low"]), float(row["high"]), row["unit"])
    return factors


def yardsticks(kind: str) -> dict[str, float]:
    """By name: each `area` in km2, or the world's `resource` of each material in t."""
    return {row["name"]: float(row["value"]) for row in table_rows("yardsticks") if row["kind"] == kind}
