"""The rules' schedule is a feasible point of the LP, so the optimum never costs more."""

import numpy as np
import pytest
from builders import demand, system, violations
from hypothesis import given, settings
from hypothesis import strategies as st

import wendewerk as ww
from wendewerk.model.compare import same_system
from wendewerk.model.rules.dispatch import Dispatch
from wendewerk.model.rules.layout import Layout

pytestmark = pytest.mark.filterwarnings("ignore::wendewerk.ResultWarning")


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


def assert_feasible_and_no_cheaper(comparison):
    cost, broken = violations(comparison.rules, same_system(comparison.rules))
    assert broken == []
    assert cost == pytest.approx(comparison.rules.total_cost, rel=1e-9)
    assert comparison.optimal.total_cost <= cost + 1e-7 * abs(cost)
    assert comparison.difference["saving_eur"].sum() == pytest.approx(comparison.saving, abs=1e-7 * abs(cost))


@settings(max_examples=120)
@given(st.integers(0, 10**9))
def test_on_random_systems(seed):
    assert_feasible_and_no_cheaper(ww.compare(random_scenario(seed)))


@pytest.mark.parametrize("name", ["germany-2050", "germany-2050-current-demand"])
def test_on_the_bundled_scenarios(name):
    assert_feasible_and_no_cheaper(ww.compare(ww.load(name).with_values({"time.step": "12 h"})))
    hourly = ww.simulate(ww.load(name))
    assert violations(hourly, same_system(hourly))[1] == []


@settings(max_examples=40)
@given(st.integers(0, 10**9))
def test_the_rules_book_every_loss(seed):
    """Supply, less demand, losses and what stays in the storages, is what is traded. The sizing relies on it."""
    resolved = random_scenario(seed).resolved()
    dispatch = Dispatch(Layout(resolved))
    capacities = {name: resolved.components[name].capacity.max / 3 for name in dispatch.usable}
    dispatch.run(capacities)
    state, (losses, conventional, waste_heat) = dispatch.state, dispatch.feedback()
    supply = sum(capacities[name] * share for name, share in dispatch.usable.items()) + conventional + waste_heat
    demands = sum(resolved.demand(bus) for bus in resolved.buses)
    stored = sum(group["level"][-1].sum() for group in (state.gas_stores, state.buffers, state.electric_stores))
    stored -= np.delete(state.start_levels, 2).sum()
    traded = state.ledgers["residual"].sum() - state.gases["imported"].sum()
    assert (supply - demands - losses).sum() * dispatch.dt - stored == pytest.approx(traded, abs=1e-9 * demands.sum())


def test_the_saving_is_traced_to_its_component():
    parts = {
        "load": demand([0, 5, 5]),
        "wind": {"type": "wind", "capacity": 5, "availability": [1, 0, 0]},
        "battery": {"type": "battery", "energy_capacity": 5},
        "grid": {"type": "import", "bus": "power", "variable_cost": [50, 10, 100]},
    }
    comparison = ww.compare(system(parts))
    assert (comparison.rules.total_cost, comparison.optimal.total_cost) == pytest.approx((500, 50))
    assert comparison.difference["saving_eur"].to_dict() == pytest.approx(
        {"grid": 450, "load": 0, "wind": 0, "battery": 0}
    )
    assert "saves 450 EUR on grid" in repr(comparison)
    assert comparison.summary.loc["total_cost_eur"].to_dict() == pytest.approx({"rules": 500, "optimal": 50})
