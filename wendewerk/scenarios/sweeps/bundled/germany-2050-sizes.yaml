format: 1
description: Germany 2050 by the rules, for four sizes each of electrolysis and batteries
scenario: germany-2050
mode: rules
grid:
  electrolysis.capacity: [54 GW, 80 GW, 120 GW, 160 GW]
  battery.energy_capacity: [20 GWh, 80 GWh, 200 GWh, 400 GWh]
