"""The command that runs the dynamic-tariff study."""

import json
import logging
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from wendewerk.cli.console import progress, show, show_json, tell
from wendewerk.cli.options import AsJson, DataSources, OutFolder, data_source
from wendewerk.cli.studies import about, pairs, save_study
from wendewerk.core.errors import place
from wendewerk.core.files import prepare_folder, write_text

if TYPE_CHECKING:
    from wendewerk.studies.tariff.case import TariffCase
    from wendewerk.studies.tariff.study import TariffStudy

_EXAMPLE = "window=48 h"


def tariff(
    data: DataSources = None,
    grid: Annotated[
        list[str] | None,
        typer.Option(
            metavar="KEY=VALUES",
            help="Replace the values of renewables_factor, window, surplus_price, below_min or above_max, "
            "as in 'below_min=0,5 GW,10 GW'. Repeatable.",
        ),
    ] = None,
    fit: Annotated[bool, typer.Option("--fit", help="Fit the price curve to the data's prices.")] = False,
    case: Annotated[
        list[str] | None,
        typer.Option(
            metavar="KEY=VALUE",
            help="Choose the single case to show, plot and save. Repeatable. Default: the source's case 50.",
        ),
    ] = None,
    hourly: Annotated[Path | None, typer.Option(metavar="FILE", help="Save the single case's series as CSV.")] = None,
    keep_last_window: Annotated[
        bool, typer.Option("--keep-last-window", help="Count an incomplete last window, which the source leaves out.")
    ] = False,
    out: OutFolder = None,
    as_json: AsJson = False,
) -> None:
    """Find what dynamic tariffs save, in 243 cases of load shifting."""
    values = {key: [part.strip() for part in text.split(",")] for key, text in pairs("--grid", grid, _EXAMPLE).items()}
    run_study(
        values,
        data_source(data),
        out,
        as_json,
        fit=fit,
        case=pairs("--case", case, _EXAMPLE),
        hourly=hourly,
        keep_last_window=keep_last_window,
    )


def run_study(
    grid: Mapping[str, Any] | None,
    data: Any,
    out: Path | None,
    as_json: bool,
    *,
    fit: bool = False,
    case: Mapping[str, str] | None = None,
    hourly: Path | None = None,
    keep_last_window: bool = False,
) -> None:
    """Run the study, print it and save it. `data` is a source or a list of them; None is the synthetic year."""
    with progress():
        logging.getLogger("wendewerk").info("Reading the data")
        from wendewerk.studies.tariff.grid import read_value, unit_doubts
        from wendewerk.studies.tariff.study import tariff_study

        with place("case."):
            for key, value in (case or {}).items():
                read_value(key, value)
        folder = prepare_folder(out) if out else None
        if hourly:
            prepare_folder(hourly.parent)
        study = tariff_study(
            "synthetic" if data is None else data,
            grid=grid,
            price_curve="fit" if fit else None,
            keep_last_window=keep_last_window,
        )
        single = study.case(**case or {})
        study.warnings += unit_doubts(case or {}, single.hourly["load_before_mw"].mean())
    try:
        if as_json:
            show_json(_as_json(study, single))
            for line in study._table().notes:
                tell(line)
        else:
            show(study._table())
            if case or hourly:
                show(single._table())
    finally:  # a closed pipe, as after `| head`, must not cost the results
        if hourly:
            write_text(hourly, single.hourly.to_csv(float_format="%.12g", lineterminator="\n"))
            tell(f"Saved {hourly}")
        if folder:
            _save(study, single, folder)


def _as_json(study: "TariffStudy", single: "TariffCase") -> dict[str, Any]:
    attrs = study.dataset.attrs
    return {
        "cases": study.dataset.to_dataframe().reset_index().to_dict("records"),
        "case": single.parameters | single.summary.to_dict(),
        "price_curve": json.loads(attrs["price_curve"]),
        "r_squared": study.r_squared,
        **about(attrs),
    }


def _save(study: "TariffStudy", single: "TariffCase", folder: Path) -> None:
    from wendewerk.output.tariff_plots import tariff_figures

    save_study(study, "tariff", {"cases": study.cases}, tariff_figures(study, single), folder)
