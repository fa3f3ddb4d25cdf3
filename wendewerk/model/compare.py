"""The rules beside the optimum of the very same physical system."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from wendewerk.components.storage import BaseStorage
from wendewerk.core.errors import AuditError
from wendewerk.core.units import readable
from wendewerk.model.audit import TOLERANCE
from wendewerk.model.figures import key_rows
from wendewerk.model.lp.optimize import check_time_limit, optimize
from wendewerk.model.result import MODE_TITLES, Result
from wendewerk.model.rules.simulate import simulate
from wendewerk.model.scenario import Scenario
from wendewerk.model.tables import Table


@dataclass(frozen=True, repr=False)
class Comparison:
    """A run by the rules, and the best schedule for the same plants."""

    rules: Result
    optimal: Result

    @property
    def saving(self) -> float:
        """EUR that the optimum saves over the horizon."""
        return self.rules.total_cost - self.optimal.total_cost

    @property
    def summary(self) -> pd.DataFrame:
        """The key figures of both, in the columns `rules` and `optimal`."""
        both = pd.DataFrame({"rules": self.rules.summary, "optimal": self.optimal.summary})
        return both.loc[self.optimal.summary.index]

    @property
    def difference(self) -> pd.DataFrame:
        """Where the saving comes from: each component's cost in both, the largest saving first."""
        table = pd.DataFrame({"rules_eur": self.rules.costs.sum(axis=1), "optimal_eur": self.optimal.costs.sum(axis=1)})
        table["saving_eur"] = table["rules_eur"] - table["optimal_eur"]
        return table.sort_values("saving_eur", ascending=False, kind="stable")

    def _verdict(self) -> str:
        savings = self.difference["saving_eur"]
        if self.saving <= TOLERANCE * self.difference["rules_eur"].abs().sum():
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
        return f"The optimum costs {readable(self.saving, 'EUR')} less{share}. It {' and '.join(parts)}."

    def _table(self) -> Table:
        datasets = {MODE_TITLES[result.mode]: result.dataset for result in (self.rules, self.optimal)}
        first, second = self.rules._footnotes(), self.optimal._footnotes()
        notes = [self._verdict(), *(line for line in first if line not in second), *second]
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


def compare(scenario: Scenario, *, time_limit: float | None = None) -> Comparison:
    """Run the rules, then find the cheapest schedule for the same plants, sizes and storage levels."""
    check_time_limit(time_limit)
    rules = simulate(scenario)
    comparison = Comparison(rules, optimize(same_system(rules), time_limit=time_limit))
    if comparison.saving < -TOLERANCE * (comparison.difference.abs().sum().max() + 1e-6):
        raise AuditError(f"The optimum costs {-comparison.saving:.6g} EUR more than the rules, which cannot be.")
    return comparison
