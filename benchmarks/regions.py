"""Regions: the agreement with PyPSA, the time for Germany, and what longer steps and a rolling horizon cost.

    python benchmarks/regions.py pypsa PYTHON
    python benchmarks/regions.py time | steps | foresight [DATA]

PYTHON is the interpreter of an environment that has PyPSA. It runs this file too, and needs no Wendewerk.
DATA is a source of data as for `wendewerk run`; the default is the built-in year.
"""

import json
import subprocess
import sys
import tempfile
import time

import numpy as np

STEPS, HOURS, INTEREST = 168, 2, 0.05
REGIONS = ("coast", "middle", "south")
#: From, to, km, and MW that stand already.
LINES = (("coast", "middle", 300, 100), ("middle", "south", 400, 50), ("coast", "south", 650, 0))
LINE_LOSS, PIPE_LENGTH, PIPE_WORK, DRIVE = 1e-4, 650, 2e-5, 0.95
#: EUR per MW, MWh or MW km, and years.
COSTS = {
    "wind": (1.1e6, 25),
    "solar": (4e5, 30),
    "battery": (1.2e5, 15),
    "electrolysis": (6e5, 20),
    "cavern": (2e3, 40),
    "line": (800, 40),
    "pipe": (300, 50),
}


def random_case(seed):
    """Series for two weeks, and a cap that lets gas cover 2 % of the load."""
    random, hour = np.random.default_rng(seed), np.arange(STEPS) * HOURS + 1
    case = {}
    for region, windy, load in zip(REGIONS, (0.5, 0.28, 0.15), (200, 500, 600), strict=True):
        gusts = np.convolve(random.normal(size=STEPS + 11), np.ones(12) / 12**0.5, "valid")
        case[region] = {
            "wind": np.clip(windy * (1 + 0.7 * gusts), 0, 1).tolist(),
            "solar": (np.maximum(-np.cos(hour * np.pi / 12), 0) * random.uniform(0.1, 0.9 - windy, STEPS)).tolist(),
            "load": (load * random.uniform(0.7, 1.3, STEPS)).tolist(),
        }
    return case | {"co2": 0.02 * 0.4 * HOURS * sum(sum(case[region]["load"]) for region in REGIONS)}


def by_wendewerk(case):
    import wendewerk as ww

    def chosen(name, size="capacity", cost="invest_cost", least=0):
        return {size: {"min": least}, cost: COSTS[name][0], "lifetime": COSTS[name][1]}

    regions = {
        region: {
            "buses": {"power": "electricity"},
            "components": {
                "load": {"type": "demand", "bus": "power", "power": case[region]["load"]},
                "gas": {"type": "source", "bus": "power", "variable_cost": 70, "emissions": 0.4},
                **{
                    name: {"type": name, "availability": case[region][name], **chosen(name)}
                    for name in ("wind", "solar")
                },
            },
        }
        for region in REGIONS
    }
    for region in ("coast", "south"):
        regions[region]["buses"]["hydrogen"] = "hydrogen"
        regions[region]["components"]["drive"] = {
            "type": "compressor",
            "bus": "hydrogen",
            "electrical_efficiency": DRIVE,
        }
    regions["coast"]["components"] |= {
        "electrolysis": {"type": "electrolysis", "efficiency": 0.7, **chosen("electrolysis")},
        "cavern": {"type": "storage", "bus": "hydrogen", **chosen("cavern", "energy_capacity", "energy_invest_cost")},
    }
    battery = {"type": "battery", "hours": 4, "charge_efficiency": 0.95, "discharge_efficiency": 0.93}
    regions["south"]["components"] |= {
        "steel": {"type": "demand", "bus": "hydrogen", "power": 150},
        "battery": battery | {"self_discharge": 1e-3, **chosen("battery", "energy_capacity", "energy_invest_cost")},
    }
    links = {
        f"{one}-{other}": {"type": "power_line", "from_bus": f"{one}.power", "to_bus": f"{other}.power", "length": km}
        | {"loss_per_length": LINE_LOSS, **chosen("line", cost="invest_cost_per_length", least=standing)}
        for one, other, km, standing in LINES
    }
    links["pipe"] = {"type": "pipeline", "from_bus": "coast.hydrogen", "to_bus": "south.hydrogen"}
    links["pipe"] |= {"length": PIPE_LENGTH, "compression_per_length": PIPE_WORK}
    links["pipe"] |= chosen("pipe", cost="invest_cost_per_length")
    scenario = ww.Scenario(
        time={"start": "2024-01-01", "steps": STEPS, "step": HOURS},
        interest_rate=INTEREST,
        limits={"co2": case["co2"]},
        regions=regions,
        components=links,
    )
    result = ww.optimize(scenario)
    sized = [*links, "coast.electrolysis", "south.battery", *(f"{r}.{n}" for r in REGIONS for n in ("wind", "solar"))]
    return {
        "cost": result.total_cost,
        "co2_price": result.summary["co2_price_eur_per_t"],
        "sizes": {name: result.capacity(name) for name in sized},
    }


