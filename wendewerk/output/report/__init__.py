"""The report: one HTML file that needs nothing else."""

from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from wendewerk.core.errors import InputError
from wendewerk.core.files import PathLike, write_text

if TYPE_CHECKING:
    import xarray as xr

    from wendewerk.model.compare import Comparison
    from wendewerk.model.result import Result
    from wendewerk.studies.market.study import MarketStudy
    from wendewerk.studies.operator.study import OperatorStudy
    from wendewerk.studies.pathway.study import PathwayStudy
    from wendewerk.studies.storage.study import StorageStudy
    from wendewerk.studies.tariff.study import TariffStudy

Study: TypeAlias = "TariffStudy | MarketStudy | StorageStudy | OperatorStudy | PathwayStudy"
Subject: TypeAlias = "Result | Comparison | Study | xr.Dataset | PathLike"


def report(subject: Subject, path: PathLike) -> None:
    """Save a page on a result, a comparison, a study or a sweep, or on the file or folder in which one was saved."""
    if Path(path).suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{Path(path)}: the name of a report must end in .html.")
    write_text(path, report_html(subject))


def report_html(subject: Subject) -> str:
    """Private: the text of the page."""
    from wendewerk.output.report.page import render
    from wendewerk.output.report.subjects import page_of

    return render(page_of(subject))
