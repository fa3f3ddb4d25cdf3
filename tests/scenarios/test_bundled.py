import pytest

import wendewerk as ww
from wendewerk.cli.main import main
from wendewerk.model.embedded import embed
from wendewerk.scenarios.reading import BUNDLED, bundled_names


def series_of(scenario):
    short = scenario.with_values({"time.steps": 6})
    return {label: values.tolist() for label, values in embed(short, short.resolved())[1].items()}


@pytest.mark.parametrize("name", bundled_names())
def test_a_copy_or_a_saved_file_needs_nothing_from_where_the_package_lies(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(SystemExit):
        main(["init", name])
    original = ww.load(name)
    ww.save(original, "saved.yaml")
    assert BUNDLED.name not in (tmp_path / "saved.yaml").read_text(encoding="utf-8")
    assert series_of(ww.load(f"{name}.yaml")) == series_of(ww.load("saved.yaml")) == series_of(original)


def test_a_workbook_holds_the_series_of_the_package(tmp_path):
    ww.save(original := ww.load("germany-pathway"), tmp_path / "saved.xlsx")
    assert "'file'" not in str([item.given() for item in ww.load(tmp_path / "saved.xlsx").components.values()])
    assert series_of(ww.load(tmp_path / "saved.xlsx")) == series_of(original)
