# Drinking water from the sea by reverse osmosis, powered by PV alone. All sizes are chosen.
# After section 4.4 of the final report of the project oemof_heat. Costs, lifetimes, efficiencies, the feed-in price and
# the least load are those of the study's base parameters (github.com/oemof-heat/solar_models), unless marked.
format: 1
name: desalination-ro
description: Water from reverse osmosis with PV, a battery and a tank
data: synthetic:sunny
time: {step: 1 h}
interest_rate: 8 %

buses:
  power: electricity
  water: water

components:
  town:
    type: water_demand
    volume: 32_000_000 m3/a              # assumption: this gives about the study's 100,000 m3 on the hottest day
    profile: {column: temperature, offset: 65}      # assumption: a fifth more in summer than in winter

  pv:
    type: pv_plant
    latitude: 37.2
    longitude: -3.1
    tilt: 35°                            # assumption
    irradiance: {column: irradiance}
    diffuse_irradiance: {column: diffuse_irradiance}
    air_temperature: {column: temperature}
    wind_speed: {column: wind_speed}
    capacity: {min: 0}
    invest_cost: 500 EUR/kW              # the study's 100 EUR/m2, at an assumed 200 W/m2
    fixed_cost: 7.5 EUR/kW/a
    lifetime: 25 a
    land: 5 m2/kW                        # the modules alone, at the same 200 W/m2
  battery:
    type: battery
    energy_capacity: {min: 0}
    charge_efficiency: 85 %
    energy_invest_cost: 400 EUR/kWh
    energy_fixed_cost: 4 EUR/kWh/a
    lifetime: 20 a
  feed_in: {type: export, bus: power, variable_cost: -1 ct/kWh}

  reverse_osmosis:
    type: desalination
    electricity_use: 4.5 kWh/m3
    must_run: 50 %
    capacity: {min: 0}
    invest_cost: 26400 EUR/(m3/h)
    fixed_cost: 792 EUR/(m3/h)/a
    lifetime: 20 a
  tank:
    type: water_tank
    energy_capacity: {min: 0}
    energy_invest_cost: 65 EUR/m3
    energy_fixed_cost: 1.3 EUR/m3/a
    lifetime: 30 a
