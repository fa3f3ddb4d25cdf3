# Germany around 2050 in four regions, with Norway as a neighbour. Costs come from the built-in cost table where
# `costs_from` says so. Every other number is an assumption, unless a source is named. See docs/germany.md.
format: 1
name: germany-regions
description: Germany around 2050 in four regions and Norway, with grids for power, hydrogen and methane
time: {step: 8 h, zone: Europe/Berlin}  # night, day and evening; docs/validation.md says what that hides
interest_rate: 5 %
limits: {co2: 10 Mt/a}

templates:
  german:
    buses: {power: electricity, hydrogen: hydrogen, methane: methane, district_heat: heat}
    components:
      # Demand. Each region gives its amounts.
      power_demand: {type: demand, bus: power, profile: {column: load}}
      # The grid operators' data has no temperature, so heat follows assumed monthly means: the degrees below
      # 18 °C, and at least 3 for hot water. docs/germany.md shows how to use the year's own weather.
      home_heat_pumps:
        type: demand
        bus: power
        profile: {file: germany-normal-year.csv, column: temperature, redate: true, scale: -1, offset: 18, min: 2}
      heat_demand:
        type: demand
        bus: district_heat
        profile: {file: germany-normal-year.csv, column: temperature, redate: true, scale: -1, offset: 18, min: 3}
      hydrogen_demand: {type: gas_demand, bus: hydrogen}
      methane_demand: {type: gas_demand, bus: methane}
      unserved: {type: source, bus: power, variable_cost: 3000 EUR/MWh}  # the last resort: load that is cut off

      # Cars charge on arrival, except at the 40 % of chargers under control and the 10 % that can also feed back.
      cars:
        {type: electric_vehicles, distance: 13000 km/a, consumption: 18 kWh/100km, battery_capacity: 60 kWh,
         charging_power: 11 kW, charge_efficiency: 92 %}
      controlled_charging: {type: controlled_charging, fleet: cars, min_level: 50 %, invest_cost: 15 EUR/kW, lifetime: 15 a}
      vehicle_to_grid:
        {type: controlled_charging, fleet: cars, min_level: 50 %, invest_cost: 60 EUR/kW, lifetime: 15 a,
         vehicle_to_grid: true, discharge_efficiency: 92 %, wear_cost: 30 EUR/MWh}

      # Power. Each region scales the country's capacity factors to its sites and to newer plants.
      wind_onshore: {type: wind, costs_from: wind_onshore}
      solar: {type: solar, costs_from: solar}
      renewable_base:                    # biomass and run-of-river at their mean output, with the fuel in the fixed cost
        {type: renewable, variable_cost: 0, fixed_cost: 390 EUR/kW/a, costs_from: renewable_base}
      battery:
        {type: battery, capacity: {min: 2 GW}, hours: 6, charge_efficiency: 95 %, discharge_efficiency: 95 %,
         costs_from: battery_projected}
      hydrogen_turbine:
        {type: gas_to_power, input: hydrogen, capacity: {min: 2 GW}, efficiency: 42 %, costs_from: hydrogen_turbine}

      # District heat
      chp:
        {type: chp, input: methane, heat_bus: district_heat, capacity: {min: 2 GW}, electrical_efficiency: 50 %,
         thermal_efficiency: 38 %, condensing_efficiency: 57 %, costs_from: methane_plant}
      heat_pump: {type: heat_pump, output: district_heat, cop: 2.8, costs_from: district_heat_pump}

      # Gas. The compressors' cost is in that of the pipelines.
      electrolysis: {type: electrolysis, capacity: {min: 1 GW}, efficiency: 70 %, costs_from: electrolysis}
      hydrogen_compressor: {type: compressor, bus: hydrogen, electrical_efficiency: 95 %}
      methane_compressor: {type: compressor, bus: methane, electrical_efficiency: 95 %, gas_efficiency: 35 %}

