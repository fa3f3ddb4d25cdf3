"""From whatever a report is asked for to its page."""

import os
from importlib import import_module
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from wendewerk.core.errors import InputError, place
from wendewerk.core.netcdf import read_dataset
from wendewerk.core.time import TimeAxis
from wendewerk.model.compare import Comparison
from wendewerk.model.result import Result, open_result
from wendewerk.output.report.page import Page, Text
from wendewerk.output.report.results import result_page

_STUDIES = ("tariff", "market", "storage", "operator", "pathway")
_FILES = ("result.nc", "sweep.nc", *(f"{kind}.nc" for kind in _STUDIES))


def page_of(subject: Any) -> Page:
    """The page of a result, a comparison, a study, a sweep's dataset, or the path of one of them."""
    if isinstance(subject, str | os.PathLike):
        return _saved_page(Path(subject).expanduser())
    if isinstance(subject, Result | Comparison):
        return result_page(subject)
    if isinstance(subject, xr.Dataset):
        return _dataset_page(subject)
    kind = _kind(subject.dataset) if isinstance(getattr(subject, "dataset", None), xr.Dataset) else None
    if kind not in _STUDIES:
        raise InputError(
            f"report: expected a result, a comparison, a study, a sweep or a path, but got {type(subject).__name__}."
        )
    return _study_page(kind, subject)


def _saved_page(path: Path) -> Page:
    if path.is_dir():
        found = [name for name in (*_FILES, "rules.nc", "optimal.nc") if (path / name).is_file()]
        if found == ["rules.nc", "optimal.nc"]:
            return result_page(_comparison(path))
        if not found:
            raise InputError(f"{path}: holds none of {', '.join(_FILES)}, or rules.nc with optimal.nc.")
        if len(found) > 1:
            raise InputError(f"{path}: holds the files of several runs ({', '.join(found)}). Name one of them.")
        path /= found[0]
    dataset = read_dataset(path)
    if "wendewerk_format" in dataset.attrs:
        return result_page(open_result(path))
    with place(f"{path}: "):
        return _dataset_page(dataset)


def _comparison(folder: Path) -> Comparison:
    rules, optimal = open_result(folder / "rules.nc"), open_result(folder / "optimal.nc")
    same = all(rules.dataset[key].equals(optimal.dataset[key]) for key in ("time", "component", "bus", "input"))
    ours, theirs = (result.components.filter(like="capacity").to_numpy() for result in (rules, optimal))
    same = same and np.allclose(ours, theirs, atol=0, equal_nan=True)
    if (rules.mode, optimal.mode) != ("rules", "lp") or not same:
        raise InputError(f"{folder}: rules.nc and optimal.nc are not the two runs of one comparison. Name one of them.")
    rolling = open_result(folder / "rolling.nc") if (folder / "rolling.nc").is_file() else None
    if rolling is not None:  # it may be left over from another comparison
        own, other = rolling.dataset, optimal.dataset
        rolling = (
            rolling
            if own.attrs["scenario"] == other.attrs["scenario"] and own["input"].equals(other["input"])
            else None
        )
    return Comparison(rules, optimal, rolling)


def _kind(dataset: xr.Dataset) -> str | None:
    return next((kind for kind in ("sweep", *_STUDIES) if f"wendewerk_{kind}_format" in dataset.attrs), None)


def _dataset_page(dataset: xr.Dataset) -> Page:
    if "wendewerk_format" in dataset.attrs:
        return result_page(Result(dataset))
    if (kind := _kind(dataset)) is None:
        raise InputError("the dataset is not that of a Wendewerk run, study or sweep.")
    home = {"sweep": "scenarios.sweeps.assemble", "tariff": "studies.tariff.study"}.get(kind, "studies.report")
    version, known = dataset.attrs[f"wendewerk_{kind}_format"], import_module(f"wendewerk.{home}").FORMAT
    if not isinstance(version, int | np.integer) or version > known:
        raise InputError(f"has {kind} format {version}; this version reads up to {known}. Upgrade.")
    if kind == "sweep":
        from wendewerk.output.report.studies import sweep_page

        return sweep_page(dataset)
    return _saved_tariff_page(dataset) if kind == "tariff" else _study_page(kind, _restored(kind, dataset))


def _study_page(kind: str, study: Any) -> Page:
    from wendewerk.output.report.studies import pictures, study_page

    figures = getattr(import_module(f"wendewerk.output.{kind}_plots"), f"{kind}_figures")
    return study_page(kind, study, pictures(figures(study)))


def _origin(dataset: xr.Dataset) -> str:
    from wendewerk.studies.series import origin_line

    attrs = dataset.attrs
    return origin_line(attrs["data_source"], tuple(attrs["credits"].splitlines()), "synthetic" in attrs)


def _restored(kind: str, dataset: xr.Dataset) -> Any:
    """A study around its dataset, which holds all that its tables and plots read."""
    if kind == "pathway":
        from wendewerk.studies.pathway.study import PathwayStudy

        return PathwayStudy(dataset, {})
    attrs = dataset.attrs
    study = object.__new__(getattr(import_module(f"wendewerk.studies.{kind}.study"), f"{kind.capitalize()}Study"))
    start = pd.Timestamp(dataset["time"].values[0], tz="UTC").tz_convert(attrs["zone"])
    study.dataset, study._origin = dataset, _origin(dataset)
    study._time = TimeAxis(start=start, steps=dataset.sizes["time"], step=pd.Timedelta(hours=attrs["step_hours"]))
    study._charge, study._discharge = attrs.get("charge_efficiency"), attrs.get("discharge_efficiency")
    return study


def _saved_tariff_page(dataset: xr.Dataset) -> Page:
    from wendewerk.output.report.studies import pictures, study_page
    from wendewerk.output.tariff_plots import results_by_window, saving_and_storage

    axes = {key: dataset[key].values.tolist() for key in dataset.dims}
    study: Any = SimpleNamespace(dataset=dataset, _axes=axes, _inputs=SimpleNamespace(origin=_origin(dataset)))
    figures = [("Results by window", results_by_window(study)), ("Saving and storage", saving_and_storage(study))]
    note = Text("A saved tariff study holds no hourly series, so the plots of a single case are left out.", "note")
    return study_page("tariff", study, [*pictures(figures), note])
