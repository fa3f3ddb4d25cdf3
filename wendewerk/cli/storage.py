"""The command that runs the storage study."""

import json
import logging
from typing import Annotated, Any

import typer

from wendewerk.cli.console import progress
from wendewerk.cli.options import AsJson, DataSources, OutFolder, data_source
from wendewerk.cli.studies import pairs, save_study, show_study
from wendewerk.core.errors import InputError
from wendewerk.core.files import prepare_folder

_EXAMPLE = "2030.solar=250 GW"


def storage(
    data: DataSources = None,
    charge_efficiency: Annotated[str, typer.Option(metavar="SHARE", help="As in 0.9 or '90 %'.")] = "0.9",
    discharge_efficiency: Annotated[str, typer.Option(metavar="SHARE", help="As in 0.9 or '90 %'.")] = "0.88",
    target: Annotated[
        list[str] | None,
        typer.Option(
            metavar="CASE.KEY=VALUE",
            help=f"Set wind_onshore, wind_offshore, solar or demand, as in '{_EXAMPLE}'. A new name adds a case; "
            "the value null removes a key, or as in '2035=null' a case. Repeatable.",
        ),
    ] = None,
    size: Annotated[
        list[str] | None,
        typer.Option(
            "--size", metavar="SIZE", help="A storage to try: '20 %' of the size needed, or '500 GWh'. Repeatable."
        ),
    ] = None,
    out: OutFolder = None,
    as_json: AsJson = False,
) -> None:
    """Size the storage for the data's year, 2030 and 2035."""
    targets = _targets(target)
    with progress():
        logging.getLogger("wendewerk").info("Reading the data")
        from wendewerk.output.storage_plots import storage_figures
        from wendewerk.studies.storage.study import storage_study

        folder = prepare_folder(out) if out else None
        study = storage_study(
            data_source(data) if data else "synthetic",
            charge_efficiency=charge_efficiency,
            discharge_efficiency=discharge_efficiency,
            targets=targets,
            sizes=size or None,
        )
    tables = {name: getattr(study, name).reset_index() for name in ("summary", "storages", "biomass")}
    attrs = study.dataset.attrs
    content = {name: table.to_dict("records") for name, table in tables.items()}
    content |= {key: attrs[key] for key in ("charge_efficiency", "discharge_efficiency")}
    content["targets"] = json.loads(attrs["targets"])
    try:
        show_study(study, content if as_json else None)
    finally:  # a closed pipe, as after `| head`, must not cost the results
        if folder:
            tables["storage-summary"] = tables.pop("summary")
            save_study(study, "storage", tables, storage_figures(study), folder)


def _targets(settings: list[str] | None) -> dict[str, Any]:
    targets: dict[str, Any] = {}
    for path, value in pairs("--target", settings, _EXAMPLE).items():
        name, dot, key = path.rpartition(".")
        if not dot and value == "null" and path not in targets:
            targets[path] = None
        elif name and targets.setdefault(name, {}) is not None:
            targets[name][key] = None if value == "null" else value
        elif (name or path) in targets and (dot or value == "null"):
            raise InputError(f"--target {path}={value}: the case is both changed and removed.")
        else:
            raise InputError(f"--target {path}={value}: expected CASE.KEY=VALUE, as in '{_EXAMPLE}'.")
    return targets