# The least sizes of wind and solar add up to about what stood at the start of 2024. Germany in all, per year:
# 700 TWh of power, 90 more for home heat pumps, 150 of district heat, 220 of hydrogen, 40 of methane; 40 million cars.
regions:
  north:   # Schleswig-Holstein, Hamburg, Bremen, Lower Saxony, Mecklenburg-Western Pomerania
    template: german
    components:
      power_demand: {energy: 126 TWh/a}
      home_heat_pumps: {energy: 16.2 TWh/a}
      heat_demand: {energy: 30 TWh/a}
      hydrogen_demand: {energy: 55 TWh/a}
      methane_demand: {energy: 10 TWh/a}
      cars: {count: 7_200_000}
      controlled_charging: {capacity: 31.68 GW}
      vehicle_to_grid: {capacity: 7.92 GW}
      wind_onshore:
        capacity: {min: 23 GW, max: 70 GW}
        availability: {column: wind_onshore_capacity_factor, scale: 1.45, max: 0.95}
      solar:
        capacity: {min: 14 GW, max: 90 GW}
        availability: {column: solar_capacity_factor, scale: 1.2, max: 0.95}
      renewable_base: {capacity: 1.5 GW}
      hydrogen_cavern:
        {type: gas_cavern, bus: hydrogen, energy_capacity: {min: 1 TWh, max: 100 TWh}, compression: 2 %,
         costs_from: hydrogen_storage}
      methane_cavern:
        {type: gas_cavern, bus: methane, energy_capacity: 80 TWh, compression: 0.7 %, costs_from: methane_storage}
      wind_offshore:
        type: wind
        capacity: {min: 8.5 GW, max: 70 GW}
        availability: {column: wind_offshore_capacity_factor, scale: 1.15, max: 0.95}
        costs_from: wind_offshore
      natural_gas: {type: gas_import, bus: methane, capacity: 30 GW, variable_cost: 30 EUR/MWh, emissions: 0.2 t/MWh}
      green_methane: {type: gas_import, bus: methane, capacity: 30 GW, costs_from: methane_import}
      hydrogen_import: {type: gas_import, bus: hydrogen, capacity: 20 GW, costs_from: hydrogen_import}
  east:   # Berlin, Brandenburg, Saxony-Anhalt, Saxony, Thuringia
    template: german
    components:
      power_demand: {energy: 112 TWh/a}
      home_heat_pumps: {energy: 14.4 TWh/a}
      heat_demand: {energy: 37.5 TWh/a}
      hydrogen_demand: {energy: 33 TWh/a}
      methane_demand: {energy: 6 TWh/a}
      cars: {count: 6_400_000}
      controlled_charging: {capacity: 28.16 GW}
      vehicle_to_grid: {capacity: 7.04 GW}
      wind_onshore:
        capacity: {min: 18 GW, max: 55 GW}
        availability: {column: wind_onshore_capacity_factor, scale: 1.3, max: 0.95}
      solar:
        capacity: {min: 18 GW, max: 110 GW}
        availability: {column: solar_capacity_factor, scale: 1.3, max: 0.95}
      renewable_base: {capacity: 1.1 GW}
      hydrogen_cavern:
        {type: gas_cavern, bus: hydrogen, energy_capacity: {min: 1 TWh, max: 40 TWh}, compression: 2 %,
         costs_from: hydrogen_storage}
      biomethane: {type: source, bus: methane, capacity: 6 GW, variable_cost: 80 EUR/MWh}
  west:   # North Rhine-Westphalia, Hesse, Rhineland-Palatinate, Saarland
    template: german
    components:
      power_demand: {energy: 259 TWh/a}
      home_heat_pumps: {energy: 33.3 TWh/a}
      heat_demand: {energy: 49.5 TWh/a}
      hydrogen_demand: {energy: 99 TWh/a}
      methane_demand: {energy: 18 TWh/a}
      cars: {count: 14_800_000}
      controlled_charging: {capacity: 65.12 GW}
      vehicle_to_grid: {capacity: 16.28 GW}
      wind_onshore:
        capacity: {min: 14 GW, max: 45 GW}
        availability: {column: wind_onshore_capacity_factor, scale: 1.2, max: 0.95}
      solar:
        capacity: {min: 16 GW, max: 150 GW}
        availability: {column: solar_capacity_factor, scale: 1.25, max: 0.95}
      renewable_base: {capacity: 1.0 GW}
      hydrogen_import: {type: gas_import, bus: hydrogen, capacity: 20 GW, costs_from: hydrogen_import}
  south:   # Baden-Württemberg, Bavaria
    template: german
    components:
      power_demand: {energy: 203 TWh/a}
      home_heat_pumps: {energy: 26.1 TWh/a}
      heat_demand: {energy: 33 TWh/a}
      hydrogen_demand: {energy: 33 TWh/a}
      methane_demand: {energy: 6 TWh/a}
      cars: {count: 11_600_000}
      controlled_charging: {capacity: 51.04 GW}
      vehicle_to_grid: {capacity: 12.76 GW}
      wind_onshore:
        capacity: {min: 5 GW, max: 22 GW}
        availability: {column: wind_onshore_capacity_factor, scale: 1.05, max: 0.95}
      solar:
        capacity: {min: 29 GW, max: 135 GW}
        availability: {column: solar_capacity_factor, scale: 1.35, max: 0.95}
      renewable_base: {capacity: 3.4 GW}
      methane_storage:
        {type: pore_storage, bus: methane, energy_capacity: 50 TWh, compression: 0.7 %, costs_from: methane_storage}
      pumped_hydro:                      # all of Germany's
        {type: pumped_hydro, capacity: 9.4 GW, hours: 6, charge_efficiency: 88 %, discharge_efficiency: 88 %,
         costs_from: pumped_hydro}
  norway:  # Its hydro power stands and is not charged. It has Germany's load shape and wind.
    buses: {power: electricity}
    components:
      power_demand: {type: demand, bus: power, energy: 160 TWh/a, profile: {column: load}}
      hydro: {type: renewable, capacity: 16 GW}                        # the mean inflow
      reservoirs: {type: storage, bus: power, energy_capacity: 80 TWh, capacity: 16 GW}   # hold it back, or add to it
      wind_onshore:
        type: wind
        capacity: {min: 5 GW, max: 20 GW}
        availability: {column: wind_onshore_capacity_factor, scale: 1.6, max: 0.95}
        costs_from: wind_onshore

