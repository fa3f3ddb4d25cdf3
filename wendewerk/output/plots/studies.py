"""The figures of the studies in the manner of the other plots: they take `ax`, are shown, and return the axes."""

import inspect
from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from wendewerk.output import market_plots, operator_plots, pathway_plots, storage_plots, style, tariff_plots
from wendewerk.output.plots.common import expect
from wendewerk.studies.market.study import MarketStudy
from wendewerk.studies.operator.study import OperatorStudy
from wendewerk.studies.pathway.study import PathwayStudy
from wendewerk.studies.storage.study import StorageStudy
from wendewerk.studies.tariff.study import TariffStudy


def _public(name: str, kind: type, draw: Callable[..., Figure]) -> Callable[..., Any]:
    def plot(study: Any, *, ax: Any = None, **options: Any) -> Any:
        expect(study, kind)
        with style.shown():
            figure = draw(study, ax, **options)
        if ax is not None:
            return ax
        layout: Any = figure.axes[0].get_gridspec()
        return np.array(figure.axes).reshape(layout.get_geometry()).squeeze()[()]

    study, axes, *options = inspect.signature(draw).parameters.values()
    signature = inspect.Signature([study, axes.replace(name="ax", kind=axes.KEYWORD_ONLY), *options])
    plot.__name__ = plot.__qualname__ = name
    plot.__doc__, vars(plot)["__signature__"] = draw.__doc__, signature
    return plot


tariff_inputs = _public("tariff_inputs", TariffStudy, tariff_plots.input_series)
tariff_price_curve = _public("tariff_price_curve", TariffStudy, tariff_plots.price_curve)
tariff_shifted_load = _public("tariff_shifted_load", TariffStudy, tariff_plots.shifted_load)
tariff_weeks = _public("tariff_weeks", TariffStudy, tariff_plots.sample_weeks)
tariff_daily_profiles = _public("tariff_daily_profiles", TariffStudy, tariff_plots.daily_profiles)
tariff_largest_shifts = _public("tariff_largest_shifts", TariffStudy, tariff_plots.largest_shifts)
tariff_costs = _public("tariff_costs", TariffStudy, tariff_plots.prices_and_costs)
tariff_windows = _public("tariff_windows", TariffStudy, tariff_plots.results_by_window)
tariff_storage = _public("tariff_storage", TariffStudy, tariff_plots.saving_and_storage)
market_generation = _public("market_generation", MarketStudy, market_plots.generation)
market_months = _public("market_months", MarketStudy, market_plots.course_by_month)
market_duration = _public("market_duration", MarketStudy, market_plots.duration_curves)
market_residual_load = _public("market_residual_load", MarketStudy, market_plots.residual_load)
market_pumping = _public("market_pumping", MarketStudy, market_plots.pumped_power)
storage_remaining_load = _public("storage_remaining_load", StorageStudy, storage_plots.remaining_load)
storage_levels = _public("storage_levels", StorageStudy, storage_plots.storage_levels)
storage_sizes = _public("storage_sizes", StorageStudy, storage_plots.smaller_storages)
storage_biomass = _public("storage_biomass", StorageStudy, storage_plots.flexible_biomass)
operator_costs = _public("operator_costs", OperatorStudy, operator_plots.levelised_costs)
operator_departures = _public("operator_departures", OperatorStudy, operator_plots.departures)
operator_duration = _public("operator_duration", OperatorStudy, operator_plots.duration_curves)
operator_payback = _public("operator_payback", OperatorStudy, operator_plots.payback)
operator_search = _public("operator_search", OperatorStudy, operator_plots.search)
pathway_capacities = _public("pathway_capacities", PathwayStudy, pathway_plots.capacities)
pathway_supply = _public("pathway_supply", PathwayStudy, pathway_plots.supply)
pathway_costs = _public("pathway_costs", PathwayStudy, pathway_plots.costs)
pathway_course = _public("pathway_course", PathwayStudy, pathway_plots.course)