def by_pypsa(case):
    import logging

    import pypsa

    logging.disable(logging.WARNING)

    def cost(name, factor=1.0):
        invest, years = COSTS[name]
        return factor * invest * INTEREST / (1 - (1 + INTEREST) ** -years) * STEPS * HOURS / 8784

    net, free = pypsa.Network(), {"p_nom_extendable": True}
    net.set_snapshots(range(STEPS))
    net.snapshot_weightings.loc[:, :] = HOURS
    net.add("Carrier", "gas", co2_emissions=0.4)
    net.add("Bus", [*REGIONS, "coast.hydrogen", "south.hydrogen"])
    for region in REGIONS:
        net.add("Load", region, bus=region, p_set=case[region]["load"])
        net.add("Generator", f"{region}.gas", bus=region, carrier="gas", marginal_cost=70, **free)
        for name in ("wind", "solar"):
            shape = case[region][name]
            net.add("Generator", f"{region}.{name}", bus=region, p_max_pu=shape, capital_cost=cost(name), **free)
    net.add("Load", "steel", bus="south.hydrogen", p_set=150)
    net.add("Store", "cavern", bus="coast.hydrogen", e_nom_extendable=True, e_cyclic=True, capital_cost=cost("cavern"))
    battery = {"max_hours": 4, "efficiency_store": 0.95, "efficiency_dispatch": 0.93, "standing_loss": 1e-3}
    battery |= {"cyclic_state_of_charge": True, "capital_cost": cost("battery", 4)}
    net.add("StorageUnit", "south.battery", bus="south", **battery, **free)
    stack = {"efficiency": 0.7, "capital_cost": cost("electrolysis", 0.7)}  # PyPSA sizes a link by its input
    net.add("Link", "coast.electrolysis", bus0="coast", bus1="coast.hydrogen", **stack, **free)
    # A PyPSA link with losses goes one way, so each route is two, and the first one's size holds for both.
    for one, other, km, standing in LINES:
        line, name = {"efficiency": 1 - LINE_LOSS * km, **free}, f"{one}-{other}"
        net.add("Link", name, bus0=one, bus1=other, p_nom_min=standing, capital_cost=cost("line", km), **line)
        net.add("Link", f"{name} back", bus0=other, bus1=one, **line)
    pipe, ends = {"efficiency2": -PIPE_WORK * PIPE_LENGTH / DRIVE, **free}, ("coast.hydrogen", "south.hydrogen")
    net.add("Link", "pipe", bus0=ends[0], bus1=ends[1], bus2="coast", capital_cost=cost("pipe", PIPE_LENGTH), **pipe)
    net.add("Link", "pipe back", bus0=ends[1], bus1=ends[0], bus2="south", **pipe)
    net.add("GlobalConstraint", "co2", carrier_attribute="co2_emissions", sense="<=", constant=case["co2"])

    def share_capacity(net, _):
        flow, size = net.model["Link-p"], net.model["Link-p_nom"]
        for name in ("pipe", *(f"{one}-{other}" for one, other, _, _ in LINES)):
            both = flow.sel(name=[name, f"{name} back"]).sum("name")
            net.model.add_constraints(both - size.sel(name=name, drop=True) <= 0, name=f"both ways {name}")

    net.optimize(extra_functionality=share_capacity, log_to_console=False)
    sizes = {**net.generators["p_nom_opt"], **net.links["p_nom_opt"], **net.storage_units["p_nom_opt"]}
    sizes["coast.electrolysis"] *= 0.7
    return {"cost": net.objective, "co2_price": -net.global_constraints.loc["co2", "mu"], "sizes": sizes}


