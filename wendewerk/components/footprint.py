"""The factors that the accounts go by, each from low to high. They do not affect a run."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Annotated, Any, NamedTuple

from wendewerk.core.errors import InputError, place, suggest, under
from wendewerk.core.parameters import FrozenDict
from wendewerk.core.quantities import QUANTITY_SCHEMA, Number


class Span(NamedTuple):
    """A low and a high estimate."""

    low: float
    high: float


@dataclass(frozen=True)
class LowToHigh(Number):
    """A quantity, or two estimates `{low: ..., high: ...}`. Gives a Span."""

    @property
    def label(self) -> str:
        return f"{super().label}, or low and high"

    def read(self, value: Any) -> Any:
        if not isinstance(value, Mapping):
            return Span(*[self._parse(value)[0]] * 2)
        for key in value:
            if key not in Span._fields:
                raise InputError(f".{key}: unknown key. {suggest(key, Span._fields)}")
        ends = []
        for key in Span._fields:
            with place(f".{key}: "):
                if value.get(key) is None:
                    raise InputError("is required.")
                ends.append(self._parse(value[key])[0])
        if ends[0] > ends[1]:
            raise InputError(f"low ({value['low']}) is above high ({value['high']}).")
        return Span(*ends)

    def schema(self) -> dict[str, Any]:
        ends = dict.fromkeys(Span._fields, QUANTITY_SCHEMA)
        return {"anyOf": [QUANTITY_SCHEMA, {"type": "object", "properties": ends, "additionalProperties": False}]}


@dataclass(frozen=True)
class ByMaterial(LowToHigh):
    """A Span for each of several materials."""

    @property
    def label(self) -> str:
        return f"by material: {super().label}"

    def read(self, value: Any) -> FrozenDict:
        if not isinstance(value, Mapping) or not value:
            raise InputError("expected materials with a value each, as in {lithium: 100 g/kWh}.")
        read = {}
        for name, item in value.items():
            with under(f".{name}"):
                read[str(name)] = super().read(item)
        return FrozenDict(read)

    def schema(self) -> dict[str, Any]:
        return {"type": "object", "additionalProperties": super().schema(), "minProperties": 1}


# No material weighs a tenth of the bound, which catches 100 written for 100 g/kWh.
Materials = Annotated[Mapping[str, Span] | None, ByMaterial("t/MWh", high=50)]


@dataclass(frozen=True)
class Footprint:
    """What a component tells the accounts. What is None or absent is not counted."""

    #: EUR per MW or MWh, by the name of the size.
    investment: Mapping[str, Span | None] = field(default_factory=dict)
    #: m2 per MW or MWh, by the name of the size.
    land: Mapping[str, Span | None] = field(default_factory=dict)
    #: The years over which the investment is written off.
    depreciation: Span | None = None
    #: The share of the investment that is spent again each year.
    replacement: Span | None = None
    #: t per MWh that it holds, by material.
    materials: Mapping[str, Span] | None = None
    #: The MWh that the materials refer to, where that is not its `energy_capacity`.
    holds: Span | None = None


def around(value: float | None, span: Span | None) -> Span | None:
    """The span, widened to hold the value that the run used; without a span, that value alone."""
    if value is None:
        return span
    return Span(min(value, *span), max(value, *span)) if span else Span(value, value)
