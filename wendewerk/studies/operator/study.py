"""The operator study: what a local system costs whoever runs it, and how that fits a national run."""

import json
import logging
import warnings
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, Literal

import numpy as np
import pandas as pd
import xarray as xr

from wendewerk.components.system import System
from wendewerk.core.errors import InputError, ResultWarning, SolverError, place, suggest
from wendewerk.core.measures import WATER
from wendewerk.core.quantities import Number
from wendewerk.core.units import readable
from wendewerk.data.dataset import Data
from wendewerk.model.horizon import stated_horizon
from wendewerk.model.lp.optimize import check_time_limit, optimize
from wendewerk.model.result import Result
from wendewerk.model.scenario import Scenario, require_scenario
from wendewerk.model.tables import Table
from wendewerk.studies.operator import tables
from wendewerk.studies.operator.coupling import Coupling, on_schedules
from wendewerk.studies.operator.plants import costs_by_payer, keep_books, products
from wendewerk.studies.operator.search import SAME, Instrument, search
from wendewerk.studies.operator.tables import DEPARTURES, PLANTS, SEARCH, SUMMARY
from wendewerk.studies.report import Report, ratio, variables

log = logging.getLogger("wendewerk")
_FOLLOW = ("prices", "sizes", "schedules")
#: The labels of a result that the study keeps, so that its plots have the same colours.
_LABELS = ("component", "type", "category", "bus", "carrier", "connection_component", "connection_bus")


def operator_study(
    scenario: Scenario,
    national: Any = None,
    *,
    prices: Mapping[str, str] | None = None,
    plants: Mapping[str, str] | None = None,
    scale: float | str | None = None,
    follow: Literal["prices", "sizes", "schedules"] = "prices",
    instrument: str | None = None,
    max_support: float | str | None = None,
    time_limit: float | None = None,
) -> "OperatorStudy":
    """Optimise a scenario as a price taker, and keep the books of each plant.

    `national` is a Result or its file. It prices the imports and exports in `prices` (name: national bus; default: all
    trade in electricity), and the `plants` (name: national name; default: namesakes) are set against its own, times
    `scale`. With `follow`, they also take its sizes, or its sizes and schedules. `instrument` names a levy or grant:
    the search finds the least support by it, up to `max_support`, that brings the schedules closest.
    `time_limit` is in seconds for each solve.
    """
    check_time_limit(time_limit)
    needs_national = {"prices": prices, "plants": plants, "scale": scale, "instrument": instrument}
    _check_options(national, needs_national, follow, max_support)
    system = require_scenario(scenario).resolved()
    if not products(system):
        raise InputError("The scenario has no plant: nothing in it supplies, converts or stores energy.")
    # A plant that is taken out may take with it the series that set the horizon.
    scenario = scenario.with_values({"time": stated_horizon(system.time)})
    coupling, lever = None, None
    if national is not None:
        with place("scale: "):
            factor = None if scale is None else Number("1", positive=True).read(scale)
        coupling = Coupling.open(national)
        coupling.check_horizon(system.time)
        scenario = coupling.priced(scenario, system, prices)
        coupling.pair(system, plants, factor)
        if not coupling.targets:
            if instrument is not None or follow != "prices" or scale is not None:
                raise InputError("plants: no plant has a namesake in the national run. Pair them, as in {own: theirs}.")
            coupling.notes.append("No plant is set against a national one, as none is paired or has a namesake there.")
        scenario = scenario if follow == "prices" else coupling.sized(scenario)
        system = scenario.resolved()
        lever = None if instrument is None else Instrument.find(system, instrument, max_support)
    study = OperatorStudy(scenario, system, coupling, follow, lever, time_limit)
    for warning in study.warnings:
        warnings.warn(warning, ResultWarning, stacklevel=2)
    return study


