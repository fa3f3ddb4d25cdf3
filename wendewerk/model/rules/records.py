"""The records that the compiled rules work on. Energies are in MWh per step; there is one record per step."""

from typing import Any, NamedTuple

import numpy as np


def _record(floats: str, integers: str = "") -> np.dtype[Any]:
    return np.dtype([(name, "f8") for name in floats.split()] + [(name, "i8") for name in integers.split()])


#: The books of a step. `residual` is supply minus demand on the power bus.
LEDGER = _record("residual losses waste_heat district_demand")
#: `limit` bounds charging and discharging; `kept` is the share that self-discharge leaves.
STORE = _record("level size kept eta_in eta_out pump limit waste_share charged discharged")
#: A converter. `limit` bounds its output. A heater has a `demand`; a boiler makes a `part` of what fills its
#: `buffer`. `gas` is HYDROGEN or METHANE.
PLANT = _record("efficiency limit waste_share drawn demand part", "gas buffer")
#: A gas bus's direct demand and imports.
GAS = _record("demand import_limit imported")
#: A conventional plant; `emissions` are per MWh.
CONVENTIONAL = _record("limit emissions waste_share output")
#: One per conventional plant, not per step: the `factor` on its output, the tonnes `left` of its budget, and
#: the tonnes it `wanted` to emit before scaling.
BUDGET = _record("factor left wanted", "before_storage")

HYDROGEN, METHANE = 0, 1


class State(NamedTuple):
    """All that the time loop reads and writes. The first axis is time, and the second the unit, in order."""

    ledgers: Any
    gases: Any
    gas_stores: Any
    district_store: Any
    buffers: Any
    buffer_demands: Any
    electric_stores: Any
    electrolysis: Any
    methanation: Any
    generators: Any
    boilers: Any
    heaters: Any
    district_heater: Any
    conventional: Any
    budgets: Any
    #: The levels before the first step: gas stores, district store, buffers, electric stores.
    start_levels: Any
