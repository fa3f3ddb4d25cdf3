"""YAML text to plain values: no code, no duplicate keys, no surprises, and within limits."""

import codecs
import re
from itertools import pairwise
from pathlib import Path
from typing import Any

import yaml

from wendewerk.core import limits
from wendewerk.core.errors import InputError, place

_Base: Any = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_TAG = "tag:yaml.org,2002:"
#: YAML 1.1 reads 010 as 8, 1:30 as 90 and a component called "no" as false. These are the patterns of 1.2.
_PATTERNS = {
    "bool": r"true|True|TRUE|false|False|FALSE",
    "int": r"[-+]?(0|[1-9][0-9_]{0,30})",
    "float": r"[-+]?(\.[0-9]+|[0-9][0-9_]*(\.[0-9]*)?)([eE][-+]?[0-9]+)?"
    r"|[-+]?\.(inf|Inf|INF)|\.(nan|NaN|NAN)",
    "null": r"~|null|Null|NULL|",
    "merge": r"<<",
}


def _split_at_comma(before: Any, after: Any) -> bool:
    """Whether two nodes are digits with nothing but a comma between them."""
    return bool(
        all(isinstance(node, yaml.ScalarNode) and not node.style for node in (before, after))
        and after.start_mark.index == before.end_mark.index + 1
        and re.fullmatch(r"[-+]?[0-9]+,[0-9]+(?![0-9.]).*", f"{before.value},{after.value}")
    )


def _decimal_comma(before: Any, after: Any) -> InputError:
    return InputError(
        f"line {before.start_mark.line + 1}: '{before.value},{after.value}': write numbers with a decimal "
        "point and no thousands separator, and put a space after a comma between two values."
    )


class _Loader(_Base):  # type: ignore[misc]
    yaml_implicit_resolvers = {  # noqa: RUF012
        None: [(_TAG + name, re.compile(f"^(?:{pattern})$")) for name, pattern in _PATTERNS.items()]
    }

    def construct_mapping(self, node: Any, deep: bool = False) -> Any:
        for (_, before), (key, value) in pairwise(node.value):
            if _split_at_comma(before, key) and value.value == "":
                raise _decimal_comma(before, key)
        lines: dict[str, int] = {}
        for key, _ in node.value:
            line = key.start_mark.line + 1
            if not isinstance(key, yaml.ScalarNode):
                raise InputError(f"line {line}: a key must be a plain name.")
            if key.value in lines and not getattr(node, "merged", False):
                raise InputError(f"line {line}: duplicate key '{key.value}'; it is also in line {lines[key.value]}.")
            lines[key.value] = line
        return super().construct_mapping(node, deep)

    def construct_sequence(self, node: Any, deep: bool = False) -> Any:
        # [1,5, 2,5] would be four values. [1,5,2,5] and [1, 5, 2, 5] leave no doubt.
        joined = [_split_at_comma(*pair) for pair in pairwise(node.value)]
        if any(joined) and not all(joined) and not any(map(all, pairwise(joined))):
            first = joined.index(True)
            raise _decimal_comma(*node.value[first : first + 2])
        return super().construct_sequence(node, deep)

    def flatten_mapping(self, node: Any) -> None:
        node.merged = getattr(node, "merged", False) or any(key.tag == _TAG + "merge" for key, _ in node.value)
        super().flatten_mapping(node)
        for key, _ in node.value:
            key.tag = _TAG + "str"


def _check_size(text: str) -> None:
    """Count what the text would grow to, aliases spelled out, before anything is built."""
    sizes: dict[str, tuple[int, int]] = {}
    open_nodes: list[list[Any]] = []  # anchor, the count at its start, the deepest level inside
    count = 0
    for event in yaml.parse(text, Loader=_Loader):
        depth = len(open_nodes)
        if isinstance(event, yaml.AliasEvent):
            if any(node[0] == event.anchor for node in open_nodes):
                raise InputError(f"the alias *{event.anchor} contains itself.")
            nodes, levels = sizes.get(str(event.anchor), (1, 0))
            count, depth = count + nodes, depth + levels
        elif isinstance(event, yaml.CollectionStartEvent):
            open_nodes.append([event.anchor, count, depth + 1])
            count += 1
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, start, depth = open_nodes.pop()
            sizes[anchor] = (count - start, depth - len(open_nodes))
        else:
            count += 1
        if open_nodes:
            open_nodes[-1][2] = max(open_nodes[-1][2], depth)
        if depth > limits.MAX_YAML_DEPTH:
            raise InputError(f"is nested more than {limits.MAX_YAML_DEPTH} levels deep.")
        if count > limits.MAX_YAML_NODES:
            raise InputError(
                f"has more than {limits.MAX_YAML_NODES:,} values, aliases spelled out. Keep long series in CSV files."
            )


def parse_yaml(text: str) -> Any:
    """The values that the text holds."""
    text = text.replace("\u00a0", " ")  # what a web page or word processor makes of spaces
    try:
        _check_size(text)
        return yaml.load(text, Loader=_Loader)
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        number = mark.line if mark else 0
        line = "".join(text.splitlines()[number : number + 1])
        hint = " Indent with spaces, not tabs." if "\t" in line else ""
        problem = " ".join(filter(None, [error.problem, error.context]))
        raise InputError(f"line {number + 1}: is not valid YAML: {problem}.{hint}") from None
    except (yaml.YAMLError, ValueError, LookupError, TypeError, AttributeError) as error:
        raise InputError(f"is not valid YAML: {' '.join(str(error).split())}") from None


def read_yaml(path: Path) -> dict[str, Any]:
    """The keys and values of a YAML file."""
    with place(f"{path}: "):
        try:
            with path.open("rb") as file:
                content = file.read(limits.MAX_SCENARIO_FILE_BYTES + 1)
        except OSError as error:
            raise InputError(f"cannot be read ({error.strerror}).") from None
        if len(content) > limits.MAX_SCENARIO_FILE_BYTES:
            raise InputError(
                f"is larger than {limits.MAX_SCENARIO_FILE_BYTES / 1e6:g} MB. Keep long series in CSV files."
            )
        document = parse_yaml(_decoded(content))
        if not isinstance(document, dict):
            raise InputError("is empty." if document is None else "must hold keys with values, such as 'name: ...'.")
    return document


def _decoded(content: bytes) -> str:
    marks = {
        "utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
        "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
    }
    encoding = next((name for name, mark in marks.items() if content.startswith(mark)), "utf-8-sig")
    try:
        return content.decode(encoding)
    except UnicodeDecodeError as error:
        line = content[: error.start].count(b"\n") + 1
        raise InputError(f"line {line}: is not UTF-8 text, and does not say what it is. Save it as UTF-8.") from None


class _Dumper(yaml.SafeDumper):
    """Quotes all text that either version of YAML would read as something else."""


for _name, _pattern in _PATTERNS.items():
    _Dumper.add_implicit_resolver(_TAG + _name, re.compile(f"^(?:{_pattern})$"), None)


def yaml_text(document: dict[str, Any]) -> str:
    """Plain values as YAML, in their order."""
    return yaml.dump(document, Dumper=_Dumper, sort_keys=False, allow_unicode=True, default_flow_style=None, width=110)
