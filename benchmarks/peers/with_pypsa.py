"""The benchmark in PyPSA: python with_pypsa.py FILE [hipo]"""

import sys

import numpy as np
import pandas as pd
import pypsa
from system import finish, read

buses, components, hours, cap = read(sys.argv[1])
network = pypsa.Network()
network.set_snapshots(pd.RangeIndex(hours))
network.add("Bus", list(buses))


def varying(value):
    return pd.Series(value, network.snapshots) if np.ndim(value) else value


def size(stated, cost, per=1.0):
    """PyPSA's arguments for a size, of which `per` make one MW of p_nom."""
    if not isinstance(stated, dict):
        return {"p_nom": stated / per}
    return {"p_nom_extendable": True, "p_nom_max": stated.get("max", np.inf) / per, "capital_cost": cost * per}


for name, item in components.items():
    if item["type"] == "demand":
        network.add("Load", name, bus=item["bus"], p_set=varying(item["power"]))
    elif item["type"] == "sink":
        network.add("Generator", name, bus=item["bus"], p_nom=1e6, p_min_pu=-1, p_max_pu=0)
    elif item["type"] == "source":
        network.add("Carrier", name, co2_emissions=item.get("emissions", 0))
        network.add(
            "Generator",
            name,
            bus=item["bus"],
            carrier=name,
            p_max_pu=varying(item.get("availability", 1)),
            marginal_cost=item.get("variable_cost", 0),
            **size(item["capacity"], item.get("annual_cost")),
        )
    elif item["type"] == "converter":
        outputs = {}
        for number, (bus, share) in enumerate(item["outputs"].items(), start=1):
            outputs |= {f"bus{number}": bus, f"efficiency{number if number > 1 else ''}": varying(share)}
        network.add("Link", name, bus0=item["input"], **outputs, **size(item["capacity"], item.get("annual_cost")))
    else:
        network.add(
            "StorageUnit",
            name,
            bus=item["bus"],
            max_hours=item["hours"],
            efficiency_store=item["charge_efficiency"],
            efficiency_dispatch=item["discharge_efficiency"],
            standing_loss=item["self_discharge"],
            cyclic_state_of_charge=True,
            **size(item["energy_capacity"], item.get("energy_annual_cost"), item["hours"]),
        )
network.add("GlobalConstraint", "co2", carrier_attribute="co2_emissions", sense="<=", constant=cap)

options = {"solver": "hipo", "run_crossover": "off"} if "hipo" in sys.argv[2:] else {}
_, condition = network.optimize(solver_name="highs", solver_options=options)
if condition != "optimal":
    raise SystemExit(f"PyPSA ended as {condition}")
finish(network.objective)
