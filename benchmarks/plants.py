"""The case studies Flexible CHP and Quarter: the tables of docs/validation.md.

python benchmarks/plants.py
"""

import numpy as np
import pandas as pd

import wendewerk as ww


def with_spread(scenario, factor):
    """The same mean power price, with every deviation from it times `factor`."""
    price = -scenario.resolved().components["sale"].variable_cost
    shift = (1 - factor) * float(price.mean())
    return scenario.with_values(
        {
            "purchase.variable_cost": {"column": "price", "scale": factor, "offset": shift + 20},
            "sale.variable_cost": {"column": "price", "scale": -factor, "offset": -shift},
        }
    )


def flexible_chp():
    base = ww.load("flexible-chp")
    variants = {
        "as bundled": base,
        **{f"price spread x {factor}": with_spread(base, factor) for factor in (0.5, 2, 3)},
        **{f"gas {price} EUR/MWh": base.with_values({"gas_supply.variable_cost": price}) for price in (25, 50)},
        "battery at half the cost": base.with_values({"battery.energy_invest_cost": "150 EUR/kWh"}),
        "heat store at twice the cost": base.with_values({"heat_store.energy_invest_cost": "600 EUR/m3"}),
    }
    rows = {}
    for label, scenario in variants.items():
        result = ww.optimize(scenario)
        rows[label] = {
            "chp MW": result.capacity("chp"),
            "boiler MW of gas": result.capacity("boiler"),
            "electric boiler MW": result.capacity("electric_boiler"),
            "heat store MWh": result.energy_capacity("heat_store"),
            "battery MWh": result.energy_capacity("battery"),
            "million EUR": result.total_cost / 1e6,
        }
    return pd.DataFrame(rows).T.round(1)


def quarter():
    base, rows = ww.load("quarter"), {}
    for cap in (None, 0.7, 0.5, 0.3, 0.1):
        result = ww.optimize(base.with_values({"primary_energy.max_factor": cap}))
        heat, power = (result.flow("chp", bus).sum() for bus in ("heat", "chp_power"))
        stored = -result.flow("heat_store").clip(upper=0)
        from_boilers = np.minimum(stored, result.flow("boilers", "heat"))
        rows[cap or "none"] = {
            "factor": result.summary["primary_energy_factor"],
            "thousand EUR": result.total_cost / 1e3,
            "chp % of heat": 100 * heat / (heat + result.flow("boilers", "heat").sum()),
            "% of its power exported": -100 * result.flow("chp_feed_in").sum() / power,
            "stored MWh": stored.sum(),
            "of it while boilers run": from_boilers.sum(),
        }
    return pd.DataFrame(rows).T.rename_axis("cap").round(2)


if __name__ == "__main__":
    for study in (flexible_chp, quarter):
        print(study().to_string(), end="\n\n", flush=True)