# Lengths run from centre to centre. A line's least size stands for today's grid, and is charged like the rest.
components:
  line_north_west:
    {type: power_line, from_bus: north.power, to_bus: west.power, length: 300 km, capacity: {min: 10 GW, max: 40 GW},
     loss_per_length: 1 %/100km, costs_from: power_line}
  line_north_east:
    {type: power_line, from_bus: north.power, to_bus: east.power, length: 300 km, capacity: {min: 6 GW, max: 24 GW},
     loss_per_length: 1 %/100km, costs_from: power_line}
  line_west_south:
    {type: power_line, from_bus: west.power, to_bus: south.power, length: 350 km, capacity: {min: 10 GW, max: 40 GW},
     loss_per_length: 1 %/100km, costs_from: power_line}
  line_east_south:
    {type: power_line, from_bus: east.power, to_bus: south.power, length: 400 km, capacity: {min: 5 GW, max: 20 GW},
     loss_per_length: 1 %/100km, costs_from: power_line}
  line_norway_north:
    {type: power_line, from_bus: norway.power, to_bus: north.power, length: 620 km, capacity: {min: 1.4 GW, max: 5.6 GW},
     loss_per_length: 0.8 %/100km, costs_from: power_line}

  # The work of compression is that of the Danish Energy Agency, via PyPSA technology-data (costs_2030.csv).
  hydrogen_north_west:
    {type: pipeline, from_bus: north.hydrogen, to_bus: west.hydrogen, length: 300 km, capacity: {min: 1 GW},
     compression_per_length: 0.19 %/100km, costs_from: hydrogen_pipeline}
  hydrogen_north_east:
    {type: pipeline, from_bus: north.hydrogen, to_bus: east.hydrogen, length: 300 km, capacity: {min: 1 GW},
     compression_per_length: 0.19 %/100km, costs_from: hydrogen_pipeline}
  hydrogen_west_south:
    {type: pipeline, from_bus: west.hydrogen, to_bus: south.hydrogen, length: 350 km, capacity: {min: 1 GW},
     compression_per_length: 0.19 %/100km, costs_from: hydrogen_pipeline}
  methane_north_west:
    {type: pipeline, from_bus: north.methane, to_bus: west.methane, length: 300 km, capacity: 40 GW,
     compression_per_length: 0.1 %/100km, costs_from: methane_pipeline}
  methane_north_east:
    {type: pipeline, from_bus: north.methane, to_bus: east.methane, length: 300 km, capacity: 40 GW,
     compression_per_length: 0.1 %/100km, costs_from: methane_pipeline}
  methane_west_south:
    {type: pipeline, from_bus: west.methane, to_bus: south.methane, length: 350 km, capacity: 40 GW,
     compression_per_length: 0.1 %/100km, costs_from: methane_pipeline}
  methane_east_south:
    {type: pipeline, from_bus: east.methane, to_bus: south.methane, length: 400 km, capacity: 40 GW,
     compression_per_length: 0.1 %/100km, costs_from: methane_pipeline}
