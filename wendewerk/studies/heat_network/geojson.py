"""Points as nodes and lines as pipes or routes: their lengths, and where they meet."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from wendewerk.core.errors import InputError, place
from wendewerk.core.time import Array
from wendewerk.data.readers.document import tidy
from wendewerk.studies.heat_network.tables import Records, records

#: Places that are no further apart than this, in m, are one.
SNAP = 0.5
#: WGS 84: the radius of the equator in m, and the square of the eccentricity.
_RADIUS, _ECCENTRICITY = 6_378_137.0, 6.69437999014e-3
_IN_DEGREES = re.compile(r".*(CRS:?84|\D4326|\D4258)")
#: UTM on ETRS89 and on WGS 84, and Gauss-Krüger: their metres are true to about 0.1 %.
_IN_METRES = re.compile(r".*\D(258[23]\d|32[67][0-5]\d|32[67]60|3146[6-9]|4647|5650)")


@dataclass(frozen=True)
class Features:
    """The points or the lines of a file: their properties, and the vertices of each."""

    body: Records
    shapes: list[Array]
    in_degrees: bool


def features(name: str, content: Any, kind: str) -> Features:
    """The features whose geometry is `kind`: Point or LineString."""
    if not isinstance(content, Mapping) or not isinstance(content.get("features"), list | tuple):
        raise InputError(f"{name}: is not a GeoJSON FeatureCollection.")
    in_degrees = _in_degrees(name, content.get("crs"))
    rows, shapes, numbers = [], [], []
    for number, feature in enumerate(content["features"], 1):
        with place(f"{name}, feature {number}: "):
            found, shape = _geometry(feature, in_degrees)
            properties = feature.get("properties") or {}
            if not isinstance(properties, Mapping):
                raise InputError("its properties are not keys with values.")
        if found == kind:
            rows.append({tidy(str(key)): value for key, value in properties.items()})
            shapes.append(shape)
            numbers.append(number)
    if not rows:
        raise InputError(f"{name}: has no {kind} features.")
    labels = dict.fromkeys(key for row in rows for key in row)
    columns = [(label, [row.get(label) for row in rows]) for label in labels]
    return Features(records(name, columns, numbers, "feature"), shapes, in_degrees)


def _in_degrees(name: str, crs: Any) -> bool:
    if crs is None:
        return True
    named = crs.get("properties") if isinstance(crs, Mapping) else None
    text = str(named.get("name") if isinstance(named, Mapping) else crs).strip().upper()
    if not _IN_DEGREES.fullmatch(text) and not _IN_METRES.fullmatch(text):
        raise InputError(f"{name}: lengths cannot be measured in the crs {text:.60}. Export it in WGS 84 or UTM.")
    return bool(_IN_DEGREES.fullmatch(text))


def _geometry(feature: Any, in_degrees: bool) -> tuple[str, Array]:
    geometry = feature.get("geometry") if isinstance(feature, Mapping) else None
    if not isinstance(geometry, Mapping):
        raise InputError("has no geometry.")
    kind, vertices = str(geometry.get("type")), geometry.get("coordinates")
    if kind in ("MultiPoint", "MultiLineString") and isinstance(vertices, list | tuple):
        if len(vertices) != 1:
            raise InputError(f"is a {kind} of {len(vertices)} parts. Split it into single parts.")
        kind, vertices = kind.removeprefix("Multi"), vertices[0]
    if kind not in ("Point", "LineString"):
        raise InputError(f"is a {kind}, but only a Point or a LineString can be part of a network.")
    try:
        listed: Any = [vertices] if kind == "Point" else vertices
        shape = np.array([(vertex[0], vertex[1]) for vertex in listed if not isinstance(vertex, str)], dtype=float)
        if shape.shape != (len(listed), 2) or len(shape) < 1 + (kind != "Point") or not np.isfinite(shape).all():
            raise ValueError
    except (TypeError, ValueError, LookupError, OverflowError):
        raise InputError(f"the coordinates are not those of a {kind}.") from None
    if in_degrees and (np.abs(shape) > (180, 90)).any():
        raise InputError("the coordinates are not longitude and latitude. Export in WGS 84, or name the crs.")
    return kind, shape


def metres_per_degree(latitude: Any) -> Array:
    """Towards east and towards north, along the last axis."""
    angle = np.radians(latitude)
    flattened = 1 - _ECCENTRICITY * np.sin(angle) ** 2
    radii = [np.cos(angle) / flattened**0.5, (1 - _ECCENTRICITY) / flattened**1.5]
    return np.asarray(np.radians(_RADIUS * np.stack(radii, axis=-1)))


def distances(shape: Array, in_degrees: bool) -> Array:
    """How far along a line each of its vertices is, in m."""
    steps = np.diff(shape, axis=0)
    if in_degrees:
        steps = steps * metres_per_degree((shape[1:, 1] + shape[:-1, 1]) / 2)
    return np.concatenate([[0.0], np.hypot(*steps.T).cumsum()])


def joined(nodes: pd.DataFrame, lines: pd.DataFrame, in_degrees: bool) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Give the lines that name no ends their `from` and `to`.

    Such a line is cut wherever a node, the end of a line or a vertex of two lines lies on it. Forks are added
    where there is no node. Lines that only cross do not meet.
    """
    from scipy.spatial import KDTree

    loose = (lines["from"] == "") & (lines["to"] == "")
    if not loose.any():
        return nodes, lines
    scale = metres_per_degree(np.vstack(list(lines["shape"]))[:, 1].mean()) if in_degrees else np.ones(2)
    nodes = _with_forks(nodes, list(lines["shape"][loose]), scale)
    placed = nodes.dropna(subset=["x", "y"])
    names, spots = placed["name"].tolist(), placed[["x", "y"]].to_numpy() * scale
    finder = KDTree(spots)
    rows = []
    for line, is_loose in zip(lines.to_dict("records"), loose, strict=True):
        if not is_loose:
            rows.append(line)
            continue
        shape, along = line["shape"], distances(line["shape"], in_degrees)
        stops = _stops(shape * scale, along, spots, finder)
        if len(stops) < 2:
            raise InputError(f"{line['place']}: ends where it starts, to within {SNAP:g} m.")
        for part, ((start, first), (end, second)) in enumerate(pairwise(stops), 1):
            marks = [start, *along[(along > start) & (along < end)], end]
            share = (end - start) / along[-1]
            piece = {
                "name": f"{line['name']} {part}" if line["name"] and len(stops) > 2 else line["name"],
                "from": names[first],
                "to": names[second],
                "shape": np.column_stack([np.interp(marks, along, axis) for axis in shape.T]),
            }
            rows.append(line | piece | {key: line[key] * share for key in ("length", "zeta")})
    return nodes, pd.DataFrame(rows)


