# Table 4.1 of the oemof_heat final report. SQ: the levies of its time. FF: reformed ones, with a CO2 tax.
# The table's charge on gas is 5 EUR/MWh plus the CO2 price on 0.2 t/MWh. Its halved investment is a grant here.
# The table prints the whole investment for SQ-HP-50, but the name and the text say half, so half it is.
# Prices: scale = deviation / 42.42 and offset = mean - 78.51 scale, which holds for the built-in year.
format: 1
description: The 15 published variants of levies, prices and COP, with the electric plants sized by the LP
scenario: district-heat-pumps
mode: lp
series: true
set:
  heat_pump.capacity: {min: 0}
  electric_boiler.capacity: {min: 0}
cases:
  - name: SQ
    co2_price: 0 EUR/t
    heat_pump_levy.rate: 120 EUR/MWh
    electric_boiler_levy.rate: 120 EUR/MWh
  - name: SQ-CHP
    co2_price: 0 EUR/t
    heat_pump_levy.rate: 120 EUR/MWh
    electric_boiler_levy.rate: 120 EUR/MWh
    chp_bonus.rate: -31 EUR/MWh
  - name: SQ-HP-50
    co2_price: 0 EUR/t
    heat_pump_levy.rate: 120 EUR/MWh
    electric_boiler_levy.rate: 120 EUR/MWh
    grant.share: 50 %
  - name: SQ-HP-50-COP-175
    co2_price: 0 EUR/t
    heat_pump_levy.rate: 120 EUR/MWh
    electric_boiler_levy.rate: 120 EUR/MWh
    grant.share: 50 %
    heat_pump.cop: 4.725
  - name: SQ-HP-50-COP-200
    co2_price: 0 EUR/t
    heat_pump_levy.rate: 120 EUR/MWh
    electric_boiler_levy.rate: 120 EUR/MWh
    grant.share: 50 %
    heat_pump.cop: 5.4
  - name: SQ-Std-200                   # power price: mean 34, deviation 36
    co2_price: 0 EUR/t
    heat_pump_levy.rate: 120 EUR/MWh
    electric_boiler_levy.rate: 120 EUR/MWh
    purchase.variable_cost: {column: price, scale: 0.84868, offset: -32.630}
    sale.variable_cost: {column: price, scale: -0.84868, offset: 32.630}
  - name: FF-50
    co2_price: 62.5 EUR/t
    heat_pump_levy.rate: 106.5 EUR/MWh
    electric_boiler_levy.rate: 106.5 EUR/MWh
  - name: FF-70
    co2_price: 87.5 EUR/t
    heat_pump_levy.rate: 101.1 EUR/MWh
    electric_boiler_levy.rate: 101.1 EUR/MWh
  - name: FF-80
    co2_price: 100 EUR/t
    heat_pump_levy.rate: 98.4 EUR/MWh
    electric_boiler_levy.rate: 98.4 EUR/MWh
  - name: FF-90
    co2_price: 112.5 EUR/t
    heat_pump_levy.rate: 95.7 EUR/MWh
    electric_boiler_levy.rate: 95.7 EUR/MWh
  - name: FF
  - name: FF-COP-75
    heat_pump.cop: 2.025
  - name: FF-Mean-150                  # power price: mean 51, deviation 18
    purchase.variable_cost: {column: price, scale: 0.42434, offset: 17.685}
    sale.variable_cost: {column: price, scale: -0.42434, offset: -17.685}
  - name: FF-Std-150                   # power price: mean 34, deviation 27
    purchase.variable_cost: {column: price, scale: 0.63651, offset: -15.973}
    sale.variable_cost: {column: price, scale: -0.63651, offset: 15.973}
  - name: FF-Mean-150-Std-150          # power price: mean 51, deviation 27
    purchase.variable_cost: {column: price, scale: 0.63651, offset: 1.027}
    sale.variable_cost: {column: price, scale: -0.63651, offset: -1.027}
