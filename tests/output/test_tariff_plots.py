import matplotlib as mpl

import wendewerk as ww
from wendewerk.output.tariff_plots import tariff_figures


def test_each_figure_says_synthetic_and_no_global_setting_changes():
    study, before = ww.tariff_study(grid={"window": 48, "below_min": 0, "above_max": 0}), mpl.rcParams.copy()
    assert ["synthetic" in figure.get_supxlabel() for _, figure in tariff_figures(study)] == [True] * 9
    assert dict.items(mpl.rcParams) == dict.items(before)
