"""The promises of a release: public names stay, and saved files open."""

from pathlib import Path

import public_names
import pytest
import xarray as xr

import wendewerk as ww
from wendewerk.scenarios.sweeps.reading import read_sweep

FORMAT_1 = Path(__file__).parent / "samples" / "format-1"


def test_the_public_names_are_the_pinned_ones():
    pinned, actual = set(public_names.PINNED.read_text(encoding="utf-8").splitlines()), set(public_names.lines())
    hint = "What is released must keep working. If this only adds to it, run: python tests/public_names.py"
    assert (sorted(pinned - actual), sorted(actual - pinned)) == ([], []), hint


@pytest.mark.parametrize("name", ["valley.yaml", "valley-saved.yaml", "valley-saved.xlsx"])
def test_scenarios_of_format_1_open_and_give_what_they_gave(name):
    # The hill has 6 MWh to spare, of which 5.4 arrive. Of the other 2.6 MWh, the cap leaves 1 to coal.
    result = ww.optimize(ww.load(FORMAT_1 / name))
    assert result.total_cost == pytest.approx(1 * 20 + 1.6 * 50)
    assert result.regions["emissions_t"].tolist() == pytest.approx([0, 1, 0])


def test_a_result_of_format_1_opens_whole():
    saved = ww.open_result(FORMAT_1 / "valley.nc")
    assert saved.shadow_prices.loc["town.cap"].tolist() == [pytest.approx(30), "EUR/t"]
    assert saved.links.loc["line", "losses_mwh"] == pytest.approx(0.6)
    again = ww.optimize(saved.scenario).dataset
    for name in ("flow", "price", "capacity", "cost", "emissions", "input"):
        xr.testing.assert_allclose(saved.dataset[name], again[name])


def test_sweeps_and_pathways_of_format_1_open(tmp_path):
    assert read_sweep(str(FORMAT_1 / "valley-sweep.yaml")).values == {"town.cap.limit": ["0 t", "2 t"]}
    assert ww.pathway_study(FORMAT_1 / "valley-pathway.yaml").summary["total_cost_eur"].tolist() == pytest.approx(
        [100, 130]
    )
    for name in ("valley.nc", "sweep.nc", "pathway.nc"):
        ww.report(FORMAT_1 / name, tmp_path / "report.html")
        assert "valley" in (tmp_path / "report.html").read_text(encoding="utf-8")
