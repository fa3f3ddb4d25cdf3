import numpy as np
import pandas as pd
import pytest

from wendewerk.core.errors import InputError
from wendewerk.data.readers import read_series
from wendewerk.data.sources import load_data

BERLIN = "Europe/Berlin"


def frame(start="2030-01-01", step="h", **columns):
    table = pd.DataFrame(columns, dtype=float)
    table.index = pd.date_range(start, periods=len(table), freq=step, tz=BERLIN)
    table.attrs["units"] = dict.fromkeys(columns, "MW")
    return table


def twh(series):
    return series.sum() * ((series.index[1] - series.index[0]) / pd.Timedelta("1h")) / 1e6


def test_a_folder_is_joined_over_time_and_columns(tmp_path):
    frame(load=[1, 2]).to_csv(tmp_path / "b.csv")
    frame("2030-01-01 01:00", load=[2, 3]).to_csv(tmp_path / "a.txt")
    frame("2030-01-01 04:00", load=[5, 6]).to_csv(tmp_path / "c")
    frame("2030-06-01", "15min", heat=[7, 8]).to_csv(tmp_path / "d.csv")
    for unrelated in ("README.md", ".DS_Store", "~$book.xlsx", "scenario.yaml"):
        (tmp_path / unrelated).write_text("not data")
    data = load_data(f"{tmp_path}/")
    np.testing.assert_array_equal(data.columns["load"], [1, 2, 3, np.nan, 5, 6])
    assert list(data.columns["heat"].index.strftime("%m %H:%M")) == ["06 00:00", "06 00:15"]
    assert data.label == f"{tmp_path}/"
    assert not data.synthetic


def test_an_unreadable_file_in_a_folder_is_an_error(tmp_path):
    frame(load=[1, 2]).to_csv(tmp_path / "good.csv")
    (tmp_path / "bad.csv").write_text("not data")
    with pytest.raises(InputError, match="bad.csv"):
        load_data(tmp_path)


def test_files_that_disagree_are_both_named(tmp_path):
    frame(load=[1, 2]).to_csv(tmp_path / "a.csv")
    frame(load=[1, 2.001]).to_csv(tmp_path / "b.csv")
    with pytest.raises(InputError, match="a.csv and .*b.csv disagree on 'load' at 2030-01-01 01:00.*2 and 2.001"):
        load_data(tmp_path).columns["load"]


def test_a_disagreement_spoils_only_its_column_and_what_is_made_from_it():
    sources = [frame(load=[1, 2], solar=[1, 2], solar_capacity=[4, 4]), frame(load=[1, 2], solar=[1, 3])]
    for data in (load_data(sources), load_data([load_data(sources), "synthetic"])):
        assert list(data.columns["load"]) == [1, 2]
        for name in ("solar", "solar_capacity_factor"):
            assert name in data.columns
            assert name not in data.synthetic
            with pytest.raises(InputError, match="disagree on 'solar'"):
                data.columns[name]


@pytest.mark.parametrize("order", [1, -1])
def test_the_later_revision_of_capacities_wins(order):
    lists = [frame("2029", "YS", solar_capacity=[1, 2]), frame("2030", "YS", solar_capacity=[4, 4])]
    data = load_data([frame(solar=[1, 2]), *lists[::order]])
    assert list(data.columns["solar_capacity_factor"]) == [0.25, 0.5]
    assert "capacity of 2030-01-01 is 4 in DataFrame and 2 in" in data.notes["solar_capacity_factor"][0]


def test_capacities_of_the_same_years_must_agree():
    data = load_data([frame(step="YS", solar_capacity=[1, 2]), frame(step="YS", solar_capacity=[1, 3])])
    with pytest.raises(InputError, match="disagree"):
        data.columns["solar_capacity"]


def test_a_gap_in_one_source_is_filled_by_another():
    assert list(load_data([frame(x=[1, np.nan]), frame(x=[np.nan, 2])]).columns["x"]) == [1, 2]


def test_a_coarser_part_is_repeated_on_the_finer_step_and_must_match_its_mean():
    fine = frame("2030-01-01 01:00", "30min", x=[3, 5])
    data = load_data([frame(x=[1, 4]), fine])
    assert list(data.columns["x"]) == [1, 1, 3, 5]
    assert "means over 1 h, repeated in each step of 30 min" in data.notes["x"][0]
    with pytest.raises(InputError, match="disagree"):
        load_data([frame(x=[1, 3]), fine]).columns["x"]


def test_days_become_hours_that_keep_their_energy():
    series = load_data(frame("2030-03-30", "D", x=[1, 10])).columns["x"]
    assert (len(series), series.sum()) == (47, 24 + 230)


def test_a_frame_follows_the_rules_for_files():
    naive = pd.DataFrame({"x [kWh]": [500, 250]}, pd.date_range("2030-01-01", periods=2, freq="30min"))
    data = load_data(naive, zone="UTC")
    assert (list(data.columns["x"]), data.units) == ([1, 0.5], {"x": "MW"})
    with pytest.raises(InputError, match="no zone"):
        load_data(naive)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ([], "empty"),
        ("", "empty"),
        ("no/such/place", "no such file or folder"),
        (7, "no source"),
        (pd.DataFrame({"x": [1]}), "DatetimeIndex"),
        (frame(x=[1]), "single row"),
        (frame(x=[1, np.inf]), "infinite"),
        (frame(x=[1, 2]).astype(str), "not numbers"),
        ([frame(x=[1, 2]), frame("2030-01-02 00:20", x=[1, 2])], "do not fit"),
        ([frame(x=[1, 2]), frame(y=[1, 2]).rename(columns={"y": "x"})], "no unit in"),
        ([frame(solar=[5000, 6000]), frame(step="YS", solar_capacity=[5, 6])], "times the capacity"),
    ],
)
def test_bad_sources(source, message):
    with pytest.raises(InputError, match=message):
        load_data(source)


