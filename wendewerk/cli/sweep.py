"""The command that runs a sweep file."""

import json
import logging
from typing import TYPE_CHECKING, Annotated

import typer

import wendewerk as ww
from wendewerk.cli.console import progress, show, show_json, tell
from wendewerk.cli.options import AsJson, DataSources, OutFolder, data_source
from wendewerk.core.errors import InputError

if TYPE_CHECKING:
    import xarray as xr

    from wendewerk.model.tables import Table

_SHOWN = {
    "total_cost_eur": "Total cost",
    "emissions_t": "Emissions",
    "import_mwh": "Imports",
    "curtailment_mwh": "Curtailment",
}
_MOST_NOTES = 5


def sweep(
    file: Annotated[str, typer.Argument(metavar="FILE", help="A YAML sweep file, or the name of a bundled sweep.")],
    data: DataSources = None,
    out: OutFolder = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on the Dask cluster with this scheduler.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Run a scenario for a grid or a list of values. With --out, it goes on where it was stopped."""
    with progress():
        logging.getLogger("wendewerk").info("Reading the sweep")
        from wendewerk.scenarios.sweeps.reading import read_sweep
        from wendewerk.scenarios.sweeps.table import case_table

        asked = read_sweep(file, data_source(data))
        if asked.scenario is not None:
            dataset = ww.sweep(
                asked.scenario, asked.values, mode=asked.mode, out=out, series=asked.series, scheduler=scheduler
            )
    if asked.scenario is None:
        if scheduler is not None:
            raise InputError("--scheduler: the tariff study runs on this machine only. Leave the option out.")
        from wendewerk.cli.tariff import run_study

        run_study(asked.values, asked.data, out, as_json)
        return
    table = _table(dataset)
    try:
        if as_json:
            about = {key: dataset.attrs[key] for key in ("name", "mode", "data_source", "synthetic")}
            show_json(about | {"cases": case_table(dataset).to_dict("records")})
            for line in table.notes:
                tell(line)
        else:
            show(table)
    finally:  # a closed pipe, as after `| head`, must not cost the report
        if out:
            ww.report(dataset, out / "report.html")
            tell(f"Saved {out / 'sweep.nc'}, {out / 'cases.csv'}, {out / 'report.html'}")
    statuses = set(dataset["status"].values.flat)
    if "ok" not in statuses or statuses - {"ok", "infeasible"}:
        raise typer.Exit(3)


def _table(dataset: "xr.Dataset") -> "Table":
    from wendewerk.core.units import readable_unit
    from wendewerk.model.tables import Table, number
    from wendewerk.scenarios.sweeps.table import case_table

    cases, attrs = case_table(dataset), dataset.attrs
    keys = list(cases.columns[: cases.columns.get_loc("status")])
    if (
        "name" in keys
        and cases["name"].notna().all()
        and not cases.duplicated(named := [k for k in keys if k in ("name", "mode")]).any()
    ):
        keys = named  # each case has a name of its own, which stands for its values
    columns = [[key, *(str(value) if value == value else "" for value in cases[key])] for key in keys]
    columns.append(["Status", *cases["status"]])
    for figure, title in _SHOWN.items():
        largest = cases[figure].abs().max() if figure in cases else 0
        if largest > 0 or (largest == 0 and figure == "total_cost_eur"):
            unit, scale = readable_unit(largest, dataset[figure].attrs["units"])
            columns.append([f"{title} ({unit})", *(number(value, scale, largest) for value in cases[figure])])
    header, *rows = zip(*columns, strict=True)
    notes = []
    for kind, column in (("No result", "reason"), ("Warning", "warnings")):
        places: dict[str, str] = {}
        for row, text in zip(rows, cases[column], strict=True):
            if text:
                places.setdefault(text, ", ".join(filter(None, row[: len(keys)])))
        notes += [f"{kind} ({where}): {text}" for text, where in list(places.items())[:_MOST_NOTES]]
        if len(places) > _MOST_NOTES:
            notes.append(f"{len(places) - _MOST_NOTES:,} more are under `{column}` with --out or --json.")
    notes += [f"Note: {note}" for note in json.loads(attrs["notes"])]
    notes.append(attrs["synthetic"] or f"Data: {attrs['data_source']}.")
    notes += [f"Credit: {credit}" for credit in json.loads(attrs["credits"])]
    title = f"{attrs['name']}: {len(cases) // dataset.sizes.get('mode', 1):,} cases, mode {attrs['mode']}"
    return Table(title, header, rows, text_columns=len(keys) + 1, notes=notes)
