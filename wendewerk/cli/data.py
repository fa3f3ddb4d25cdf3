"""The command that fetches data."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from wendewerk.cli.console import progress, show, tell
from wendewerk.core.errors import InputError
from wendewerk.core.files import prepare_folder, replacing

if TYPE_CHECKING:
    from wendewerk.data.dataset import Data
    from wendewerk.model.tables import Table


def fetch(
    source: Annotated[
        str,
        typer.Argument(
            metavar="SOURCE", help="smard:2024, smard:2015-2019, energy-charts:2024 or open-meteo:LAT,LON:2024."
        ),
    ],
    out: Annotated[Path | None, typer.Option("--out", metavar="FILE", help="Also save the series as CSV.")] = None,
    refresh: Annotated[bool, typer.Option("--refresh", help="Fetch again what the cache already holds.")] = False,
) -> None:
    """Download data into the cache, so that later runs need no network."""
    if out is not None:
        if out.suffix.lower() != ".csv" or out.expanduser().is_dir():
            raise InputError(f"--out {out}: must name a CSV file, such as data.csv.")
        prepare_folder(out.parent)
    with progress():
        from wendewerk.data.downloads import download, is_download
        from wendewerk.data.downloads.cache import cache_folder
        from wendewerk.data.sources import load_data

        if refresh or not is_download(source):
            download(source, refresh=True)  # refuses what is no download
        data = load_data(source)
    show(_overview(data))
    tell(f"The cache is in {cache_folder()}.")
    if out is not None:
        _save(data, out)
        tell(f"Saved {out}.")


def _overview(data: "Data") -> "Table":
    from wendewerk.data.readers.axis import Step
    from wendewerk.model.tables import Table

    rows = [
        (
            name,
            data.units.get(name, ""),
            str(Step(int((series.index[1] - series.index[0]).total_seconds()))),
            f"{series.index[0]:%Y-%m-%d %H:%M}",
            f"{series.index[-1]:%Y-%m-%d %H:%M}",
            f"{series.mean():,.{3 if data.units.get(name) == '1' else 1}f}" if series.notna().any() else "",
            f"{series.isna().sum():,}",
        )
        for name, series in data.columns.items()
    ]
    columns_of: dict[str, list[str]] = {}
    for name, found in data.notes.items():
        for note in found:
            columns_of.setdefault(note, []).append(name)
    notes = [f"{', '.join(names)}: {note}" for note, names in columns_of.items()]
    notes += [f"Credit: {credit}" for credit in data.credits]
    header = ("Series", "Unit", "Step", "First", "Last", "Mean", "Missing")
    return Table(title=data.label, header=header, rows=tuple(rows), notes=tuple(notes), text_columns=5)


def _save(data: "Data", file: Path) -> None:
    """One table on the finest step, with the credits above it and units in the header."""
    import pandas as pd

    from wendewerk.data.readers.axis import Step
    from wendewerk.data.readers.joining import Part, held_over

    steps = {name: int((series.index[1] - series.index[0]).total_seconds()) for name, series in data.columns.items()}
    columns = {}
    for name, series in data.columns.items():
        label = f"{name} [{data.units[name]}]" if name in data.units else name
        columns[label] = held_over(Part(data.label, series, Step(steps[name])), Step(min(steps.values()))).series
    frame = pd.DataFrame(columns)
    frame.index = pd.Index([time.isoformat(timespec="minutes") for time in frame.index], name="time")
    with replacing(file) as temporary, temporary.open("w", encoding="utf-8", newline="") as text:
        text.writelines(f"# Credit: {' '.join(credit.replace(',', ' ').split())}\n" for credit in data.credits)
        frame.to_csv(text, lineterminator="\n")
