"""Everything that is public, a line each. After adding to it: python tests/public_names.py"""

import inspect
import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import typer

import wendewerk as ww
from wendewerk.cli.main import app
from wendewerk.components.base import TYPES
from wendewerk.core.describing import default_text, unit_text
from wendewerk.core.series import SeriesSource
from wendewerk.core.time import TimeAxis
from wendewerk.model.accounts import Accounts
from wendewerk.model.horizon import Horizon
from wendewerk.model.scenario import Limits
from wendewerk.studies.tariff.case import TariffCase

PINNED = Path(__file__).with_suffix(".txt")


def signature(function) -> str:
    found = inspect.signature(function)
    parameters = [p.replace(annotation=p.empty) for p in found.parameters.values() if p.name not in ("self", "cls")]
    return str(inspect.Signature(parameters))


def parameters(owners) -> Iterator[str]:
    """Each key of scenario files, with its unit, its default and the types or sections that have it so."""
    found = defaultdict(list)
    for name, owner in owners.items():
        for key, field in owner.model_fields.items():
            default = "required" if field.is_required() else default_text(owner, key) or "none"
            found[f"key {key} [{unit_text(owner, key).partition(',')[0]}] = {default}"].append(name)
    return (f"{line} in {' '.join(sorted(names))}" for line, names in found.items())


def members(name, owner) -> Iterator[str]:
    """Of the components, only `Component` has methods to show. `Number` and `Varying` are only ever written."""
    if issubclass(owner, ww.components.Component) and owner is not ww.components.Component:
        yield f"{name} is {owner.type}, counted as {owner.category}"
        return
    if issubclass(owner, ww.components.Number) or owner in (ww.components.Flow, ww.components.Linear):
        yield name + signature(owner)
    seen = set()
    for base in (base for base in owner.__mro__ if base.__module__.startswith("wendewerk.")):
        stated = [*getattr(base, "__dataclass_fields__", ())]
        if "__init__" in vars(base) and not stated:
            stated = re.findall(r"self\.(\w+)(?:: [^=]+)? =", inspect.getsource(base.__init__))
        yield from (f"{name}.{key}" for key in stated if not key.startswith("_"))
        for key, member in [] if issubclass(owner, ww.components.Number) else list(vars(base).items()):
            member = getattr(member, "__func__", member)
            if key.startswith(("_", "model_")) or (inspect.getdoc(member) or "").startswith("Private"):
                continue
            if inspect.isfunction(member) and key not in seen:
                yield f"{name}.{key}{signature(member)}"
            elif inspect.isdatadescriptor(member) or hasattr(member, "attrname"):
                yield f"{name}.{key}"
            seen.add(key)


def commands(name, command) -> Iterator[str]:
    for parameter in command.params:
        yield f"{name} {parameter.opts[0] if parameter.opts[0].startswith('-') else 'ARGUMENT'}"
    for word, inner in getattr(command, "commands", {}).items():
        yield f"{name} {word}"
        yield from commands(f"{name} {word}", inner)


def lines() -> list[str]:
    found = list(commands("wendewerk", typer.main.get_command(app)))
    for module in (ww, ww.components, ww.physics, ww.plot):
        for key in module.__all__:
            name, item = f"{module.__name__.replace('wendewerk', 'ww')}.{key}", getattr(module, key)
            found.append(name + signature(item) if inspect.isfunction(item) else name)
            found += members(name, item) if inspect.isclass(item) else []
    for returned in (Accounts, TariffCase, TimeAxis):
        found += members(returned.__name__, returned)
    sections = {"scenario": ww.Scenario, "time": Horizon, "limits": Limits, "series": SeriesSource}
    found += (
        f"ww.components.Component.{key}" for key in ww.components.Component.__class_vars__ if key != "without_rule"
    )
    found += (
        f"key {key} in (scenario file)"
        for key in ww.json_schema()["properties"].keys() - ww.Scenario.model_fields.keys()
    )
    result = ww.optimize(ww.load(Path(__file__).parent / "samples/format-1/valley.yaml").with_values({"limits.co2": 9}))
    found += (f"dataset {key}" for key in [*result.dataset.variables, *result.dataset.attrs])
    found += (f"summary {key}" for key in result.summary.index)
    found += (f"{table} {key}" for table in ("components", "regions", "links") for key in getattr(result, table))
    types = {name: owner for name, owner in TYPES.items() if owner.__module__.startswith("wendewerk.")}
    found += parameters(
        types | {f"({name})": owner for name, owner in (sections | {"price_curve": ww.PriceCurve}).items()}
    )
    return sorted(set(found))


if __name__ == "__main__":
    PINNED.write_text("\n".join(lines()) + "\n", encoding="utf-8")
