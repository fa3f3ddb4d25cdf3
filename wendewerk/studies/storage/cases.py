"""Load and renewables as the data has them, and scaled to each target."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from wendewerk.core.errors import InputError
from wendewerk.core.time import HOUR, Array
from wendewerk.core.units import readable
from wendewerk.data.dataset import Data
from wendewerk.studies import series as columns
from wendewerk.studies.storage.options import OWN, PATH

#: Beyond this factor on the data, a target was probably given in the wrong unit.
_DOUBTED_FACTOR = 100


@dataclass(eq=False)
class Cases:
    """The series of all cases, in MW and without gaps."""

    data: Data
    load: dict[str, Array] = field(default_factory=dict)
    renewables: dict[str, Array] = field(default_factory=dict)
    doubts: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        names = columns.load_and_renewables(self.data, "storage")
        self.time, self.found, self.notes = columns.on_common_axis(self.data, names, hourly=False)
        columns.refuse_gaps(self.found, self.time)
        if not self.found["load"].any():
            raise InputError("data: 'load' is 0 throughout.")
        self.load[OWN] = self.found["load"]
        self.renewables[OWN] = np.sum([self.found[name] for name in names[1:]], axis=0)
        self._core = names
        years = self.time.years
        if years < 1 and not columns.is_one_year(self.time):
            self.doubts.append(
                f"The data covers {years:.3g} years and is repeated as if it were the whole year, so the sizes "
                "miss the seasons. Energies and cycles are those of this span, and a demand is cut in proportion."
            )
        elif not columns.is_one_year(self.time):
            self.notes.append(
                f"The data covers {years:.3g} years. 'Year' one and two are runs through all of it, and energies "
                "and cycles are those of this span."
            )
        if self.time.step > HOUR:
            self.doubts.append(f"Steps of {self.time.step_hours:g} h hide the swings within them from the storage.")

    def column(self, name: str) -> Array | None:
        """A further column, if it is there in every step, and is measured where the load and renewables are."""
        data = self.data
        if name not in self.found:
            if name not in columns.present_columns(data):
                return None
            if name in data.synthetic and data.synthetic.isdisjoint(self._core):
                return None
            columns.check_unit(data, name, "MW")
            if not np.isfinite(values := columns.where_known(data, name, self.time)).all():
                return None
            self.found[name] = values
        return self.found[name]

    def add(self, name: str, target: Mapping[str, float], *, asked_for: bool) -> None:
        """Scale each output by target / installed, and the load to the demand.

        A case that the data does not allow is refused if it was asked for, and else left out with a note.
        """
        plants = [key for key in target if key != "demand"]
        lacking = [key for key in plants if self.column(key) is None]
        for key in plants:
            capacity = self.column(f"{key}_capacity")
            if capacity is None or capacity.min() <= 0 or self._mixed(key):
                lacking.append(f"{key}_capacity")
        if lacking:
            reason = f"the data does not have {', '.join(lacking)} for every step. Add a file with these columns."
            if asked_for:
                raise InputError(f"targets.{name}: {reason}")
            self.notes.append(f"{name} is left out: {reason}")
            return
        load = self.load[OWN]
        factors = {key: target[key] / self.found[f"{key}_capacity"] for key in plants}
        self.renewables[name] = self.renewables[OWN] + sum(self.found[key] * (factors[key] - 1) for key in plants)
        if "demand" in target:
            factor = target["demand"] * self.time.years / (load.sum() * self.time.step_hours)
            factors["demand"] = np.asarray(factor)
        self.load[name] = load * factors.get("demand", 1.0)

        means = {key: float(factor.mean()) for key, factor in factors.items()}
        shown = {key: readable(value, "MWh" if key == "demand" else "MW") for key, value in target.items()}
        scaled = ", ".join(f"{key} {shown[key]} (× {mean:.3g})" for key, mean in means.items())
        self.notes.append(f"{name}: {scaled or 'nothing is scaled'}.")
        if name in PATH and not asked_for and not columns.GERMAN_LOAD[0] < load.mean() < columns.GERMAN_LOAD[1]:
            self.doubts.append(
                f"The targets of {name} are Germany's, but the mean load is {readable(load.mean(), 'MW')}. "
                "Give targets that fit the data."
            )
        elif odd := [key for key, mean in means.items() if mean and not 1 / _DOUBTED_FACTOR < mean < _DOUBTED_FACTOR]:
            self.doubts.append(f"{name}: far from the data: {', '.join(odd)}. A bare number means MW or MWh.")

    def _mixed(self, plant: str) -> bool:
        """Whether only one of output and capacity is generated, so that their ratio means nothing."""
        return (plant in self.data.synthetic) != (f"{plant}_capacity" in self.data.synthetic)

    def all_notes(self) -> list[str]:
        """The notes, with those of the further columns that were used."""
        return self.notes + columns.column_notes(self.data, [name for name in self.found if name not in self._core])
