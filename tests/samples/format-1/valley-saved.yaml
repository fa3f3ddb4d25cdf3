format: 1
name: valley
time: {start: '2024-01-01', steps: 2, step: 1 h, zone: Europe/Berlin}
regions: [hill, town]
components:
  hill.load: {type: demand, bus: hill.power, power: 1 MW}
  hill.wind:
    type: wind
    capacity: 5 MW
    availability: [1, 0.6]
    bus: hill.power
  town.load: {type: demand, bus: town.power, power: 4 MW}
  town.coal: {type: source, bus: town.power, variable_cost: 20 EUR/MWh, emissions: 1 t/MWh}
  town.biogas: {type: source, bus: town.power, variable_cost: 50 EUR/MWh}
  town.cap: {type: co2_cap, limit: 1 t}
  line: {type: power_line, from_bus: hill.power, to_bus: town.power, length: 100 km, loss_per_length: 10 %/100km}
buses: {hill.power: electricity, town.power: electricity}
