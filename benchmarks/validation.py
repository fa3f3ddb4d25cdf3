"""The rules against the published results of the Energiewendeplaner. Prints the table of docs/validation.md.

python benchmarks/validation.py FOLDER    (SMARD load and capacity, and wind and solar output, for 2015-2019)
"""

import sys

import wendewerk as ww

RENEWABLES = ("wind_onshore", "wind_offshore", "solar")
PUBLISHED = {
    "First: wind and solar installed, GW": 1822,
    "First: peak feed-in, GW": 1074,
    "First: electrolysis, TWh/a": 420,
    "First: hydrogen import, TWh/a": 1000,
    "First: power export, TWh/a": 1000,
    "First: peak export, GW": 850,
    "Second: installed against the first, %": -60,
    "Second: gas import against the first, %": -85,
}


def figures(data):
    """Our value for each published one."""
    years = {"time.start": "2015-01-01", "time.end": "2020-01-01"}
    names = ("germany-2050-current-demand", "germany-2050")
    first, second = (ww.simulate(ww.load(name, data=data).with_values(years)) for name in names)

    def installed(result):
        return sum(map(result.capacity, RENEWABLES)) / 1e3

    def yearly(result, *flow):
        return abs(result.flow(*flow).sum()) / 5e6

    def gas(result):
        return yearly(result, "hydrogen_import") + yearly(result, "methane_import")

    ours = [
        installed(first),
        sum(map(first.flow, RENEWABLES)).max() / 1e3,
        yearly(first, "electrolysis", "hydrogen"),
        yearly(first, "hydrogen_import"),
        yearly(first, "power_export"),
        -first.flow("power_export").min() / 1e3,
        100 * (installed(second) / installed(first) - 1),
        100 * (gas(second) / gas(first) - 1),
    ]
    return dict(zip(PUBLISHED, ours, strict=True))


def table(ours):
    rows = [f"| {k} | {PUBLISHED[k]} | {v:.0f} | {100 * (v / PUBLISHED[k] - 1):+.1f} % |" for k, v in ours.items()]
    return "\n".join(["| Figure | Published | Wendewerk | Deviation |", "|---|--:|--:|--:|", *rows])


if __name__ == "__main__":
    print(table(figures(sys.argv[1])))
