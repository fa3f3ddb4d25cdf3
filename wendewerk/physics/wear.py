"""Ageing of a fleet of plants."""

import numpy as np

from wendewerk.core.time import Array


def worn_share(installed: Array, kept: Array) -> Array:
    """The share of a fleet's `installed` capacity that still works at the start of each step.

    Each step leaves the share `kept` of what works. The fleet is new at the start, additions are new when
    they come, and closures take plants of all ages alike.
    """
    survival = np.concatenate([[1.0], np.cumprod(kept[:-1])])
    staying = np.cumprod(np.concatenate([[1.0], np.minimum(installed[1:] / installed[:-1], 1)]))
    added = np.maximum(np.diff(installed, prepend=0.0), 0)
    left = np.maximum(survival * staying, 1e-200)
    return np.asarray(left * np.cumsum(added / left) / installed)
