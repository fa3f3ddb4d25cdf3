"""The benchmark with fixed sizes in oemof.solph: python with_oemof.py FILE [build]

With `build`, it stops once the model is built.
"""

import sys

import pandas as pd
import pyomo.environ as pyo
from oemof import solph
from system import finish, read

names, components, hours, cap = read(sys.argv[1])
energy = solph.EnergySystem(timeindex=pd.date_range("2024", periods=hours + 1, freq="h"), infer_last_interval=False)
buses = {name: solph.Bus(label=name) for name in names}
energy.add(*buses.values())
for name, item in components.items():
    bus = buses.get(item.get("bus"))
    if item["type"] == "demand":
        node = solph.components.Sink(name, inputs={bus: solph.Flow(nominal_capacity=1, fix=item["power"])})
    elif item["type"] == "sink":
        node = solph.components.Sink(name, inputs={bus: solph.Flow()})
    elif item["type"] == "source":
        flow = solph.Flow(
            nominal_capacity=item["capacity"],
            maximum=item.get("availability", 1),
            variable_costs=item.get("variable_cost", 0),
            custom_properties={"emission_factor": item["emissions"]} if "emissions" in item else None,
        )
        node = solph.components.Source(name, outputs={bus: flow})
    elif item["type"] == "converter":
        node = solph.components.Converter(
            name,
            inputs={buses[item["input"]]: solph.Flow(nominal_capacity=item["capacity"])},
            outputs={buses[output]: solph.Flow() for output in item["outputs"]},
            conversion_factors={buses[output]: share for output, share in item["outputs"].items()},
        )
    else:
        power = item["energy_capacity"] / item["hours"]
        node = solph.components.GenericStorage(
            name,
            inputs={bus: solph.Flow(nominal_capacity=power)},
            outputs={bus: solph.Flow(nominal_capacity=power)},
            nominal_capacity=item["energy_capacity"],
            inflow_conversion_factor=item["charge_efficiency"],
            outflow_conversion_factor=item["discharge_efficiency"],
            loss_rate=item["self_discharge"],
        )
    energy.add(node)
model = solph.Model(energy)
emitting = {key: flow for key, flow in model.flows.items() if "emission_factor" in flow.custom_properties}
emitted = (
    flow.custom_properties["emission_factor"] * model.flow[*key, t]
    for key, flow in emitting.items()
    for t in range(hours)
)
model.co2 = pyo.Constraint(expr=pyo.quicksum(emitted) <= cap)
if "build" in sys.argv[2:]:
    finish()
else:
    model.solve(solver="highs")
    finish(pyo.value(model.objective))
