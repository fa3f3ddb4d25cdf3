"""Conversion whose efficiency depends on the load."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar, Literal

import numpy as np

from wendewerk.components.blocks import add_rows, add_sized_variable, add_switch
from wendewerk.components.commitment import add_switched_capacity, require_limit, switched_capacity
from wendewerk.components.converter import refuse_gain
from wendewerk.components.equipment import BasePlant
from wendewerk.components.fields import HIGHEST_YIELD
from wendewerk.components.linear import Flow, Linear
from wendewerk.components.system import System
from wendewerk.core.errors import InputError, place
from wendewerk.core.parameters import FrozenDict
from wendewerk.core.quantities import QUANTITY_SCHEMA, Number, Reader
from wendewerk.core.time import Array

_MOST_POINTS = 50


@dataclass(frozen=True)
class Points(Reader):
    """A list of numbers above 0, one for each point of a curve. Gives a tuple."""

    high: float

    @property
    def label(self) -> str:
        return "list of shares"

    def read(self, value: Any) -> Any:
        if not isinstance(value, list | tuple | np.ndarray) or not 0 < len(value) <= _MOST_POINTS:
            raise InputError(f"expected a list of 1 to {_MOST_POINTS} values, as in [50 %, 100 %].")
        numbers = []
        for position, item in enumerate(value, start=1):
            with place(f"value {position}: "):
                numbers.append(Number("1", high=self.high, positive=True).read(item))
        return tuple(numbers)

    def schema(self) -> dict[str, Any]:
        return {"type": "array", "items": QUANTITY_SCHEMA, "minItems": 1}


@dataclass(frozen=True)
class PointsByBus(Points):
    """Such a list for each of several buses."""

    @property
    def label(self) -> str:
        return "by bus: list"

    def read(self, value: Any) -> Any:
        if not isinstance(value, Mapping) or not value:
            raise InputError("expected buses with a list each, as in {power: [35 %, 40 %]}.")
        read = {}
        for bus, item in value.items():
            with place(f".{bus}: "):
                read[str(bus)] = super().read(item)
        return FrozenDict(read)

    def schema(self) -> dict[str, Any]:
        return {"type": "object", "additionalProperties": super().schema(), "minProperties": 1}


class PartLoadConverter(BasePlant):
    """A converter with an efficiency at each of several loads. Its flows are linear between these, and from 0 on.

        P[t] = sum(segment_k[t]) <= availability[t] capacity, where P is the first output, or the input
        0 <= segment_k[t] <= (loads[k] - loads[k-1]) capacity
        segment_k[t] > 0 only if segment_(k-1)[t] is full
        each flow[t] = sum(its slope in segment k times segment_k[t])

    The third line makes the model a MILP, which is exact for any curve and any prices.
    """

    type: ClassVar[str] = "part_load_converter"
    category: ClassVar[str] = "conversion"

    input: str
    """The bus it draws from."""
    loads: Annotated[tuple[float, ...], Points(1.0)]
    """The points of the curve, as shares of the capacity, rising to 100 %."""
    efficiencies: Annotated[dict[str, tuple[float, ...]], PointsByBus(HIGHEST_YIELD)]
    """For each bus it feeds: the output per input at each of the loads."""
    capacity_on: Literal["output", "input"] = "output"
    """Whether capacity, loads, costs and emissions refer to the first output or to the input."""
    convex: bool = False
    """Keep the model an LP, where each further MW takes more input. A result that leaves the curve is refused."""

    def rate(self) -> Linear:
        return Linear("load")

    def build(self, block: Any, system: System) -> None:
        super().build(block, system)
        capacity, widths = self.sizes()["capacity"], np.diff(self.loads, prepend=0.0).tolist()
        for k, width in enumerate(widths):
            add_sized_variable(block, _segment(k), "capacity", most=width)
        add_rows(block, "segments", [(block, self._along(np.ones(len(widths))) - self.rate())])
        for k in range(len(widths) - 1):
            if self.loads[k] <= self.min_load:  # this segment is full whenever the plant is on
                full = switched_capacity("on", capacity)
            elif self.convex:
                continue
            else:
                add_switch(block, f"full_{k + 1}")
                full = add_switched_capacity(block, f"full_{k + 1}", capacity)
            add_rows(block, f"filled_{k + 1}", [(block, widths[k] * full - Linear(_segment(k)))], "<=")
            add_rows(block, f"opened_{k + 2}", [(block, Linear(_segment(k + 1)) - widths[k + 1] * full)], "<=")

    def flows(self, system: System) -> list[Flow]:
        slopes = self._slopes()
        outputs = [Flow(bus, self._along(slopes[bus])) for bus in self.efficiencies]
        return [Flow(self.input, -self._along(slopes[self.input]), "input"), *outputs]

    def most_fed(self, bus: str, system: System) -> Any:
        if bus not in self.efficiencies:
            return 0.0
        return np.interp(self.availability, [0, *self.loads], [0, *self._points()[bus]])

    def effort(self, system: System) -> Linear:
        return self._along(self._slopes()[self.input])

    def bus_names(self) -> dict[str, str]:
        return super().bus_names() | {f"efficiencies.{bus}": bus for bus in self.efficiencies}

    def check_values(self) -> None:
        super().check_values()
        if self.capacity is None:
            raise InputError("capacity: is required, as the loads are shares of it.")
        if np.any(np.diff(self.loads) <= 0) or abs(self.loads[-1] - 1) > 1e-12:
            raise InputError("loads: must rise from one to the next, and end at 100 %.")
        if self.input in self.efficiencies:
            raise InputError(f"input: '{self.input}' is also an output.")
        for bus, values in self.efficiencies.items():
            if len(values) != len(self.loads):
                raise InputError(f"efficiencies.{bus}: has {len(values)} values for {len(self.loads)} loads.")
        slopes = self._slopes()
        for bus, slope in slopes.items():
            if np.any(falls := slope < -1e-12):
                what = "the input" if bus == self.input else f"the output to '{bus}'"
                raise InputError(f"efficiencies: {what} would fall as the load rises to {self._load(falls)}.")
        if not self.convex:
            require_limit(self.capacity, "loads")
            return
        first = next(iter(self.efficiencies))
        cheaper = np.diff(slopes[self.input]) < -1e-9 if self.capacity_on == "output" else np.diff(slopes[first]) > 1e-9
        if np.any(bends := cheaper & (np.array(self.loads[:-1]) > self.min_load)):
            raise InputError(
                f"convex: the curve is not, as a further MW takes less input above {self._load(bends)} of the load "
                "than below. Leave convex out."
            )

    def check_system(self, system: System) -> None:
        super().check_system(system)
        refuse_gain("efficiencies", self.input, self.efficiencies, system)

    def _points(self) -> dict[str, Array]:
        """The flow on each bus at each of the loads, per capacity."""
        first = next(iter(self.efficiencies.values()))
        drawn = np.array(self.loads) / (first if self.capacity_on == "output" else 1.0)
        return {self.input: drawn} | {bus: drawn * values for bus, values in self.efficiencies.items()}

    def _slopes(self) -> dict[str, Array]:
        widths = np.diff(self.loads, prepend=0.0)
        return {bus: np.diff(points, prepend=0.0) / widths for bus, points in self._points().items()}

    def _along(self, slopes: Array) -> Linear:
        return sum((slope * Linear(_segment(k)) for k, slope in enumerate(slopes.tolist())), Linear())

    def _load(self, where: Any) -> str:
        return f"{100 * self.loads[int(np.argmax(where))]:g} %"


def _segment(k: int) -> str:
    return f"segment_{k + 1}"
