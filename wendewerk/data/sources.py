"""From what a user names as data to the series a scenario draws on."""

import os
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import tzinfo
from pathlib import Path
from typing import TypeAlias

import pandas as pd

from wendewerk.core.confinement import require_allowed
from wendewerk.core.errors import InputError, suggest
from wendewerk.core.files import PathLike
from wendewerk.data.capacity_factors import WEATHER_DRIVEN, with_capacity_factors
from wendewerk.data.dataset import Data
from wendewerk.data.downloads import download, is_download
from wendewerk.data.downloads.capacities import with_capacities
from wendewerk.data.readers.axis import Step
from wendewerk.data.readers.formats import read_file
from wendewerk.data.readers.frames import read_frame
from wendewerk.data.readers.joining import DisagreementError, DisputedColumns, Part, join
from wendewerk.data.readers.options import Options, parse_zone
from wendewerk.data.readers.table import Table
from wendewerk.data.synthetic import names_synthetic, sunny_year, synthetic_year

_GENERATED = {"synthetic": synthetic_year, "synthetic:sunny": sunny_year}

SingleSource: TypeAlias = PathLike | pd.DataFrame | Data
Source: TypeAlias = SingleSource | Sequence[SingleSource]

#: Files in a folder that are plainly not data: hidden ones, those of the system or an editor, and documents.
_UNRELATED = re.compile(
    r"^(\.|~\$|(readme|licen[cs]e|liesmich|lizenz)(\.|$)|thumbs\.db$|desktop\.ini$)"
    r"|(~|:zone\.identifier|\.(md|rst|pdf|docx?|html?|png|jpe?g|svg|py|ipynb|ya?ml|toml|log|bak|nc))$",
    re.IGNORECASE,
)


def load_data(source: Source, *, zone: str | tzinfo | None = None) -> Data:
    """Load `"synthetic"`, `"synthetic:sunny"`, a download, a file, a folder, a DataFrame, a Data, or a list of these.

    Series of the same name are joined over time and must agree where they overlap; one that does not is an
    error when it is used. Each keeps its own step and span.

    A synthetic series is used only if there is no real one of its name. `zone` is the zone of stamps that name
    none, and of the series that are read.
    """
    time_zone = parse_zone(zone)
    sources = list(source) if isinstance(source, list | tuple) else [source]
    if not sources:
        raise InputError("data: the list is empty. Name a file, a folder or 'synthetic'.")
    sources = [_generated(str(item)) if names_synthetic(item) else item for item in sources]
    if len(sources) == 1 and isinstance(sources[0], Data):
        return sources[0]
    collection = _Collection(time_zone)
    for item in sorted(sources, key=is_download):  # last, so that capacities from a file replace the built-in ones
        collection.add(item)
    return collection.joined(", ".join(map(_label, sources)))


def _generated(name: str) -> Data:
    if name not in _GENERATED:
        raise InputError(f"data: there is no generated year '{name}'. {suggest(name, _GENERATED)}")
    return _GENERATED[name]()


def _label(source: object) -> str:
    if isinstance(source, Data):
        return source.label or "Data"
    return str(os.fspath(source)) if isinstance(source, str | os.PathLike) else "DataFrame"


def _files(source: PathLike) -> Iterator[Path]:
    """The file itself, or the data files in the folder. Folders within it are not searched."""
    if not os.fspath(source).strip():
        raise InputError("data: the name is empty. Name a file, a folder or 'synthetic'.")
    require_allowed(source)
    path = Path(os.path.expanduser(source))  # noqa: PTH111 (Path.expanduser raises for an unknown user)
    try:
        if not path.exists():
            raise InputError(f"{path}: there is no such file or folder. Name one, or 'synthetic'.")
        if not path.is_dir():
            yield path
            return
        entries = [entry for entry in sorted(path.iterdir()) if not _UNRELATED.search(entry.name)]
        for entry in entries:
            require_allowed(entry)
        files = [entry for entry in entries if not entry.is_dir()]
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}).") from None
    if not files:
        hint = f" Name one of its folders: {', '.join(entry.name for entry in entries[:20])}." if entries else ""
        raise InputError(f"{path}: this folder holds no data files.{hint}")
    yield from files


