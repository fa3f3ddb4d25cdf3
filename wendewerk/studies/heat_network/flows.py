"""The water that each consumer draws, which depends on how warm it arrives, which depends on what all draw.

Call x = ln((T_supply - T_ground) / (T - T_ground)) a node's cooling. Along a pipe it grows by k / m, with
k = U pi D L / c. The flow into any part of the tree is a rising, convex function of the cooling at its start.
So Newton's method works on the tree itself: a sweep towards the producer finds a tangent of that function for
each node, and a sweep back solves each pipe against the tangent at its end. All steps are solved at once.
"""

from collections.abc import Mapping

import numpy as np

from wendewerk.core.errors import SolverError
from wendewerk.core.time import Array
from wendewerk.physics.pipes import HEAT_CAPACITY
from wendewerk.studies.heat_network.graph import Tree

#: A demand below this, in W, is rounding and draws no water.
NEGLIGIBLE = 1e-3
_MAX_SWEEPS = 1000
_TINY = 1e-300
#: The least k of a pipe before a bypass, in kg/s. Without any, two bypasses could share their flow in any way.
_LEAST_COOLING = 1e-8


def consumer_flows(tree: Tree, conductance: Array, heat: Array, temperatures: Mapping[str, Array]) -> Array:
    """kg/s by node and step, from the pipes' conductances in W/K and the nodes' `heat` in W."""
    load = np.where(heat < NEGLIGIBLE, 0.0, heat) / HEAT_CAPACITY
    if "temperature_drop" in temperatures and "min_supply_temperature" not in temperatures:
        return np.asarray(load / temperatures["temperature_drop"])
    flows, steps = np.zeros_like(load), np.arange(load.shape[1])
    cooling, k = np.zeros_like(load), (conductance / HEAT_CAPACITY).tolist()
    result = np.empty_like(load)
    for _ in range(_MAX_SWEEPS):
        sweep = _Sweep(tree, k, load, {key: values[steps] for key, values in temperatures.items()})
        new_cooling, new_flows = sweep.run(cooling)
        moved = (np.abs(new_cooling - cooling) > 1e-11) | (np.abs(new_flows - flows) > 1e-6 * new_flows + 1e-10)
        open_steps = moved.any(axis=0) | ~np.isfinite(new_flows).all(axis=0)
        cooling, flows = new_cooling, new_flows
        if not open_steps.all():
            result[:, steps[~open_steps]] = flows[:, ~open_steps]
            if not open_steps.any():
                return result
            steps = steps[open_steps]
            cooling, flows, load = (values.compress(open_steps, axis=1) for values in (cooling, flows, load))
    raise SolverError(f"The flows of the heat network did not settle in {len(steps)} steps, first in step {steps[0]}.")


class _Sweep:
    """One iteration. `load` is each node's demand over c, in kg K/s."""

    def __init__(self, tree: Tree, k: list[float], load: Array, temperatures: Mapping[str, Array]) -> None:
        self.tree, self.k, self.load = tree, k, load
        ground = temperatures["ground_temperature"]
        self.excess = temperatures["supply_temperature"] - ground
        self.drop = temperatures.get("temperature_drop")
        self.returned = temperatures.get("return_temperature", ground) - ground
        kept_warm = temperatures.get("min_supply_temperature")
        #: The cooling that no consumer may pass.
        self.limit = np.log(self.excess / (self.returned if kept_warm is None else kept_warm - ground))
        beyond = tree.downstream(tree.is_consumer)
        self.fed = np.flatnonzero(beyond)[1:].tolist()
        # Only the last consumer on a branch needs a bypass, as the water is warmer at all before it.
        self.has_bypass = tree.is_consumer & (beyond == 1) & (kept_warm is not None)

    def run(self, cooling: Array) -> tuple[Array, Array]:
        """A better cooling for each node, and the flows that go with it."""
        parents = self.tree.parents
        flow, slope = np.zeros_like(cooling), np.zeros_like(cooling)
        for node in reversed(self.fed):
            if self.tree.is_consumer[node]:
                drawn, rise = self._drawn(node, cooling[node])
                flow[node] += drawn
                slope[node] += rise
            parent = parents[node - 1]
            through, rise = self._through(node, cooling[parent], cooling[node], flow[node], slope[node])
            flow[parent] += through
            slope[parent] += rise
        new, flows = np.zeros_like(cooling), np.zeros_like(cooling)
        for node in self.fed:
            start = new[parents[node - 1]]
            through, _ = self._through(node, start, cooling[node], flow[node], slope[node])
            reached = start + self.k[node - 1] * (through > 0) / (through + _TINY)
            if self.has_bypass[node]:
                new[node], flows[node] = reached, through
                continue
            # A tangent knows nothing of the limit, so go at most nine tenths of the way there.
            room = self.limit - np.maximum(start, cooling[node])
            new[node] = np.minimum(reached, self.limit - np.maximum(0.1 * room, 1e-15))
            if self.tree.is_consumer[node]:
                flows[node] = self._drawn(node, new[node])[0]
        return new, flows

    def _drawn(self, node: int, cooling: Array) -> tuple[Array, Array | float]:
        """What a consumer needs for its demand, and how that rises with the cooling."""
        if self.drop is not None:
            return self.load[node] / self.drop, 0.0
        excess = self.excess * np.exp(-cooling)
        drop = np.maximum(excess - self.returned, 1e-14)
        drawn = self.load[node] / drop
        return drawn, drawn * excess / drop

    def _through(self, node: int, start: Array, at: Array, flow: Array, slope: Array) -> tuple[Array, Array]:
        """The root of m = flow + slope (start + k / m - at) for the pipe to a node, and how it rises with `start`."""
        k = self.k[node - 1]
        half, product = (flow + slope * (start - at)) / 2, slope * k
        larger = np.abs(half) + np.sqrt(half * half + product)
        through = np.where(half >= 0, larger, product / (larger + _TINY))  # neither form cancels
        square = through * through
        rise = slope * square / (square + product + _TINY)
        if self.has_bypass[node]:
            room = np.maximum(self.limit - start, 1e-15)
            held = max(k, _LEAST_COOLING) / room
            return np.maximum(through, held), np.where(held > through, held / room, rise)
        return through, rise
