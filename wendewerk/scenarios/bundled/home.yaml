# A family house. Sizes, demands and tariffs are assumptions; costs come from the built-in cost table.
format: 1
name: home
description: A house with PV, a battery and a heat pump
time: {step: 1 h}
interest_rate: 3 %
rules: merit_order
population: 4
households: 1

buses:
  power: electricity
  heat: heat

components:
  household:
    type: demand
    bus: power
    energy: 4000 kWh/a
    profile: {column: load}              # the country's shape, which is smoother than one house's
  heating:
    type: demand
    bus: heat
    energy: 12000 kWh/a
    profile: {column: temperature, scale: -1, offset: 15, min: 0}      # the degrees below 15 °C
  hot_water: {type: demand, bus: heat, energy: 2500 kWh/a}

  pv:
    type: solar
    capacity: 8 kW
    availability: {column: solar_capacity_factor}
    costs_from: home_solar
  battery:
    type: battery
    energy_capacity: 8 kWh
    hours: 2
    charge_efficiency: 95 %
    discharge_efficiency: 95 %
    costs_from: home_battery
  heat_pump:
    type: heat_pump
    output: heat
    capacity: 8 kW
    source_temperature: {column: temperature}
    supply_temperature: 45 °C
    costs_from: home_heat_pump
  tank:
    type: storage
    bus: heat
    energy_capacity: 12 kWh
    self_discharge: 0.5 %/h
    costs_from: home_heat_storage

  grid: {type: import, bus: power, variable_cost: 35 ct/kWh, emissions: 380 g/kWh}
  feed_in: {type: export, bus: power, variable_cost: -8 ct/kWh}
