"""Plots of results, comparisons, sweeps and studies.

Each draws on `ax`, or else on a new figure of pyplot, and returns the axes.
"""

from wendewerk.output.network_plots import heat_network
from wendewerk.output.plots.series import dispatch, duration, energy_balance, heatmap, levels, prices
from wendewerk.output.plots.studies import (
    market_duration,
    market_generation,
    market_months,
    market_pumping,
    market_residual_load,
    operator_costs,
    operator_departures,
    operator_duration,
    operator_payback,
    operator_search,
    storage_biomass,
    storage_levels,
    storage_remaining_load,
    storage_sizes,
    tariff_costs,
    tariff_daily_profiles,
    tariff_inputs,
    tariff_largest_shifts,
    tariff_price_curve,
    tariff_shifted_load,
    tariff_storage,
    tariff_weeks,
    tariff_windows,
)
from wendewerk.output.plots.sweeps import sweep_figures, sweep_lines, sweep_map
from wendewerk.output.plots.totals import capacities, comparison, costs, sankey

__all__ = [
    "capacities",
    "comparison",
    "costs",
    "dispatch",
    "duration",
    "energy_balance",
    "heat_network",
    "heatmap",
    "levels",
    "market_duration",
    "market_generation",
    "market_months",
    "market_pumping",
    "market_residual_load",
    "operator_costs",
    "operator_departures",
    "operator_duration",
    "operator_payback",
    "operator_search",
    "prices",
    "sankey",
    "storage_biomass",
    "storage_levels",
    "storage_remaining_load",
    "storage_sizes",
    "sweep_figures",
    "sweep_lines",
    "sweep_map",
    "tariff_costs",
    "tariff_daily_profiles",
    "tariff_inputs",
    "tariff_largest_shifts",
    "tariff_price_curve",
    "tariff_shifted_load",
    "tariff_storage",
    "tariff_weeks",
    "tariff_windows",
]
