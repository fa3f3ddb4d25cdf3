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
    awake = _between(hour, 8.2 - 1.6 * activity, 23.8, rise=0.8, fall=0.9)
    dark = logistic((0.03 - cos_incidence(calendar.day)) / 0.06)
    midday, evening = bump(hour, at=11.7, width=1.6), bump(hour, at=19, width=1.4)

    households = 8.0 * awake + (4.6 - 2.0 * activity) * midday + (3.0 - 1.0 * activity) * evening
    lighting = 2.8 * dark * _between(hour, 6.0, 21.0, rise=0.9, fall=1.0)
    business = 9.8 * activity * _between(hour, 6.2, 19.8, rise=0.6, fall=1.6)
    shift_work = 5.5 * smooth(activity, 2.5)
    heating = 0.36 * np.maximum(14 - smooth(weather.temperature, 18), 0.0)
    cooling = 0.35 * np.maximum(smooth(weather.temperature, 3) - 16, 0.0)
    winter = (0.9 + 2.6 * awake) * season(calendar.day, peak=10)
    grid_losses = 0.5 * weather.wind_speed  # wind power travels far

    total = 32.3 + households + lighting + business + shift_work + heating + cooling + winter + grid_losses
    return with_energy(total + 1.3 * noise.series("load", {2: 0.3, 24: 0.7}), ENERGY)


def _between(hour: Array, start: Array | float, end: float, rise: float, fall: float) -> Array:
    """1 between two hours of the day and 0 outside, with edges `rise` and `fall` hours soft."""
    return logistic((hour - start) / rise) * logistic((end - hour) / fall)
