import pandas as pd
import pytest
from matplotlib.figure import Figure

import wendewerk as ww
from wendewerk.output.market_plots import course_by_month, market_figures
from wendewerk.output.storage_plots import storage_figures

HOURS = pd.date_range("2023-06-01", periods=2, freq="h", tz="UTC")


def test_each_figure_says_synthetic():
    figures = [*market_figures(ww.market_study()), *storage_figures(ww.storage_study())]
    assert ["synthetic" in figure.get_supxlabel() for _, figure in figures] == [True] * 8


def test_plots_draw_on_given_axes_and_skip_what_the_data_lacks():
    study, axes = ww.market_study(pd.DataFrame({"solar": [1, 2], "pumping": [1, 0]}, HOURS)), Figure().subplots()
    assert course_by_month(study, axes) is axes.figure
    assert [bar.get_height() for bar in axes.patches] == [3]
    assert "Residual load" not in dict(market_figures(study))


def test_a_system_without_surplus_is_drawn():
    with pytest.warns(ww.ResultWarning):
        study = ww.storage_study(pd.DataFrame({"solar": [1, 2], "load": [5, 5]}, HOURS))
    assert list(dict(storage_figures(study))) == ["Remaining load", "Storage levels", "Smaller storages"]
