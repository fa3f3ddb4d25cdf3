"""Heat networks: the time for a year and for a plan, and the agreement with pandapipes.

    python benchmarks/heat_network.py [PYTHON]

PYTHON is the interpreter of an environment that has pandapipes. It runs this file too, and needs no Wendewerk.
"""

import json
import subprocess
import sys
import time

import numpy as np

SUPPLY, RETURN, GROUND, ROUGHNESS = 90.0, 55.0, 8.0, 5e-5
TEMPERATURES = {"supply_temperature": SUPPLY, "return_temperature": RETURN, "ground_temperature": GROUND}


def town(side, seed, gap=0.001):
    """A plan for a grid of streets with a consumer at half of its corners."""
    import wendewerk as ww

    random = np.random.default_rng(seed)
    served = set(random.choice(np.arange(1, side**2), side**2 // 2, replace=False).tolist())
    nodes = [{"name": 0, "type": "producer"}] + [
        {"name": at, "type": "consumer", "demand": random.uniform(0.02, 0.2)}
        if at in served
        else {"name": at, "type": "fork"}
        for at in range(1, side**2)
    ]
    streets = [(at, at + 1) for at in range(side**2) if (at + 1) % side]
    streets += [(at, at + side) for at in range(side**2 - side)]
    routes = [
        {"from": first, "to": second, "length": random.uniform(40, 160), "zeta": 3, "roughness": ROUGHNESS}
        for first, second in streets
    ]
    terms = {"route_cost": 600, "capacity_cost": 100, "route_loss": 15, "capacity_loss": 3, "heat_cost": 60}
    return ww.plan_heat_network(nodes, routes, **TEMPERATURES, **terms, mip_gap=gap)


def times():
    import wendewerk as ww

    town(2, seed=1)  # loads the libraries
    for side, gap in ((6, 0.001), (10, 0.001), (14, 0.01)):
        start = time.process_time()
        plan = town(side, seed=1, gap=gap)
        print(
            f"Plan of {side**2 // 2} consumers and {2 * side * (side - 1)} routes: "
            f"{time.process_time() - start:.1f} s of CPU, gap {plan.summary['mip_gap']:.2%}"
        )
    total = plan.nodes["demand"].sum() * np.maximum(0.45 + 0.55 * np.cos(np.arange(8760) * 2 * np.pi / 8760), 0)
    modes = [{}, {"min_supply_temperature": 70}, {"temperature_drop": 35, "min_supply_temperature": 70}]
    for mode in modes:
        start = time.process_time()
        ww.heat_network(plan, demand=total, **mode)
        print(f"8760 steps of {len(plan.pipes)} pipes with {mode}: {time.process_time() - start:.1f} s of CPU")


def agreement(python):
    """The largest deviations over five towns at full, half and a fifth of the load."""
    import wendewerk as ww
    from wendewerk.physics import pipes as physics

    cases, ours = [], []
    for plan in (town(6, seed) for seed in range(5)):
        for load in (1, 0.5, 0.2):
            demand = plan.nodes["demand"].dropna() * load
            data = ww.heat_network(plan, demand=demand.to_dict()).dataset.isel(time=0)
            cases.append(
                {"nodes": list(plan.nodes.index), "pipes": plan.pipes.to_dict("records"), "demand": demand.to_dict()}
            )
            ours.append({name: data[name].values for name in data.data_vars})
    same = {"density": physics.DENSITY, "heat_capacity": physics.HEAT_CAPACITY, "viscosity": physics.VISCOSITY}
    for title, fluid in (("With the same water", same), ("With the water of pandapipes", None)):
        request = json.dumps({"cases": cases, "fluid": fluid})
        reply = subprocess.run(
            [python, __file__, "--solve"], input=request, stdout=subprocess.PIPE, text=True, check=True
        )
        theirs = json.loads(reply.stdout.splitlines()[-1])
        print(title)
        for name in theirs[0]:
            pairs = [(own[name], np.array(other[name])) for own, other in zip(ours, theirs, strict=True)]
            if "temperature" in name:
                print(f"  {name}: {max(np.abs(own - other).max() for own, other in pairs):.2g} K")
            else:
                print(f"  {name}: {100 * max(np.abs(own / other - 1).max() for own, other in pairs):.2g} %")


def by_pandapipes(case, fluid):
    import pandapipes as pp

    water = (
        pp.create_constant_fluid("water", "liquid", compressibility=1, der_compressibility=0, molar_mass=18, **fluid)
        if fluid
        else "water"
    )
    net, hot, cold = pp.create_empty_network(fluid=water), SUPPLY + 273.15, RETURN + 273.15
    supply, back = ({name: pp.create_junction(net, 10, start) for name in case["nodes"]} for start in (hot, cold))
    for pipe in case["pipes"]:
        shared = {
            "length_km": pipe["length"] / 1000,
            "inner_diameter_mm": pipe["diameter"] * 1000,
            "k_mm": pipe["roughness"] * 1000,
            "loss_coefficient": pipe["zeta"] / 2,
            "u_w_per_m2k": pipe["u_value"],
            "text_k": GROUND + 273.15,
        }
        pp.create_pipe_from_parameters(net, supply[pipe["from"]], supply[pipe["to"]], **shared)
        pp.create_pipe_from_parameters(net, back[pipe["to"]], back[pipe["from"]], **shared)
    for name, demand in case["demand"].items():
        pp.create_heat_consumer(net, supply[name], back[name], qext_w=demand * 1e6, treturn_k=cold)
    producer = case["nodes"][0]
    pp.create_circ_pump_const_pressure(net, back[producer], supply[producer], 15, 10, t_flow_k=hot)
    tight = {"tol_p": 1e-8, "tol_m": 1e-8, "tol_T": 1e-7, "max_iter_colebrook": 100, "tolerance_colebrook": 1e-9}
    pp.pipeflow(net, mode="bidirectional", friction_model="colebrook", iter=500, use_numba=False, **tight)
    ahead, behind = (net.res_junction.loc[list(side.values())] for side in (supply, back))
    difference, pipes = ahead["p_bar"].to_numpy() - behind["p_bar"].to_numpy(), net.res_pipe
    capacity = net.fluid.get_heat_capacity(((pipes["t_from_k"] + pipes["t_outlet_k"]) / 2).to_numpy())
    return {
        "node_supply_temperature": (ahead["t_k"] - 273.15).tolist(),
        "node_return_temperature": (behind["t_k"] - 273.15).tolist(),
        "pipe_mass_flow": pipes["mdot_from_kg_per_s"].iloc[::2].tolist(),
        "loss": float((pipes["mdot_from_kg_per_s"] * capacity * (pipes["t_from_k"] - pipes["t_outlet_k"])).sum() / 1e6),
        "pressure_drop": float((difference[0] - difference.min()) * 1e5),
    }


if __name__ == "__main__":
    if sys.argv[1:] == ["--solve"]:
        asked = json.load(sys.stdin)
        print(json.dumps([by_pandapipes(case, asked["fluid"]) for case in asked["cases"]]))
    elif sys.argv[1:]:
        agreement(sys.argv[1])
    else:
        times()
