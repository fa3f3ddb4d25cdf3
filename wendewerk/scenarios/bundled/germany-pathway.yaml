# Germany's use of energy in 2030 as one node: the first year of the pathway of the same name, which adds the plants
# that stand today and the later years. `costs_from` takes the built-in table, which is for 2050; an investment stated
# beside it is that of 2030. Every number is an assumption, unless a source is named. docs/germany.md has more.
format: 1
name: germany-pathway
description: Germany's power, heat and transport in 2030; the first year of the pathway of this name
time: {step: 8 h, zone: Europe/Berlin}  # night, day and evening
interest_rate: 5 %
limits: {co2: 346.5 Mt/a}                # 65 % below about 990 Mt from burning fuels in 1990

buses: {power: electricity, hydrogen: hydrogen, methane: methane, fuel: liquid fuel, heat: heat, process_heat: heat}

components:
  # Demand. The grid operators' data has no temperature, so heat follows assumed monthly means.
  power_demand: {type: demand, bus: power, energy: 530 TWh/a, profile: {column: load}}
  heat_demand:
    type: demand
    bus: heat
    energy: 650 TWh/a
    profile: {file: germany-normal-year.csv, column: temperature, redate: true, scale: -1, offset: 18, min: 3}
  process_heat_demand: {type: demand, bus: process_heat, energy: 400 TWh/a}
  hydrogen_demand: {type: demand, bus: hydrogen, energy: 20 TWh/a}
  electric_cars:
    {type: electric_vehicles, count: 10_000_000, distance: 13000 km/a, consumption: 18 kWh/100km,
     battery_capacity: 60 kWh, charging_power: 11 kW, charge_efficiency: 92 %}
  electric_trucks: {type: demand, bus: power, energy: 10 TWh/a}
  fuel_demand: {type: demand, bus: fuel, energy: 540 TWh/a}   # transport that is not electric, and oil in industry

  # Fuels. CO2 is counted where they enter.
  natural_gas: {type: import, bus: methane, variable_cost: 30 EUR/MWh, emissions: 0.2 t/MWh}
  oil: {type: import, bus: fuel, variable_cost: 55 EUR/MWh, emissions: 0.266 t/MWh}
  green_methane: {type: import, bus: methane, variable_cost: 210 EUR/MWh}
  green_fuel: {type: import, bus: fuel, variable_cost: 250 EUR/MWh}
  hydrogen_import: {type: import, bus: hydrogen, capacity: 5 GW, variable_cost: 140 EUR/MWh}
  biomass_heat: {type: source, bus: process_heat, capacity: 12 GW, variable_cost: 35 EUR/MWh}

  # Power. Ranges run from what stood at the start of 2024 (Bundesnetzagentur, SMARD.de) to what can be built by 2030.
  # The capacity factors are those of the data, scaled up for newer plants. The investments in wind, solar and the
  # methane plant are the Danish Energy Agency's, via PyPSA technology-data (costs_2030.csv), made up as in the table.
  wind_onshore:
    type: wind
    capacity: {min: 59.8 GW, max: 115 GW}
    availability: {column: wind_onshore_capacity_factor, scale: 1.15, max: 0.95}
    invest_cost: 1100 EUR/kW
    lifetime: 25 a
    costs_from: wind_onshore
  wind_offshore:
    type: wind
    capacity: {min: 8.5 GW, max: 30 GW}
    availability: {column: wind_offshore_capacity_factor, scale: 1.1, max: 0.95}
    invest_cost: 2320 EUR/kW
    lifetime: 25 a
    costs_from: wind_offshore
  solar:
    type: solar
    capacity: {min: 76.6 GW, max: 215 GW}
    availability: {column: solar_capacity_factor, scale: 1.25, max: 0.95}
    invest_cost: 540 EUR/kW
    lifetime: 30 a
    costs_from: solar
  renewable_base:                        # biomass and hydro at their mean output, with the fuel in the fixed cost
    {type: renewable, capacity: 7 GW, variable_cost: 0, fixed_cost: 390 EUR/kW/a, costs_from: renewable_base}
  coal_plant:
    {type: conventional_plant, capacity: 17 GW, availability: 90 %, variable_cost: 30 EUR/MWh, emissions: 0.95 t/MWh,
     fixed_cost: 50 EUR/kW/a}
  methane_plant:
    {type: gas_to_power, input: methane, capacity: {min: 0}, efficiency: 56 %, invest_cost: 880 EUR/kW,
     costs_from: methane_plant}
  methane_turbine:
    {type: gas_to_power, input: methane, capacity: {min: 0}, efficiency: 41 %, variable_cost: 4.2 EUR/MWh,
     costs_from: gas_plant}
  hydrogen_turbine:
    {type: gas_to_power, input: hydrogen, capacity: {min: 0}, efficiency: 41 %, costs_from: hydrogen_turbine}
  battery:
    {type: battery, capacity: {min: 0}, hours: 6, charge_efficiency: 95 %, discharge_efficiency: 95 %,
     invest_cost: 170 EUR/kW, energy_invest_cost: 150 EUR/kWh, costs_from: battery_projected}
  pumped_hydro:
    {type: pumped_hydro, capacity: 9.4 GW, hours: 6, charge_efficiency: 88 %, discharge_efficiency: 88 %,
     costs_from: pumped_hydro}

  # Hydrogen
  electrolysis:
    {type: electrolysis, capacity: {min: 0}, efficiency: 64 %, invest_cost: 1400 EUR/kW, costs_from: electrolysis}
  hydrogen_cavern:
    {type: gas_cavern, bus: hydrogen, energy_capacity: {min: 0}, energy_invest_cost: 2.1 EUR/kWh,
     costs_from: hydrogen_storage}

  # Heat in buildings. Each heater is sized for -12 °C and serves only its own houses, so it can give no more than
  # the weather asks of them. Gas stands for oil and district heat too.
  heat_pump:
    type: heat_pump
    output: heat
    capacity: {min: 15 GW, max: 70 GW}
    availability: &own_houses
      {file: germany-normal-year.csv, column: temperature, redate: true, scale: -0.0333333, offset: 0.6, min: 0.1}
    cop: 3
    invest_cost: 1400 EUR/kW
    costs_from: heat_pump
  gas_boiler:
    {type: boiler, input: methane, output: heat, availability: *own_houses, efficiency: 92 %, costs_from: methane_boiler}

  # Process heat
  process_gas_boiler:
    {type: boiler, input: methane, output: process_heat, efficiency: 90 %, invest_cost: 100 EUR/kW, lifetime: 25 a}
  process_hydrogen_boiler:
    {type: boiler, input: hydrogen, output: process_heat, efficiency: 90 %, invest_cost: 110 EUR/kW, lifetime: 25 a}
  process_heater:
    {type: electric_heater, output: process_heat, capacity: {max: 8 GW}, efficiency: 99 %, invest_cost: 300 EUR/kW,
     costs_from: electric_heater}
