# Plants, shares and demands are those of the second scenario of the Energiewendeplaner (Westfälische
# Hochschule), tables 33 to 47. Costs come from the built-in cost table. What the source does not give is
# marked as an assumption. docs/validation.md sets the results beside the published ones.
format: 1
name: germany-2050
description: Germany with the demand forecast for 2050; the rules size wind and solar
time: {step: 1 h, zone: Europe/Berlin}
interest_rate: 5 %                       # assumption
limits: {co2: 10 Mt/a}                   # assumption: a small rest for the gas plants
population: 83_000_000                   # assumption: as around 2020
households: 41_000_000                   # likewise

buses:
  power: electricity
  hydrogen: hydrogen
  methane: methane
  low_heat: heat                         # space heat and hot water
  high_heat: heat                        # process heat
  district_heat: heat

components:
  # Demand. Distances and consumptions are assumptions, set so that transport needs the source's 369 TWh/a.
  power_demand: {type: demand, bus: power, energy: 412 TWh/a, profile: {column: load}}
  low_heat_demand: {type: demand, bus: low_heat, energy: 306 TWh/a}
  high_heat_demand: {type: demand, bus: high_heat, energy: 0 TWh/a}
  electric_cars:
    {type: mobility, bus: power, count: 22_900_000, share: 50 %, distance: 15000 km/a, consumption: 22 kWh/100km,
     materials_from: electric_car}
  hydrogen_cars:
    {type: mobility, bus: hydrogen, count: 22_900_000, share: 50 %, distance: 15000 km/a, consumption: 45 kWh/100km}
  electric_trucks:
    {type: mobility, bus: power, count: 1_500_000, share: 50 %, distance: 78750 km/a, consumption: 130 kWh/100km,
     materials_from: electric_truck}
  hydrogen_trucks:
    {type: mobility, bus: hydrogen, count: 1_500_000, share: 50 %, distance: 78750 km/a, consumption: 300 kWh/100km}

  # Supply. Each range runs from what was installed in 2019 to the source's potential.
  wind_onshore:
    type: wind
    capacity: {min: 52931 MW, max: 1188 GW}
    availability: {column: wind_onshore_capacity_factor}
    clip: 70 %
    costs_from: wind_onshore
  wind_offshore:
    type: wind
    capacity: {min: 6382 MW, max: 85 GW}
    availability: {column: wind_offshore_capacity_factor}
    clip: 70 %
    costs_from: wind_offshore
  solar:
    type: solar
    capacity: {min: 45277 MW, max: 544383 MW}
    availability: {column: solar_capacity_factor}
    clip: 70 %
    costs_from: solar
  renewable_base: {type: renewable, capacity: 7648 MW, costs_from: renewable_base}   # biomass, hydro: 67 TWh/a
  gas_plant:
    type: conventional_plant
    capacity: 31.6 GW
    availability: 90 %
    emissions: 400 g/kWh                 # assumption: natural gas at 50 % efficiency
    waste_heat: 80 %
    position: after_storage
    costs_from: gas_plant

  # Electric storage
  battery:
    type: battery
    priority: 1
    energy_capacity: 80 GWh
    capacity: 10 GW
    availability: 80 %
    charge_efficiency: 90 %
    discharge_efficiency: 90 %
    self_discharge: 4 %/month
    costs_from: battery_projected
  pumped_hydro:
    type: pumped_hydro
    priority: 2
    energy_capacity: 55 GWh
    capacity: 8.6 GW
    availability: 90 %
    charge_efficiency: 88 %
    discharge_efficiency: 88 %
    self_discharge: 4.46 %/a
    costs_from: pumped_hydro

  # Gas
  electrolysis:
    {type: electrolysis, capacity: 54 GW, availability: 99 %, efficiency: 70 %, waste_heat: 10 %, costs_from: electrolysis}
  methanation:
    {type: methanation, capacity: 54 GW, availability: 99 %, efficiency: 80 %, waste_heat: 10 %, costs_from: methanation}
  hydrogen_storage:
    {type: gas_storage, bus: hydrogen, energy_capacity: 110 TWh, pump_power: 1 %, self_discharge: 6 %/a,
     costs_from: hydrogen_storage}
  methane_storage:
    {type: gas_storage, bus: methane, energy_capacity: 514 TWh, pump_power: 1 %, self_discharge: 6 %/a,
     costs_from: methane_storage}
  fuel_cell:
    {type: fuel_cell, capacity: 21.6 GW, availability: 99 %, efficiency: 47 %, waste_heat: 84 %, costs_from: fuel_cell}
  hydrogen_plant:
    {type: gas_to_power, input: hydrogen, capacity: 21.6 GW, availability: 90 %, efficiency: 40 %, waste_heat: 80 %,
     costs_from: hydrogen_plant}
  methane_plant:
    {type: gas_to_power, input: methane, capacity: 21.6 GW, availability: 90 %, efficiency: 40 %, waste_heat: 80 %,
     costs_from: methane_plant}

  # Space heat and hot water
  heat_pump: {type: heat_pump, output: low_heat, share: 17.5 %, cop: 4.7, availability: 90 %, costs_from: heat_pump}
  infrared_heater:
    {type: electric_heater, output: low_heat, share: 17.5 %, efficiency: 86 %, availability: 99 %,
     costs_from: infrared_heater}
  district_heating: {type: district_heating, output: low_heat, share: 20 %, costs_from: district_heating}
  low_hydrogen_boiler:
    {type: boiler, input: hydrogen, output: low_heat, share: 25 %, efficiency: 96 %, availability: 90 %,
     costs_from: hydrogen_boiler}
  low_methane_boiler:
    {type: boiler, input: methane, output: low_heat, share: 20 %, efficiency: 96 %, availability: 90 %,
     costs_from: methane_boiler}
  low_heat_buffer:
    {type: heat_buffer, bus: low_heat, energy_capacity: 320.5 GWh, charge_efficiency: 99.9 %,
     discharge_efficiency: 99.9 %, self_discharge: 80 %/a, costs_from: heat_buffer}

  # Process heat
  high_heater:
    {type: electric_heater, output: high_heat, share: 40 %, efficiency: 99 %, availability: 90 %,
     costs_from: electric_heater}
  high_hydrogen_boiler:
    {type: boiler, input: hydrogen, output: high_heat, share: 40 %, efficiency: 96 %, availability: 99 %,
     costs_from: hydrogen_boiler}
  high_methane_boiler:
    {type: boiler, input: methane, output: high_heat, share: 20 %, efficiency: 96 %, availability: 99 %,
     costs_from: methane_boiler}
  high_heat_buffer:
    {type: heat_buffer, bus: high_heat, energy_capacity: 320.5 GWh, charge_efficiency: 99.9 %,
     discharge_efficiency: 99.9 %, self_discharge: 55 %/month, costs_from: heat_buffer}

  # District heat
  district_heater:
    {type: electric_heater, output: district_heat, efficiency: 99 %, availability: 90 %, costs_from: district_heater}
  district_heat_storage:
    {type: district_heat_storage, energy_capacity: 20 TWh, charge_efficiency: 99.9 %, discharge_efficiency: 99.9 %,
     self_discharge: 50 %/month, costs_from: district_heat_storage}

  # Trade, without limits. Imported gas counts as free of CO2.
  power_import: {type: import, bus: power, costs_from: power_import}
  hydrogen_import: {type: import, bus: hydrogen, costs_from: hydrogen_import}
  methane_import: {type: import, bus: methane, costs_from: methane_import}
  power_export: {type: export, bus: power, costs_from: power_export}
