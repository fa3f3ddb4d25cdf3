# A change holds until a later year alters it. Every number is an assumption, unless a source is named.
format: 1
description: Germany in 2030, 2040 and 2050, on paths to 80 % and 95 % less CO2 than in 1990
scenario: germany-pathway

# Wind, solar and gas plants add up to what stood at the start of 2024, and for wind and solar the first entry is what
# stood at the start of 2015 (Bundesnetzagentur, SMARD.de). The years of building are assumed.
existing:
  wind_onshore: {2007: 37.7 GW, 2018: 22.1 GW}
  wind_offshore: {2013: 1 GW, 2018: 7.5 GW}
  solar: {2011: 37.3 GW, 2021: 39.3 GW}
  methane_plant: {2008: 18 GW, 2018: 8 GW}
  methane_turbine: {2008: 10.3 GW}
  heat_pump: {2020: 15 GW}
  gas_boiler: {2012: 90 GW, 2021: 80 GW}

years:
  2030: {}
  2040:                                  # investments lie about midway between those of 2030 and 2050
    heat_demand.energy: 560 TWh/a
    process_heat_demand.energy: 370 TWh/a
    hydrogen_demand.energy: 70 TWh/a
    electric_cars.count: 28_000_000
    electric_trucks.energy: 45 TWh/a
    fuel_demand.energy: 290 TWh/a
    coal_plant.capacity: 0 GW
    green_methane.variable_cost: 180 EUR/MWh
    green_fuel.variable_cost: 210 EUR/MWh
    hydrogen_import.variable_cost: 120 EUR/MWh
    hydrogen_import.capacity: 20 GW
    wind_onshore.capacity.max: 160 GW
    wind_onshore.invest_cost: 1060 EUR/kW
    wind_onshore.availability.scale: 1.25
    wind_offshore.capacity.max: 60 GW
    wind_offshore.invest_cost: 2240 EUR/kW
    solar.capacity.max: 400 GW
    solar.invest_cost: 475 EUR/kW
    battery.invest_cost: 115 EUR/kW
    battery.energy_invest_cost: 115 EUR/kWh
    methane_plant.efficiency: 58 %
    electrolysis.efficiency: 67 %
    electrolysis.invest_cost: 1100 EUR/kW
    hydrogen_cavern.energy_invest_cost: 1.7 EUR/kWh
    heat_pump.capacity.max: 150 GW
    heat_pump.cop: 3.2
    heat_pump.invest_cost: 1100 EUR/kW
    process_heater.capacity.max: 18 GW
  2050:                                  # investments are those of the built-in table
    heat_demand.energy: 480 TWh/a
    process_heat_demand.energy: 340 TWh/a
    hydrogen_demand.energy: 120 TWh/a
    electric_cars.count: 40_000_000
    electric_trucks.energy: 70 TWh/a
    fuel_demand.energy: 130 TWh/a
    green_methane.variable_cost: 150 EUR/MWh
    green_fuel.variable_cost: 180 EUR/MWh
    hydrogen_import.variable_cost: 100 EUR/MWh
    hydrogen_import.capacity: 40 GW
    wind_onshore.capacity.max: 205 GW
    wind_onshore.invest_cost: null
    wind_onshore.availability.scale: 1.3
    wind_offshore.capacity.max: 70 GW
    wind_offshore.invest_cost: null
    solar.capacity.max: 540 GW
    solar.invest_cost: null
    battery.invest_cost: null
    battery.energy_invest_cost: null
    methane_plant.efficiency: 60 %
    methane_plant.invest_cost: null
    electrolysis.efficiency: 70 %
    electrolysis.invest_cost: null
    hydrogen_cavern.energy_invest_cost: null
    heat_pump.capacity.max: 220 GW
    heat_pump.cop: 3.4
    heat_pump.invest_cost: null
    process_heater.capacity.max: 25 GW

# Against about 990 Mt of CO2 from burning fuels in 1990.
paths:
  80 %:
    2030: {limits.co2: 445.5 Mt/a}       # 55 % less
    2040: {limits.co2: 297 Mt/a}         # 70 %
    2050: {limits.co2: 198 Mt/a}         # 80 %
  95 %:
    2030: {limits.co2: 346.5 Mt/a}       # 65 %
    2040: {limits.co2: 148.5 Mt/a}       # 85 %
    2050: {limits.co2: 49.5 Mt/a}        # 95 %
