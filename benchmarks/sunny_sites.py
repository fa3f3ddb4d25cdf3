"""The figures of docs/validation.md for desalination and solar cooling: python benchmarks/sunny_sites.py [PART]...

The parts are `desalination`, `weather` and `cooling`. Together they take some minutes.
"""

import sys

import pandas as pd

import wendewerk as ww
from wendewerk.data.synthetic.sunny import generate_sunny_year

PLANTS = {"desalination-ro": "reverse_osmosis", "desalination-med": "distillation"}
THERMAL = ("collectors", "hot_tank", "gas_supply", "boiler", "absorption")
ELECTRIC = ("pv", "battery", "compression")


def desalination() -> pd.DataFrame:
    """Cost and sizes of both systems, in the rows of the report's table 4.2."""
    columns = {}
    for name, plant in PLANTS.items():
        result = ww.optimize(ww.load(name))
        sizes, summary = result.components, result.summary
        columns[name] = {
            "cost, EUR/m3": summary["water_cost_eur_per_m3"],
            "PV, ha": result.accounts.frames()["land"]["low"].get("pv", float("nan")) * 100,
            "collectors, ha": summary.get("collector_area_m2", float("nan")) / 1e4,
            "power block, MW": sizes["capacity_mw"].get("power_block"),
            "desalination, m3/h": result.capacity(plant),
            "battery, MWh": result.energy_capacity("battery"),
            "heat store, GWh": sizes["energy_capacity_mwh"].get("heat_store", float("nan")) / 1e3,
            "tank, 1000 m3": result.energy_capacity("tank") / 1e3,
            "highest daily demand, m3": -result.flow("town").resample("D").sum().min(),
        }
    return pd.DataFrame(columns)


def weather() -> pd.DataFrame:
    """How far the cost per m3 depends on the generated year. The built-in one has the seed 1."""
    rows = {}
    for seed in range(1, 6):
        data = generate_sunny_year(seed)
        beam = data.columns["direct_normal_irradiance"]
        rows[seed] = {
            "direct normal, kWh/m2": beam.sum() / 1e3,
            "in the dullest 30 days": beam.rolling(720).sum().min() / 1e3,
            **{name: ww.optimize(ww.load(name, data=data)).summary["water_cost_eur_per_m3"] for name in PLANTS},
        }
    return pd.DataFrame(rows).T.rename_axis("seed")


def cooling() -> pd.DataFrame:
    """Each way of cooling alone, with fixed stores. The solar share is that of the chiller's driving energy."""
    ways = {
        "absorption": (ELECTRIC, "collectors", "boiler", "heat", "hot_tank.volume", ["0 m3", "100 m3", "300 m3"]),
        "compression": (THERMAL, "pv", "grid", "power", "battery.energy_capacity", ["0 kWh", "100 kWh", "300 kWh"]),
    }
    rows = {}
    for way, (removed, solar, backup, bus, key, sizes) in ways.items():
        alone = ww.load("solar-cooling").with_values(dict.fromkeys(f"components.{name}" for name in removed))
        for cold, other in [("0 m3", sizes[0]), ("100 m3", sizes[0]), *(("300 m3", size) for size in sizes)]:
            result = ww.optimize(alone.with_values({"cold_tank.volume": cold, key: other}))
            sun, rest = (result.flow(name, bus).sum() for name in (solar, backup))
            rows[way, cold, other] = {
                "EUR/MWh of cold": result.total_cost / result.summary["demand_mwh"],
                "solar share, %": 100 * sun / (sun + rest),
                "chiller, kW": 1e3 * result.capacity(way),
                "collectors or PV, kW": 1e3 * result.capacity(solar),
            }
    return pd.DataFrame(rows).T.rename_axis(["way", "cold tank", "hot tank or battery"])


if __name__ == "__main__":
    PARTS = {part.__name__: part for part in (desalination, weather, cooling)}
    for chosen in sys.argv[1:] or PARTS:
        print(PARTS[chosen]().round(2).to_string(), end="\n\n", flush=True)