def test_a_folder_of_folders_names_them(tmp_path):
    (tmp_path / "2030").mkdir()
    with pytest.raises(InputError, match="no data files. Name one of its folders: 2030"):
        load_data(tmp_path)


def test_capacity_is_interpolated_then_extrapolated_and_factors_are_clipped():
    generation = frame("2029-01-01", solar=np.full(2 * 8760, 110.0))
    data = load_data([generation, frame("2029-01-01", "YS", solar_capacity=[100, 976])])
    hours = np.arange(2 * 8760)
    np.testing.assert_allclose(data.columns["solar_capacity"], 100 + hours / 10)
    np.testing.assert_allclose(data.columns["solar_capacity_factor"], np.minimum(110 / (100 + hours / 10), 1))
    interpolated, extrapolated, clipped = data.notes["solar_capacity_factor"]
    assert "interpolated between its start values in 8,759 steps" in interpolated
    assert "of 2030-01-01, in 8,759 steps" in extrapolated
    assert "100 capacity factors above 1 (up to 1.100)" in clipped
    assert data.units["solar_capacity_factor"] == "1"


def test_a_single_capacity_is_held():
    data = load_data([frame("2030-06-01", solar=[1, 2]), frame(solar_capacity=[4])])
    assert list(data.columns["solar_capacity_factor"]) == [0.25, 0.5]
    assert "held at its only value" in data.notes["solar_capacity_factor"][0]


@pytest.mark.parametrize(("start", "values"), [("2031", [4, 5]), ("2020", [4, 5]), ("2029", [4, np.nan])])
def test_capacity_is_not_invented(start, values):
    data = load_data([frame("2030-06-01", solar=[1, 2]), frame(start, "YS", solar_capacity=values)])
    assert data.columns["solar_capacity_factor"].isna().all()
    assert "not known for 2 steps" in data.notes["solar_capacity_factor"][0]


@pytest.mark.parametrize("order", [1, -1])
def test_real_columns_win_over_synthetic_ones(order):
    synthetic = load_data("synthetic")
    data = load_data(["synthetic", frame("2024-01-01", load=[1, 2])][::order])
    assert list(data.columns["load"]) == [1, 2]
    assert data.synthetic == set(synthetic.columns) - {"load"}
    np.testing.assert_array_equal(data.columns["temperature"], synthetic.columns["temperature"])


def test_loaded_data_keeps_its_notes_when_joined_again():
    first = load_data([frame("2030-06-01", solar=[1, 2]), frame(solar_capacity=[4])])
    assert load_data(first) is first
    assert load_data([first, frame(x=[1, 2])]).notes == first.notes


def test_germany_2024_matches_the_published_figures(shared):
    data = load_data(shared / "data/germany/2024")
    columns = data.columns
    assert twh(columns["load"]) == pytest.approx(462.4, abs=0.05)
    assert columns["load"].resample("h").mean().max() == pytest.approx(75_500, abs=50)
    assert columns["price"].mean() == pytest.approx(78.51, abs=0.005)
    published = {"wind_onshore": 111.9, "wind_offshore": 25.7, "solar": 63.3, "biomass": 36.0, "hydro": 17.2}
    assert {name: twh(columns[name]) for name in published} == pytest.approx(published, abs=0.05)
    assert sum(twh(columns[name]) for name in [*published, "other_renewables"]) == pytest.approx(254.9, abs=0.05)
    assert (len(columns["load"]), len(columns["price"])) == (4 * 8784, 8784)
    assert len(data.credits) == 1


def test_germany_2023_with_its_workbook_joins_2024(shared):
    data = load_data([shared / "data/germany/2023", shared / "data/germany/2024"])
    columns = dict(data.columns)
    assert "later revision" in data.notes["hard_coal_capacity"][0]
    assert twh(columns["load"]["2023":"2023"]) * 1e6 == pytest.approx(458_271_100.75, abs=0.01)
    # The residual load is from the CSV file and the generation from the workbook.
    rest = columns["load"] - sum(columns[name] for name in ("wind_onshore", "wind_offshore", "solar"))
    assert (rest - columns["residual_load"]).abs().median() < 1


def test_ten_years_from_two_publishers(shared):
    data = load_data(shared / "data/germany/2015-2024")
    index = pd.date_range("2015", "2025", freq="15min", tz=BERLIN, inclusive="left")
    for name in (
        "load",
        "wind_onshore_capacity_factor",
        "wind_offshore_capacity_factor",
        "solar_capacity_factor",
    ):
        assert (data.columns[name].index == index).all()
        assert data.columns[name].notna().all()
    assert "up to 1.04" in data.notes["wind_offshore_capacity_factor"][-1]
    smard = read_series(next((shared / "data/germany/2024").glob("Realisierte_Erz*")))["solar"]
    shifted = {lag: smard.corr(data.columns["solar"].shift(lag)) for lag in (-4, 0, 4)}
    assert max(shifted, key=shifted.get) == 0
