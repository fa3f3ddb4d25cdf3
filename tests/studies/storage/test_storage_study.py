import json

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st

import wendewerk as ww
from wendewerk.cli.main import main
from wendewerk.data.sources import load_data
from wendewerk.studies.storage.sizing import follow_load, needed_size, run_twice

pytestmark = pytest.mark.filterwarnings("ignore::wendewerk.ResultWarning")
CHANGES = st.lists(st.integers(-50, 50), min_size=1, max_size=30).map(lambda values: np.array(values, dtype=float))


def frame(step="h", **columns):
    return pd.DataFrame(columns, pd.date_range("2023-06-01", periods=len(columns["load"]), freq=step, tz="UTC"))


def test_the_size_spans_the_turn_of_the_year():
    assert needed_size(np.array([3.0, -20, 4])) == 7
    assert needed_size(np.array([-3.0, 20, -4])) == 7


def test_losses_and_the_energy_delivered_by_hand():
    # 10 MWh of surplus store 8, which deliver 4 of the 10 that are lacking.
    data = frame(load=[10, 10], solar=[20, 0])
    study = ww.storage_study(data, charge_efficiency="80 %", discharge_efficiency=0.5, sizes=["4 MWh", 0.5, 0])
    rows = study.storages.xs(("data", 2), level=("case", "year"))
    assert rows.loc["100 %"].tolist() == pytest.approx([8, 1, 8, 4, 0, 6, 0.7, 10])
    assert rows.loc["4 MWh"].tolist() == pytest.approx([4, 1, 4, 2, 5, 8, 0.6, 10]) == rows.loc["50 %"].tolist()
    assert rows.loc["0 %", "renewable_share"] == study.summary.loc["data", "direct_renewable_share"] == 0.5
    assert "2030 is left out" in repr(study)
    assert "miss the seasons" in study.warnings[0]


def test_the_step_length_changes_nothing():
    hours = frame(load=[10, 10, 12], solar=[20, 0, 3], biomass=[1, 2, 1])
    quarters = frame("15min", **{name: np.repeat(values.to_numpy(), 4) for name, values in hours.items()})
    coarse, fine = ww.storage_study(hours), ww.storage_study(quarters)
    for table in ("summary", "storages", "biomass"):
        pd.testing.assert_frame_equal(getattr(coarse, table), getattr(fine, table))


def test_biomass_by_hand():
    # The gas of three hours meets 6 of the 10 MWh lacking in the last; the other 4 come from the power storage.
    data = frame(load=[10] * 3, solar=[15, 15, 0], biomass=[2] * 3, biomass_capacity=[3] * 3)
    study = ww.storage_study(data, charge_efficiency=1, discharge_efficiency=0.8)
    assert study.biomass.loc["data"].tolist() == pytest.approx([4, 10, 10 / 3, 5, 1])


def test_output_is_scaled_by_target_over_installed():
    data = frame(load=[10, 30], solar=[4, 1], hydro=[1, 1], solar_capacity=[5, 5])
    study = ww.storage_study(data, targets={"more": {"solar": "15 MW", "demand": 40 * 8760}})
    assert study.dataset["remaining_load"].sel(case="more").values == pytest.approx([20 - 13, 60 - 4])


@given(CHANGES)
def test_the_size_is_just_enough(changes):
    size, side = needed_size(changes), -1 if changes.sum() > 0 else 1
    assert (side * run_twice(changes, size)[1][1]).max() <= 0
    assert size == 0 or (side * run_twice(changes, size - 0.5)[1][1]).max() > 0


@given(CHANGES, st.integers(0, 100))
def test_energy_is_kept(changes, size):
    levels, refused = run_twice(changes, float(size))
    assert np.diff(levels.ravel(), prepend=0).tolist() == (changes - refused).ravel().tolist()
    assert 0 <= levels.min() <= levels.max() <= size


@given(CHANGES, st.integers(0, 30))
def test_biomass_burns_all_gas_or_meets_all_deficits(remaining, gas):
    output, deficit = follow_load(np.full(len(remaining), float(gas)), remaining)[2], np.maximum(remaining, 0)
    assert output.sum() == min(gas * len(remaining), deficit.sum())
    assert ((output >= 0) & (output <= deficit)).all()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"charge_efficiency": 90}, "charge_efficiency: .*90 %"),
        ({"discharge_efficiency": 0}, "above 0"),
        ({"sizes": [50]}, "share or an energy"),
        ({"sizes": "5 GW"}, "sizes: "),
        ({"targets": {2030: {"solr": 1}}}, "targets.2030.solr: .*solar"),
        ({"targets": {2030: {"solar": 1}}}, "solar_capacity"),
        ({"targets": [2030]}, "expected cases"),
        ({"data": frame(load=[1, None, 1], solar=[1, 1, 1])}, "'load' lacks values in 1 of 3"),
    ],
)
def test_bad_input(options, message):
    with pytest.raises(ww.InputError, match=message):
        ww.storage_study(**{"data": frame(load=[1, 2], solar=[2, 1])} | options)


def test_the_command(capsys, tmp_path):
    with pytest.raises(SystemExit, match="0"):
        main(["storage", "--json", "--target", "2035=null", "--size", "1 TWh", "--out", str(tmp_path)])
    content = json.loads(capsys.readouterr().out)
    assert [row["case"] for row in content["summary"]] == ["data", "2030"]
    assert "synthetic" in content["data_source"]
    assert len(list(tmp_path.glob("*.png"))) == 4
    saved = xr.load_dataset(tmp_path / "storage.nc")
    assert saved["size_mwh"].sel(case="2030", size="1 TWh", year=2) == 1e6
    assert all("units" in variable.attrs for variable in saved.data_vars.values())


@pytest.fixture(scope="module")
def germany(shared):
    return load_data(shared / "data/germany/2023")


@pytest.mark.parametrize(
    ("case", "efficiencies", "size", "cycles"),
    [
        ("data", (1, 1), 119_667, {"100 %": [8.38, 8.38], "50 %": [15.03, 15.03]}),
        ("data", (0.9, 0.9), 102_674.5, {"100 %": [8.79, 8.79], "50 %": [15.58, 15.58]}),
        ("2030", (0.9, 0.88), 6_170_038, {"100 %": [11.99, 12.44], "20 %": [54.56, 54.76], "1 %": [243.93, 243.43]}),
        ("2035", (0.9, 0.88), 23_829_824, {"100 %": [5.84, 6.01], "20 %": [23.15, 22.65], "1 %": [179.4, 178.9]}),
    ],
)
def test_published_sizes_and_cycles(germany, case, efficiencies, size, cycles):
    study = ww.storage_study(germany, charge_efficiency=efficiencies[0], discharge_efficiency=efficiencies[1])
    assert study.summary.loc[case, "needed_size_mwh"] == pytest.approx(size, rel=0.005)
    for label, published in cycles.items():
        assert study.dataset["cycles"].sel(case=case, size=label).values == pytest.approx(published, rel=0.01)


def test_published_shares_backup_and_full_load_hours(germany):
    study = ww.storage_study(germany)
    assert study.summary["direct_renewable_share"].round(2).tolist() == [0.55, 0.73, 0.81]
    backup = study.dataset["peak_backup_mw"].sel(case=["2030", "2035"], size="20 %", year=2)
    assert backup.values == pytest.approx([87_640, 87_530], rel=0.001)
    hours = ww.market_study(germany).technologies["full_load_hours"]
    published = {"wind_onshore": 2063, "wind_offshore": 2893, "solar": 883, "lignite": 4400}
    assert hours[list(published)].to_dict() == pytest.approx(published, abs=1)
