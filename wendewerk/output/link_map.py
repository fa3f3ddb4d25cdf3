"""The picture of what passes between regions, one for each carrier, in pixels with y downwards. It draws nothing."""

import json
from dataclasses import dataclass

import numpy as np
import pandas as pd
import xarray as xr

from wendewerk.core.time import Array
from wendewerk.core.units import readable_unit
from wendewerk.model.regional import SHARED, by_link, has_regions
from wendewerk.output.colours import carrier_colour
from wendewerk.output.places import positions

#: The size of the type that the boxes are made for.
FONT = 12
_LETTER, _BOX_HEIGHT, _LONGEST_LABEL, _WIDEST, _MARGIN = 7.2, 24, 18, 20.0, 26
#: Below this share of the most that any link sends, a direction gets no arrow.
_NOISE = 1e-6


@dataclass(frozen=True)
class Place:
    """A box around its middle x, y: a region, or a bus that is in none."""

    name: str
    label: str
    x: float
    y: float
    width: float
    height: float = _BOX_HEIGHT


@dataclass(frozen=True)
class Arrow:
    """What all links of a carrier send from one place to another, before losses."""

    source: str
    target: str
    energy: float
    links: tuple[str, ...]
    points: list[list[float]]
    text: str
    text_at: list[float]


@dataclass(frozen=True)
class LinkMap:
    """One carrier's picture. The places, the unit and the scale of the arrows are the same for all carriers."""

    carrier: str
    colour: str
    unit: str
    width: float
    height: float
    places: list[Place]
    arrows: list[Arrow]
    #: The two ends of each link that sends nothing.
    idle: list[list[list[float]]]


def link_maps(dataset: xr.Dataset) -> list[LinkMap]:
    """A picture for each carrier that has a link from one place to another."""
    links = by_link(dataset)
    for end in ("from", "to"):
        links[end] = links[f"{end}_region"].where(links[f"{end}_region"] != SHARED, links[f"{end}_bus"])
    links = links[links["from"] != links["to"]]
    if links.empty:
        return []
    places, width, height = _places(dataset, links)
    ways = pd.concat(
        links[["carrier", start, end, key]].set_axis(["carrier", "source", "target", "energy"], axis=1)
        for start, end, key in (("from", "to", "forward_mwh"), ("to", "from", "backward_mwh"))
    )
    most = float(ways.groupby(["carrier", "source", "target"])["energy"].sum().max())
    unit, scale = readable_unit(most, "MWh")
    maps = []
    for carrier, own in ways.groupby("carrier", sort=False):
        pairs = own.sort_values("energy", ascending=False).groupby(["source", "target"], sort=False)["energy"]
        sent = {pair: float(group.sum()) for pair, group in pairs if group.sum() > _NOISE * most}
        outlines = {(a, b): _outline(places[a], places[b], energy / most) for (a, b), energy in sent.items()}
        taken, arrows = [(np.array([p.x, p.y]), p.width) for p in places.values()], []
        for (a, b), energy in sent.items():
            text = f"{energy / scale:,.0f}" if energy >= 10 * scale else f"{energy / scale:.1f}".replace("0.0", "<0.1")
            at = _label_place(outlines[a, b], _LETTER * len(text), taken, list(outlines.values()))
            taken.append((at, _LETTER * len(text)))
            names = tuple(pairs.get_group((a, b)).index)
            arrows.append(Arrow(a, b, energy, names, outlines[a, b].round(1).tolist(), text, at.round(1).tolist()))
        unused = [(a, b) for a, b in pairs.groups if a < b and (a, b) not in sent and (b, a) not in sent]
        idle = [[[places[name].x, places[name].y] for name in pair] for pair in unused]
        maps.append(LinkMap(carrier, carrier_colour(carrier), unit, width, height, [*places.values()], arrows, idle))
    return maps


def _places(dataset: xr.Dataset, links: pd.DataFrame) -> tuple[dict[str, Place], float, float]:
    regions = dataset["region"].values.tolist() if has_regions(dataset) else []
    names = list(dict.fromkeys([*regions, *links[["from", "to"]].to_numpy().ravel()]))
    settings = json.loads(dataset.attrs["scenario"])["components"]
    lengths: dict[tuple[int, int], float] = {}
    for name, start, end in links[["from", "to"]].itertuples(name=None):
        length, (a, b) = settings[name].get("length"), sorted(map(names.index, (start, end)))
        lengths[a, b] = np.fmin(lengths.get((a, b), np.nan), length if isinstance(length, int | float) else np.nan)
    labels = [name if len(name) <= _LONGEST_LABEL else name[: _LONGEST_LABEL - 1] + "…" for name in names]
    widths = np.array([_LETTER * len(label) + 14 for label in labels])
    points = positions(names, lengths)
    linked = float(np.median([np.linalg.norm(points[a] - points[b]) for a, b in lengths]))
    density = np.clip(len(lengths) / (len(names) - 1) ** 1.15, 1, 2.5)  # a mesh needs more room for its labels
    points *= min(density * (115 + widths.max()) / max(linked, 1e-9), 1400)
    points += (_MARGIN - (points[:, 0] - widths / 2).min(), _MARGIN + _BOX_HEIGHT / 2)
    boxes = zip(names, labels, *points.round(1).T.tolist(), widths.round(1).tolist(), strict=True)
    right, bottom = (points[:, 0] + widths / 2).max() + _MARGIN, points[:, 1].max() + _BOX_HEIGHT / 2 + _MARGIN
    return {box[0]: Place(*box) for box in boxes}, round(right), round(bottom)


def _outline(source: Place, target: Place, share: float) -> Array:
    """Half an arrow, on the right of the line between the two, so that the other direction fits beside it."""
    start, end = np.array([source.x, source.y]), np.array([target.x, target.y])
    ahead = (end - start) / np.linalg.norm(end - start)
    right, width = np.array([-ahead[1], ahead[0]]), max(_WIDEST * share, 1.0)

    def edge(place: Place) -> float:
        return float((np.array([place.width, place.height]) / 2 / np.maximum(abs(ahead), 1e-9)).min()) + 6

    tail, tip = start + edge(source) * ahead + right, end - edge(target) * ahead + right
    neck = tip - (10 + 0.8 * width) * ahead
    return np.array([tail, tip, neck + (width + 6) * right, neck + width * right, tail + width * right])


def _label_place(outline: Array, width: float, taken: list[tuple[Array, float]], arrows: list[Array]) -> Array:
    """Beside the arrow, as near to its middle as other labels, places and arrows allow."""
    tail, neck, half = outline[4], outline[3], np.array([width, FONT]) / 2
    right = (tail - outline[0]) / np.linalg.norm(tail - outline[0])
    shares = np.linspace(0, 1, 25)[:, None]
    edges = [a[i] + shares * (a[j] - a[i]) for a in arrows if a is not outline for i, j in ((0, 1), (4, 3))]
    dots = np.concatenate([np.empty((0, 2)), *edges])

    def clashes(at: Array) -> int:
        boxes = sum((abs(at - other) < half + np.array([size + 14, _BOX_HEIGHT]) / 2).all() for other, size in taken)
        return int(100 * boxes + (abs(dots - at) < half + 2).all(axis=1).sum())

    beside = right * (abs(right) @ half + 3)
    choices: list[Array] = [tail + share * (neck - tail) + beside for share in (0.55, 0.7, 0.4, 0.85, 0.25, 0.15)]
    return min(choices, key=clashes)
