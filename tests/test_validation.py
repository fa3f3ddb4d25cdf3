"""The published results, and the tables in docs/validation.md that report on them."""

import runpy
from pathlib import Path

import pytest

import wendewerk as ww

ROOT = Path(__file__).parents[1]


def test_both_published_scenarios_are_within_15_per_cent(shared):
    script = runpy.run_path(ROOT / "benchmarks/validation.py")
    ours = script["figures"](shared / "data/germany/2015-2024")
    assert ours == pytest.approx(script["PUBLISHED"], rel=0.15)
    assert script["table"](ours) in (ROOT / "docs/validation.md").read_text(encoding="utf-8")


@pytest.mark.parametrize(("name", "transport"), [("germany-2050", 369), ("germany-2050-current-demand", 765)])
def test_transport_needs_what_the_source_says(name, transport):
    table = ww.simulate(ww.load(name).with_values({"time.step": "24 h"})).components
    assert table["drawn_mwh"][table["type"] == "mobility"].sum() / 1e6 == pytest.approx(transport, rel=0.01)


def test_quarter_hours_over_several_years_come_close_to_hours(shared):
    scenario = ww.load("germany-2050", data=shared / "data/germany/2015-2024").with_values({"time.end": "2018-01-01"})
    hourly, fine = (ww.simulate(scenario.with_values({"time.step": step})) for step in ("1 h", "15 min"))
    assert len(fine.index) == 4 * len(hourly.index) == 4 * (8760 + 8784 + 8760)
    assert fine.total_cost == pytest.approx(hourly.total_cost, rel=0.005)


def test_free_sizes_cost_less_than_the_published_ones():
    coarse = {"time.step": "24 h"}
    free, fixed = (ww.optimize(ww.load(n).with_values(coarse)) for n in ("germany-2050-optimal", "germany-2050"))
    assert free.total_cost < fixed.total_cost
    assert free.summary["demand_mwh"] == pytest.approx(fixed.summary["demand_mwh"])
