"""The command that runs a pathway."""

import logging
import re
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from wendewerk.cli.console import progress, tell
from wendewerk.cli.options import AsJson, DataSources, OutFolder, Settings, changes_of
from wendewerk.cli.studies import save_study, show_study
from wendewerk.core.errors import InputError, suggest
from wendewerk.core.files import prepare_folder, together

if TYPE_CHECKING:
    from wendewerk.studies.pathway.study import PathwayStudy


def pathway(
    file: Annotated[
        str, typer.Argument(metavar="[FILE]", help="A YAML pathway file, or the name of a bundled pathway.")
    ] = "germany-pathway",
    path: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Solve only this path. Repeatable. Default: all.")
    ] = None,
    data: DataSources = None,
    settings: Settings = None,
    out: OutFolder = None,
    as_json: AsJson = False,
    time_limit: Annotated[float | None, typer.Option(metavar="SECONDS", help="Give up a year after this.")] = None,
) -> None:
    """Optimise several target years in turn, each on top of what earlier ones built."""
    with progress():
        logging.getLogger("wendewerk").info("Reading the pathway")
        from wendewerk.studies.pathway.inputs import read_pathway
        from wendewerk.studies.pathway.study import pathway_study

        stated, values = read_pathway(file), changes_of(data, settings)
        stated["paths"] = _chosen(stated["paths"], path)
        folder = prepare_folder(out) if out else None
        study = pathway_study(**stated, values=values, time_limit=time_limit)
    tables = {"summary": study.summary.reset_index(), "components": study.components.reset_index()}
    try:
        show_study(study, {name: table.to_dict("records") for name, table in tables.items()} if as_json else None)
    finally:  # a closed pipe, as after `| head`, must not cost the results
        if folder:
            from wendewerk.output.pathway_plots import pathway_figures

            files = {f"pathway-{name}": table for name, table in tables.items()}
            with together():
                saved = _save_years(study, folder)
                save_study(study, "pathway", files, pathway_figures(study), folder)
            tell(f"Saved each year's run in {folder}: {', '.join(saved)}")


def _chosen(paths: dict[Any, Any], names: list[str] | None) -> dict[Any, Any]:
    from wendewerk.studies.pathway.inputs import ONLY_PATH

    known = [str(name) for name in paths] or [ONLY_PATH]
    for name in names or []:
        if name not in known:
            raise InputError(f"--path: there is no path '{name}'. {suggest(name, known)}")
    return {name: years for name, years in paths.items() if not names or str(name) in names}


def _save_years(study: "PathwayStudy", folder: Path) -> list[str]:
    """A path's name may be any text, so only its letters and digits go into the names of files."""
    stems: list[str] = []
    saved = []
    for path in study.dataset["path"].values.tolist():
        stem = re.sub(r"\W+", "-", path.lower())[:60].strip("-") or "path"
        while stem in stems:
            stem += "_"
        stems.append(stem)
        for year in study.dataset["year"].values.tolist():
            saved.append(f"result-{stem}-{year}.nc")
            study.result(year, path).to_netcdf(folder / saved[-1])
    return saved
