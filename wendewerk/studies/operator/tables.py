"""The figures of the operator study, with their units, and the tables that show them."""

from dataclasses import replace
from typing import TYPE_CHECKING

import pandas as pd

from wendewerk.core.units import readable_unit
from wendewerk.model.tables import Table, number
from wendewerk.studies.report import Figures, figure_table

if TYPE_CHECKING:
    from wendewerk.studies.operator.study import OperatorStudy

SUMMARY = {
    "total_cost_eur": ("EUR", "Total cost"),
    "demand_mwh": ("MWh", "Demand"),
    "cost_eur_per_mwh": ("EUR/MWh", "Cost of the demand"),
    "emissions_t": ("t", "Emissions"),
    "departure_share": ("1", "Departure from the national schedules"),
    "support_eur_per_mwh": ("EUR/MWh", "Rebate or bonus that comes closest"),
    "support_share": ("1", "Further grant that comes closest"),
    "closest_departure_share": ("1", "Departure with it"),
}
PLANTS = {
    "capacity_mw": ("MW", "Capacity"),
    "energy_capacity_mwh": ("MWh", "Energy capacity"),
    "output_mwh": ("MWh", "Output"),
    "supply_share": ("1", "Share of the supply"),
    "full_load_hours": ("h", "Full load"),
    "starts": ("1", "Starts"),
    "levelised_cost_eur_per_mwh": ("EUR/MWh", "Levelised cost"),
    "investment_eur": ("EUR", "Investment"),
    "granted_eur": ("EUR", "Of that granted"),
    "lifetime_years": ("a", "Lifetime"),
    "yearly_return_eur": ("EUR", "Yearly return"),
    "net_present_value_eur": ("EUR", "Net present value"),
    "payback_years": ("a", "Payback"),
    "discounted_payback_years": ("a", "Payback with interest"),
}
DEPARTURES = {
    "own_capacity_mw": ("MW", "Capacity"),
    "national_capacity_mw": ("MW", "National capacity, scaled"),
    "own_energy_capacity_mwh": ("MWh", "Energy capacity"),
    "national_energy_capacity_mwh": ("MWh", "National energy capacity, scaled"),
    "own_output_mwh": ("MWh", "Output"),
    "national_output_mwh": ("MWh", "National output, scaled"),
    "above_mwh": ("MWh", "Above the national schedule"),
    "below_mwh": ("MWh", "Below it"),
    "pair_departure_share": ("1", "Departure"),
}
SEARCH = {
    "tried_departure_share": ("1", "Departure"),
    "tried_cost_eur": ("EUR", "Total cost"),
    "tried_transfer_eur": ("EUR", "Of that the instrument"),
    "tried_emissions_t": ("t", "Emissions"),
}


def all_tables(study: "OperatorStudy") -> list[Table]:
    """The summary, the plants, the costs, and what there is of a coupling."""
    plants = _table("Plants", study.plants, PLANTS, across=True)
    rows = [
        [row[0], *(cell.partition(".")[0] for cell in row[1:])] if row[0] == "Starts" else row for row in plants.rows
    ]
    found = [
        _table("", study.summary.to_frame("Value").T, SUMMARY, across=True),
        replace(plants, rows=[["Product", *study.plants["product"]], *rows]),
        _costs(study.costs),
    ]
    if len(study.departures):
        found.append(_table("Against the national run", study._frame(DEPARTURES), DEPARTURES, across=True))
    if len(study.search):
        unit, scale = ("%", 100) if study.dataset["support"].attrs["units"] == "1" else ("EUR/MWh", 1)
        tried = study._frame(SEARCH).rename(index=lambda support: f"{support * scale:.4g}")
        table = _table(f"Support by {study.dataset.attrs['instrument']}", tried, SEARCH)
        found.append(replace(table, header=[f"Support, {unit}", *table.header[1:]]))
    return found


def _table(title: str, frame: pd.DataFrame, figures: Figures, across: bool = False) -> Table:
    """With money and emissions, too, in the unit that suits them."""
    frame, shown = frame.copy(), dict(figures)
    for name, (unit, label) in figures.items():
        if unit in ("EUR", "t") and frame[name].notna().any():
            unit, scale = readable_unit(float(frame[name].abs().max()), unit)
            frame[name], shown[name] = frame[name] / scale, (unit, label)
    return figure_table(title, frame, shown, across=across)


def _costs(costs: pd.DataFrame) -> Table:
    costs = costs.loc[costs.any(axis=1), costs.any()]
    cells = costs.assign(Total=costs.sum(axis=1))
    rows = [*cells.iterrows(), ("Total", cells.sum())]
    largest = max(float(values.abs().max()) for _, values in rows)
    unit, scale = readable_unit(largest, "EUR")
    lines = [
        [str(name), *(number(value, scale, largest) if value else "" for value in values)] for name, values in rows
    ]
    return Table(f"Costs by kind, {unit}", ["Component", *cells], lines)
