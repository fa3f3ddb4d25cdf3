import json

import numpy as np
import pandas as pd
import pytest

import wendewerk as ww
from wendewerk.cli.main import main

DATA = pd.DataFrame(
    {
        "load": [10, 10, 10, 10],
        "solar": [12, 8, 0, 0],
        "biomass": [2, 2, 2, 2],
        "gas": [0, 0, 4, 8],
        "solar_capacity": [20] * 4,
        "pumping": [4, 2, 2, 0],
        "pumped_storage": [0, 0, 0, 6],
        "price": [0, 10, 50, 100],
    },
    pd.date_range("2023-01-31 23:00", periods=4, freq="30min", tz="Europe/Berlin"),
)


def test_figures_by_hand():
    study = ww.market_study(DATA)
    assert study.summary.tolist() == pytest.approx([20, 10, 14, 0.6, 10, -2, 8, -4, 1, 2, 4, 0.75, 0.75, 40])
    assert study.technologies.loc["solar"].tolist() == pytest.approx([10, 0.5, 12, 20, 0.5, 4])
    assert study.technologies["generation_share"].sum() == pytest.approx(1)
    assert study.monthly["solar"].tolist() == [10, 0]  # months are those of the local clock
    assert study.duration_curves["remaining_load"].to_dict() == {0.5: 8, 1: 8, 1.5: 0, 2: -4}


def test_gaps_are_stated_and_stay_gaps():
    study = ww.market_study(DATA.assign(gas=[0, None, 4, 8], solar=[12, None, 0, 0]))
    assert np.isnan(study.series["remaining_load"].iloc[1])
    assert study.summary["renewable_share"] == pytest.approx(14 / 30)
    assert study.summary["renewable_pumping_share"] == pytest.approx(4 / 6)
    assert "'gas' lacks values in 1 of 4 steps, first at 2023-01-31 23:30+01:00" in repr(study)


def test_generation_alone_with_signed_pumped_storage():
    study = ww.market_study(DATA[["solar"]].assign(pumped_storage=[-4, -4, 0, 6]))
    assert study.summary["pumped_storage_efficiency"] == 0.75
    assert np.isnan(study.summary[["renewable_share", "surplus_hours", "renewable_pumping_share"]]).all()
    assert "has no load" in repr(study)


def test_a_total_is_not_counted_beside_its_parts():
    study = ww.market_study(DATA[["load", "solar"]].assign(renewables=DATA["solar"] + 1))
    assert study.technologies["energy_mwh"].to_dict() == {"solar": 10, "rest_of_renewables": 2}


def test_data_without_renewables_is_refused():
    with pytest.raises(ww.InputError, match="market study needs 'renewables'"):
        ww.market_study(DATA[["load"]])


def test_the_command_says_what_the_built_in_year_lacks(capsys):
    with pytest.raises(SystemExit, match="0"):
        main(["market", "--json"])
    content = json.loads(capsys.readouterr().out)
    assert content["summary"]["pumped_storage_efficiency"] is None
    assert any("no conventional generation" in note for note in content["notes"])
    assert "synthetic" in content["data_source"]
