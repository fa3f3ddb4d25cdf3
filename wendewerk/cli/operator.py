"""The command that runs the operator study."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from wendewerk.cli.console import progress, tell
from wendewerk.cli.options import AsJson, DataSources, OutFolder, ScenarioName, Settings, open_scenario
from wendewerk.cli.studies import pairs, save_study, show_study
from wendewerk.core.errors import InputError
from wendewerk.core.files import prepare_folder, together


class Follow(StrEnum):
    PRICES = "prices"
    SIZES = "sizes"
    SCHEDULES = "schedules"


def operator(
    scenario: ScenarioName,
    data: DataSources = None,
    settings: Settings = None,
    out: OutFolder = None,
    as_json: AsJson = False,
    national: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The saved result of a national run, to take prices from.")
    ] = None,
    price: Annotated[
        list[str] | None,
        typer.Option(metavar="TRADE=BUS", help="An import or export and its national bus. Default: all electricity."),
    ] = None,
    own_prices: Annotated[bool, typer.Option("--own-prices", help="Take no national price.")] = False,
    plant: Annotated[
        list[str] | None,
        typer.Option(metavar="OWN=NATIONAL", help="A plant and its national counterpart. Default: namesakes."),
    ] = None,
    scale: Annotated[
        str | None, typer.Option(metavar="FACTOR", help="The operator's part of each national plant.")
    ] = None,
    follow: Annotated[Follow, typer.Option(help="How much to take from the national run.")] = Follow.PRICES,
    instrument: Annotated[
        str | None, typer.Option(metavar="NAME", help="A levy or grant: search for the support that comes closest.")
    ] = None,
    max_support: Annotated[
        str | None, typer.Option(metavar="AMOUNT", help="The end of the search. Default: the whole levy or investment.")
    ] = None,
    time_limit: Annotated[float | None, typer.Option(metavar="SECONDS", help="Give up a solve after this.")] = None,
) -> None:
    """Show what each plant costs and earns its operator."""
    if own_prices and price:
        raise InputError("--own-prices: cannot be combined with --price.")
    prices = {} if own_prices else pairs("--price", price, "purchase=power") or None
    plants = pairs("--plant", plant, "heat_pump=heat_pumps") or None
    with progress():
        loaded = open_scenario(scenario, data, settings)
        from wendewerk.studies.operator.study import operator_study

        folder = prepare_folder(out) if out else None
        study = operator_study(
            loaded,
            national,
            prices=prices,
            plants=plants,
            scale=scale,
            follow=follow.value,
            instrument=instrument,
            max_support=max_support,
            time_limit=time_limit,
        )
    names = ("plants", "costs", "levelised_costs", "departures", "search")
    tables = {name: table.reset_index() for name in names if len(table := getattr(study, name))}
    content = {"summary": study.summary.to_dict()} | {name: table.to_dict("records") for name, table in tables.items()}
    try:
        show_study(study, content if as_json else None)
    finally:  # a closed pipe, as after `| head`, must not cost the results
        if folder:
            from wendewerk.output.operator_plots import operator_figures

            tables["summary"] = study.summary.rename_axis("figure").reset_index(name="value")
            files = {f"operator-{name.replace('_', '-')}": table for name, table in tables.items()}
            runs = {"result": study.result} | ({"closest": study.closest} if study.closest else {})
            with together():
                for stem, result in runs.items():
                    result.to_netcdf(folder / f"operator-{stem}.nc")
                save_study(study, "operator", files, operator_figures(study), folder)
            tell(f"Saved the run itself in {', '.join(str(folder / f'operator-{stem}.nc') for stem in runs)}")