@dataclass
class _Collection:
    zone: tzinfo | None
    real: defaultdict[str, list[Part]] = field(default_factory=lambda: defaultdict(list))
    synthetic: defaultdict[str, list[Part]] = field(default_factory=lambda: defaultdict(list))
    credits: list[str] = field(default_factory=list)
    disputed: dict[str, str] = field(default_factory=dict)

    def add(self, source: object) -> None:
        if isinstance(source, Data):
            self._add_data(source)
        elif isinstance(source, pd.DataFrame):
            self._add_table("DataFrame", read_frame("DataFrame", source, self.zone))
            self.credits.append(source.attrs.get("credit", ""))
        elif is_download(source):
            self._add_data(with_capacities(download(source), known=self.real))
        elif isinstance(source, str | os.PathLike):
            for file in _files(source):
                self._add_table(str(file), read_file(file, Options(self.zone), must_be_dated=True))
        else:
            raise InputError(f"data: a {type(source).__name__} is no source. Give a path, a DataFrame or 'synthetic'.")

    def _add_table(self, origin: str, table: Table) -> None:
        for name, series in table.frame.items():
            step = table.step
            if step is None and name.endswith("_capacity") and f"{series.index[0]:%m%d%H%M}" == "01010000":
                step = Step(12, "month")
            if step is None:
                raise InputError(f"{origin}: has a single row, which does not show how long it lasts.")
            notes = (*table.notes, *table.column_notes.get(name, ()))
            self.real[name].append(Part(origin, series, step, table.units.get(name), notes))
        self.credits.append(table.credit)

    def _add_data(self, data: Data) -> None:
        origin = _label(data)
        columns = data.columns
        if isinstance(columns, DisputedColumns):
            self.disputed |= columns.disputed
            columns = columns.agreed
        for name, series in columns.items():
            table = read_frame(origin, series.to_frame("values"), self.zone)
            if table.step is None:
                raise InputError(f"{origin}: '{name}' has a single row, which does not show how long it lasts.")
            series = table.frame["values"].rename(name)
            part = Part(origin, series, table.step, data.units.get(name), tuple(data.notes.get(name, ())))
            (self.synthetic if name in data.synthetic else self.real)[name].append(part)
        self.credits += data.credits

    def _agreed(self) -> tuple[dict[str, Part], dict[str, str]]:
        """The joined real series, and the messages for those that cannot be used."""
        parts, disputed = {}, dict(self.disputed)
        for name, found in self.real.items():
            try:
                parts[name] = join(name, found)
            except DisagreementError as error:
                disputed[name] = str(error)
        for name in WEATHER_DRIVEN:
            needed = (name, f"{name}_capacity")
            messages = [disputed[key] for key in needed if key in disputed]
            if messages and all(key in parts or key in disputed for key in needed):
                disputed[f"{name}_capacity_factor"] = messages[0]
        return {name: part for name, part in parts.items() if name not in disputed}, disputed

    def joined(self, label: str) -> Data:
        # Capacity factors come first, so that none is made of a real and a synthetic series.
        agreed, disputed = self._agreed()
        parts = {name: part for name, part in with_capacity_factors(agreed).items() if name not in disputed}
        real = {*parts, *disputed}
        generated = {name: join(name, found) for name, found in self.synthetic.items() if name not in real}
        parts |= generated
        columns = {
            name: part.series if self.zone is None else part.series.tz_convert(self.zone)
            for name, part in parts.items()
        }
        return Data(
            columns=DisputedColumns(columns, disputed) if disputed else columns,
            units={name: part.unit for name, part in parts.items() if part.unit},
            label=label,
            synthetic=frozenset(generated),
            notes={name: part.notes for name, part in parts.items() if part.notes},
            credits=tuple(credit for credit in dict.fromkeys(self.credits) if credit),
        )
