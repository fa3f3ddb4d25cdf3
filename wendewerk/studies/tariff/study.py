"""The dynamic-tariff study: what shifting the load saves, over a grid of cases."""

import itertools
import json
import logging
import os
import warnings
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import Literal

import numpy as np
import pandas as pd
import xarray as xr

from wendewerk.core.errors import InputError, ResultWarning, place
from wendewerk.core.files import PathLike
from wendewerk.core.netcdf import write_dataset
from wendewerk.core.time import stamp
from wendewerk.core.version import __version__
from wendewerk.data.dataset import SYNTHETIC_NOTICE
from wendewerk.data.sources import Source, load_data
from wendewerk.model.tables import Table
from wendewerk.physics.price_curve import PriceCurve
from wendewerk.studies.series import GERMAN_LOAD
from wendewerk.studies.tariff.case import FIGURES, TariffCase
from wendewerk.studies.tariff.fitting import fit_price_curve
from wendewerk.studies.tariff.grid import PARAMETERS, read_grid, read_value, unit_doubts
from wendewerk.studies.tariff.inputs import Inputs, read_inputs
from wendewerk.studies.tariff.shifting import Shifter
from wendewerk.studies.tariff.tables import averaged, overview, source_columns
from wendewerk.studies.values import listed

#: The version of the file format that is written.
FORMAT = 1
#: Prices in EUR/MWh above which the curve is doubted, and refused, for the data.
_DOUBTED_PRICE, _REFUSED_PRICE = 5e3, 1e7
#: The share of the cost above which a gap is worth a warning.
_NOTABLE_GAP = 1e-3


def tariff_study(
    data: Source = "synthetic",
    *,
    grid: Mapping[str, object] | None = None,
    price_curve: PriceCurve | Literal["fit"] | None = None,
    keep_last_window: bool = False,
) -> "TariffStudy":
    """Shift the load against a price that reacts to it, in each case of a grid: by default the source's 243.

    `data` needs the column `load` and any renewables; hourly means are used. `grid` replaces the values of any of
    `renewables_factor`, `window`, `surplus_price`, `below_min` and `above_max` by a list of quantities.
    `price_curve` replaces the source's curve; "fit" fits one to the data's `price`. An incomplete last window is
    left out, as in the source, unless `keep_last_window` is set.
    """
    if not isinstance(grid, Mapping | None):
        raise InputError(f"grid: expected keys with lists, as in {{'window': [24, 48]}}, but got {grid!r:.60}.")
    fit = isinstance(price_curve, str) and price_curve == "fit"
    if not (fit or isinstance(price_curve, PriceCurve | None)):
        raise InputError(f"price_curve: expected a PriceCurve or 'fit', but got {price_curve!r:.60}.")
    given = {key: listed(values) for key, values in (grid or {}).items()}
    if isinstance(price_curve, PriceCurve) and "surplus_price" in price_curve.given():
        given.setdefault("surplus_price", [price_curve.surplus_price])
    axes = read_grid(given)
    inputs = read_inputs(load_data(data), needs_price=fit)
    curve, r_squared = price_curve if isinstance(price_curve, PriceCurve) else PriceCurve(), None
    if fit:
        curve, r_squared = fit_price_curve(inputs.load - inputs.renewables, inputs.price)

    doubts, at_zero = unit_doubts(given, float(inputs.load.mean())), float(curve(0.0))
    if "surplus_price" not in given and max(axes["surplus_price"]) >= at_zero:
        axes["surplus_price"] = [price for price in axes["surplus_price"] if price < at_zero] or [curve.surplus_price]
        doubts.append(
            f"A surplus price must be below the curve's {at_zero:.4g} EUR/MWh at no residual load, so the grid "
            f"has only {', '.join(f'{price:g}' for price in axes['surplus_price'])} EUR/MWh."
        )
    if price_curve is None and not GERMAN_LOAD[0] < inputs.load.mean() < GERMAN_LOAD[1]:
        doubts.append(
            f"The default price curve is that of Germany in 2024, but the mean load is {inputs.load.mean():,.4g} MW. "
            "Fit a curve to the data, or give one."
        )
    study = TariffStudy(inputs, axes, curve, r_squared, keep_last_window, doubts)
    for warning in study.warnings:
        warnings.warn(warning, ResultWarning, stacklevel=2)
    return study


