"""The pathway on the command line, in plots and in the report; and a regional run and named cases in the terminal."""

import json

import pandas as pd
import pytest
from matplotlib import pyplot

import wendewerk as ww
from wendewerk.cli.main import main
from wendewerk.output import pathway_plots
from wendewerk.output.colours import colours_of
from wendewerk.output.report import report_html, studies

SCENARIO = """
time: {start: 2024-01-01}
interest_rate: 0
templates:
  state:
    buses: {power: electricity}
    components:
      load: {type: demand, bus: power, power: [2, 2]}
      sun: {type: solar, availability: 1, capacity: {min: 0}, invest_cost: 175680, lifetime: 20 a}
regions: {north: {template: state}, south: {template: state}}
"""
# A MW costs 1 EUR per hour. In 2040 the north needs 3 or 5 MW, and still has the 2 MW of 2030.
PATHWAY = """
scenario: pair.yaml
years: {2030: {south.load.power: [1, 1]}, 2040: {}}
paths:
  ../low: {2040: {north.load.power: [3, 3]}}
  low: {2040: {north.load.power: [5, 5]}}
"""


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    (tmp_path / "pair.yaml").write_text(SCENARIO)
    (tmp_path / "way.yaml").write_text(PATHWAY)
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main(list(arguments))
        return stop.value.code, *capsys.readouterr()

    return run


def test_everything_is_saved_and_reported_again(command, tmp_path, monkeypatch):
    # Drawing is slow, so one figure stands for all.
    monkeypatch.setattr(pathway_plots, "pathway_figures", lambda study: [("Cost", pathway_plots.costs(study))])
    status, out, _ = command("pathway", "way.yaml", "--out", "out")
    assert status == 0
    assert "all regions together" in out
    years = {f"result-{path}-{year}.nc" for path in ("low", "low_") for year in (2030, 2040)}
    others = {"pathway.nc", "pathway-summary.csv", "pathway-components.csv", "report.html", "cost.png"}
    assert {path.name for path in (tmp_path / "out").iterdir()} == years | others
    assert pd.read_csv("out/pathway-summary.csv")["total_cost_eur"].tolist() == pytest.approx([6, 8, 6, 12])
    assert ww.open_result("out/result-low_-2040.nc").total_cost == pytest.approx(12)
    monkeypatch.setattr(studies, "pictures", lambda _: [])
    tables = (tmp_path / "out/report.html").read_text(encoding="utf-8").partition("<main>")[2].partition("</section>")
    assert "Installed in each region" in tables[0]
    assert tables[0] in report_html("out")


def test_one_path_as_json(command):
    status, out, _ = command("pathway", "way.yaml", "--path", "low", "--set", "*.sun.lifetime=10 a", "--json")
    content = json.loads(out)
    assert status == 0
    assert [(row["path"], row["year"]) for row in content["summary"]] == [("low", 2030), ("low", 2040)]
    assert [row["total_cost_eur"] for row in content["summary"]] == pytest.approx([12, 24])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--path", "lwo"], "no path 'lwo'"),
        (["--out", "pair.yaml/below"], "pair.yaml"),
        (["--set", "south.load.power=[7, 7]"], "sets it from 2030 on"),
    ],
)
def test_faults_are_found_before_solving(command, arguments, message):
    status, _, err = command("pathway", "way.yaml", *arguments)
    assert status == 2
    assert message in err
    assert "Solving" not in err


def test_plots_sum_regions_and_years_in_the_colour_of_the_results(command):
    pyplot.switch_backend("agg")
    study = ww.pathway_study("way.yaml")
    (everywhere,), (north,) = (ww.plot.pathway_capacities(study, region=r).containers for r in (None, "north"))
    assert [bar.get_height() for bar in everywhere] == pytest.approx([3, 4, 3, 6])
    assert [bar.get_height() for bar in north] == pytest.approx([2, 3, 2, 5])
    assert ww.plot.pathway_course(study)[1].lines[1].get_ydata() == pytest.approx([6, 12])
    titles = [title for title, _ in pathway_plots.pathway_figures(study)]
    assert titles == ["Emissions and cost", "Installed power", "Energy supplied", "Cost by component"]
    last = study.result(2040, "low")
    assert colours_of(last.dataset)["north.sun (2030)"] == colours_of(study.dataset)["south.sun"]
    assert [bar.get_width() for bar in ww.plot.capacities(last).patches] == pytest.approx([6])
    assert "north.sun (2030)" in report_html(last)
    pyplot.close("all")


def test_a_regional_run_shows_its_regions(command):
    assert "By region" in command("run", "pair.yaml", "--mode", "lp")[1]
    content = json.loads(command("run", "pair.yaml", "--mode", "lp", "--json")[1])
    assert content["regions"]["north"]["cost_eur"] == pytest.approx(4)


@pytest.mark.parametrize(("second", "keys_shown"), [("b", False), ("a", True)])
def test_cases_with_names_of_their_own_show_only_those(command, tmp_path, second, keys_shown):
    cases = f"[{{name: a, north.sun.lifetime: 10 a}}, {{name: {second}, north.sun.lifetime: 5 a}}]"
    (tmp_path / "cases.yaml").write_text(f"scenario: pair.yaml\nmode: lp\ncases: {cases}\n")
    status, out, _ = command("sweep", "cases.yaml")
    assert status == 0
    assert ("north.sun.lifetime" in out) == keys_shown
