"""Germany's electric load from the calendar and the weather."""

import numpy as np

from wendewerk.data.synthetic.calendar import Calendar
from wendewerk.data.synthetic.signals import Array, Noise, bump, logistic, season, smooth, with_energy
from wendewerk.data.synthetic.sun import cos_incidence
from wendewerk.data.synthetic.weather import Weather

#: TWh in 2024 (Bundesnetzagentur, SMARD.de).
ENERGY = 462.4


def make_load(calendar: Calendar, weather: Weather, noise: Noise) -> Array:
    """Load in MW. The terms are in GW, before their sum is scaled to the yearly energy."""
    # A day of work and sleep runs from 3:00 to 3:00, so the small hours count as 24 to 27.
    hour = (calendar.hour - 3) % 24 + 3
    activity = np.roll(calendar.activity, 3)
    awake = _between(hour, 8.3 - 1.6 * activity, 23.8, rise=0.9, fall=0.9)
    dark = logistic((0.03 - cos_incidence(calendar.day)) / 0.06)

    households = 7.0 * awake + 3.8 * bump(hour, at=11.7, width=1.6) + 2.6 * bump(hour, at=19, width=1.4)
    lighting = 2.0 * dark * _between(hour, 6.0, 21.0, rise=0.9, fall=1.0)
    business = 9.8 * activity * _between(hour, 6.2, 19.8, rise=0.7, fall=1.6)
    shift_work = 5.5 * smooth(activity, 2.5)
    heating = 0.36 * np.maximum(14 - smooth(weather.temperature, 18), 0.0)
    winter = (1.0 + 1.0 * awake) * season(calendar.day, peak=10)

    total = 36.0 + households + lighting + business + shift_work + heating + winter
    return with_energy(total + 1.3 * noise.series("load", {2: 0.3, 24: 0.7}), ENERGY)


def _between(hour: Array, start: Array | float, end: float, rise: float, fall: float) -> Array:
    """1 between two hours of the day and 0 outside, with edges `rise` and `fall` hours soft."""
    return logistic((hour - start) / rise) * logistic((end - hour) / fall)
