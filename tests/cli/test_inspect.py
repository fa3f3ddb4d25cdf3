import json

import pytest
import typer
from typer.testing import CliRunner

from wendewerk.cli.inspect import inspect
from wendewerk.core.errors import InputError

METER = "time;house;air [°C]\n01/02/2030 00:00;500;1,5\n01/02/2030 00:30;;2,5\n01/02/2030 01:00;1500;5\n"
OPTIONS = ["--zone", "UTC+1", "--day-first", "--unit", "house=kWh"]


def run(tmp_path, text, *options):
    app = typer.Typer()
    app.command()(inspect)
    (tmp_path / "a.csv").write_text(text, encoding="utf-8")
    return CliRunner().invoke(app, [str(tmp_path / "a.csv"), *options], catch_exceptions=False).stdout


def test_json_has_axis_units_sums_and_gaps(tmp_path):
    found = json.loads(run(tmp_path, METER, *OPTIONS, "--json"))
    axis = [found[key] for key in ("format", "zone", "step", "steps", "start", "end")]
    assert axis == ["table", "UTC+01:00", "30 min", 3, "2030-02-01 00:00+01:00", "2030-02-01 01:30+01:00"]
    assert found["columns"]["house"] == {
        **{"unit": "MW", "min": 1, "mean": 2, "max": 3, "sum": 2, "sum_unit": "MWh"},
        **{"gaps": 1, "first_gap": "2030-02-01 00:30+01:00"},
    }
    assert (found["columns"]["air"]["mean"], found["columns"]["air"]["sum"]) == (3, None)


def test_the_table_shows_the_same(tmp_path):
    text = " ".join(run(tmp_path, METER, *OPTIONS).split())
    assert "3 steps of 30 min" in text
    assert "house MW 1 2 3 2 MWh 1 2030-02-01 00:30+01:00" in text


def test_a_file_without_times(tmp_path):
    assert "2 rows without times" in run(tmp_path, "x\n1\n2\n")


def test_units_for_all_and_by_column_do_not_mix(tmp_path):
    with pytest.raises(InputError, match="--unit"):
        run(tmp_path, METER, *OPTIONS, "--unit", "kW")
