# Cooling a campus building in two ways: collectors, a gas boiler and an absorption chiller, or PV, the grid and a
# compression chiller. All sizes are chosen, so the LP may mix the two.
# The structure and the 720 MWh/a are those of section 4.5 of the final report of the project oemof_heat. It gives no
# other figures, so every other value here is an assumption.
format: 1
name: solar-cooling
description: A building cooled by an absorption or a compression chiller, with sun and stores
data: synthetic:sunny
time: {step: 1 h}
interest_rate: 5 %

buses:
  cold: cold
  power: electricity
  heat: heat
  gas: methane

components:
  building:
    type: demand
    bus: cold
    energy: 720 MWh/a
    profile: {column: temperature, offset: -14, min: 0}      # the degrees above 14 °C, as people and sun warm it too
  cold_tank:
    type: stratified_tank
    bus: cold
    volume: {min: 0}
    diameter: 4 m
    height: 8 m
    hot_temperature: 18 °C
    cold_temperature: 12 °C
    air_temperature: {column: temperature}
    insulation_thickness: 0.1 m
    energy_invest_cost: 200 EUR/m3
    lifetime: 25 a

  # The thermal way
  collectors:
    type: flat_plate_collector
    bus: heat
    latitude: 37.2
    longitude: -3.1
    tilt: 20°
    irradiance: {column: irradiance}
    diffuse_irradiance: {column: diffuse_irradiance}
    air_temperature: {column: temperature}
    optical_efficiency: 80 %
    linear_loss: 2.3 W/m2/K
    quadratic_loss: 0.008 W/m2/K2
    supply_temperature: 90 °C
    return_temperature: 80 °C
    peripheral_loss: 5 %
    pump_power: 2 %
    area: {min: 0}
    invest_cost: 300 EUR/m2
    fixed_cost: 3 EUR/m2/a
    lifetime: 25 a
  hot_tank:
    type: stratified_tank
    bus: heat
    volume: {min: 0}
    diameter: 4 m
    height: 8 m
    hot_temperature: 90 °C
    cold_temperature: 80 °C
    air_temperature: {column: temperature}
    insulation_thickness: 0.2 m
    energy_invest_cost: 250 EUR/m3
    lifetime: 25 a
  gas_supply: {type: import, bus: gas, variable_cost: 6 ct/kWh, emissions: 200 g/kWh}
  boiler:
    type: converter
    input: gas
    outputs: {heat: 92 %}
    capacity: {min: 0}
    invest_cost: 100 EUR/kW
    fixed_cost: 2 EUR/kW/a
    lifetime: 20 a
  absorption:
    type: absorption_chiller
    drive_temperature: 85 °C
    supply_temperature: 15 °C
    sink_temperature: {column: temperature, min: 25, max: 30}      # from a wet cooling tower
    pump_power: 5 %                      # with the tower's fans
    invest_cost: 600 EUR/kW              # with the tower
    fixed_cost: 12 EUR/kW/a
    lifetime: 20 a

  # The electric way
  pv:
    type: pv_plant
    latitude: 37.2
    longitude: -3.1
    tilt: 20°
    irradiance: {column: irradiance}
    diffuse_irradiance: {column: diffuse_irradiance}
    air_temperature: {column: temperature}
    wind_speed: {column: wind_speed}
    capacity: {min: 0}
    invest_cost: 900 EUR/kW
    fixed_cost: 14 EUR/kW/a
    lifetime: 25 a
  battery:
    type: battery
    energy_capacity: {min: 0}
    charge_efficiency: 95 %
    discharge_efficiency: 95 %
    energy_invest_cost: 400 EUR/kWh
    lifetime: 15 a
  grid: {type: import, bus: power, variable_cost: 18 ct/kWh, emissions: 400 g/kWh}
  compression:
    type: chiller
    supply_temperature: 12 °C
    sink_temperature: {column: temperature, offset: 8, min: 30}      # the condenser is warmer than the air
    quality_grade: 30 %
    invest_cost: 350 EUR/kW
    fixed_cost: 10 EUR/kW/a
    lifetime: 15 a
