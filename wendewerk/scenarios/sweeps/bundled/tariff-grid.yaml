format: 1
description: The 243 cases of the tariff study
study: tariff
grid:
  surplus_price: [-30 EUR/MWh, 0 EUR/MWh, 10 EUR/MWh]
  renewables_factor: [1, 1.78416, 2.5]
  window: [24 h, 48 h, 96 h]
  below_min: [0 GW, 5 GW, 10 GW]
  above_max: [0 GW, 4 GW, 8 GW]
