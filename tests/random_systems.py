"""Random systems for property tests."""

import numpy as np
from builders import demand, system


def random_scenario(seed):
    """Every kind of component that has a rule, each there or not, with random values at a random scale."""
    random = np.random.default_rng(seed)
    steps, scale = int(random.integers(1, 25)), 10.0 ** random.integers(-3, 5)

    def between(low, high):
        return float(random.uniform(low, high))

    def series(low, high):
        return random.uniform(low, high, steps) if random.random() < 0.6 else between(low, high)

    def storage(kind, **more):
        size = between(0, 30) * scale
        values = {
            "type": kind,
            "energy_capacity": size,
            "self_discharge": between(0, 0.05),
            "cyclic": random.random() < 0.5,
        }
        values |= {"initial_level": between(0, 1) * size} if random.random() < 0.5 else {}
        if kind != "gas_storage":
            values |= {"charge_efficiency": series(0.7, 1), "discharge_efficiency": series(0.7, 1)}
        return values | {"variable_cost": between(0, 2)} | more

    def sized(kind, **more):
        return {"type": kind, "capacity": between(0, 6) * scale, "availability": series(0.5, 1), **more}

    waste = random.random() < 0.7

    def warm():
        return {"waste_heat": between(0, 1)} if waste else {}

    def converter(kind, **more):
        side = str(random.choice(["input", "output"]))
        return sized(kind, efficiency=series(0.3, 0.9), capacity_on=side, variable_cost=between(0, 9), **warm(), **more)

    def conventional(share):
        position = str(random.choice(["before_storage", "after_storage"]))
        values = {
            "emissions": series(0.1, 1),
            "variable_cost": series(20, 200),
            "position": position,
            **warm(),
        }
        return sized("conventional_plant", co2_share=share if random.random() < 0.5 else None, **values)

    shares = random.dirichlet(np.ones(5)).tolist()
    heater = {"output": "heat", "annual_cost": 1e4, "availability": series(0.5, 1)}
    needed = {
        "load": demand(series(0, 10) * scale),
        "heat": demand(series(0, 5) * scale, "heat"),
        "pump": {"type": "heat_pump", "cop": series(2, 5), "share": shares[0], **heater},
        "infrared": {"type": "electric_heater", "efficiency": 0.86, "share": shares[1], **heater},
        "station": {"type": "district_heating", "efficiency": series(0.8, 1), "share": shares[2], **heater},
        "h2_boiler": {
            "type": "boiler",
            "input": "hydrogen",
            "efficiency": series(0.8, 1),
            "share": shares[3],
            **heater,
        },
        "ch4_boiler": {"type": "boiler", "input": "methane", "efficiency": 0.9, "share": shares[4], **heater},
        "district_heater": {"type": "electric_heater", "output": "district_heat", "efficiency": 0.99},
        "grid": {"type": "import", "bus": "power", "variable_cost": series(100, 400)},
        "h2_import": {"type": "import", "bus": "hydrogen", "variable_cost": series(50, 150)},
        "ch4_import": {"type": "import", "bus": "methane", "variable_cost": series(50, 150)},
    }
    needed |= {"tank": storage("district_heat_storage", capacity=between(0, 5) * scale)} if waste else {}
    optional = {
        "h2_demand": demand(series(0, 3) * scale, "hydrogen"),
        "ch4_demand": demand(series(0, 3) * scale, "methane"),
        "district_demand": demand(series(0, 2) * scale, "district_heat"),
        "wind": {
            "type": "wind",
            "capacity": {"min": 0, "max": 60 * scale},
            "availability": series(0.05, 1),
            "clip": 0.7,
        },
        "solar": {
            "type": "solar",
            "capacity": between(0, 30) * scale,
            "availability": series(0, 1),
            "wear": 0.02,
        },
        "shift": {"type": "smart_grid", "share": between(0, 0.5), "period": between(2, 8)},
        "coal": conventional(0.3),
        "gas": conventional(0.6),
        "battery": storage("battery", capacity=between(0, 8) * scale, **warm()),
        "hydro": storage("pumped_hydro", hours=6, priority=-1),
        "h2_store": storage("gas_storage", bus="hydrogen", pump_power=between(0, 0.05)),
        "ch4_store": storage("gas_storage", bus="methane", pump_power=between(0, 0.05)),
        "buffer": storage("heat_buffer", bus="heat"),
        "electrolysis": converter("electrolysis"),
        "methanation": converter("methanation"),
        "fuel_cell": converter("fuel_cell"),
        "h2_plant": converter("gas_to_power", input="hydrogen"),
        "ch4_plant": converter("gas_to_power", input="methane"),
        "export": sized("export", bus="power", variable_cost=series(-40, 10)),
    }
    parts = needed | {name: part for name, part in optional.items() if random.random() < 0.75}
    step = float(random.choice([0.25, 1, 2]))
    limits = {"co2": between(0, 2) * scale * steps * step}
    return system(parts, steps=steps, step=step, limits=limits, co2_price=between(0, 50), interest_rate=0.05)
