# Drinking water from the sea by multi-effect distillation, driven by parabolic troughs. All sizes are chosen.
# After section 4.4 of the final report of the project oemof_heat. Costs, lifetimes, efficiencies, the feed-in price and
# the least load are those of the study's base parameters (github.com/oemof-heat/solar_models), unless marked.
format: 1
name: desalination-med
description: Water from distillation with parabolic troughs, a power block and stores
data: synthetic:sunny
time: {step: 1 h}
interest_rate: 8 %

buses:
  solar_heat: heat                       # near 300 °C
  heat: heat                             # what the power block's condenser gives off
  power: electricity
  water: water

components:
  town:
    type: water_demand
    volume: 32_000_000 m3/a              # assumption: this gives about the study's 100,000 m3 on the hottest day
    profile: {column: temperature, offset: 65}      # assumption: a fifth more in summer than in winter

  troughs:
    type: parabolic_trough
    bus: solar_heat
    latitude: 37.2
    longitude: -3.1
    tilt: 1°
    direct_normal_irradiance: {column: direct_normal_irradiance}
    method: andasol
    optical_efficiency: 78 %
    cleanliness: 90 %
    constant_loss: 64 W/m2
    incidence_coefficients: [-8.651e-4, 8.871e-4, -5.425e-5, 1.665e-6, -2.31e-8, 1.2e-10]
    peripheral_loss: 20 %
    pump_power: 1.25 %                   # the study's 1 % of the heat before that loss
    area: {min: 0}
    invest_cost: 150 EUR/m2
    fixed_cost: 3 EUR/m2/a
    lifetime: 25 a
  heat_store:
    type: storage
    bus: solar_heat
    energy_capacity: {min: 0}
    energy_invest_cost: 20 EUR/kWh
    energy_fixed_cost: 0.2 EUR/kWh/a
    lifetime: 25 a
  power_block:
    type: converter
    input: solar_heat
    outputs: {power: 28.5 %, heat: 71.5 %}
    capacity: {min: 0}
    invest_cost: 1000 EUR/kW
    fixed_cost: 30 EUR/kW/a
    lifetime: 15 a
  heat_exchanger: {type: converter, input: solar_heat, outputs: {heat: 100 %}}
  cooler: {type: sink, bus: heat}
  battery:
    type: battery
    energy_capacity: {min: 0}
    charge_efficiency: 85 %
    energy_invest_cost: 400 EUR/kWh
    energy_fixed_cost: 4 EUR/kWh/a
    lifetime: 20 a
  feed_in: {type: export, bus: power, variable_cost: -1 ct/kWh}

  distillation:
    type: desalination
    heat_use: 80 kWh/m3
    electricity_use: 1.5 kWh/m3
    must_run: 50 %
    capacity: {min: 0}
    invest_cost: 39600 EUR/(m3/h)
    fixed_cost: 792 EUR/(m3/h)/a
    lifetime: 25 a
  tank:
    type: water_tank
    energy_capacity: {min: 0}
    energy_invest_cost: 65 EUR/m3
    energy_fixed_cost: 1.3 EUR/m3/a
    lifetime: 30 a
