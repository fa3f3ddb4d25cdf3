"""The day-ahead price from the residual load."""

import numpy as np

from wendewerk.data.synthetic.signals import Array, Noise

#: EUR/MWh in 2024 (Bundesnetzagentur, SMARD.de).
MEAN_PRICE = 78.51


def make_price(residual_load: Array, noise: Noise) -> Array:
    """Price in EUR/MWh for a residual load (load minus all renewables) in MW.

    A merit order that flattens through the range of coal and gas and turns steep when plants run short. Fuel
    prices move it from week to week. A surplus makes the price negative.
    """
    residual = residual_load / 1000  # GW
    shortfall = np.maximum(residual, 0.0)
    merit_order = 150 * (1 - np.exp(-shortfall / 30)) + 40 * np.exp((shortfall - 52) / 4.5)
    positive = merit_order * np.exp(0.17 * noise.series("fuel", {2: 0.3, 24: 0.3, 300: 0.4}))
    rest = 3.0 * np.minimum(residual, 0.0) + 6.0 * noise.series("bids", {1.5: 1.0})
    return np.asarray(positive * (MEAN_PRICE - rest.mean()) / positive.mean() + rest)