class TariffStudy:
    """All cases of a tariff study. It is made by `tariff_study`."""

    def __init__(
        self,
        inputs: Inputs,
        axes: Mapping[str, list[float]],
        curve: PriceCurve,
        r_squared: float | None,
        keep_last_window: bool,
        doubts: list[str],
    ) -> None:
        self._inputs, self._axes, self._keep_last = inputs, axes, keep_last_window
        #: The curve that was used. Each case puts its own surplus price into it.
        self.price_curve = curve
        #: R² of the fit; None if the curve was not fitted.
        self.r_squared = r_squared
        #: What a reader of the results should know.
        self.warnings = list(doubts)
        with place("grid."):
            self._check_window(max(axes["window"]))
            for price in axes["surplus_price"]:
                self._curve(price)
        if (peak := max(map(self._peak_price, axes["renewables_factor"]))) > _DOUBTED_PRICE:
            self.warnings.append(
                f"The price curve gives up to {peak:,.0f} EUR/MWh before shifting, so a few hours may make most of "
                "the saving. Fit a curve to the data, or give one."
            )
        #: The figures of all cases, with a dimension per parameter, in MW, MWh and EUR.
        self.dataset = self._solve()
        gap, cost = self.dataset["gap_eur"], abs(self.dataset["cost_after_eur"])
        if (gap > _NOTABLE_GAP * cost + 0.01).any():
            self.warnings.append(f"A schedule may cost up to {float(gap.max()):,.2f} EUR more than the best (gap_eur).")
        self.dataset.attrs = self._attributes()

    @property
    def cases(self) -> pd.DataFrame:
        """A row per case, in the columns, units and signs of the source's appendix 3: a saving is negative."""
        return source_columns(self.dataset)

    def averages(self) -> pd.DataFrame:
        """Mean, std, min and max of `cases` over `below_min` and `above_max`, as in the source's appendix 4."""
        return averaged(self.cases)

    def case(self, **parameters: object) -> TariffCase:
        """One case with its hourly series. It need not be on the grid.

        A parameter that is not given takes the grid's value that is nearest to the source's "case 50".
        """
        values = {
            key: axis[int(np.abs(np.subtract(axis, PARAMETERS[key].case_50)).argmin())]
            for key, axis in self._axes.items()
        }
        with place("case."):
            values |= {key: read_value(key, value) for key, value in parameters.items()}
            self._check_window(values["window"])
            self._curve(values["surplus_price"])
        self._peak_price(values["renewables_factor"])
        for doubt in unit_doubts(parameters, float(self._inputs.load.mean())):
            warnings.warn(doubt, ResultWarning, stacklevel=2)
        shifter = self._shifter(values["renewables_factor"], values["surplus_price"])
        return TariffCase(self._inputs, shifter, values, self._keep_last)

    def to_netcdf(self, path: PathLike) -> None:
        """Save `dataset`; `xarray.open_dataset` reads it."""
        write_dataset(self.dataset, path)

    def _check_window(self, window: float) -> None:
        if window > (hours := self._inputs.time.steps):
            raise InputError(f"window: {window:g} h is longer than the data, which has {hours:,} hours.")

    def _curve(self, surplus_price: float) -> PriceCurve:
        return PriceCurve(**self.price_curve.given() | {"surplus_price": surplus_price})

    def _peak_price(self, factor: float) -> float:
        prices = self.price_curve(self._inputs.load - self._inputs.scaled_renewables(factor))
        if not prices.max() < _REFUSED_PRICE:
            raise InputError(
                f"price_curve: gives {prices.max():.3g} EUR/MWh at {self._inputs.time.label(int(prices.argmax()))}, so "
                "it was not made for a residual load of this size. Check the data's units, or fit a curve."
            )
        return float(prices.max())

    def _shifter(self, factor: float, surplus_price: float) -> Shifter:
        return Shifter(self._inputs.load, self._inputs.scaled_renewables(factor), self._curve(surplus_price))

    def _solve(self) -> xr.Dataset:
        axes = self._axes
        figures = np.empty((*map(len, axes.values()), len(FIGURES)))
        logging.getLogger("wendewerk").info("Shifting the load in %d cases", figures[..., 0].size)

        def solve(shifter: Shifter, at: tuple[int, ...]) -> None:
            values = {key: axis[i] for (key, axis), i in zip(axes.items(), at, strict=True)}
            figures[at] = TariffCase(self._inputs, shifter, values, self._keep_last).summary

        factors, windows, prices, belows, aboves = (range(len(axis)) for axis in axes.values())
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
        with ThreadPoolExecutor(min(cores, 4)) as pool:
            for factor, price in itertools.product(factors, prices):
                shifter = self._shifter(axes["renewables_factor"][factor], axes["surplus_price"][price])
                places = itertools.product([factor], windows, [price], belows, aboves)
                list(pool.map(solve, itertools.repeat(shifter), places))
        return xr.Dataset(
            {
                name: (tuple(axes), figures[..., column], {"units": unit, "long_name": meaning})
                for column, (name, (unit, meaning)) in enumerate(FIGURES.items())
            },
            coords={
                key: (key, axis, {"units": PARAMETERS[key].reader.unit, "long_name": PARAMETERS[key].meaning})
                for key, axis in axes.items()
            },
        )

    def _notes(self) -> list[str]:
        inputs, notes = self._inputs, list(self._inputs.notes)
        rests = [
            f"{rest:g} h at {window:g} h" for window in self._axes["window"] if (rest := inputs.time.steps % window)
        ]
        if rests and not self._keep_last:
            notes.append(f"An incomplete last window is left out, in the cost before too: {', '.join(rests)}.")
        if self.r_squared is not None:
            hours = np.isfinite(inputs.price).sum()
            notes.append(
                f"The price curve is fitted to the {hours:,} hours that have a price: R² = {self.r_squared:.3f}."
            )
        return notes

    def _attributes(self) -> dict[str, object]:
        inputs = self._inputs
        curve = {key: getattr(self.price_curve, key) for key in PriceCurve.model_fields if key != "surplus_price"}
        return {
            "wendewerk_tariff_format": FORMAT,
            "wendewerk_version": __version__,
            "data_source": inputs.source,
            "credits": "\n".join(inputs.credits),
            "start": stamp(inputs.time.start),
            "end": stamp(inputs.time.end),
            "price_curve": json.dumps(curve),
            "notes": "\n".join(self._notes()),
            "warnings": "\n".join(self.warnings),
            **({"synthetic": SYNTHETIC_NOTICE} if inputs.synthetic else {}),
            **({} if self.r_squared is None else {"r_squared": self.r_squared}),
        }

    def _table(self) -> Table:
        notes = [*self._notes(), *(f"Warning: {warning}" for warning in self.warnings), self._inputs.origin]
        return overview(self.dataset, notes)

    def __repr__(self) -> str:
        return self._table().text()

    def _repr_html_(self) -> str:
        return self._table().html()
