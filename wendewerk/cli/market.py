"""The command that runs the market study."""

import logging

from wendewerk.cli.console import progress
from wendewerk.cli.options import AsJson, DataSources, OutFolder, data_source
from wendewerk.cli.studies import save_study, show_study
from wendewerk.core.files import prepare_folder


def market(data: DataSources = None, out: OutFolder = None, as_json: AsJson = False) -> None:
    """Show generation shares, full-load hours and residual load."""
    with progress():
        logging.getLogger("wendewerk").info("Reading the data")
        from wendewerk.output.market_plots import market_figures
        from wendewerk.studies.market.study import market_study

        folder = prepare_folder(out) if out else None
        study = market_study(data_source(data) if data else "synthetic")
    monthly = study.monthly.rename(columns=lambda name: f"{name}_{'eur_per_mwh' if name == 'price' else 'mwh'}")
    tables = {"technologies": study.technologies.reset_index(), "monthly": monthly.rename(index=str).reset_index()}
    content = {"summary": study.summary.to_dict()} | {name: table.to_dict("records") for name, table in tables.items()}
    try:
        show_study(study, content if as_json else None)
    finally:  # a closed pipe, as after `| head`, must not cost the results
        if folder:
            tables["market-summary"] = study.summary.rename_axis("figure").reset_index(name="value")
            save_study(study, "market", tables, market_figures(study), folder)
