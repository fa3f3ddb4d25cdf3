"""The storage and market studies on Germany in 2023, beside Poetzsch (2025): the table of docs/validation.md."""

from measure import REFERENCE

import wendewerk as ww
from wendewerk.data.sources import load_data

#: Case, efficiencies, size in MWh, and cycles in year one and two.
PUBLISHED = [
    ("data", 1, 1, 119_667, (8.38, 8.38)),
    ("data", 0.9, 0.9, 102_674.5, (8.79, 8.79)),
    ("2030", 0.9, 0.88, 6_170_038, (11.99, 12.44)),
    ("2035", 0.9, 0.88, 23_829_824, (5.84, 6.01)),
]
FULL_LOAD_HOURS = {"wind_onshore": 2063, "wind_offshore": 2893, "solar": 883, "lignite": 4400}


def row(label, published, ours, decimals):
    print(f"| {label} | {published:,.{decimals}f} | {ours:,.{decimals}f} | {(ours / published - 1) * 100:+.2f} % |")


def main():
    data = load_data(REFERENCE / "data/germany/2023")
    print("| Figure | Published | Wendewerk | Difference |\n|---|--:|--:|--:|")
    for case, charge, discharge, size, cycles in PUBLISHED:
        found = ww.storage_study(data, charge_efficiency=charge, discharge_efficiency=discharge).dataset.sel(case=case)
        label = f"{case.replace('data', '2023')} at {charge} / {discharge}"
        row(f"{label}: size, MWh", size, float(found["needed_size_mwh"]), 0)
        for year, published in enumerate(cycles, start=1):
            row(f"{label}: cycles in year {year}", published, float(found["cycles"].sel(size="100 %", year=year)), 2)
    backup = ww.storage_study(data).dataset["peak_backup_mw"].sel(size="20 %", year=2) / 1e3
    for case, published in {"2030": 87.64, "2035": 87.53}.items():
        row(f"{case}: peak backup at 20 % of the size, GW", published, float(backup.sel(case=case)), 2)
    hours = ww.market_study(data).technologies["full_load_hours"]
    for name, published in FULL_LOAD_HOURS.items():
        row(f"Full-load hours of `{name}`", published, hours[name], 0)


if __name__ == "__main__":
    main()
