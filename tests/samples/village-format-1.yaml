# A made-up village in format 1. Every later version must open this file as it is.
format: 1
name: village
description: Four hours in Grünau
time: {start: 2024-06-01 10:00, steps: 4, step: 1 h, zone: Europe/Berlin}
interest_rate: 5 %
buses:
  power: electricity
components:
  homes:
    type: demand
    bus: power
    power: [2, 2, 3, 4.5]
  pv:
    type: source
    bus: power
    capacity: 4000 kW
    availability: {file: village-sun.csv, column: sun}
  store: {type: storage, bus: power, energy_capacity: 1.5 MWh, initial_level: 0 %, cyclic: false}
  grid: {type: source, bus: power, variable_cost: 10 ct/kWh, emissions: 400 g/kWh}
limits:
  co2: 5 t
