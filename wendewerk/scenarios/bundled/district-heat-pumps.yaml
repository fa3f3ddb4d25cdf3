# The town of the oemof_heat final report, section 4.3, under its reformed levies (variant FF of table 4.1).
# "Report" marks its values. It gives no series, gas price, efficiencies or interest, so those are assumptions.
# The plants that stand already have no investment. To have a new one sized: --set 'heat_pump.capacity={min: 0}'
format: 1
name: district-heat-pumps
description: A town's heat network that adds a large heat pump, with levies, a CHP bonus and a grant
time: {step: 1 h}
interest_rate: 5 %                       # assumption
co2_price: 125 EUR/t                     # report
rules: merit_order

buses:
  heat: heat
  power: electricity
  gas: methane

components:
  town:
    type: heat_demand
    energy: 300 GWh/a                    # report; the shape is an assumption
    air_temperature: {column: temperature}

  chp:                                   # a combined-cycle plant with steam extraction
    type: chp
    input: gas
    heat_bus: heat
    capacity: 60 MW                      # report
    capacity_on: heat
    electrical_efficiency: 45 %          # assumptions
    thermal_efficiency: 42 %
    condensing_efficiency: 53 %
    variable_cost: 5 EUR/MWh
  boiler:
    type: boiler
    input: gas
    output: heat
    capacity: 60 MW                      # report
    efficiency: 90 %                     # assumptions
    variable_cost: 1 EUR/MWh
  store:
    type: storage
    bus: heat
    capacity: 60 MW                      # report
    energy_capacity: 420 MWh             # report
    self_discharge: 0.5 %/d              # assumption
  heat_pump:
    type: heat_pump
    output: heat
    cop: 2.7                             # report
    invest_cost: 700 EUR/kW              # report
    capacity: 20 MW                      # assumptions
    lifetime: 20 a
    fixed_cost: 2 EUR/kW/a
    variable_cost: 2 EUR/MWh
  electric_boiler:
    type: electric_heater
    output: heat
    capacity: 5 MW                       # assumptions
    efficiency: 99 %
    costs_from: district_heater

  # The price is moved from the built-in year's mean of 78.51 and deviation of 42.42 to the report's 34 and 18 EUR/MWh.
  # Other --data gets the same scale and offset.
  # For the data's own prices, set purchase.variable_cost to {column: price}, and the sale's to the same with scale: -1.
  purchase: {type: import, bus: power, variable_cost: {column: price, scale: 0.42434, offset: 0.685}}
  sale: {type: export, bus: power, variable_cost: {column: price, scale: -0.42434, offset: -0.685}}
  gas_supply:
    type: import
    bus: gas
    variable_cost: 24.6 EUR/MWh          # DIW, as for gas_plant in the cost table
    emissions: 0.2 t/MWh                 # with the CO2 price and the levy, this makes the report's 30 EUR/MWh

  # The report gives one sum of levies, taxes and fees for each carrier. Add a levy for each kind to keep them apart.
  gas_levy: {type: levy, component: gas_supply, rate: 5 EUR/MWh, kind: gas_levy}
  heat_pump_levy: {type: levy, component: heat_pump, bus: power, rate: 93 EUR/MWh, kind: power_levy}
  electric_boiler_levy: {type: levy, component: electric_boiler, bus: power, rate: 93 EUR/MWh, kind: power_levy}
  # Some variants have a bonus of -31 EUR/MWh, or a grant of 50 %.
  chp_bonus: {type: levy, component: chp, variable: cogenerated_power, rate: 0 EUR/MWh, kind: chp_bonus}
  grant: {type: grant, component: heat_pump, share: 0 %}
