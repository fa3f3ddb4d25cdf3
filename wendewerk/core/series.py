"""How a parameter that varies in time is written: a quantity, a list, a column or a pandas Series."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal

import numpy as np
import pandas as pd

from wendewerk.core import units
from wendewerk.core.errors import InputError, place, under
from wendewerk.core.parameters import FrozenDict, Parameters
from wendewerk.core.quantities import QUANTITY_SCHEMA, Number, Reader, json_schema_of

_SEQUENCES = (list, tuple, np.ndarray, pd.Series)
_LIST_SCHEMA = {"type": "array", "items": {"type": ["number", "string", "null"]}}


class _Values(Reader):
    def read(self, value: Any) -> pd.Series:
        if not isinstance(value, _SEQUENCES) or (isinstance(value, np.ndarray) and value.ndim != 1):
            raise InputError("expected a flat list or a pandas Series.")
        if not len(value):
            raise InputError("is empty.")
        series = value.copy() if isinstance(value, pd.Series) else pd.Series(value)
        if isinstance(series.index, pd.PeriodIndex):
            series.index = series.index.to_timestamp()
        if not isinstance(series.index, pd.DatetimeIndex) and series.index.dtype.kind not in "iu":
            raise InputError("the index of a Series must hold times (a DatetimeIndex) or step numbers.")
        return series

    def schema(self) -> dict[str, Any]:
        return dict(_LIST_SCHEMA)


class SeriesSource(Parameters):
    """Where a series comes from, and what is done to it: unit, scale, offset, then min and max."""

    column: str | None = None
    """A column of the scenario's data, or of `file`."""
    file: Path | None = None
    """A CSV file or workbook, relative to the scenario file."""
    values: Annotated[Any, _Values()] = None
    """A list with one value per step, or a pandas Series."""
    unit: str | None = None
    """The unit of the values, where they do not state it. Without one they are in the parameter's unit.
    For a power, an energy such as kWh is the energy in each step of the series."""
    scale: Annotated[float, Number("1", low=-math.inf)] = 1.0
    """A factor on every value."""
    offset: Annotated[float, Number("1", low=-math.inf)] = 0.0
    """Added to every value, in the parameter's unit."""
    min: Annotated[float, Number("1", low=-math.inf)] = -math.inf
    """Lower values are raised to this, in the parameter's unit."""
    max: Annotated[float, Number("1", low=-math.inf)] = math.inf
    """Higher values are lowered to this, in the parameter's unit."""
    fill: Literal["interpolate", "zero"] | None = None
    """How to fill gaps; the result records it. Without it, a gap is an error."""
    redate: bool = False
    """Move the series by whole years onto the horizon; the result records it."""
    normalise: bool = True
    """For a demand's `profile`: whether to divide it by its mean. If not, 1 stands for the mean demand."""
    synthetic: bool = False
    """Whether the values are generated, not measured; results then say so."""
    zone: str | None = None
    """The time zone of times that state none. Default: the scenario's."""
    decimal: Literal[".", ","] | None = None
    """The decimal mark of `file`, where it is ambiguous."""
    day_first: bool | None = None
    """Whether dates in `file` start with the day, where it is ambiguous."""
    encoding: str | None = None
    """The text encoding of `file`, where it is ambiguous."""
    sheet: str | None = None
    """The sheet, if `file` is a workbook with several."""

    def check_values(self) -> None:
        if self.values is not None and (self.column is not None or self.file is not None):
            raise InputError("values: cannot be combined with column or file.")
        if self.values is None and self.column is None:
            raise InputError("column: is required, unless values are given.")
        if self.min > self.max:
            raise InputError("min: is above max.")


@dataclass(frozen=True)
class Varying(Number):
    """A quantity that may vary in time. When a model is built, it becomes an array with a value per step."""

    #: Only the shape matters: any unit will do, and the series is divided by its mean.
    shape: bool = False

    @property
    def label(self) -> str:
        return "series" if self.shape else f"{super().label}, or a series"

    def read(self, value: Any) -> Any:
        if isinstance(value, Mapping):
            source = SeriesSource.from_mapping(value)
        elif isinstance(value, _SEQUENCES):
            source = SeriesSource(values=_Values().read(value))
        elif self.shape:
            raise InputError("expected a series: a list, {column: ...} or {file: ..., column: ...}.")
        else:
            return super().read(value)
        if source.values is None:
            return source
        return source.model_copy(update={"values": self._numbers(source)})

    def _numbers(self, source: SeriesSource) -> pd.Series:
        if source.values.dtype.kind in "iuf":
            return source.values.astype(float)
        numbers = []
        for position, item in enumerate(source.values, start=1):
            with place(f"value {position}: "):
                missing = pd.isna(item) is True
                numbers.append(math.nan if missing else units.parse(item, [source.unit or self.unit])[0])
        return pd.Series(numbers, index=source.values.index)

    def schema(self) -> dict[str, Any]:
        return {"anyOf": [QUANTITY_SCHEMA, _LIST_SCHEMA, {"$ref": "#/$defs/series"}]}


@dataclass(frozen=True)
class VaryingByBus(Varying):
    """One varying quantity for each of several buses."""

    @property
    def label(self) -> str:
        return f"by bus: {super().label}"

    def read(self, value: Any) -> FrozenDict:
        if not isinstance(value, Mapping) or not value:
            raise InputError("expected buses with a value each, as in {hydrogen: 70 %}.")
        read = {}
        for bus, item in value.items():
            with under(f".{bus}"):
                read[str(bus)] = super().read(item)
        return FrozenDict(read)

    def schema(self) -> dict[str, Any]:
        return {"type": "object", "additionalProperties": super().schema(), "minProperties": 1}


def series_schema() -> dict[str, Any]:
    """What `#/$defs/series` stands for."""
    return json_schema_of(SeriesSource)
