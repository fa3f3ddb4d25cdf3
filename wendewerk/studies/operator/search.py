"""The search for the rebate, bonus or grant that brings an operator closest to the national schedules."""

import logging
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from wendewerk.components.grant import Grant, granted_share
from wendewerk.components.levy import Levy
from wendewerk.components.system import System
from wendewerk.core.errors import InputError, place, suggest
from wendewerk.core.quantities import Number
from wendewerk.model.result import Result
from wendewerk.model.scenario import Scenario

#: The range is first tried in so many equal parts, which are then halved so many times around the best.
PARTS, HALVINGS = 4, 4
#: Departures that differ by less count as equal, so that the smaller support wins.
SAME = 1e-3


@dataclass(frozen=True)
class Instrument:
    """A levy whose rate is lowered, or a grant whose share is raised, by a `support` from 0 to `most`."""

    name: str
    component: Levy | Grant
    most: float
    index: pd.DatetimeIndex

    @classmethod
    def find(cls, system: System, name: object, max_support: object) -> "Instrument":
        """By default, up to the whole levy or the whole investment."""
        known = {key: item for key, item in system.components.items() if isinstance(item, Levy | Grant)}
        if not isinstance(name, str) or name not in known:
            raise InputError(f"instrument: there is no levy or grant '{name}'. {suggest(name, known)}")
        item = known[name]
        if isinstance(item, Grant) and all(size.fixed for size in item.subject(system).sizes().values()):
            raise InputError(f"instrument: a grant cannot move {item.component}, whose size is fixed.")
        with place("max_support: "):
            if isinstance(item, Grant):
                most = 1 - granted_share(item.component, system)
                reader = Number("1", high=round(most, 12), positive=True)
            else:
                most, reader = float(np.min(item.rate)), Number("EUR/MWh", positive=True)
            if max_support is not None:
                most = reader.read(max_support)
            elif most <= 0 and isinstance(item, Grant):
                raise InputError(f"there is no room, as the whole investment in {item.component} is granted already.")
            elif most <= 0:
                raise InputError(f"is required, as {name} has no charge to rebate. Give it as in '50 EUR/MWh'.")
        return cls(name, item, most, system.time.index)

    @property
    def unit(self) -> str:
        """That of the support."""
        return "1" if isinstance(self.component, Grant) else "EUR/MWh"

    def applied(self, scenario: Scenario, support: float) -> Scenario:
        """The scenario with so much more support."""
        if isinstance(self.component, Grant):
            return scenario.with_values({f"components.{self.name}.share": min(self.component.share + support, 1.0)})
        rate = self.component.rate - support
        value = pd.Series(rate, self.index) if np.ptp(rate) else float(rate[0])
        return scenario.with_values({f"components.{self.name}.rate": value})


def search(
    instrument: Instrument, start: Result, solve: Callable[[Scenario], Result], departure: Callable[[Result], float]
) -> tuple[pd.DataFrame, float, Result]:
    """A row for each support that was tried; the least one that comes closest; and the run with it."""
    runs, found = {0.0: start}, {0.0: departure(start)}

    def attempt(support: float) -> None:
        logging.getLogger("wendewerk").info("Trying %s at %.0f %% of the range", instrument.name, 100 * support)
        runs[support] = solve(instrument.applied(start.scenario, support * instrument.most))
        found[support] = departure(runs[support])

    def best() -> float:
        return min(support for support, value in found.items() if value <= min(found.values()) + SAME)

    for part in range(1, PARTS + 1):
        attempt(part / PARTS)
    for _ in range(HALVINGS):
        middle = best()
        lower = [support for support in found if support < middle]
        # Equal neighbours are one plateau; a closer schedule can only lie beyond its ends.
        worse = [support for support in found if support > middle and found[support] > found[middle] + SAME]
        gaps = [(max(lower), middle)] if lower else []
        gaps += [(max(support for support in found if support < min(worse)), min(worse))] if worse else []
        for low, high in gaps:
            attempt((low + high) / 2)
    rows = {
        support * instrument.most: {
            "tried_departure_share": found[support],
            "tried_cost_eur": runs[support].total_cost,
            "tried_transfer_eur": float(runs[support].costs.loc[instrument.name].sum()),
            "tried_emissions_t": float(runs[support].dataset["emissions"].sum()),
        }
        for support in sorted(found)
    }
    return pd.DataFrame(rows).T, best() * instrument.most, runs[best()]
