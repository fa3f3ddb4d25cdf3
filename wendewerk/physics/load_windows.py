"""The bounds on a load that is shifted within windows."""

import numpy as np

from wendewerk.core.time import Array


def window_bounds(load: Array, steps: int, below_min: float, above_max: float) -> tuple[Array, Array]:
    """The lowest and highest shifted load in each step.

    Windows of `steps` steps start at the first; the last may be short. In each, the load may fall `below_min`
    under the window's lowest value, though not below 0, and rise `above_max` over its highest.
    """
    starts, window = np.arange(0, len(load), steps), np.arange(len(load)) // steps
    lowest, highest = np.minimum.reduceat(load, starts)[window], np.maximum.reduceat(load, starts)[window]
    return np.maximum(lowest - below_min, 0.0), highest + above_max
