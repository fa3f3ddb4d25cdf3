import pytest
from samples.small_scenarios import dated, load_of, refused, supplied


@pytest.mark.parametrize(
    ("start", "end", "energy"),
    [("2025-03-30", "2025-03-31", 23), ("2025-10-26", "2025-10-27", 25), (2024, 2025, 8784)],
)
@pytest.mark.parametrize("step", [1, 0.25])
def test_one_megawatt_follows_the_clocks_of_berlin(start, end, energy, step):
    assert sum(load_of(supplied(1, {"start": start, "end": end, "step": step}))) * step == energy


@pytest.mark.parametrize(("end", "years"), [(2025, 1), (2027, 3), ("2024-01-02", 1 / 366)])
def test_yearly_amounts_follow_the_calendar(end, years):
    system = supplied(1, {"start": 2024, "end": end}, limits={"co2": "1 t/a"}).resolved()
    assert system.time.years == system.co2_cap == years


def test_the_horizon_is_what_the_series_share_at_the_finest_step():
    price = dated([5] * 16, "2024-01-01 01:00", "15min")
    assert load_of(supplied(dated([1, 2, 3])).with_values({"grid.variable_cost": price})) == [2] * 4 + [3] * 4


def test_a_rest_shorter_than_a_step_is_noted():
    assert "left out" in supplied(dated([1, 2, 3]), {"step": 2}).resolved().provenance.notes[0]


@pytest.mark.parametrize(
    ("time", "cause"),
    [
        ({"steps": 3}, "time.start: is required"),
        ({"start": 2024}, "time.steps: is required"),
        ({"start": 2024, "end": 2025, "steps": 3}, "cannot be combined"),
        ({"start": 2024, "end": 2023}, "not after the start"),
        ({"start": 2024, "end": "2024-01-01 01:30"}, "not a whole number"),
        ({"start": "01.02.2024", "steps": 1}, "written like"),
        ({"start": "2025-03-30 02:30", "steps": 1}, "skip or repeat"),
        ({"start": "2025-10-26 02:30", "steps": 1}, "skip or repeat"),
        ({"start": 2024, "steps": 10**9}, "highest possible"),
        ({"start": 2024, "end": 2030, "step": "1 s"}, "past the limit"),
        ({"start": 2024, "steps": 1, "zone": "Europe/Berln"}, "Did you mean 'Europe/Berlin'"),
    ],
)
def test_faulty_horizons(time, cause):
    with refused(cause):
        supplied(1, time).check()
