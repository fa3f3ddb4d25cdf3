"""The building blocks of the generated series: seeded noise and a few smooth shapes."""

import zlib
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


@dataclass(frozen=True)
class Noise:
    """A seeded source of smooth hourly random series whose end joins their start."""

    seed: int
    steps: int

    def series(self, name: str, variance_by_hours: Mapping[float, float]) -> Array:
        """Gaussian noise of mean 0 and variance 1: a sum of parts, each with its time constant in hours.

        Each name has a stream of its own, so adding a series changes no other.
        """
        # NumPy has frozen the stream of RandomState; that of Generator may change between versions.
        stream = np.random.RandomState([self.seed, zlib.crc32(name.encode())])
        total = np.zeros(self.steps)
        for hours, variance in variance_by_hours.items():
            total += np.sqrt(variance) * _standardize(smooth(stream.standard_normal(self.steps), hours))
        return _standardize(total)


def smooth(values: Array, hours: float) -> Array:
    """The mean of an hourly series under the weights exp(-|lag| / hours), wrapping round at the ends."""
    angular_frequency = 2 * np.pi * np.fft.rfftfreq(len(values))
    return np.fft.irfft(np.fft.rfft(values) / (1 + (angular_frequency * hours) ** 2), len(values))


def _standardize(values: Array) -> Array:
    return np.asarray((values - values.mean()) / values.std())


def logistic(x: Array) -> Array:
    """A smooth step from 0 to 1 around x = 0."""
    return np.asarray(0.5 * (1 + np.tanh(x / 2)))


def season(day: Array, peak: float) -> Array:
    """A yearly wave between -1 and 1, highest `peak` days after New Year."""
    return np.asarray(np.cos(2 * np.pi * (day - peak) / 366))


def bump(hour: Array, at: float, width: float) -> Array:
    """A daily bell curve of height 1 around the hour `at`, with a standard deviation of `width` hours."""
    distance = (hour - at + 12) % 24 - 12
    return np.exp(-0.5 * (distance / width) ** 2)


def with_energy(shape: Array, twh: float) -> Array:
    """Hourly power in MW that is proportional to `shape` and adds up to `twh`."""
    return np.asarray(shape * (twh * 1e6 / shape.sum()))
