"""A storage without a power limit or self-discharge that takes every surplus and meets every deficit it can.

Energies are in MWh per step. The series is run twice, so that a stretch across the turn of the year is seen whole.
"""

import numpy as np

from wendewerk.core.compiling import compiled
from wendewerk.core.time import Array


def level_changes(remaining: Array, charge_efficiency: float, discharge_efficiency: float) -> Array:
    """What each step's remaining load asks of the level: a surplus times one efficiency, a deficit over the other."""
    return np.where(remaining < 0, -remaining * charge_efficiency, -remaining / discharge_efficiency)


def needed_size(changes: Array) -> float:
    """With a net deficit, the most that ever accumulates. With a net surplus, the deepest drawdown."""
    direction = -1.0 if changes.sum() > 0 else 1.0
    path = np.concatenate([[0.0], np.cumsum(np.tile(direction * changes, 2))])
    return float((path - np.minimum.accumulate(path)).max())


@compiled
def run_twice(changes: Array, size: float) -> tuple[Array, Array]:
    """The level at the end of each step, starting empty, and the change that did not fit; a row per year.

    What did not fit is positive where the storage is full, and negative where it is empty.
    """
    levels, refused = np.empty((2, len(changes))), np.empty((2, len(changes)))
    level = 0.0
    for year in range(2):
        for step in range(len(changes)):
            wanted = level + changes[step]
            level = min(max(wanted, 0.0), size)
            levels[year, step] = level
            # Rounding must not turn a storage that is just large enough into one that falls short.
            refused[year, step] = wanted - level if abs(wanted - level) > 1e-11 * size else 0.0
    return levels, refused


def follow_load(gas: Array, remaining: Array) -> tuple[float, Array, Array]:
    """Biomass plants that store their `gas` and burn it as soon as the other renewables leave a `remaining` load.

    Gas counts as the electricity it yields. Gives the gas store's size, and its level and the output in year two.
    """
    deficit = np.maximum(remaining, 0)
    size = needed_size(gas - deficit)
    levels, refused = run_twice(gas - deficit, size)
    return size, levels[1], deficit + np.minimum(refused[1], 0)
