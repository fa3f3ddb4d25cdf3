# The first scenario of the Energiewendeplaner (Westfälische Hochschule), tables 43 to 45.
format: 1
name: germany-2050-current-demand
description: The plants of germany-2050 facing today's demand for power, heat and transport
extends: germany-2050

components:
  power_demand: {energy: 485 TWh/a}
  low_heat_demand: {energy: 830 TWh/a}
  high_heat_demand: {energy: 544 TWh/a}
  electric_cars: {count: 47_095_784}
  hydrogen_cars: {count: 47_095_784}
  electric_trucks: {count: 3_149_263}
  hydrogen_trucks: {count: 3_149_263}
