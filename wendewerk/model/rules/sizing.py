"""Sizing the renewables so that supply follows the load as closely as it can."""

import itertools
from dataclasses import dataclass, field

import numpy as np

from wendewerk.core.time import Array
from wendewerk.model.rules.dispatch import Dispatch

#: The iteration ends when losses, conventional output and used waste heat all change by less than this.
SETTLED = 1e-3
MOST_ROUNDS = 50


@dataclass
class Sizing:
    """The capacity of every renewable in MW, and what the user should be told."""

    capacities: dict[str, float]
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def best_mix(shares: Array, load: Array, lower: Array, upper: Array) -> tuple[Array, float]:
    """The capacities whose supply has the load's energy and the least 2-norm of the cumulated difference.

    `shares` has a row of capacity factors for each plant. Also returns the factor by which the upper bounds
    had to be raised for the energy to suffice. If the lower bounds already give too much, they are returned.
    """
    supply, needed = np.cumsum(shares, axis=1), np.cumsum(load)
    energies, energy = supply[:, -1], needed[-1]
    useful = energies > 0
    most = float(energies[useful] @ upper[useful])
    if energies @ lower >= energy or most == 0:
        return lower, 1.0
    if most <= energy:
        return np.where(useful, upper * energy / most, lower), energy / most
    # In shares x of the energy the problem is well scaled: minimise x G x - 2 h x with sum(x) = 1.
    curves = supply[useful] / energies[useful, None]
    scale = energies[useful] / energy
    mix = _least_squares(curves @ curves.T, curves @ needed / energy, lower[useful] * scale, upper[useful] * scale)
    capacities = lower.copy()
    capacities[useful] = np.clip(mix / scale, lower[useful], upper[useful])
    return capacities, 1.0


def _least_squares(gram: Array, target: Array, lower: Array, upper: Array) -> Array:
    """Minimise x gram x - 2 target x, with sum(x) = 1 and bounds, by exact steps on one pair at a time."""
    room = np.minimum(upper, 1.0) - lower
    x = lower + room * (1 - lower.sum()) / room.sum()
    for _ in range(20_000):
        largest = 0.0
        for i, j in itertools.combinations(range(len(x)), 2):
            curvature = gram[i, i] + gram[j, j] - 2 * gram[i, j]
            if curvature > 1e-14 * gram[i, i]:
                step = (target[i] - target[j] - (gram[i] - gram[j]) @ x) / curvature
                step = min(max(step, lower[i] - x[i], x[j] - upper[j]), upper[i] - x[i], x[j] - lower[j])
                x[i], x[j], largest = x[i] + step, x[j] - step, max(largest, abs(step))
        if largest < 1e-10:
            break
    return np.asarray(x)


def size_and_dispatch(dispatch: Dispatch) -> Sizing:
    """Size the renewables that have a range and dispatch, in turns, until both agree."""
    system = dispatch.layout.system
    sizes = {name: system.components[name].sizes()["capacity"] for name in dispatch.usable}
    sizing = Sizing({name: size.min for name, size in sizes.items()})
    if chosen := [name for name, size in sizes.items() if not size.fixed]:
        shares = np.array([dispatch.usable[name] for name in chosen])
        lower, upper = np.array([(sizes[name].min, sizes[name].max) for name in chosen]).T
        given = sum(size.min * dispatch.usable[name] for name, size in sizes.items() if size.fixed)
        demand = sum(system.demand(bus) for bus in system.buses) - given
        load, totals = demand, np.zeros(3)
        for rounds in range(1, MOST_ROUNDS + 1):
            capacities, raised = best_mix(shares, np.asarray(load), lower, upper)
            sizing.capacities.update(zip(chosen, capacities.tolist(), strict=True))
            dispatch.run(sizing.capacities, tolerance=SETTLED / 10)
            losses, conventional, waste_heat = dispatch.feedback()
            load = demand + losses - conventional - waste_heat
            before, totals = totals, np.array([losses.sum(), conventional.sum(), waste_heat.sum()])
            if np.allclose(totals, before, rtol=SETTLED, atol=1e-12 * np.abs(demand).sum()):
                sizing.notes.append(f"The rules sized the renewables in {rounds} round{'s' * (rounds > 1)}.")
                break
        else:
            sizing.warnings.append(
                f"The sizing of the renewables did not settle to {100 * SETTLED:g} % in {MOST_ROUNDS} rounds. "
                "The last round is shown; its supply and load may differ in energy."
            )
        if raised > 1 + 1e-9:
            sizing.warnings.append(
                f"The largest capacities of {', '.join(chosen)} cannot supply the load. "
                f"The rules raised them all by {100 * (raised - 1):.3g} %."
            )
    dispatch.run(sizing.capacities)
    return sizing
