"""The component classes, and what is needed to write one. The names here are public; the submodules are not."""

from wendewerk.components.absorption_chiller import AbsorptionChiller
from wendewerk.components.base import Component
from wendewerk.components.battery import Battery, PumpedHydro
from wendewerk.components.blocks import add_rows, add_sized_variable, add_switch, add_variable
from wendewerk.components.boiler import Boiler
from wendewerk.components.chiller import Chiller
from wendewerk.components.chp import Chp
from wendewerk.components.co2_policy import Co2Cap, Co2Price
from wendewerk.components.compressor import Compressor
from wendewerk.components.compressor_station import CompressorStation
from wendewerk.components.controlled_charging import ControlledCharging
from wendewerk.components.conventional_plant import ConventionalPlant
from wendewerk.components.converter import Converter
from wendewerk.components.demand import Demand
from wendewerk.components.demand_response import DemandResponse
from wendewerk.components.desalination import Desalination
from wendewerk.components.district_heat_storage import DistrictHeatStorage
from wendewerk.components.district_heating import DistrictHeating
from wendewerk.components.electric_heater import ElectricHeater
from wendewerk.components.electric_vehicles import ElectricVehicles
from wendewerk.components.electrolysis import Electrolysis
from wendewerk.components.firm_capacity import FirmCapacity
from wendewerk.components.flat_plate_collector import FlatPlateCollector
from wendewerk.components.fuel_cell import FuelCell
from wendewerk.components.gas_demand import GasDemand
from wendewerk.components.gas_import import GasImport
from wendewerk.components.gas_reservoir import GasCavern, GasTank, PoreStorage
from wendewerk.components.gas_storage import GasStorage
from wendewerk.components.gas_to_power import GasToPower
from wendewerk.components.grant import Grant
from wendewerk.components.heat_buffer import HeatBuffer
from wendewerk.components.heat_demand import HeatDemand
from wendewerk.components.heat_pump import HeatPump
from wendewerk.components.hydrogen_blending import HydrogenBlending
from wendewerk.components.import_cap import ImportCap
from wendewerk.components.levy import Levy
from wendewerk.components.linear import Flow, Linear
from wendewerk.components.load_shift import LoadShift
from wendewerk.components.methanation import Methanation
from wendewerk.components.mobility import Mobility
from wendewerk.components.parabolic_trough import ParabolicTrough
from wendewerk.components.part_load_converter import PartLoadConverter
from wendewerk.components.pipeline import Pipeline
from wendewerk.components.power_line import PowerLine
from wendewerk.components.primary_energy_cap import PrimaryEnergyCap
from wendewerk.components.pv_plant import PvPlant
from wendewerk.components.renewable import Renewable, Solar, Wind
from wendewerk.components.renewable_share import RenewableShare
from wendewerk.components.sink import Sink
from wendewerk.components.smart_grid import SmartGrid
from wendewerk.components.source import Source
from wendewerk.components.storage import Storage
from wendewerk.components.stratified_tank import StratifiedTank
from wendewerk.components.system import System
from wendewerk.components.trade import Export, Import
from wendewerk.components.water import WaterDemand, WaterSink, WaterSource, WaterTank
from wendewerk.core.quantities import Number
from wendewerk.core.series import Varying

__all__ = [
    "AbsorptionChiller",
    "Battery",
    "Boiler",
    "Chiller",
    "Chp",
    "Co2Cap",
    "Co2Price",
    "Component",
    "Compressor",
    "CompressorStation",
    "ControlledCharging",
    "ConventionalPlant",
    "Converter",
    "Demand",
    "DemandResponse",
    "Desalination",
    "DistrictHeatStorage",
    "DistrictHeating",
    "ElectricHeater",
    "ElectricVehicles",
    "Electrolysis",
    "Export",
    "FirmCapacity",
    "FlatPlateCollector",
    "Flow",
    "FuelCell",
    "GasCavern",
    "GasDemand",
    "GasImport",
    "GasStorage",
    "GasTank",
    "GasToPower",
    "Grant",
    "HeatBuffer",
    "HeatDemand",
    "HeatPump",
    "HydrogenBlending",
    "Import",
    "ImportCap",
    "Levy",
    "Linear",
    "LoadShift",
    "Methanation",
    "Mobility",
    "Number",
    "ParabolicTrough",
    "PartLoadConverter",
    "Pipeline",
    "PoreStorage",
    "PowerLine",
    "PrimaryEnergyCap",
    "PumpedHydro",
    "PvPlant",
    "Renewable",
    "RenewableShare",
    "Sink",
    "SmartGrid",
    "Solar",
    "Source",
    "Storage",
    "StratifiedTank",
    "System",
    "Varying",
    "WaterDemand",
    "WaterSink",
    "WaterSource",
    "WaterTank",
    "Wind",
    "add_rows",
    "add_sized_variable",
    "add_switch",
    "add_variable",
]
