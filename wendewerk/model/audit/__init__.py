"""The check of every result against the scenario's parameters.

It reads only parameters and the finished dataset. It uses neither mode's code, nor the components' methods for
flows and costs, so a fault there cannot hide here.
"""

from collections.abc import Callable
from typing import Any

import xarray as xr

from wendewerk import components as c
from wendewerk.components.demand import BaseDemand
from wendewerk.components.equipment import BasePlant
from wendewerk.components.heater import Heater
from wendewerk.components.link import Link
from wendewerk.components.policy import Policy
from wendewerk.components.storage import BaseStorage
from wendewerk.components.system import System
from wendewerk.components.waste_heat import GivesWasteHeat
from wendewerk.core.errors import AuditError
from wendewerk.model.audit.check import TOLERANCE, Check
from wendewerk.model.audit.flexibility import (
    check_controlled_charging,
    check_demand_response,
    check_load_shift,
    check_smart_grid,
)
from wendewerk.model.audit.heat import check_heat_share, check_storage_pumps, check_waste_heat
from wendewerk.model.audit.networks import check_compressor, check_gas_demand, check_link, check_policy
from wendewerk.model.audit.transfers import check_transfer

__all__ = ["TOLERANCE", "audit"]

_CHECKS: dict[type, Callable[[Check, str, Any], None]] = {
    BaseDemand: Check.demand,
    BasePlant: Check.plant,
    BaseStorage: Check.storage,
    GivesWasteHeat: check_waste_heat,
    Heater: check_heat_share,
    Link: check_link,
    Policy: check_policy,
    c.Compressor: check_compressor,
    c.ControlledCharging: check_controlled_charging,
    c.DemandResponse: check_demand_response,
    c.GasDemand: check_gas_demand,
    c.GasStorage: check_storage_pumps,
    c.Grant: check_transfer,
    c.Levy: check_transfer,
    c.LoadShift: check_load_shift,
    c.SmartGrid: check_smart_grid,
}


def audit(system: System, dataset: xr.Dataset) -> tuple[float, list[str]]:
    """The largest imbalance of a bus or storage in one step in MWh, and warnings. Raises AuditError."""
    check = Check(system, dataset)
    check.buses()
    for name, component in system.components.items():
        check.sizes(name)
        for kind, own_check in _CHECKS.items():
            # A user's subclass may change the equations, and is then held only to the balance of the buses.
            if isinstance(component, kind) and _has_built_in_equations(component):
                own_check(check, name, component)
    check.totals()
    if check.failures:
        raise AuditError("The result failed its audit:\n" + "\n".join(f"- {text}" for text in check.failures))
    return check.imbalance, check.warnings


def _has_built_in_equations(component: Any) -> bool:
    methods = ("flows", "build", "running_costs", "annual_costs", "emission_rate")
    return all(getattr(component, name).__module__.startswith("wendewerk.") for name in methods)
