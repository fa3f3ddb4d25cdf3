"""The last step of every run: collect, audit, warn."""

import json
import warnings

from wendewerk.components.equipment import INVEST_KEYS
from wendewerk.components.system import System
from wendewerk.core.errors import ResultWarning
from wendewerk.model.audit import audit
from wendewerk.model.collect import Solution, collect
from wendewerk.model.result import Result
from wendewerk.model.scenario import Scenario


def finish(scenario: Scenario, system: System, solution: Solution) -> Result:
    """The audited result."""
    dataset = collect(scenario, system, solution)
    imbalance, found = audit(system, dataset)
    texts = solution.warnings + found
    invests = (getattr(item, key, None) for item in system.components.values() for key in INVEST_KEYS)
    if "interest_rate" not in scenario.model_fields_set and any(invests):
        texts.append("No interest_rate is set, so investments are paid off without interest.")
    dataset.attrs |= {"balance_error_mwh": imbalance, "warnings": json.dumps(texts)}
    if solution.figures:
        dataset.attrs["figures"] = json.dumps(solution.figures)
    if "mip_gap" in solution.figures:
        dataset["price"].attrs["long_name"] = "marginal cost, with the on-off decisions fixed"
    for text in texts:
        warnings.warn(text, ResultWarning, stacklevel=3)
    return Result(dataset, scenario)
