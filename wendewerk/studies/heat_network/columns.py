"""The columns of the tables of nodes, pipes and routes, with their units and ranges."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field

from wendewerk.core import units
from wendewerk.core.errors import InputError, place
from wendewerk.core.quantities import Number

_LENGTHS = {"m": 1.0, "km": 1e3, "cm": 1e-2, "mm": 1e-3}
_PRESSURES = {"Pa": 1.0, "kPa": 1e3, "MPa": 1e6, "bar": 1e5, "mbar": 1e2}
_POWERS = {"W": 1e-6, "kW": 1e-3, "MW": 1.0, "GW": 1e3}
_DEGREES = {"°": 1.0, "deg": 1.0}


def _key(unit: str) -> str:
    """One spelling for W/(m² K), W/m2K and W/m^2/K: all after the first slash divides."""
    plain = unicodedata.normalize("NFKC", unit).replace("€", "EUR").replace("mW", "milliwatt").lower()
    above, _, below = re.sub(r"[\s()*·^]", "", plain).partition("/")
    return f"{above}/{below.replace('/', '')}"


@dataclass(frozen=True)
class Measure:
    """A number in a range, and the factors of the units that it may be written in."""

    number: Number
    factors: Mapping[str, float] = field(default_factory=dict)
    #: Said of a value that is too high.
    hint: str = ""

    def factor(self, unit: str) -> float:
        known = {self.number.unit: 1.0, **self.factors}
        for spelling, factor in known.items():
            if _key(unit) == _key(spelling):
                return factor
        raise InputError(f"the unit '{unit}' does not fit. Use {', '.join(known)}.")

    def check(self, value: float) -> float:
        if self.number.outside(value):
            raise InputError(f"{self.number.complaint(value)} {self.hint * (value > self.number.high)}".strip())
        return value

    def read(self, key: str, value: object) -> float:
        """An argument, such as "0.5 bar"."""
        with place(f"{key}: "):
            number, unit = units.split(value)
            return self.check(number * (self.factor(unit) if unit else 1.0))


def _per_length(unit: str, factors: Mapping[str, float]) -> dict[str, float]:
    """Per m and MW, in either order, and per m and kW."""
    return {
        spelling: factor / _POWERS[power]
        for power in ("kW", "MW")
        for length, factor in factors.items()
        for spelling in (f"{unit}/{length}/{power}", f"{unit}/{power}/{length}")
    }


_IN_MM = "For millimetres, write [mm] after the name of the column, or mm after the value."
DIAMETER = Measure(Number("m", low=0.005, high=3), _LENGTHS, _IN_MM)
POWER = Measure(Number("MW", high=1e5), _POWERS)
PRESSURE = Measure(Number("Pa", high=1e7), _PRESSURES)
GRADIENT = Measure(Number("Pa/m", positive=True), {"kPa/m": 1e3, "mbar/m": 1e2, "bar/km": 1e2})
TEMPERATURE_DROP = Measure(Number("K", high=200, positive=True), {"°C": 1.0, "degC": 1.0})
#: The unit in which data sheets give the U-value: per metre of one pipe.
PER_METRE = "W/(m K)"

#: By name; None stands for text.
Columns = Mapping[str, Measure | None]
NODES: Columns = {
    "name": None,
    "type": None,
    "demand": POWER,
    "x": Measure(Number("m", low=-1e8, high=1e8), _LENGTHS),
    "y": Measure(Number("m", low=-1e8, high=1e8), _LENGTHS),
    "longitude": Measure(Number("°", low=-180, high=180), _DEGREES),
    "latitude": Measure(Number("°", low=-90, high=90), _DEGREES),
}
_LINKS: Columns = {
    "name": None,
    "from": None,
    "to": None,
    "length": Measure(Number("m", high=1e6, positive=True), _LENGTHS),
    "diameter": DIAMETER,
    "zeta": Measure(Number("1"), {"-": 1.0}),
    "roughness": Measure(Number("m", high=0.005), _LENGTHS, _IN_MM),
}
PIPES: Columns = {**_LINKS, "u_value": Measure(Number("W/(m² K)", high=1000), {PER_METRE: 1.0})}
#: What a route costs and loses. Each is also an argument, which holds where the table says nothing.
TERMS: Mapping[str, Measure] = {
    "route_cost": Measure(Number("EUR/m"), {"EUR/km": 1e-3, "kEUR/km": 1.0, "MEUR/km": 1e3}),
    "capacity_cost": Measure(Number("EUR/m/MW"), _per_length("EUR", {"m": 1.0, "km": 1e-3})),
    "route_loss": Measure(Number("W/m"), {"kW/m": 1e3, "kW/km": 1.0}),
    "capacity_loss": Measure(Number("W/m/MW"), _per_length("W", {"m": 1.0})),
    "max_capacity": POWER,
}
ROUTES: Columns = {**_LINKS, **TERMS}
#: Other words for a column, as geographic tools write them.
ALIASES = {"id": "name", "from_node": "from", "to_node": "to", "lon": "longitude", "lat": "latitude"}


def is_per_metre(unit: str) -> bool:
    return _key(unit) == _key(PER_METRE)
