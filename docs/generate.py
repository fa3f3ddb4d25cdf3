"""Write the reference parts of the manual from the code: python docs/generate.py

A page marks the place for a part with `<!-- generated: NAME -->` and `<!-- end generated -->`.
"""

import inspect
import re
from collections.abc import Callable, Iterable, Sequence
from itertools import groupby
from pathlib import Path

from wendewerk.components.base import TYPES, Component
from wendewerk.core.describing import default_text, unit_text
from wendewerk.core.parameters import Parameters
from wendewerk.core.series import SeriesSource
from wendewerk.data.costs import cost_rows
from wendewerk.model.horizon import Horizon
from wendewerk.model.rules.layout import RULED
from wendewerk.model.scenario import Limits, Scenario

DOCS = Path(__file__).resolve().parent
MARKED = re.compile(r"(<!-- generated: (\w+) -->\n).*?(<!-- end generated -->)", re.DOTALL)


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    def line(cells: Sequence[str]) -> str:
        return "| " + " | ".join(" ".join(cell.split()).replace("|", r"\|") for cell in cells) + " |"

    return "\n".join([line(header), "|" + "---|" * len(header), *map(line, rows)])


def parameters(owner: type[Parameters], keys: Iterable[str] | None = None) -> str:
    rows = []
    for key in owner.model_fields if keys is None else keys:
        field, default = owner.model_fields[key], default_text(owner, key)
        shown = "required" if field.is_required() else default and f"`{default}`"
        rows.append([f"`{key}`", unit_text(owner, key), shown, field.description or ""])
    return table(["Key", "Unit", "Default", "Meaning"], rows)


def own_keys(owner: type[Component]) -> list[str]:
    """The parameters that a class adds or redefines."""
    return [key for key in inspect.get_annotations(owner) if key in owner.model_fields]


def bases_of(owner: type[Component]) -> list[type[Component]]:
    """The classes it has parameters from, nearest first."""
    return [base for base in owner.__mro__[1:] if issubclass(base, Component) and own_keys(base)]


def title(owner: type[Component]) -> str:
    return vars(owner).get("type") or owner.__name__


def link(owner: type[Component]) -> str:
    return f"[{title(owner)}](#{title(owner).lower()})"


def paragraphs(owner: type[Component]) -> list[str]:
    """The docstring. Its equations, which are indented or do not end as a sentence does, become code."""
    found = []
    for text in inspect.cleandoc(owner.__doc__ or "").split("\n\n"):
        if found and (text.startswith(" ") or not text.endswith(".")):
            text = "\n".join(["```text", *map(str.strip, text.splitlines()), "```"])
        found.append(text)
    return found


def section(owner: type[Component]) -> str:
    parts = [f"### {title(owner)}", *paragraphs(owner)]
    if keys := own_keys(owner):
        parts.append(parameters(owner, keys))
    if bases := bases_of(owner):
        parts.append(f"{'More parameters' if keys else 'Parameters'}: {', '.join(map(link, bases))}.")
    return "\n\n".join(parts)


def components() -> str:
    types = [owner for _, owner in sorted(TYPES.items()) if owner.__module__.startswith("wendewerk.")]
    shared = sorted({base for owner in types for base in bases_of(owner)} - set(types), key=title)
    overview = table(
        ["Type", "Class", "Counted as", "Has a rule"],
        ([link(t), f"`{t.__name__}`", t.category, "yes" if t in RULED else "no"] for t in types),
    )
    return "\n\n".join([overview, "## Types", *map(section, types), "## Shared parameters", *map(section, shared)])


def costs() -> str:
    rows = []
    for technology, group in groupby(cost_rows(), key=lambda row: row.technology):
        for position, row in enumerate(group):
            name = "" if position else f"`{technology}`"
            value, span = f"{row.value:.10g} {row.unit}", f"{row.low:.10g} to {row.high:.10g}"
            rows.append([name, row.parameter, value, span, row.source])
    return table(["Technology", "Parameter", "Value", "Range", "Source"], rows)


PARTS: dict[str, Callable[[], str]] = {
    "components": components,
    "scenario": lambda: parameters(Scenario),
    "horizon": lambda: parameters(Horizon),
    "limits": lambda: parameters(Limits),
    "series": lambda: parameters(SeriesSource),
    "costs": costs,
}


def regenerated(text: str) -> str:
    """A page with each marked part written anew."""
    return MARKED.sub(lambda match: f"{match[1]}\n{PARTS[match[2]]()}\n\n{match[3]}", text)


def main() -> None:
    from wendewerk.core.files import write_text

    for page in sorted(DOCS.glob("*.md")):
        old = page.read_text(encoding="utf-8")
        if (new := regenerated(old)) != old:
            write_text(page, new)
            print(f"Wrote docs/{page.name}")


if __name__ == "__main__":
    main()
