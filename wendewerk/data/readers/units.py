"""The units that headers name, and their factors to MW, EUR/MWh, degC, W/m2, m/s and shares."""

import re
import unicodedata
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Unit:
    """value in `target` = value * factor + shift; an amount per interval is then divided by its hours."""

    target: str
    factor: float = 1.0
    shift: float = 0.0
    per_interval: bool = False
    text: str = field(default="", compare=False)


_PREFIXES = {"": 1e-6, "k": 1e-3, "m": 1.0, "g": 1e3, "t": 1e6}

#: Target, factor, shift and whether it is an amount per interval, by normalised spelling.
_UNITS: dict[str, tuple[str, float, float, bool]] = {
    **{f"{prefix}w": ("MW", factor, 0, False) for prefix, factor in _PREFIXES.items()},
    **{f"{prefix}wh/h": ("MW", factor, 0, False) for prefix, factor in _PREFIXES.items()},
    **{f"{prefix}wh": ("MW", factor, 0, True) for prefix, factor in _PREFIXES.items()},
    **{f"{prefix}j": ("MW", factor / 3600, 0, True) for prefix, factor in _PREFIXES.items()},
    "eur/mwh": ("EUR/MWh", 1, 0, False),
    "eur/kwh": ("EUR/MWh", 1000, 0, False),
    "ct/kwh": ("EUR/MWh", 10, 0, False),
    "cent/kwh": ("EUR/MWh", 10, 0, False),
    "eur/t": ("EUR/t", 1, 0, False),
    "eur/tco2": ("EUR/t", 1, 0, False),
    "degc": ("degC", 1, 0, False),
    "k": ("degC", 1, -273.15, False),
    "degf": ("degC", 5 / 9, -160 / 9, False),
    "w/m2": ("W/m2", 1, 0, False),
    "kw/m2": ("W/m2", 1000, 0, False),
    "wh/m2": ("W/m2", 1, 0, True),
    "kwh/m2": ("W/m2", 1000, 0, True),
    "j/cm2": ("W/m2", 10_000 / 3600, 0, True),
    "mj/m2": ("W/m2", 1e6 / 3600, 0, True),
    "m/s": ("m/s", 1, 0, False),
    "km/h": ("m/s", 1 / 3.6, 0, False),
    "mph": ("m/s", 0.44704, 0, False),
    "mp/h": ("m/s", 0.44704, 0, False),
    "kn": ("m/s", 1852 / 3600, 0, False),
    "%": ("1", 0.01, 0, False),
    **dict.fromkeys(("1", "-", "pu", "p.u.", "kw/kw", "mw/mw"), ("1", 1, 0, False)),
}

KNOWN_UNITS = "W, kW, MW, GW, kWh, MWh, GWh, EUR/MWh, ct/kWh, degC, K, W/m2, m/s, km/h, % or 1"

_BRACKETS = re.compile(r"\[([^\[\]]*)\]|\(([^()]*)\)")


def find_unit(text: str) -> Unit | None:
    """The unit that the text spells, if it is a known one."""
    if re.search(r"\bmW", text):  # milliwatt or a slip of the finger: a factor of a billion apart
        return None
    if text == "kN":  # a force, not knots
        return None
    key = unicodedata.normalize("NFKC", text.replace("º", "°")).lower().removeprefix("in ")
    for written, meant in ((" ", ""), ("^", ""), ("euro", "eur"), ("€", "eur"), ("°", "deg")):
        key = key.replace(written, meant)
    key = re.sub(r"(wh?)_?(?:el|th|p)$", r"\1", key)
    return Unit(*_UNITS[key], text=text) if key in _UNITS else None


def split_unit(label: str) -> tuple[str, Unit | None]:
    """Take a known unit in brackets off a header: `load [kW]` gives `load`. Other brackets stay."""
    for match in reversed(list(_BRACKETS.finditer(label))):
        text = (match[1] or match[2] or "").strip()
        if match[0] != "(1)" and (unit := find_unit(text)):  # "(1)" counts things
            name = f"{label[: match.start()].rstrip(' _')} {label[match.end() :].strip()}".strip()
            return name or label, unit
    return label, None
