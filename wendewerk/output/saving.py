"""What `run --out` leaves in its folder."""

from pathlib import Path

from wendewerk.core.files import together
from wendewerk.model.compare import Comparison
from wendewerk.model.result import Result
from wendewerk.output.report import report
from wendewerk.output.results_workbook import to_excel


def save_outcome(outcome: Result | Comparison, folder: Path) -> list[Path]:
    """Write the files, all or none, and give their paths."""
    if isinstance(outcome, Comparison):
        results = {folder / f"{name}.nc": result for name, result in outcome._results().items()}
    else:
        results = {folder / "result.nc": outcome}
    page, workbook = folder / "report.html", folder / "results.xlsx"
    with together():
        for path, result in results.items():
            result.to_netcdf(path)
        report(outcome, page)
        to_excel(outcome, workbook)
    return [*results, page, workbook]
