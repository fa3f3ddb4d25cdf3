"""Short ways to write the small systems of the tests."""

import numpy as np
from pyomo.core import Var

import wendewerk as ww
from wendewerk.model.lp.matrix import Compiled

BUSES = {
    "power": "electricity",
    "hydrogen": "hydrogen",
    "methane": "methane",
    "heat": "heat",
    "district_heat": "heat",
}


def system(components, steps=None, step="1 h", start="2024-01-01", **settings):
    """A scenario on the usual buses. Without `steps`, its lists give the length."""
    time = {"start": start, "steps": steps, "step": step}
    return ww.Scenario(buses=BUSES, components=components, time=time, **settings)


def demand(power, bus="power"):
    return {"type": "demand", "bus": bus, "power": power}


def source(cost=0, bus="power", **values):
    return {"type": "source", "bus": bus, "variable_cost": cost, **values}


def store(size, bus="power", **values):
    return {"type": "storage", "bus": bus, "energy_capacity": size, **values}


def values(series):
    return np.round(series.to_numpy(), 7).tolist()


def violations(result, scenario):
    """Put a result's schedule into the LP of `scenario`: its cost there, and the rows and bounds it breaks."""
    model = ww.build_model(scenario)
    for name, block in model.components.items():
        for variable in block.component_objects(Var):
            key = variable.local_name
            if key == "start_level":
                variable.set_value(float(result.dataset["start_level"].sel(storage=name)), skip_validation=True)
            elif not variable.is_indexed():
                variable.set_value(getattr(result, key)(name), skip_validation=True)
            else:
                series = result.level(name) if key == "level" else result.variable(name, key)
                for item, value in zip(variable.values(), series.tolist(), strict=True):
                    if item.fixed:
                        assert abs(item.value - value) < 1e-6 * (1 + series.abs().max())
                    else:
                        item.set_value(value, skip_validation=True)
    if hasattr(model, "co2"):
        model.co2.allowance.set_value(scenario.resolved().co2_cap)
    compiled = Compiled(model)
    program, x = compiled.program, np.array([variable.value for variable in compiled.variables])
    rows, slack = program.matrix @ x, 1e-9 * (abs(program.matrix) @ np.abs(x) + np.abs(x).mean())
    broken = (rows < program.row_lower - slack) | (rows > program.row_upper + slack)
    names = [group.name for group, span in compiled.row_groups if broken[span].any()]
    room = 1e-9 * (np.abs(x) + np.abs(x).mean())
    outside = (x < program.lower - room) | (x > program.upper + room)
    names += [group.name for group, span in compiled.column_groups if outside[span].any()]
    return program.cost @ x + program.offset, names
