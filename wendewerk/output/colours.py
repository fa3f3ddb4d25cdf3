"""One colour per technology, in every plot and scenario. It goes by type, category and carrier, and names no type.

The category, or else the carrier that a component serves, chooses a family of colours, and a checksum of the type
a member of it. Any carrier but electricity tints a category's colours. Components that would still look alike, such
as two wind farms, get shades in the order of their names. Namesakes in several regions or years of building share
one colour.
"""

import zlib
from collections import Counter

import xarray as xr

from wendewerk.model.namesakes import carriers_of, common_names

LOSS = "#B0B0B0"
AMBIENT = "#A8D5BA"
#: What a region receives from the others, and what it sends them.
RECEIVED, SENT = "#C99AA4", "#85586A"
SHED = "#C1121F"

# Built round the palettes of Okabe and Ito and of Tol. Members differ in lightness, which colour blindness spares.
_CATEGORIES = {
    "renewable": ("#0072B2", "#F0C232", "#117733", "#88CCEE", "#99C945"),
    "supply": ("#8C510A", "#5C4033", "#BF812D"),
    "demand": ("#4D4D4D", "#7C8794", "#A9B8C9", "#968C83"),
    "storage": ("#AA4499", "#332288", "#CC79A7", "#8877DD", "#6A2C70", "#D9A8E0", "#882255"),
    "import": ("#999933", "#C2B85C", "#6B6B1F"),
    "export": ("#DDCC99", "#C4AE78", "#E8DDB5"),
}
#: The first of each is the colour of the buses.
_CARRIERS = {
    "electricity": ("#3B6FB6", "#56B4E9", "#1F3F77", "#8FA8DC", "#2A8FBD"),
    "hydrogen": ("#009E73", "#44AA99", "#00665A", "#7FD1B9"),
    "methane": ("#E69F00", "#B87A00", "#F2C879"),
    "heat": ("#D55E00", "#EE8866", "#A02C2C", "#CC6677", "#F6B49A", "#7A3010", "#E8423F"),
    "cold": ("#7B68C8", "#B3A6EB", "#4B3A96", "#9A8FBF"),
    "water": ("#00B4D8", "#007A94", "#8ADCEC", "#0A5568"),
}
_OTHER = ("#6699CC", "#997700", "#994455", "#5AAE61", "#762A83", "#EE99AA", "#004488")
#: Starts the checksum, and is chosen so that built-in types which often meet on a bus differ.
_SALT = 25404


def colours_of(dataset: xr.Dataset) -> dict[str, str]:
    """The colour of each component of a result or a pathway, as #RRGGBB."""
    common, carriers = common_names(dataset), carriers_of(dataset)
    labels = zip(common, dataset["type"].values.tolist(), dataset["category"].values.tolist(), strict=True)
    kinds = {common[name]: (name, kind, category) for name, kind, category in sorted(labels, reverse=True)}
    seen: Counter[str] = Counter()
    colours = {}
    for stem, (name, kind, category) in sorted(kinds.items()):
        # Only a converter's input and first output count, so that using its waste heat does not change its colour.
        main = carriers[name][: 2 if category == "conversion" else 1] or [""]
        if category == "conversion" and (product := next((c for c in ("water", "cold") if c in carriers[name]), None)):
            main = [*main, product]  # whatever drives it, and however many buses that takes
        family = _CATEGORIES.get(category) or _CARRIERS.get(main[-1], _OTHER)
        base = _pick(family, " ".join([kind, *main]))
        if category in _CATEGORIES and main[0] != "electricity":
            base = _mix(base, carrier_colour(main[0]), 0.45)
        colours[stem] = _shade(base, seen[base])
        seen[base] += 1
    return {name: colours[stem] for name, stem in common.items()}


def carrier_colour(carrier: str) -> str:
    """The colour of the buses of a carrier."""
    return _CARRIERS[carrier][0] if carrier in _CARRIERS else _pick(_OTHER, carrier)


def _pick(family: tuple[str, ...], key: str) -> str:
    return family[zlib.crc32(key.encode(), _SALT) % len(family)]


def _shade(colour: str, rank: int) -> str:
    """The colour itself for rank 0, then lighter and darker by turns."""
    return _mix(colour, "#FFFFFF" if rank % 2 else "#000000", 0.8 * (1 - 0.5 ** ((rank + 1) // 2)))


def _mix(colour: str, other: str, share: float) -> str:
    pairs = zip(bytes.fromhex(colour[1:]), bytes.fromhex(other[1:]), strict=True)
    return "#" + "".join(f"{round(a + share * (b - a)):02X}" for a, b in pairs)
