"""The figures of the heat models on real data: python benchmarks/heat.py DATA

DATA is a folder with heat/flensburg-sonderborg-heat-load.csv and weather/berlin-2015-2020.csv. If oemof.thermal can be
imported, the collectors are compared with it too.
"""

import importlib.util
import sys
from pathlib import Path

import numpy as np
import pandas as pd

import wendewerk as ww

PLACE = {"latitude": 52.52, "longitude": 13.41}
FLAT = {"optical_efficiency": 0.73, "linear_loss": 1.7, "quadratic_loss": 0.016}
TROUGH = {"optical_efficiency": 0.816, "linear_loss": 0.0622, "quadratic_loss": 0.00023}
INCIDENCE = [-0.00159, 9.77e-5]


def resolved(component: dict, start: str, end: str, step: str = "1 h") -> tuple:
    time = {"start": start, "end": end, "step": step, "zone": "Europe/Berlin"}
    system = ww.Scenario(buses={"heat": "heat", "power": "electricity"}, components={"it": component}, time=time)
    system = system.resolved()
    return system.components["it"], system


def demand(air: pd.Series, energy: float, start: str, end: str, **values: object) -> pd.Series:
    component = {"type": "heat_demand", "energy": f"{energy} MWh/a", "air_temperature": air, **values}
    item, system = resolved(component, start, end)
    return pd.Series(item.load(system.time), system.time.index)


def flensburg(load: pd.Series, air: pd.Series) -> None:
    print("Flensburg, root mean square error in % of the mean load")
    for building in ("multi_family", "single_family", "commercial"):
        for year in range(2015, 2020):
            shape = demand(air, 1.0, f"{year}", f"{year + 1}", building=building)
            measured = load.reindex(shape.index)
            error = shape * measured.sum() - measured
            hourly, daily = (np.sqrt((e**2).mean()) / measured.mean() for e in (error, error.resample("D").mean()))
            peak = shape.max() * measured.sum() / measured.max() - 1
            summer = error[f"{year}-06" : f"{year}-08"].sum() / measured[f"{year}-06" : f"{year}-08"].sum()
            print(
                f"  {building} {year}: hourly {hourly:.1%}, daily {daily:.1%}, peak {peak:+.1%}, summer {summer:+.1%},"
                f" a constant {measured.std() / measured.mean():.1%}"
            )


def with_constant_part(load: pd.Series, air: pd.Series) -> None:
    shapes = {year: demand(air, 1.0, f"{year}", f"{year + 1}") for year in range(2015, 2020)}
    shapes = {year: shape / shape.mean() for year, shape in shapes.items()}
    loads = {year: (own := load.reindex(shape.index)) / own.mean() for year, shape in shapes.items()}
    x, y = (pd.concat([by_year[year] for year in (2015, 2016, 2017)]) - 1 for by_year in (shapes, loads))
    constant = 1 - (x * y).sum() / (x * x).sum()
    print(f"With a constant part of {constant:.0%}, fitted on 2015 to 2017")
    for year in (2018, 2019):
        error = constant + (1 - constant) * shapes[year] - loads[year]
        hourly, daily = (np.sqrt((e**2).mean()) for e in (error, error.resample("D").mean()))
        print(f"  {year}: hourly {hourly:.1%}, daily {daily:.1%}")


def part_years(air: pd.Series) -> None:
    print("January alone against January of the whole year")
    for year in range(2015, 2020):
        whole = demand(air, 1.0, f"{year}", f"{year + 1}")[f"{year}-01" : f"{year}-01"].sum()
        mean = air[f"{year}" : f"{year}"].mean()
        alone = [demand(air, 1.0, f"{year}", f"{year}-02-01", mean_temperature=m).sum() for m in (None, mean)]
        print(f"  {year}: {alone[0] / whole - 1:+.1%}, with mean_temperature {alone[1] / whole - 1:+.1%}")


def plants(weather: pd.DataFrame) -> dict[str, dict]:
    sky = PLACE | {"irradiance": weather["irradiance"], "air_temperature": weather["temperature"]}
    field = sky | {"bus": "heat", "area": 1}
    return {
        "pv_plant": sky | {"capacity": "1 kW"},
        "flat_plate_collector": field | FLAT | {"supply_temperature": 70, "return_temperature": 50},
        "parabolic_trough": field
        | TROUGH
        | {"supply_temperature": 300, "return_temperature": 235, "incidence_coefficients": INCIDENCE},
    }


def kilowatts(kind: str, values: dict, step: str = "1 h") -> pd.Series:
    item, system = resolved({"type": kind, **values}, "2019", "2020", step)
    return pd.Series(1e3 * item.capacity.max * item.usable_share(system), system.time.index)


def steps(weather: pd.DataFrame) -> None:
    print("Berlin 2019, kWh per kW or m2, and the change with other steps")
    for kind, values in plants(weather).items():
        hourly, *others = (kilowatts(kind, values, f"{hours} h").sum() * hours for hours in (1, 0.25, 3, 6))
        print(f"  {kind}: {hourly:.0f}; 0.25, 3, 6 h: " + ", ".join(f"{other / hourly - 1:+.1%}" for other in others))


def against_oemof(weather: pd.DataFrame) -> None:
    from oemof.thermal.concentrating_solar_power import csp_precalc
    from oemof.thermal.solar_thermal_collector import flat_plate_precalc
    from pvlib import irradiance, solarposition

    year = weather["2019":"2019"]
    middles = year.shift(freq="30min")  # oemof.thermal takes the sun at the stamp
    zenith = solarposition.get_solarposition(middles.index, **PLACE)["apparent_zenith"]
    split, air = irradiance.erbs(middles["irradiance"], zenith, middles.index), middles["temperature"]
    flat = flat_plate_precalc(
        *PLACE.values(), 35, 180, *FLAT.values(), 50, 10, middles["irradiance"], split["dhi"], air
    )
    beam = {"irradiance_method": "normal", "dni": split["dni"]}
    trough = csp_precalc(*PLACE.values(), 0, 180, 1, *TROUGH.values(), 235, 300, air, *INCIDENCE, **beam)
    given = plants(weather)
    for kind, theirs, values in (
        ("flat_plate_collector", flat["collectors_heat"], {"sky_model": "isotropic"}),
        ("parabolic_trough", trough["collector_heat"], {}),
    ):
        ours, theirs = 1e3 * kilowatts(kind, given[kind] | values).to_numpy(), theirs.to_numpy(dtype=float)
        high = zenith.to_numpy() < 65
        print(
            f"{kind} against oemof.thermal: year {ours.sum() / theirs.sum() - 1:+.2%}; largest difference "
            f"{np.abs(ours - theirs).max():.2g} W/m2, with the sun above 25° {np.abs(ours - theirs)[high].max():.2g}"
        )


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    berlin = ww.read_series(folder / "weather/berlin-2015-2020.csv", zone="UTC+1").tz_convert("Europe/Berlin")
    measured_load = ww.read_series(folder / "heat/flensburg-sonderborg-heat-load.csv")["Flensburg"]
    flensburg(measured_load, berlin["temperature"])
    with_constant_part(measured_load, berlin["temperature"])
    part_years(berlin["temperature"])
    steps(berlin)
    if importlib.util.find_spec("oemof") and importlib.util.find_spec("oemof.thermal"):
        against_oemof(berlin)
