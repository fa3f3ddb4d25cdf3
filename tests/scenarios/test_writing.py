import numpy as np
import pandas as pd
import pytest
from samples.small_scenarios import BERLIN, VILLAGE, dated, supplied

import wendewerk as ww


class Turbine(ww.components.Source):
    """A user's own component."""

    maker: str = ""


CASES = {
    "file": lambda: ww.load(VILLAGE),
    "autumn": lambda: supplied(dated(np.arange(6) / 7, "2025-10-26")),
    "naive": lambda: supplied(dated([1, 2], zone=None), {"zone": "Asia/Tokyo"}),
    "one value": lambda: supplied(dated([1], step="15min")),
    "days": lambda: supplied({"values": dated([1, 2, 3], "2025-03-29", "D"), "unit": "kWh"}),
    "gaps": lambda: supplied({"values": dated([1, np.nan, 3], zone="UTC"), "fill": "interpolate"}),
    "left out": lambda: supplied({"values": dated([1] * 9).iloc[[0, 1, 5, 8]], "fill": "zero"}),
    "long list": lambda: supplied({"values": np.arange(201) / 7, "unit": "kW"}, {"start": 2024}),
    "zoned start": lambda: supplied([1] * 4, {"start": pd.Timestamp("2025-03-30", tz=BERLIN)}),
    "frame": lambda: supplied({"column": "load", "scale": 2}, data=dated([1.234, 2.5]).to_frame("load")),
    "own class": lambda: ww.load(VILLAGE).with_values({"no": Turbine(bus="power", capacity=1, maker="1e3")}),
}


@pytest.mark.parametrize("case", CASES)
def test_a_saved_scenario_gives_the_same_result(tmp_path, case):
    scenario = CASES[case]()
    ww.save(scenario, tmp_path / "new" / "saved.yaml")
    loaded = ww.load((tmp_path / "new").rename(tmp_path / "moved") / "saved.yaml")
    before, after = ww.optimize(scenario), ww.optimize(loaded)
    assert after.total_cost == pytest.approx(before.total_cost, rel=1e-12)
    pd.testing.assert_series_equal(after.flow("homes"), before.flow("homes"), rtol=1e-12)
    assert list(map(type, loaded.components.values())) == list(map(type, scenario.components.values()))