def _check_options(national: object, options: dict[str, Any], follow: str, max_support: object) -> None:
    if follow not in _FOLLOW:
        raise InputError(f"follow: '{follow}' is not known. {suggest(follow, _FOLLOW)}")
    for key, value in (options | {"follow": None if follow == "prices" else follow}).items():
        if value is not None and national is None:
            raise InputError(f"{key}: needs a national run.")
        named = isinstance(value, Mapping) and all(isinstance(item, str) for pair in value.items() for item in pair)
        if key in ("prices", "plants") and value is not None and not named:
            raise InputError(f"{key}: expected own names with a national name each, but got {value!r:.60}.")
    if max_support is not None and options["instrument"] is None:
        raise InputError("max_support: needs an instrument.")
    if follow == "schedules" and options["instrument"] is not None:
        raise InputError("instrument: has nothing to change if the national schedules are followed.")


class OperatorStudy(Report):
    """The books of an operator. It is made by `operator_study`."""

    def __init__(
        self,
        scenario: Scenario,
        system: System,
        coupling: Coupling | None,
        follow: str,
        instrument: Instrument | None,
        time_limit: float | None,
    ) -> None:
        self._bound = coupling.targets if coupling and follow == "schedules" else {}
        self._time_limit, self._gaps = time_limit, list[float]()
        #: The operator's optimum, with all its flows, levels and prices.
        self.result = result = self._solve(scenario)
        #: The optimum with the support that the search found; None without a search.
        self.closest: Result | None = None
        log.info("Solving without each investment")
        books, made = keep_books(result, system, self._solve), products(system)
        costs = costs_by_payer(result, system)
        summary = dict.fromkeys(SUMMARY, np.nan) | _totals(result, system)
        dataset = xr.Dataset(
            variables(PLANTS, ("plant",), books.figures)
            | variables({"cost": ("EUR", "Cost")}, ("payer", "cost_kind"), {"cost": costs})
            | variables({"levelised": ("EUR/MWh", "Levelised cost")}, ("plant", "part"), {"levelised": books.levelised})
            | _series("output", "Output", "plant", [result.flow(name, bus) for name, bus in made.items()]),
            coords={key: result.dataset[key].variable for key in _LABELS}
            | {"plant": list(made), "product": ("plant", list(made.values())), "part": list(books.levelised)}
            | {"payer": list(costs.index), "cost_kind": list(costs)},
            attrs={"name": scenario.name, "interest_rate": system.interest_rate, "years": system.time.years},
        )
        notes, doubts = [*result.notes, *books.notes], [*result.warnings]
        if coupling is not None:
            notes, doubts = notes + coupling.notes, doubts + coupling.warnings
            notes += [f"The paired plants follow the national {follow}."] * (follow != "prices")
        if coupling is not None and coupling.targets:
            summary["departure_share"] = coupling.departure(result)
            wanted = [target.output for target in coupling.targets.values()]
            dataset = dataset.assign_coords(pair=list(coupling.targets)).assign(
                variables(DEPARTURES, ("pair",), coupling.departures(result))
                | _series("national_output", "National output, scaled", "pair", wanted)
            )
        if coupling is not None and instrument is not None:
            tried, support, self.closest = search(instrument, result, self._solve, coupling.departure)
            summary["support_share" if instrument.unit == "1" else "support_eur_per_mwh"] = support
            summary["closest_departure_share"] = coupling.departure(self.closest)
            closest = [self.closest.flow(name, target.bus) for name, target in coupling.targets.items()]
            dataset = dataset.assign_coords(support=("support", tried.index, {"units": instrument.unit})).assign(
                variables(SEARCH, ("support",), tried) | _series("closest_output", "With support", "pair", closest)
            )
            dataset.attrs["instrument"] = instrument.name
            doubts += _search_doubts(instrument, tried["tried_departure_share"], support)
        if books.figures["net_present_value_eur"].notna().any():
            doubts += self._appraisal_doubts(system.time.years)
        origins = [result.dataset.attrs, *([coupling.national.dataset.attrs] if coupling else [])]
        data = Data(
            {},
            label="; national run: ".join(attrs["data_source"] for attrs in origins),
            synthetic=frozenset("any" for attrs in origins if attrs["synthetic"]),
            credits=tuple(dict.fromkeys(credit for attrs in origins for credit in json.loads(attrs["credits"]))),
        )
        dataset = dataset.assign(variables(SUMMARY, (), summary))
        super().__init__("operator", dataset, system.time, data, ["any"], notes, doubts)

    @property
    def summary(self) -> pd.Series:
        """The figures of the whole system; NaN for what was not asked for."""
        return pd.Series({name: float(self.dataset[name]) for name in SUMMARY})

    @property
    def plants(self) -> pd.DataFrame:
        """A row per plant: output, full-load hours, starts, levelised cost, net present value and payback."""
        return self._frame(PLANTS)[["product", *PLANTS]]

    @property
    def costs(self) -> pd.DataFrame:
        """EUR over the horizon by component and kind, with levies and grants booked to whoever they apply to."""
        return self.dataset["cost"].to_pandas().rename_axis(index="component")

    @property
    def levelised_costs(self) -> pd.DataFrame:
        """Each plant's levelised cost in EUR/MWh, by kind, with its `purchases` and the `sales` of by-products."""
        return self.dataset["levelised"].to_pandas().rename_axis(columns="cost_kind")

    @property
    def departures(self) -> pd.DataFrame:
        """A row per paired plant: its size and output beside the national ones, scaled. Empty without any."""
        found = self._frame(DEPARTURES) if "pair" in self.dataset.dims else pd.DataFrame(columns=list(DEPARTURES))
        return found.rename(columns=lambda name: name.removeprefix("pair_")).rename_axis("plant")

    @property
    def search(self) -> pd.DataFrame:
        """A row per support that was tried, in EUR/MWh or as a share. Empty without an instrument."""
        found = self._frame(SEARCH) if "support" in self.dataset.dims else pd.DataFrame(columns=list(SEARCH))
        return found.rename(columns=lambda name: name.removeprefix("tried_")).rename_axis("support")

    def _solve(self, scenario: Scenario) -> Result:
        """The optimum, on the national schedules where these are followed."""
        bound = {name: target for name, target in self._bound.items() if name in scenario.components}
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ResultWarning)  # the study gives those of its own run
            try:
                result = optimize(on_schedules(scenario, bound) if bound else scenario, time_limit=self._time_limit)
            except SolverError as error:
                if not bound:
                    raise
                raise type(error)(f"{error}\nThat is with {', '.join(bound)} on the national schedule.") from None
        self._gaps.append(json.loads(result.dataset.attrs.get("figures", "{}")).get("mip_gap", 0) * result.total_cost)
        return result

    def _appraisal_doubts(self, years: float) -> list[str]:
        doubts = []
        if abs(years - max(round(years), 1)) > 0.01:
            doubts.append(
                f"Net present values and payback take this horizon of {365.25 * years:.3g} days for the whole "
                "lifetime, whatever its season."
            )
        if error := max(map(abs, self._gaps)) / years:
            doubts.append(f"With on-off decisions, a yearly return may be off by {readable(error, 'EUR')}.")
        return doubts

    def _bare_tables(self) -> list[Table]:
        first, *rest = tables.all_tables(self)
        return [replace(first, title=f"{self.dataset.attrs['name']}, {self._span()}"), *rest]


def _series(name: str, label: str, dimension: str, rows: list[Any]) -> dict[str, Any]:
    return variables({name: ("MW", label)}, (dimension, "time"), {name: rows})


def _totals(result: Result, system: System) -> dict[str, float]:
    """The demand has one cost per MWh only if it is all of one carrier."""
    carriers = {carrier for bus, carrier in system.buses.items() if system.demand(bus).any()}
    demand = sum(float(system.demand(bus).sum()) for bus in system.buses) * system.time.step_hours
    demand = demand if len(carriers) == 1 and WATER not in carriers else np.nan
    return {
        "total_cost_eur": result.total_cost,
        "demand_mwh": demand,
        "cost_eur_per_mwh": ratio(result.total_cost, demand),
        "emissions_t": float(result.dataset["emissions"].sum()),
    }


def _search_doubts(instrument: Instrument, departures: pd.Series, support: float) -> list[str]:
    if departures.max() - departures.min() <= SAME < departures.min():
        return [f"No support that was tried by {instrument.name} moves the schedules."]
    if support == instrument.most and departures.min() > SAME:
        return [f"The support by {instrument.name} is at the end of its range; more might come closer."]
    return []
