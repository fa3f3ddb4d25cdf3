"""Wendewerk: one energy system, run by priority rules and as a cost-minimising linear program.

The names in `__all__` of this module, `components`, `physics` and `plot` are public. Everything else is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from wendewerk.core.errors import (
    AuditError,
    InfeasibleError,
    InputError,
    ResultWarning,
    SolverError,
    WendewerkError,
)
from wendewerk.core.version import __version__

if TYPE_CHECKING:
    from wendewerk import components, physics, plot
    from wendewerk.data.readers import read_series
    from wendewerk.model.compare import Comparison, compare
    from wendewerk.model.lp.optimize import build_model, optimize
    from wendewerk.model.result import Result, open_result
    from wendewerk.model.rules.simulate import simulate
    from wendewerk.model.scenario import Scenario
    from wendewerk.output.report import report
    from wendewerk.output.results_workbook import to_excel
    from wendewerk.physics.price_curve import PriceCurve
    from wendewerk.scenarios.reading import load
    from wendewerk.scenarios.schema import json_schema
    from wendewerk.scenarios.sweeps.run import sweep
    from wendewerk.scenarios.writing import save
    from wendewerk.studies.heat_network.planning import HeatNetworkPlan, plan_heat_network
    from wendewerk.studies.heat_network.steady_state import HeatNetwork, heat_network
    from wendewerk.studies.market.study import MarketStudy, market_study
    from wendewerk.studies.operator.study import OperatorStudy, operator_study
    from wendewerk.studies.pathway.study import PathwayStudy, pathway_study
    from wendewerk.studies.storage.study import StorageStudy, storage_study
    from wendewerk.studies.tariff.study import TariffStudy, tariff_study

__all__ = [
    "AuditError",
    "Comparison",
    "HeatNetwork",
    "HeatNetworkPlan",
    "InfeasibleError",
    "InputError",
    "MarketStudy",
    "OperatorStudy",
    "PathwayStudy",
    "PriceCurve",
    "Result",
    "ResultWarning",
    "Scenario",
    "SolverError",
    "StorageStudy",
    "TariffStudy",
    "WendewerkError",
    "__version__",
    "build_model",
    "compare",
    "components",
    "heat_network",
    "json_schema",
    "load",
    "market_study",
    "open_result",
    "operator_study",
    "optimize",
    "pathway_study",
    "physics",
    "plan_heat_network",
    "plot",
    "read_series",
    "report",
    "save",
    "simulate",
    "storage_study",
    "sweep",
    "tariff_study",
    "to_excel",
]

#: Where each name lives. It is imported on first use, as the libraries behind it take seconds to load.
_HOMES = {
    "data.readers": ["read_series"],
    "model.compare": ["Comparison", "compare"],
    "model.lp.optimize": ["build_model", "optimize"],
    "model.result": ["Result", "open_result"],
    "model.rules.simulate": ["simulate"],
    "model.scenario": ["Scenario"],
    "output.report": ["report"],
    "output.results_workbook": ["to_excel"],
    "physics.price_curve": ["PriceCurve"],
    "scenarios.reading": ["load"],
    "scenarios.schema": ["json_schema"],
    "scenarios.sweeps.run": ["sweep"],
    "scenarios.writing": ["save"],
    "studies.market.study": ["MarketStudy", "market_study"],
    "studies.storage.study": ["StorageStudy", "storage_study"],
    "studies.tariff.study": ["TariffStudy", "tariff_study"],
    "studies.heat_network.steady_state": ["HeatNetwork", "heat_network"],
    "studies.heat_network.planning": ["HeatNetworkPlan", "plan_heat_network"],
    "studies.operator.study": ["OperatorStudy", "operator_study"],
    "studies.pathway.study": ["PathwayStudy", "pathway_study"],
}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'wendewerk' has no attribute '{name}'")
    home = next((module for module, names in _HOMES.items() if name in names), None)
    return getattr(import_module(f"wendewerk.{home}"), name) if home else import_module(f"wendewerk.{name}")


def __dir__() -> list[str]:
    return list(__all__)