def _with_forks(nodes: pd.DataFrame, shapes: list[Array], scale: Array) -> pd.DataFrame:
    """The nodes, and a fork wherever a line ends or two share a vertex, unless a node is there."""
    from scipy.spatial import KDTree

    placed = nodes.dropna(subset=["x", "y"])
    vertices = np.vstack([placed[["x", "y"]].to_numpy(), *shapes])
    owners = np.repeat(np.arange(-1, len(shapes)), [len(placed), *map(len, shapes)])
    is_end = (np.diff(owners, prepend=-2) != 0) | (np.diff(owners, append=-2) != 0)
    near = KDTree(vertices * scale).query_ball_point(vertices * scale, SNAP)
    taken, forks, names = np.zeros(len(vertices), dtype=bool), [], set(nodes["name"])
    for vertex in range(len(placed)):
        if twins := [other for other in near[vertex] if vertex < other < len(placed)]:
            raise InputError(
                f"{placed['place'].iloc[vertex]}: '{placed['name'].iloc[vertex]}' and '{placed['name'].iloc[twins[0]]}'"
                f" are within {SNAP:g} m of each other. Merge them, or give the lines 'from' and 'to'."
            )
        taken[near[vertex]] = True
    labels = (name for number in range(1, len(vertices) + len(names) + 1) if (name := f"fork {number}") not in names)
    for vertex in [*np.flatnonzero(is_end), *np.flatnonzero(~is_end)]:
        if not taken[vertex] and (is_end[vertex] or (owners[near[vertex]] != owners[vertex]).any()):
            taken[near[vertex]] = True
            x, y = vertices[vertex]
            forks.append({"name": next(labels), "type": "fork", "x": x, "y": y, "place": f"({x:.7g}, {y:.7g})"})
    return pd.concat([nodes, pd.DataFrame(forks)], ignore_index=True) if forks else nodes


def _stops(line: Array, along: Array, spots: Array, finder: Any) -> list[tuple[float, int]]:
    """The nodes on a line, in order, each with its distance along it."""
    first, last = finder.query(line[[0, -1]])[1].tolist()
    nearest: dict[int, tuple[float, float]] = {}
    for segment, (start, end) in enumerate(pairwise(line)):
        span = float(np.hypot(*(end - start)))
        for node in finder.query_ball_point((start + end) / 2, span / 2 + SNAP) if span else ():
            share = min(max(float((spots[node] - start) @ (end - start)) / span**2, 0.0), 1.0)
            offset = float(np.hypot(*(start + share * (end - start) - spots[node])))
            if node not in (first, last) and offset <= nearest.get(node, (SNAP,))[0]:
                nearest[node] = offset, along[segment] + share * (along[segment + 1] - along[segment])
    between = sorted((at, node) for node, (_, at) in nearest.items() if 0 < at < along[-1])
    return [(0.0, first), *between, (along[-1], last)] if between or first != last else []
