"""Where to draw places that have no coordinates, only links between them."""

import re
from collections.abc import Mapping, Sequence
from itertools import combinations

import numpy as np

from wendewerk.core.time import Array

#: Words in a name that say where it is drawn, with y downwards.
_COMPASS = {"north|nord": (0, -1), "south|süd|sued": (0, 1), "east|ost": (1, 0), "west": (-1, 0)}
_TRIES, _ROUNDS = 12, 150


def positions(names: Sequence[str], lengths: Mapping[tuple[int, int], float]) -> Array:
    """A point in the unit square for each name. `lengths` has the linked pairs, with NaN for an unknown length.

    Distances follow the shortest ways along the links (stress majorisation). Of several such layouts and a ring, the
    one is taken in which links cross least and stay clear of other places. The same input gives the same picture.
    """
    count, random = len(names), np.random.default_rng(0)
    turn = 2 * np.pi * np.arange(count) / count
    ring = np.column_stack([np.sin(turn), -np.cos(turn)])
    wanted = _distances(count, lengths)
    starts = [ring, *(random.normal(size=(count, 2)) for _ in range(_TRIES))]
    layouts = [_fitted(_turned(points, names)) for points in (*(_relaxed(s, wanted) for s in starts), ring)]
    return min(layouts, key=lambda points: round(_faults(points, list(lengths), wanted, names), 6))


def _distances(count: int, lengths: Mapping[tuple[int, int], float]) -> Array:
    known = [length for length in lengths.values() if length > 0]
    usual, ways = float(np.median(known)) if known else 1.0, np.full((count, count), np.inf)
    for (a, b), length in lengths.items():
        # A true scale would leave no room for the arrows of short links.
        ways[a, b] = ways[b, a] = np.clip(length / usual, 0.8, 1.3) if length > 0 else 1.0
    np.fill_diagonal(ways, 0.0)
    for via in range(count):
        ways = np.minimum(ways, ways[:, [via]] + ways[[via]])
    # The power bends a chain, so that it uses both dimensions.
    return np.asarray(np.where(np.isfinite(ways), ways, ways[np.isfinite(ways)].max() + 1) ** 0.75)


def _apart(points: Array) -> Array:
    return np.asarray(np.linalg.norm(points[:, None] - points, axis=2))


def _relaxed(points: Array, wanted: Array) -> Array:
    weights = np.divide(1, wanted**2, out=np.zeros_like(wanted), where=wanted > 0)
    inverse = np.linalg.pinv(np.diag(weights.sum(axis=1)) - weights, hermitian=True, rcond=1e-10)
    for _ in range(_ROUNDS):
        pull = weights * wanted / np.maximum(_apart(points), 1e-9)
        points = inverse @ (np.diag(pull.sum(axis=1)) - pull) @ points
    return points


def _bearings(names: Sequence[str]) -> Array:
    def bearing(name: str) -> Array:
        found = [way for words, way in _COMPASS.items() if re.search(rf"(^|[\W_]|north|south)({words})", name.lower())]
        return np.asarray(np.sum([(0.0, 0.0), *found], axis=0))

    return np.array([bearing(name) for name in names])


def _turned(points: Array, names: Sequence[str]) -> Array:
    """Turned or mirrored to suit the points of the compass in the names, or else with the first name on the left."""
    points, wishes = points - points.mean(axis=0), _bearings(names)
    if not wishes.any():
        wishes[0] = (-1, 0)
    wishes[:, 1] += 1e-6 * np.arange(len(names))  # settles what is left open
    left, _, right = np.linalg.svd(points.T @ wishes)
    return np.asarray(points @ left @ right)


def _fitted(points: Array) -> Array:
    return np.asarray((points - points.min(axis=0)) / np.ptp(points, axis=0).max())


def _faults(points: Array, pairs: Sequence[tuple[int, int]], wanted: Array, names: Sequence[str]) -> float:
    apart, room, others = _apart(points), 0.35 / np.sqrt(len(points)), wanted > 0
    ratios = apart[others] / wanted[others]
    faults = float(ratios.std() / ratios.mean()) + float((apart[others] < 1.5 * room).sum())
    for a, b in pairs:
        way = points[b] - points[a]
        along = ((points - points[a]) @ way / max(way @ way, 1e-12)).clip(0, 1)
        near = np.linalg.norm(points - points[a] - along[:, None] * way, axis=1) < room
        faults += 2 * float(np.delete(near, [a, b]).sum())
    flat = points.tolist()

    def side(a: int, b: int, c: int) -> bool:
        (ax, ay), (bx, by), (cx, cy) = flat[a], flat[b], flat[c]
        return bool((bx - ax) * (cy - ay) > (by - ay) * (cx - ax))

    for (a, b), (c, d) in combinations(pairs, 2):
        faults += 0.5 * (len({a, b, c, d}) == 4 and side(a, b, c) != side(a, b, d) and side(c, d, a) != side(c, d, b))
    wrong_way = ((points - points.mean(axis=0)) * _bearings(names)).sum(axis=1) < 0
    return faults + 0.2 * float(wrong_way.sum())
