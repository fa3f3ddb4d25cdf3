"""The rules beside the optimum of the very same physical system."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from wendewerk.components.storage import BaseStorage
from wendewerk.core.errors import AuditError, InputError
from wendewerk.core.units import readable
from wendewerk.model.audit import TOLERANCE
from wendewerk.model.collect import Schedule
from wendewerk.model.figures import key_rows
from wendewerk.model.lp.optimize import check_time_limit, optimize, run_rolling
from wendewerk.model.result import MODE_TITLES, Result
from wendewerk.model.rules.simulate import simulate
from wendewerk.model.scenario import Scenario
from wendewerk.model.tables import Table


@dataclass(frozen=True, repr=False)
class Comparison:
    """A run by the rules, and the best schedule for the same plants."""

    rules: Result
    optimal: Result
    #: The LP with limited foresight, if a window was asked for.
    rolling: Result | None = None

    @property
    def foresight_share(self) -> float:
        """The share of the saving that the rolling horizon misses, as it cannot see far enough."""
        if self.rolling is None:
            raise InputError("This comparison has no rolling horizon. Give compare() a window.")
        return (self.rolling.total_cost - self.optimal.total_cost) / self.saving if self._saves() else 0.0

    def _saves(self) -> bool:
        return bool(self.saving > TOLERANCE * self.difference["rules_eur"].abs().sum())

    def _results(self) -> dict[str, Result]:
        runs = {"rules": self.rules, "rolling": self.rolling, "optimal": self.optimal}
        return {name: result for name, result in runs.items() if result is not None}

    @property
    def saving(self) -> float:
        """EUR that the optimum saves over the horizon."""
        return self.rules.total_cost - self.optimal.total_cost

    @property
    def summary(self) -> pd.DataFrame:
        """The key figures, in the columns `rules`, `optimal` and, if there is one, `rolling`."""
        both = pd.DataFrame({name: result.summary for name, result in self._results().items()})
        return both.loc[self.optimal.summary.index]

    @property
    def difference(self) -> pd.DataFrame:
        """Where the saving comes from: each component's cost in both, the largest saving first."""
        table = pd.DataFrame({"rules_eur": self.rules.costs.sum(axis=1), "optimal_eur": self.optimal.costs.sum(axis=1)})
        table["saving_eur"] = table["rules_eur"] - table["optimal_eur"]
        return table.sort_values("saving_eur", ascending=False, kind="stable")

    def _verdict(self) -> str:
        savings = self.difference["saving_eur"]
        if not self._saves():
            return "The rules cost no more than the optimum."
        notable = savings[savings.abs() >= 0.01 * self.saving]
        parts = [
            f"{verb} " + ", ".join(f"{readable(abs(value), 'EUR')} on {name}" for name, value in chosen.items())
            for verb, chosen in (
                ("saves", notable[notable > 0][:4]),
                ("spends a further", notable[notable < 0][::-1][:4]),
            )
            if len(chosen)
        ]
        share = f" ({100 * self.saving / self.rules.total_cost:.1f} %)" if self.rules.total_cost > 0 else ""
        verdict = f"The optimum costs {readable(self.saving, 'EUR')} less{share}. It {' and '.join(parts)}."
        if self.rolling is not None:
            verdict += (
                f" Of the saving, {100 * self.foresight_share:.0f} % needs more foresight than the rolling horizon has."
            )
        return verdict

    def _table(self) -> Table:
        datasets = {MODE_TITLES[result.mode]: result.dataset for result in self._results().values()}
        *earlier, last = (result._footnotes() for result in self._results().values())
        notes = [
            self._verdict(),
            *dict.fromkeys(line for lines in earlier for line in lines if line not in last),
            *last,
        ]
        rows = list(key_rows(datasets, difference=True))
        return Table(self.rules._heading(), ["", "Unit", *datasets, "Change"], rows, text_columns=2, notes=notes)

    def __repr__(self) -> str:
        return self._table().text()

    def _repr_html_(self) -> str:
        return self._table().html()


def same_system(rules: Result) -> Scenario:
    """The scenario with the rules' sizes and start levels, and end levels no lower than the rules left."""
    changes: dict[str, Any] = {}
    for name, component in rules.scenario.components.items():
        if not all(size.fixed for size in component.sizes().values()):
            changes[f"components.{name}.capacity"] = rules.capacity(name)
        if isinstance(component, BaseStorage):
            changes[f"components.{name}.cyclic"] = False
            changes[f"components.{name}.initial_level"] = float(rules.dataset["start_level"].sel(storage=name))
            changes[f"components.{name}.final_level"] = float(rules.level(name).iloc[-1])
    return rules.scenario.with_values(changes)


def _schedule_of(result: Result) -> Schedule:
    dataset = result.dataset
    schedule: Schedule = {name: {"level": result.level(name).to_numpy()} for name in dataset["storage"].values.tolist()}
    for name, key, values in zip(
        dataset["variable_component"].values, dataset["variable_name"].values, dataset["schedule"].values, strict=True
    ):
        schedule.setdefault(str(name), {})[str(key)] = values
    return schedule


def compare(
    scenario: Scenario, *, time_limit: float | None = None, window: Any = None, look_ahead: Any = None
) -> Comparison:
    """Run the rules, then find the cheapest schedule for the same plants, sizes and storage levels.

    With `window` and `look_ahead`, a rolling horizon runs too. Beyond its sight, it counts on what the rules did.
    """
    check_time_limit(time_limit)
    if window is None and look_ahead is not None:
        raise InputError("look_ahead: needs a window.")
    rules = simulate(scenario)
    same = same_system(rules)
    rolling = None if window is None else run_rolling(same, window, look_ahead, time_limit, _schedule_of(rules))
    comparison = Comparison(rules, optimize(same, time_limit=time_limit), rolling)
    slack = TOLERANCE + comparison.optimal.summary.get("mip_gap", 0.0)
    if comparison.saving < -slack * (comparison.difference.abs().sum().max() + 1e-6):
        raise AuditError(f"The optimum costs {-comparison.saving:.6g} EUR more than the rules, which cannot be.")
    return comparison
