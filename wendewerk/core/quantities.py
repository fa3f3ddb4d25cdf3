"""Annotations that give a parameter its unit and range, read its value and describe it in JSON Schema."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from pydantic import TypeAdapter
from pydantic_core import core_schema

from wendewerk.core import units
from wendewerk.core.errors import InputError, place, suggest
from wendewerk.core.parameters import Parameters, as_value_error
from wendewerk.core.time import Array, TimeAxis

QUANTITY_SCHEMA = {"type": ["number", "string", "null"]}


class Reader:
    """Base of the annotations: `read` turns what the user wrote into the parameter's value."""

    def read(self, value: Any) -> Any:
        raise NotImplementedError

    def schema(self) -> dict[str, Any]:
        return dict(QUANTITY_SCHEMA)

    @property
    def label(self) -> str:
        """The unit as the reference shows it."""
        return ""

    def __get_pydantic_core_schema__(self, *_: Any) -> core_schema.CoreSchema:
        def validate(value: Any) -> Any:
            with as_value_error():
                return self.read(value)

        return core_schema.no_info_plain_validator_function(validate)


def reader_of(owner: type[Parameters], key: str) -> Reader | None:
    """The annotation of a parameter, if it has one."""
    return next((item for item in owner.model_fields[key].metadata if isinstance(item, Reader)), None)


@dataclass(frozen=True)
class Number(Reader):
    """One quantity in `unit`, from `low` to `high`. With `positive`, it must be above 0."""

    unit: str
    low: float = 0.0
    high: float = math.inf
    positive: bool = False
    #: A second dimension that means the same, such as EUR/MW for EUR/MW/a.
    also: str | None = None

    @property
    def label(self) -> str:
        return "share" if self.unit == "1" and self.high <= 1 else self.unit

    def read(self, value: Any) -> Any:
        return self._parse(value)[0]

    def _parse(self, value: Any) -> tuple[float, str]:
        number, unit = units.parse(value, [self.unit, *filter(None, [self.also])])
        if self.outside(number):
            raise InputError(self.complaint(number, value))
        return number, unit

    def outside(self, values: Any) -> Any:
        """Whether each value is out of range."""
        return (values < self.low) | (values > self.high) | (self.positive & (values <= 0))

    def complaint(self, number: float, written: object = None) -> str:
        """Why a value is out of range."""
        unit = "" if self.unit == "1" else f" {self.unit}"
        shown = f"{number:g}{unit}" if written is None else written
        if number > self.high:
            hint = self.unit == "1" and number <= 100 * self.high and "%" not in str(shown)
            return f"{shown} is above the highest possible value, {self.high:g}{unit}." + (
                f" Did you mean {number:g} %?" if hint else ""
            )
        return f"{shown} must be {'above' if self.positive else 'at least'} {self.low:g}{unit}."


@dataclass(frozen=True)
class Size:
    """A size that is fixed (`min` equals `max`) or is chosen between the two."""

    min: float
    max: float = math.inf

    @property
    def fixed(self) -> bool:
        return self.min == self.max

    def written(self) -> Any:
        """As a scenario states it."""
        return self.min if self.fixed else {"min": self.min} | ({"max": self.max} if self.max < math.inf else {})


@dataclass(frozen=True)
class FixedOrChosen(Number):
    """A quantity, or a range `{min: ..., max: ...}` to choose from. Gives a Size."""

    @property
    def label(self) -> str:
        return f"{self.unit}, or a range"

    def read(self, value: Any) -> Size:
        if not isinstance(value, Mapping):
            return Size(*[self._parse(value)[0]] * 2)
        ends = {"min": 0.0, "max": math.inf}
        for key, end in value.items():
            with place(f".{key}: "):
                if key not in ends:
                    raise InputError(f"unknown key. {suggest(key, ends)}")
                if end is not None:
                    ends[key] = self._parse(end)[0]
        if ends["min"] > ends["max"]:
            raise InputError(f"min ({value['min']}) is above max ({value['max']}).")
        return Size(**ends)

    def schema(self) -> dict[str, Any]:
        ends = {"min": QUANTITY_SCHEMA, "max": QUANTITY_SCHEMA}
        return {"anyOf": [QUANTITY_SCHEMA, {"type": "object", "properties": ends, "additionalProperties": False}]}


