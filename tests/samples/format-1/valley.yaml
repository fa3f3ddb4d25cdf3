# Made up. Every later version must open the files of this folder as they are.
format: 1
name: valley
time: {start: 2024-01-01, steps: 2, step: 1 h, zone: Europe/Berlin}
templates:
  place:
    buses: {power: electricity}
    components:
      load: {type: demand, bus: power, power: 4 MW}
regions:
  hill:
    template: place
    components:
      load: {power: 1 MW}
      wind: {type: wind, capacity: 5 MW, availability: [1, 0.6]}
  town:
    template: place
    components:
      coal: {type: source, bus: power, variable_cost: 20 EUR/MWh, emissions: 1 t/MWh}
      biogas: {type: source, bus: power, variable_cost: 50 EUR/MWh}
      cap: {type: co2_cap, limit: 1 t}
components:
  line: {type: power_line, from_bus: hill.power, to_bus: town.power, length: 100 km, loss_per_length: 10 %/100km}
