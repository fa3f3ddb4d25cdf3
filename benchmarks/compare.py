"""Wendewerk beside PyPSA and oemof.solph on the national benchmark, as whole processes, one after the other.

python benchmarks/compare.py [dispatch expansion sweep] [--peers PYTHON]

The peers run in an environment of their own. Without --peers it is made once, in benchmarks/.peers.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
import venv
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import version
from itertools import product
from pathlib import Path

from measure import REFERENCE, measure

HERE = Path(__file__).resolve().parent
DISPATCH, EXPANSION = (REFERENCE / "benchmark" / f"{name}.yaml" for name in ("dispatch", "expansion"))
OURS = [sys.executable, "-m", "wendewerk"]
GRID = {
    "electrolysis.capacity": ["90 GW", "100 GW", "110 GW", "120 GW"],
    "battery.energy_capacity": ["200 GWh", "250 GWh", "300 GWh", "350 GWh"],
}


def peers_environment():
    python = HERE / ".peers" / "bin" / "python"
    if not (ready := HERE / ".peers" / "ready").exists():
        venv.create(HERE / ".peers", with_pip=True, clear=True)
        packages = ["pypsa", "oemof.solph", "pyyaml", f"highspy[extras]=={version('highspy')}"]
        subprocess.run([python, "-m", "pip", "install", "--quiet", *packages], check=True)
        ready.touch()
    return python


def run(title, *command):
    done = measure(command)
    figures = json.loads(done.output.splitlines()[-1])
    cost = f"{figures['cost']:,.0f} EUR" if "cost" in figures else ""
    print(f"  {title:32}{done.seconds:7.1f} s {done.gigabytes:5.2f} GB  {cost}", flush=True)
    return done, figures


def ours(file):
    done, figures = run("Wendewerk", sys.executable, HERE / "stages.py", file)
    stages = figures["stages"] | {"start and exit": done.seconds - sum(figures["stages"].values())}
    print("    " + ", ".join(f"{stage} {seconds:.2f} s" for stage, seconds in stages.items()))
    return done, figures


def agree(*costs):
    if max(costs) - min(costs) > 1e-6 * max(costs):
        raise SystemExit(f"The costs differ: {costs}")


def target(text, ratio, least):
    print(f"  {text}: {ratio:.2f}, target {least}: {'met' if ratio >= least else 'MISSED'}", flush=True)


def dispatch(peers):
    own, figures = ours(DISPATCH)
    hipo, by_hipo = run("PyPSA with HiPO", peers, HERE / "peers/with_pypsa.py", DISPATCH, "hipo")
    plain, by_plain = run("PyPSA as it comes", peers, HERE / "peers/with_pypsa.py", DISPATCH)
    built, _ = run("oemof.solph, import and build", peers, HERE / "peers/with_oemof.py", DISPATCH, "build")
    _, by_oemof = run("oemof.solph", peers, HERE / "peers/with_oemof.py", DISPATCH)
    agree(*(found["cost"] for found in (figures, by_hipo, by_plain, by_oemof)))
    target("Times as fast as PyPSA as it comes", plain.seconds / own.seconds, 6)
    target("Times as fast as PyPSA with HiPO", hipo.seconds / own.seconds, 1.3)
    target("PyPSA's lesser memory over ours", min(plain.gigabytes, hipo.gigabytes) / own.gigabytes, 1)
    target(
        "oemof's build over all of ours but the solver", built.seconds / (own.seconds - figures["stages"]["solve"]), 3
    )


def expansion(peers):
    own, figures = ours(EXPANSION)
    hipo, by_hipo = run("PyPSA with HiPO", peers, HERE / "peers/with_pypsa.py", EXPANSION, "hipo")
    agree(figures["cost"], by_hipo["cost"], 103_725_686_216)  # the last is the benchmark's published optimum
    target("Times as fast as PyPSA with HiPO", hipo.seconds / own.seconds, 3)


def sweep(_):
    import loky

    def alone(values):
        settings = [part for pair in zip(GRID, values, strict=True) for part in ("--set", "=".join(pair))]
        return json.loads(measure([*OURS, "run", DISPATCH, "--json", *settings]).output)["total_cost_eur"]

    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder) / "sweep.yaml").write_text(
            json.dumps({"scenario": str(DISPATCH), "mode": "lp", "grid": GRID})
        )
        swept = measure([*OURS, "sweep", file, "--json"])
    started = time.perf_counter()
    with ThreadPoolExecutor(loky.cpu_count()) as pool:
        costs = list(pool.map(alone, product(*GRID.values())))
    separate = time.perf_counter() - started
    for case, cost in zip(json.loads(swept.output)["cases"], costs, strict=True):
        agree(case["total_cost_eur"], cost)
    print(f"  One sweep {swept.seconds:.1f} s; 16 runs, {loky.cpu_count()} at a time, {separate:.1f} s")
    target("Times as fast as separate runs", separate / swept.seconds, 3)


if __name__ == "__main__":
    parts = {"dispatch": dispatch, "expansion": expansion, "sweep": sweep}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*", metavar="PART")
    parser.add_argument("--peers", metavar="PYTHON", help="the interpreter of an environment with both peers")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(parts):
        parser.error(f"unknown part: {', '.join(unknown)}")
    for name in options.parts or parts:
        print(name, flush=True)
        parts[name](None if name == "sweep" else options.peers or peers_environment())