@dataclass(frozen=True)
class Amount:
    """An amount for the whole horizon, or for each year."""

    value: float
    per_year: bool

    def over(self, time: TimeAxis) -> float:
        return self.value * time.years if self.per_year else self.value

    def spread(self, profile: Any, time: TimeAxis) -> Array:
        """The amount per hour in each step, in the shape of a profile or else evenly."""
        shape = np.ones(time.steps) if profile is None else profile
        if not self.per_year:
            shape = shape / (shape.mean() or np.nan)
        return np.asarray(shape * self.over(time) / (time.steps * time.step_hours))


@dataclass(frozen=True)
class TotalOrYearly(Number):
    """A quantity in `unit` over the horizon, or in `unit` per year. Gives an Amount."""

    @property
    def label(self) -> str:
        return f"{self.unit} or {self.unit}/a"

    def read(self, value: Any) -> Amount:
        number, unit = Number(self.unit, self.low, also=f"{self.unit}/a")._parse(value)
        return Amount(number, per_year=unit != self.unit)


@dataclass(frozen=True)
class Level:
    """A storage level: `energy` MWh plus `share` of the energy capacity."""

    energy: float = 0.0
    share: float = 0.0

    def of(self, energy_capacity: Any) -> Any:
        return self.energy + self.share * energy_capacity if self.share else self.energy


@dataclass(frozen=True)
class EnergyOrPercent(Reader):
    """An amount in `unit`, or per cent of the energy capacity. Gives a Level."""

    unit: str = "MWh"

    @property
    def label(self) -> str:
        return f"{self.unit} or %"

    def read(self, value: Any) -> Level:
        if units.parse(value, [self.unit, "1"])[1] == self.unit:
            return Level(energy=Number(self.unit).read(value))
        return Level(share=Number("1", high=1).read(value))


@dataclass(frozen=True)
class Loss:
    """A `share` that is lost in each `period`, which is in hours or years. Losses compound."""

    share: float = 0.0
    period: float = 1.0
    in_years: bool = False

    def kept(self, time: TimeAxis) -> Array:
        """The share that is left after each step."""
        lengths = time.step_years if self.in_years else np.full(time.steps, time.step_hours)
        return np.asarray((1 - self.share) ** (lengths / self.period))


@dataclass(frozen=True)
class LossRate(Reader):
    """A share per period, such as "4 %/month". A bare number is per `bare`. Gives a Loss."""

    bare: str = "h"

    @property
    def label(self) -> str:
        return f"share per {self.bare}, or per other period"

    def read(self, value: Any) -> Loss:
        number, unit = units.split(value)
        share, slash, period = (unit or f"/{self.bare}").partition("/")
        if not slash:
            raise InputError(f"'{value}' needs a period, as in {number:g} %/h or {number:g} %/a.")
        length, period_unit = units.parse(f"1 {period}", ["h", "a"])
        lost = Number("1", high=1).read(f"{number!r} {share.strip().removeprefix('1')}".strip())
        return Loss(lost, length, in_years=period_unit == "a")


@dataclass(frozen=True)
class Section(Reader):
    """A nested group of parameters."""

    owner: type[Parameters]

    def read(self, value: Any) -> Any:
        return self.owner.from_mapping(value)

    def schema(self) -> dict[str, Any]:
        return json_schema_of(self.owner) | {"type": ["object", "null"]}


def json_schema_of(owner: type[Parameters]) -> dict[str, Any]:
    """The JSON Schema of a group of parameters."""
    properties = {}
    for key, field in owner.model_fields.items():
        if reader := reader_of(owner, key):
            schema, unit = reader.schema(), reader.label and f" [{reader.label}]"
        else:
            annotation: Any = field.annotation
            schema, unit = TypeAdapter(annotation).json_schema(), ""
        properties[key] = {**schema, "description": " ".join(f"{field.description or ''}{unit}".split())}
    return {
        "type": "object",
        "properties": properties,
        "required": [key for key, field in owner.model_fields.items() if field.is_required()],
        "additionalProperties": False,
    }
