# After section 4.1 of the oemof_heat report, which gives the five technologies and the question but no numbers.
# Every value here is an assumption, except those from the built-in cost table.
format: 1
name: flexible-chp
description: Sizing a heat network's CHP plant, boilers, heat store and battery against power prices
time: {step: 1 h}
interest_rate: 5 %
co2_price: 65 EUR/t

buses:
  power: electricity
  heat: heat
  gas: methane

components:
  town:
    type: heat_demand
    energy: 300 GWh/a
    air_temperature: {column: temperature}

  gas_supply: {type: import, bus: gas, variable_cost: 35 EUR/MWh}
  purchase: {type: import, bus: power, capacity: 100 MW, variable_cost: {column: price, offset: 20}}   # with grid fees
  sale: {type: export, bus: power, variable_cost: {column: price, scale: -1}}

  chp:                                   # a combined-cycle plant with an extraction turbine
    type: chp
    input: gas
    heat_bus: heat
    capacity: {max: 200 MW}              # of power, when it gives no heat
    condensing_efficiency: 57 %
    electrical_efficiency: 50 %
    thermal_efficiency: 38 %
    emissions: 0.353 t/MWh               # 0.201 t per MWh of gas / 57 %
    emission_allocation: finnish
    variable_cost: 4 EUR/MWh
    invest_cost: 900 EUR/kW
    fixed_cost: 25 EUR/kW/a
    lifetime: 25 a
  boiler:
    type: boiler
    input: gas
    output: heat
    efficiency: 92 %
    capacity_on: input
    emissions: 0.201 t/MWh
    variable_cost: 1 EUR/MWh
    invest_cost: 60 EUR/kW
    fixed_cost: 2 EUR/kW/a
    lifetime: 25 a
  electric_boiler: {type: electric_heater, output: heat, efficiency: 99 %, costs_from: district_heater}
  heat_store:
    type: stratified_tank
    bus: heat
    volume: {max: 100000 m3}
    diameter: 26 m
    height: 40 m
    hot_temperature: 95 °C
    cold_temperature: 55 °C
    air_temperature: {column: temperature}
    insulation_thickness: 0.3 m
    energy_invest_cost: 300 EUR/m3
    lifetime: 30 a
  battery:
    type: battery
    energy_capacity: {max: 100 MWh}      # a price taker's battery that pays would grow without end
    hours: 2
    charge_efficiency: 95 %
    discharge_efficiency: 95 %
    energy_invest_cost: 300 EUR/kWh
    lifetime: 15 a
