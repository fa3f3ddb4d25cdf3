"""The 15 variants of the oemof_heat report's large heat pumps, beside its table 4.1: the table of docs/validation.md.

They run on the built-in year, and on Flensburg's measured load of 2024 with that year's German day-ahead prices, moved
to each variant's mean and deviation. The two ends also run on the prices as they were. It takes some minutes.
"""

from measure import REFERENCE

import wendewerk as ww
from wendewerk.data.sources import load_data
from wendewerk.scenarios.sweeps.reading import read_sweep

#: The share of electric heat in %, and the cost of heat in EUR/MWh.
PUBLISHED = {
    "SQ": (0, 32),
    "SQ-CHP": (0, 32),
    "SQ-HP-50": (0, 32),
    "SQ-HP-50-COP-175": (17, 32),
    "SQ-HP-50-COP-200": (60, 31),
    "SQ-Std-200": (0, 23),
    "FF-50": (0, 48),
    "FF-70": (13, 53),
    "FF-80": (31, 55),
    "FF-90": (45, 57),
    "FF": (64, 57),
    "FF-COP-75": (4, 62),
    "FF-Mean-150": (31, 60),
    "FF-Std-150": (65, 56),
    "FF-Mean-150-Std-150": (30, 57),
}


def cells(scenario):
    result = ww.optimize(scenario)
    heat = result.flows("heat").sum()
    share, cost = heat[["heat_pump", "electric_boiler"]].sum() / -heat["town"], result.total_cost / -heat["town"]
    return f"{100 * abs(share):.0f} | {cost:.0f}"


def measured(scenario, price):
    load = {"file": REFERENCE / "data/heat/flensburg-sonderborg-heat-load.csv", "column": "Flensburg"}
    town = {"type": "demand", "bus": "heat", "energy": "300 GWh/a", "profile": load}
    return scenario.with_values({"town": town, "purchase.variable_cost": price, "sale.variable_cost": -price})


def main():
    sweep = read_sweep("district-heat-variants")
    variants = {case["name"]: sweep.scenario.with_values(case) for case in sweep.values}
    price = load_data(REFERENCE / "data/germany/2024").columns["price"]
    print("| Variant | Published, % | EUR/MWh | Synthetic year, % | EUR/MWh | Flensburg, % | EUR/MWh |")
    print("|---" + "|--:" * 6 + "|")
    for name, scenario in variants.items():
        wanted = scenario.resolved().components["purchase"].variable_cost
        moved = (price - price.mean()) / price.std(ddof=0) * wanted.std() + wanted.mean()
        share, cost = PUBLISHED[name]
        print(f"| {name} | {share} | {cost} | {cells(scenario)} | {cells(measured(scenario, moved))} |", flush=True)
    for name in ("SQ", "FF"):
        print(f"| {name}, prices of 2024 as they were | | | | | {cells(measured(variants[name], price))} |", flush=True)


if __name__ == "__main__":
    main()
