"""Wendewerk's own speed and memory. Run all, or name some:

python benchmarks/speed.py [help rules main slider bundled]
"""

import sys
import tempfile
import timeit
from pathlib import Path

from measure import REFERENCE, measure

import wendewerk as ww
from wendewerk.scenarios.reading import bundled_names

COMMAND = [sys.executable, "-m", "wendewerk"]


def help_text():
    return f"wendewerk --help: {min(measure([*COMMAND, '--help']).seconds for _ in range(5)):.2f} s"


def rules():
    scenario = ww.load("germany-2050", data=REFERENCE / "data/germany/2015-2024")
    scenario = scenario.with_values({"time.end": "2020-01-01"})
    seconds = min(timeit.repeat(lambda: ww.simulate(scenario), number=1, repeat=4))
    return f"ww.simulate on five hourly years, with sizing and audit, once compiled: {seconds:.2f} s"


def main():
    lines = []
    saved = ["--data", REFERENCE / "data/germany/2024", "--out", "out"]
    for title, options in (("as in the README", []), ("on 2024, saved", saved)):
        with tempfile.TemporaryDirectory() as cache:
            first, second = (
                measure([*COMMAND, "run", "germany-2050", *options], NUMBA_CACHE_DIR=cache) for _ in range(2)
            )
        lines.append(
            f"germany-2050 {title}: {first.seconds:.1f} s and {first.gigabytes:.2f} GB with compilation, "
            f"{second.seconds:.1f} s after"
        )
    return "\n".join(lines)


def slider():
    """What the app does for one move of a slider: take the form, lay out the diagram, and run the rules in a worker."""
    from wendewerk.app.draft import Draft
    from wendewerk.app.worker import Worker

    worker, found = Worker(Path.cwd()), []
    for name, component, size in (("germany-2050", "electrolysis", "80 GW"), ("home", "pv", "9 kW")):
        draft = Draft(ww.load(name))

        def move(draft=draft, component=component, size=size):
            draft.edit(component, {"capacity": size})
            draft.view(None)
            worker.call("preview", draft.scenario)
            draft.undo()

        found.append(f"{name} {min(timeit.repeat(move, number=1, repeat=3)):.2f} s")
    worker.cancel(for_good=True)
    return f"One move of a slider in the app: {', '.join(found)}"


def bundled():
    commands = [["run", name] for name in bundled_names() if not name.startswith(("germany-2050", "germany-pathway"))]
    runs = {" ".join(command): measure([*COMMAND, *command, "--out", "out"]) for command in [*commands, ["pathway"]]}
    return "\n".join(f"{title}: {run.seconds:.0f} s, {run.gigabytes:.2f} GB" for title, run in runs.items())


BENCHMARKS = {"help": help_text, "rules": rules, "main": main, "slider": slider, "bundled": bundled}

if __name__ == "__main__":
    for name in sys.argv[1:] or BENCHMARKS:
        print(BENCHMARKS[name](), flush=True)
