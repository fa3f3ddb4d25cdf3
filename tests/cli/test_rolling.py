import json

import pytest

import wendewerk as ww
from wendewerk.cli.main import main


def test_a_comparison_with_a_rolling_horizon_is_printed_saved_and_reported(tmp_path, capsys):
    options = ["--set", "time.steps=48", "--window", "6 h", "--look-ahead", "3 h", "--json", "--out", str(tmp_path)]
    with pytest.raises(SystemExit) as stop:
        main(["run", "home", *options])
    printed = json.loads(capsys.readouterr().out)
    assert stop.value.code == 0
    assert printed["rolling"]["total_cost_eur"] == ww.open_result(tmp_path / "rolling.nc").total_cost
    assert 0 <= printed["foresight_share"] <= 1
    ww.report(tmp_path, tmp_path / "again.html")
    assert "needs more foresight" in (tmp_path / "again.html").read_text(encoding="utf-8")
