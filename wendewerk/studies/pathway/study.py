"""A pathway: each target year is optimised in turn, on top of what earlier years built."""

import logging
import warnings
from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd
import xarray as xr

from wendewerk.core.errors import InputError, ResultWarning, SolverError, place, suggest
from wendewerk.core.files import PathLike
from wendewerk.core.netcdf import write_dataset
from wendewerk.model.lp.optimize import check_time_limit, optimize
from wendewerk.model.result import Result
from wendewerk.model.scenario import Scenario
from wendewerk.model.tables import Table
from wendewerk.studies.pathway.inputs import existing_plants, read_pathway, scenarios_by_year
from wendewerk.studies.pathway.tables import Year, footnotes, gathered, path_tables
from wendewerk.studies.pathway.vintages import Vintage, carried_in, with_vintages
from wendewerk.studies.report import Printable

log = logging.getLogger("wendewerk")


class PathwayStudy(Printable):
    """The optimum of each year on each path. It comes from `pathway_study`."""

    def __init__(self, dataset: xr.Dataset, results: Mapping[tuple[str, int], Result]) -> None:
        #: The figures by path, year and component, with units.
        self.dataset = dataset
        self._results = results

    @property
    def summary(self) -> pd.DataFrame:
        """The key figures of each year's result, by path and year."""
        return self._frame(("path", "year"))

    @property
    def components(self) -> pd.DataFrame:
        """By path, year and component, old and new together: sizes, what is built and retired, energies and cost."""
        return self._frame(("path", "year", "component")).rename(columns=lambda key: key.removeprefix("component_"))

    def result(self, year: int, path: str | None = None) -> Result:
        """One year's run. In it, what was built earlier is a component of its own, such as `solar (2030)`."""
        paths, years = (self.dataset[key].values.tolist() for key in ("path", "year"))
        if path is None and len(paths) > 1:
            raise InputError(f"There are several paths. Name one of: {', '.join(paths)}.")
        if path is not None and path not in paths:
            raise InputError(f"There is no path '{path}'. {suggest(path, paths)}")
        if year not in years:
            raise InputError(f"There is no year {year!r}. Choose from: {', '.join(map(str, years))}.")
        return self._results[path or paths[0], year]

    def to_netcdf(self, path: PathLike) -> None:
        """Save `dataset`; `xarray.open_dataset` reads it."""
        write_dataset(self.dataset, path)

    def _frame(self, dimensions: tuple[str, ...]) -> pd.DataFrame:
        names = [name for name, values in self.dataset.data_vars.items() if values.dims == dimensions]
        return self.dataset[names].reset_coords(drop=True).to_dataframe(dimensions)

    def _bare_tables(self) -> list[Table]:
        return path_tables(self.dataset)

    def _footnotes(self) -> list[str]:
        return footnotes(self.dataset)


def pathway_study(
    scenario: Scenario | PathLike,
    years: Mapping[int, Mapping[str, Any]] | None = None,
    *,
    paths: Mapping[str, Mapping[int, Mapping[str, Any]]] | None = None,
    existing: Mapping[str, Mapping[int, Any]] | None = None,
    values: Mapping[str, Any] | None = None,
    time_limit: float | None = None,
) -> PathwayStudy:
    """Optimise target years in turn. What one builds stays, as it was built, until its lifetime ends.

    `scenario` is a Scenario, or a pathway file or bundled pathway, which then gives the next three unless they are
    stated. `years` has each year's changes, with the keys of `Scenario.with_values`; a change holds until a later
    year alters it. Each of `paths` adds changes of its own. `existing` has the sizes built before the first year, as
    in `{"solar": {2015: "39 GW"}}`. `values` are changes to the scenario itself, such as `{"data": "smard:2024"}`.
    `time_limit` is in seconds of solving for each year.
    """
    check_time_limit(time_limit)
    if not isinstance(scenario, Scenario):
        stated = read_pathway(scenario)
        scenario = stated["scenario"]
        years = stated["years"] if years is None else years
        paths = stated["paths"] if paths is None else paths
        existing = stated["existing"] if existing is None else existing
    assert isinstance(scenario, Scenario)
    plans = scenarios_by_year(scenario.with_values(values or {}), years, paths)
    _refuse_overridden(values or {}, years or {}, paths or {})
    stocks = {path: existing_plants(existing, *next(iter(plan.items()))) for path, plan in plans.items()}
    solved: list[Year] = []
    for path, plan in plans.items():
        solved += _in_turn(path, plan, stocks[path], solved, time_limit)
    dataset = gathered(scenario.name, solved)
    for line in dataset.attrs["warnings"].splitlines():
        warnings.warn(line, ResultWarning, stacklevel=2)
    return PathwayStudy(dataset, {(year.path, year.year): year.result for year in solved})


def _refuse_overridden(values: Mapping[str, Any], years: Mapping[Any, Any], paths: Mapping[str, Any]) -> None:
    """A value that the first year replaces on every path would have no effect."""
    first = min(map(int, years))

    def changed(by_year: Mapping[Any, Any] | None) -> set[str]:
        return {key for year, changes in (by_year or {}).items() if int(year) == first for key in changes or {}}

    for key in values:
        if key in changed(years) or (paths and all(key in changed(own) for own in paths.values())):
            raise InputError(
                f"{key}: the pathway sets it from {first} on, so this value would never hold. Change it there."
            )


def _in_turn(
    path: str, plan: Mapping[int, Scenario], stock: list[Vintage], known: list[Year], time_limit: float | None
) -> Iterator[Year]:
    known = list(known)
    for year, scenario in plan.items():
        log.info("Path %s, year %s", path, year)
        stock = [old for old in stock if old.stands_in(year, scenario)]
        with place(f"path {path}, year {year}: "):
            whole, origins = with_vintages(scenario, stock)
        # Paths often part only after their first years.
        result = next((other.result for other in known if other.result.scenario == whole), None)
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", ResultWarning)
                result = result or optimize(whole, time_limit=time_limit)
        except SolverError as error:
            raise type(error)(f"Path {path}, year {year}: {error}") from None
        carried = {old.name for old in stock} | carried_in(year, plan)
        yield Year(path, year, result, origins, carried)
        for name in (name for name in scenario.components if name in carried):
            sizes = {key: float(result.dataset[key].sel(component=name)) for key in scenario.components[name].sizes()}
            if any(sizes.values()):
                stock = [*stock, Vintage(name, year, sizes, scenario)]
