"""Reading and writing quantities such as "800 EUR/kW".

The year is a dimension of its own. Its length in hours depends on the calendar, so only the time axis may
turn "100 Mt/a" into tonnes.
"""

import math
import numbers
import re
from collections.abc import Sequence
from functools import cache
from typing import Any

from wendewerk.core.errors import InputError, suggest
from wendewerk.core.measures import WATER_ADVICE

_PREFIXES = {"k": 1e3, "M": 1e6, "G": 1e9, "T": 1e12}
_UNITS = {
    "W": "[power]",
    "h": "[time] = _ = hour = hours",
    "a": "[year] = _ = year = years = yr",
    "EUR": "[money]",
    "t": "[mass]",
    "m": "[length]",
    "degC": "[temperature]",
    "percent": "0.01",
    "s": "h / 3600",
    "min": "h / 60 = _ = minute = minutes",
    "d": "24 * h = _ = day = days",
    "week": "168 * h = _ = weeks",
    "month": "a / 12 = _ = months",
    "Wh": "W * h",
    "J": "W * s",
    "ct": "EUR / 100",
    "kg": "t / 1000",
    "g": "kg / 1000",
    "km": "1000 * m",
    "hundred_km": "100 * km",
    "m2": "m ** 2",
    "m3": "m ** 3",
    "km2": "km ** 2",
    "ha": "10000 * m2",
    "l": "m3 / 1000 = _ = L",
    **{
        prefix + unit: f"{factor} * {unit}"
        for unit in ("W", "Wh", "J", "EUR", "t")
        for prefix, factor in _PREFIXES.items()
        if prefix + unit != "TEUR"  # a thousand euros in German, so it must not be read as tera
    },
}
_NAMES = [name for unit, rest in _UNITS.items() for name in (unit, *rest.split(" = ")[2:])]
# No milliwatt exists here, so "kwh" can only mean one thing. Tonnes keep their case: "mt" has two meanings.
_ANY_CASE = {name.lower(): name for name in _NAMES if name.endswith(("W", "Wh", "EUR"))}
_SIGNS = {"€": "EUR", "%": "percent", "°C": "degC", "²": "2", "³": "3", "100km": "hundred_km", "·": "*"}
_QUANTITY = re.compile(r"([-+]?(?:\d[\d_]*\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(.*)")
_WORD = re.compile(r"[A-Za-z_]+[23]?")


@cache
def _registry() -> Any:
    import pint

    registry: Any = pint.UnitRegistry(None)
    for name, definition in _UNITS.items():
        registry.define(f"{name} = {definition}")
    return registry


def _known_word(match: re.Match[str]) -> str:
    word = match.group()
    if word in _NAMES:
        return word
    if word.lower() in _ANY_CASE and not word.startswith("mW"):
        return _ANY_CASE[word.lower()]
    raise InputError(f"'{word}' is not a known unit. {suggest(word, _NAMES)}")


def _spelled(text: str) -> str:
    plain = re.sub(r"100\s+km", "100km", text.strip())
    for sign, word in _SIGNS.items():
        plain = plain.replace(sign, word)
    return plain


@cache
def _unit(text: str) -> Any:
    plain = _WORD.sub(_known_word, _spelled(text))
    if len(plain) < 60 and re.fullmatch(r"1?[ /*()x]*", _WORD.sub("x", plain)) and "**" not in plain:
        try:
            return _registry().parse_units("1" + plain if plain.startswith("/") else plain)
        except Exception:  # pint passes on whatever its tokenizer raises
            pass
    raise InputError(f"'{text}' cannot be read as a unit.")


def factor(source: str, target: str) -> float | None:
    """What a value in `source` is multiplied by to be in `target`; None if their dimensions differ."""
    if source == target:
        return 1.0
    given, wanted = _unit(source), _unit(target)
    if given.dimensionality != wanted.dimensionality:
        return None
    return float(f"{_registry().convert(1.0, given, wanted):.14g}")


def describe(unit: str) -> str:
    """A unit as messages and docs call it."""
    return "a fraction or %" if unit == "1" else unit


def split(value: object) -> tuple[float, str]:
    """The number and the unit of a quantity. A bare number has the unit ""."""
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        try:
            number, unit = float(value), ""
        except OverflowError:
            number, unit = math.inf, ""
    elif isinstance(value, str) and (match := _QUANTITY.fullmatch(value.strip().replace("−", "-"))):
        number, unit = float(match[1].replace("_", "")), match[2]
        if re.match(r"[,.']?\d", unit) and not unit.startswith("1/"):
            raise InputError(f"'{value}': write numbers with a decimal point and no thousands separator.")
    else:
        raise InputError(f"expected a number, with or without a unit, but got {value!r:.60}.")
    if not math.isfinite(number):
        raise InputError(f"{value!r:.60} is not a finite number.")
    return number, unit


def parse(value: object, units: Sequence[str]) -> tuple[float, str]:
    """The quantity in the first of `units` that fits its dimension, and that unit. Bare: the first unit."""
    number, given = split(value)
    if not given:
        return number, units[0]
    for unit in units:
        if (scale := factor(given, unit)) is not None:
            return number if scale == 1 else float(f"{number * scale:.15g}"), unit
    wants_energy = any("MW" in unit for unit in units)
    has_volume = any(_known_word(word) in ("m3", "l", "L") for word in _WORD.finditer(_spelled(given)))
    raise InputError(
        f"'{value}' has the wrong dimension. Give it in {' or '.join(map(describe, units))}, or a multiple."
        + f" {WATER_ADVICE}" * (wants_energy and has_volume and not any("m3" in unit for unit in units))
    )


_LADDERS = {
    "MW": (("W", 1e-6), ("kW", 1e-3), ("MW", 1.0), ("GW", 1e3), ("TW", 1e6)),
    "MWh": (("Wh", 1e-6), ("kWh", 1e-3), ("MWh", 1.0), ("GWh", 1e3), ("TWh", 1e6)),
    "EUR": (("EUR", 1.0), ("million EUR", 1e6), ("bn EUR", 1e9)),
    "t": (("kg", 1e-3), ("t", 1.0), ("kt", 1e3), ("Mt", 1e6)),
    "m3": (("l", 1e-3), ("m³", 1.0), ("million m³", 1e6)),
    "m2": (("m²", 1.0), ("ha", 1e4)),
    "m3/h": (("l/h", 1e-3), ("m³/h", 1.0)),
    "EUR/m3": (("EUR/m³", 1.0),),
}


def readable_unit(size: float, unit: str) -> tuple[str, float]:
    """The multiple of `unit` in which a value of this size reads best, and how many of `unit` it is."""
    ladder = _LADDERS.get(unit)
    if not ladder:
        return unit, 1.0
    if not size or not math.isfinite(size):
        size = 1.0
    return next((rung for rung in reversed(ladder) if abs(size) >= rung[1]), ladder[0])


def readable(value: float, unit: str) -> str:
    """A value for a message, to four digits: 12500 MW reads "12.5 GW"."""
    name, scale = readable_unit(value, unit)
    return f"{float(f'{value / scale:.4g}'):,.10g} {name}"