def agreement(python):
    cases = [random_case(seed) for seed in range(5)]
    reply = subprocess.run(
        [python, __file__, "--solve"], input=json.dumps(cases), stdout=subprocess.PIPE, text=True, check=True
    )
    worst = 0.0
    for case, theirs in zip(cases, json.loads(reply.stdout.splitlines()[-1]), strict=True):
        ours = by_wendewerk(case)
        cost, price = abs(ours["cost"] / theirs["cost"] - 1), abs(ours["co2_price"] - theirs["co2_price"])
        size = max(abs(value - theirs["sizes"][name]) for name, value in ours["sizes"].items())
        print(
            f"{ours['cost']:,.2f} EUR, off by {cost:.0e} of it; "
            f"CO2 at {ours['co2_price']:.2f} EUR/t, off by {price:.0e} EUR/t; "
            f"sizes off by up to {size:.0e} MW; not built: {[n for n, mw in ours['sizes'].items() if mw < 1e-6]}"
        )
        worst = max(worst, cost)
    if worst > 1e-6:
        sys.exit("The costs differ by more than 1e-6.")


def times(data="synthetic"):
    """The whole commands, with their reports."""
    import resource

    for command in (["run", "germany-regions"], ["pathway", "germany-pathway"]):
        before, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
        with tempfile.TemporaryDirectory() as folder:
            arguments = [sys.executable, "-m", "wendewerk", *command, "--data", data, "--out", folder]
            subprocess.run(arguments, capture_output=True, check=True)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        cpu = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
        print(f"wendewerk {' '.join(command)}: {cpu:.0f} s of CPU, {time.perf_counter() - start:.0f} s in all")


def steps(data="synthetic"):
    """Sizes chosen at longer steps and run at fine ones, against those chosen at the fine ones."""
    import wendewerk as ww

    for name, fine, longer in (("germany-regions", 4, (8, 24)), ("germany-2050-optimal", 1, (4, 8, 24))):
        scenario, start = ww.load(name, data=data).with_values({"time.step": fine}), time.process_time()
        best = ww.optimize(scenario).total_cost
        print(f"{name} at {fine} h: {best / 1e9:.2f} bn EUR, {time.process_time() - start:.0f} s of CPU", flush=True)
        for step in longer:
            start = time.process_time()
            result = ww.optimize(scenario, step=step, redispatch=True)
            found, unserved = result.summary, result.components["fed_mwh"].filter(like="unserved").sum()
            print(
                f"  sized at {step} h: seems {found['coarse_cost_eur'] / best - 1:+.2%}, "
                f"is {found['total_cost_eur'] / best - 1:+.2%}, {unserved / 1e3:.0f} GWh unserved, "
                f"{time.process_time() - start:.0f} s of CPU",
                flush=True,
            )


def foresight(data="synthetic"):
    """The rules, a rolling horizon and the optimum, on the sizes that the rules choose."""
    import wendewerk as ww

    for window, look_ahead in (("24 h", "24 h"), ("168 h", "168 h")):
        start = time.process_time()
        found = ww.compare(ww.load("germany-2050", data=data), window=window, look_ahead=look_ahead)
        costs = ", ".join(
            f"{key} {getattr(found, key).total_cost / 1e9:.2f}" for key in ("rules", "rolling", "optimal")
        )
        print(
            f"Window {window}, look-ahead {look_ahead}: {costs} bn EUR; {found.foresight_share:.1%} of the saving "
            f"needs more foresight; {time.process_time() - start:.0f} s of CPU",
            flush=True,
        )


if __name__ == "__main__":
    PARTS = {"pypsa": agreement, "time": times, "steps": steps, "foresight": foresight}
    if sys.argv[1:] == ["--solve"]:
        print(json.dumps([by_pypsa(case) for case in json.load(sys.stdin)]))
    elif sys.argv[1:] and sys.argv[1] in PARTS:
        PARTS[sys.argv[1]](*sys.argv[2:])
    else:
        sys.exit(__doc__)
