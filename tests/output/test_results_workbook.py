from datetime import datetime

import pandas as pd
import pytest
from builders import demand, source, system
from openpyxl import load_workbook

import wendewerk as ww
from wendewerk.output import results_workbook


@pytest.fixture(scope="module")
def result():
    parts = {"=1+1": demand([1, 2.5, 3]), "#N/A": source(10), "idle": source(99)}
    return ww.optimize(system(parts, start="2024-03-31 01:00"))


def test_numbers_are_numbers_and_names_are_text(result, tmp_path):
    ww.to_excel(result, tmp_path / "a.xlsx")
    book = load_workbook(tmp_path / "a.xlsx")
    assert {"Summary", "Components", "Costs", "Balance", "Series", "About"} <= set(book.sheetnames)
    assert ("total_cost_eur", "EUR", 65) in book["Summary"].values
    assert {cell.data_type for sheet in book for row in sheet for cell in row} <= {"s", "n", "d", "inlineStr"}
    rows = [row[:4] for row in book["Series"].values]
    assert rows[0] == ("time", "time", "=1+1", "#N/A")
    assert rows[2] == ("Europe/Berlin", "UTC", "MW", "MW")
    assert rows[4] == (datetime(2024, 3, 31, 3), datetime(2024, 3, 31, 1), -2.5, 2.5)
    assert "idle" not in next(book["Series"].values)


@pytest.mark.parametrize(
    ("size", "shown"),
    [(2030, "General"), (12345.6, "#,##0"), (84.921, "0.00"), (0.008, "0.000000"), (4e-10, "0.00E+00")],
)
def test_a_figure_shows_about_four_digits(size, shown):
    assert results_workbook._number_format(size) == shown


def test_series_past_the_limits_go_on_in_further_sheets(result, tmp_path, monkeypatch):
    monkeypatch.setattr(results_workbook, "MOST_STEPS", 2)
    ww.to_excel(result, tmp_path / "a.xlsx")
    book = load_workbook(tmp_path / "a.xlsx")
    assert [[row[3] for row in book[name].values][3:] for name in ("Series", "Series 2")] == [[1, 2.5], [3]]
    assert any("several sheets" in line for (line,) in book["About"].values)


def test_a_comparison_has_both_modes(tmp_path):
    comparison = ww.compare(ww.load("germany-2050").with_values({"time.steps": 24}))
    ww.to_excel(comparison, tmp_path / "a.xlsx")
    sheets = pd.read_excel(tmp_path / "a.xlsx", sheet_name=None)
    assert sheets["Difference"]["saving_eur"].sum() == pytest.approx(comparison.saving)
    assert list(sheets["Land"]) == ["mode", "component", "low_km2", "high_km2"]
    for mode in ("rules", "optimal"):
        run, costs = getattr(comparison, mode), sheets["Costs"]
        assert costs["total_eur"][costs["mode"] == mode].sum() == pytest.approx(run.total_cost)
        assert sheets[f"Series {mode}"]["solar"][2:].tolist() == pytest.approx(run.flow("solar").tolist(), rel=1e-9)


def test_bad_input_is_refused(result, tmp_path):
    with pytest.raises(ww.InputError, match="must end in .xlsx"):
        ww.to_excel(result, tmp_path / "a.csv")
    with pytest.raises(ww.InputError, match="expected a Result"):
        ww.to_excel("result.nc", tmp_path / "a.xlsx")
    assert not list(tmp_path.iterdir())
