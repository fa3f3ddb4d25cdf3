# The demand and technologies of germany-2050, with every size and the heat supply left to the LP.
# Hydro, biomass and pumped hydro stay as they are, since their sites are taken.
format: 1
name: germany-2050-optimal
description: germany-2050 with all sizes and the heat supply chosen by the LP (takes a minute or two)
extends: germany-2050

buses:
  high_heat: null                        # germany-2050 has no demand for process heat

components:
  gas_plant: {capacity: {min: 0}}
  battery: {capacity: {min: 0}, energy_capacity: {min: 0}}
  electrolysis: {capacity: {min: 0}}
  methanation: {capacity: {min: 0}}
  hydrogen_storage: {energy_capacity: {min: 0}}
  methane_storage: {energy_capacity: {min: 0}}
  fuel_cell: {capacity: {min: 0}}
  hydrogen_plant: {capacity: {min: 0}}
  methane_plant: {capacity: {min: 0}}

  heat_pump: {share: null}
  infrared_heater: {share: null}
  district_heating: {share: null}
  low_hydrogen_boiler: {share: null}
  low_methane_boiler: {share: null}
  low_heat_buffer: {energy_capacity: {min: 0}, pass_through: false}
  district_heat_storage: {energy_capacity: {min: 0}, pass_through: false}

  high_heat_demand: null
  high_heater: null
  high_hydrogen_boiler: null
  high_methane_boiler: null
  high_heat_buffer: null
