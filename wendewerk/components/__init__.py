"""The component classes, and what is needed to write one. The names here are public; the submodules are not."""

from wendewerk.components.base import Component
from wendewerk.components.battery import Battery, PumpedHydro
from wendewerk.components.blocks import add_rows, add_sized_variable, add_variable
from wendewerk.components.boiler import Boiler
from wendewerk.components.conventional_plant import ConventionalPlant
from wendewerk.components.converter import Converter
from wendewerk.components.demand import Demand
from wendewerk.components.district_heat_storage import DistrictHeatStorage
from wendewerk.components.district_heating import DistrictHeating
from wendewerk.components.electric_heater import ElectricHeater
from wendewerk.components.electrolysis import Electrolysis
from wendewerk.components.fuel_cell import FuelCell
from wendewerk.components.gas_storage import GasStorage
from wendewerk.components.gas_to_power import GasToPower
from wendewerk.components.heat_buffer import HeatBuffer
from wendewerk.components.heat_pump import HeatPump
from wendewerk.components.linear import Flow, Linear
from wendewerk.components.load_shift import LoadShift
from wendewerk.components.methanation import Methanation
from wendewerk.components.mobility import Mobility
from wendewerk.components.renewable import Renewable, Solar, Wind
from wendewerk.components.sink import Sink
from wendewerk.components.smart_grid import SmartGrid
from wendewerk.components.source import Source
from wendewerk.components.storage import Storage
from wendewerk.components.system import System
from wendewerk.components.trade import Export, Import
from wendewerk.core.quantities import Number
from wendewerk.core.series import Varying

__all__ = [
    "Battery",
    "Boiler",
    "Component",
    "ConventionalPlant",
    "Converter",
    "Demand",
    "DistrictHeatStorage",
    "DistrictHeating",
    "ElectricHeater",
    "Electrolysis",
    "Export",
    "Flow",
    "FuelCell",
    "GasStorage",
    "GasToPower",
    "HeatBuffer",
    "HeatPump",
    "Import",
    "Linear",
    "LoadShift",
    "Methanation",
    "Mobility",
    "Number",
    "PumpedHydro",
    "Renewable",
    "Sink",
    "SmartGrid",
    "Solar",
    "Source",
    "Storage",
    "System",
    "Varying",
    "Wind",
    "add_rows",
    "add_sized_variable",
    "add_variable",
]
