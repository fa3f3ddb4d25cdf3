"""Renewable generation from the weather, each kind scaled to its energy in Germany in 2024."""

import numpy as np

from wendewerk.data.synthetic.calendar import Calendar
from wendewerk.data.synthetic.signals import Array, Noise, bump, season, with_energy
from wendewerk.data.synthetic.sun import cos_incidence
from wendewerk.data.synthetic.weather import Weather

#: TWh in 2024 (Bundesnetzagentur, SMARD.de).
ENERGY = {
    "wind_onshore": 111.9,
    "wind_offshore": 25.7,
    "solar": 63.3,
    "biomass": 36.0,
    "hydro": 17.2,
    "other_renewables": 0.9,
}
#: MW in the middle of 2024: SMARD's figure for the start of the year plus half the growth of the year before.
CAPACITY = {"wind_onshore": 61_000.0, "wind_offshore": 8_600.0, "solar": 83_400.0}

#: Degrees. Less than a roof's pitch, because one plane facing south stands for all orientations.
FLEET_TILT = 25.0


def make_generation(calendar: Calendar, weather: Weather, noise: Noise) -> dict[str, Array]:
    """Power in MW for each key of `ENERGY`."""
    day = calendar.day
    # Biogas plants and reservoirs favour the morning and evening, when power is dear.
    dear_hours = 0.7 * bump(calendar.hour, at=8, width=1.8) + bump(calendar.hour, at=19.5, width=2.2)
    rain = noise.series("rivers", {12: 0.3, 120: 0.7})
    return {
        "wind_onshore": _wind_fleet("wind_onshore", weather.wind_speed, highest=0.78),
        "wind_offshore": _wind_fleet("wind_offshore", weather.sea_wind, highest=0.80),
        "solar": with_energy(_solar_yield(day, weather), ENERGY["solar"]),
        "biomass": with_energy(1 + 0.06 * season(day, peak=40) + 0.12 * dear_hours, ENERGY["biomass"]),
        "hydro": with_energy(1 + 0.2 * season(day, peak=175) + 0.1 * (dear_hours + rain), ENERGY["hydro"]),
        "other_renewables": with_energy(1 + 0.12 * season(day, peak=15), ENERGY["other_renewables"]),
    }


def _wind_fleet(name: str, speed: Array, highest: float) -> Array:
    """MW from many spread-out turbines: capacity * highest * (1 - exp(-gain * speed^3)).

    Output rises with the cube of the speed and levels off at the capacity factor `highest`. The gain follows
    from the yearly energy by Newton's method, which converges from 0 because energy is concave in the gain.
    """
    limit = CAPACITY[name] * highest
    cube = speed**3
    gain = 0.0
    for _ in range(12):
        unused = limit * np.exp(-gain * cube)
        gain += (ENERGY[name] * 1e6 - (limit - unused).sum()) / (cube * unused).sum()
    return np.asarray(limit * (1 - np.exp(-gain * cube)))


def _solar_yield(day: Array, weather: Weather) -> Array:
    """Useful irradiance on the modules in W/m2, less 0.4 % for each kelvin of their cells above 25 degC."""
    direct_share = 0.8 * weather.clearness**2
    tilt_gain = np.maximum(cos_incidence(day, FLEET_TILT), 0.0) / np.maximum(cos_incidence(day), 0.1)
    on_modules = weather.irradiance * (1 + direct_share * (tilt_gain - 1))
    # Glass and inverters lose more in weak, slanting light.
    useful = on_modules**2 / (on_modules + 45)
    cell_temperature = weather.temperature + 0.03 * on_modules
    return np.asarray(useful * (1 - 0.004 * (cell_temperature - 25)))
