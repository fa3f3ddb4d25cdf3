# After section 4.2 of the oemof_heat report, which gives the plants and the kind of cap but no numbers.
# Every value here is an assumption. The plants are there already, so only running costs count.
format: 1
name: quarter
description: A quarter with PV, a biogas CHP engine, gas boilers and a heat store under a primary energy cap
time: {step: 1 h}

buses:
  power: electricity
  chp_power: electricity                 # a meter of its own: only the engine's export earns the credit
  heat: heat
  biogas: methane
  natural_gas: methane

components:
  homes_heat:
    type: heat_demand
    energy: 2000 MWh/a
    air_temperature: {column: temperature}
  homes_power: {type: demand, bus: power, energy: 900 MWh/a, profile: {column: load}}

  biogas_supply: {type: import, bus: biogas, variable_cost: 11 ct/kWh}
  gas_supply: {type: import, bus: natural_gas, variable_cost: 7 ct/kWh, emissions: 201 g/kWh}
  grid: {type: import, bus: power, variable_cost: 28 ct/kWh, emissions: 380 g/kWh}
  pv_feed_in: {type: export, bus: power, variable_cost: -6 ct/kWh}
  chp_feed_in: {type: export, bus: chp_power, variable_cost: {column: price, scale: -1, offset: -40}}    # with a bonus
  own_use: {type: converter, input: chp_power, outputs: {power: 100 %}}

  pv:
    type: pv_plant
    capacity: 135 kW
    latitude: 51                         # where the built-in weather is
    longitude: 10
    irradiance: {column: irradiance}
    air_temperature: {column: temperature}
  chp:
    type: chp
    input: biogas
    output: chp_power
    heat_bus: heat
    capacity: 140 kW
    electrical_efficiency: 36 %
    thermal_efficiency: 53 %
    variable_cost: 2 ct/kWh
  boilers: {type: boiler, input: natural_gas, output: heat, efficiency: 93 %, capacity: 900 kW}
  heat_store:
    type: stratified_tank
    bus: heat
    diameter: 2.2 m
    height: 5 m
    hot_temperature: 85 °C
    cold_temperature: 55 °C
    air_temperature: 15 °C
    insulation_thickness: 0.15 m

  primary_energy:
    type: primary_energy_cap
    bus: heat
    max_factor: 0.5
    factors: {chp: 0.5, boilers: 1.1}
    credits: {chp_feed_in: 2.8}
