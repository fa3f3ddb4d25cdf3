import re

import pytest
from samples.small_scenarios import VILLAGE, load_of, refused

import wendewerk as ww
from wendewerk.scenarios.yaml_text import parse_yaml


def test_the_sample_of_format_1():
    # PV gives 2, 4, 2, 0. The store moves 1.5 of the 5.5 MWh that are short; the grid gives the other 4.
    summary = ww.optimize(ww.load(VILLAGE)).summary
    assert (summary.total_cost_eur, summary.emissions_t) == pytest.approx((400, 1.6))


def test_the_example_of_the_design_runs_as_written(shared, tmp_path):
    design = (shared / "spec" / "design.md").read_text(encoding="utf-8")
    (tmp_path / "small.yaml").write_text(re.search(r"```yaml\n(.*?)```", design, re.DOTALL)[1])
    (tmp_path / "pv.csv").write_text("share\n0.5\n0.5\n0.5\n")
    # 3 MWh of coal at 20 EUR, and 2 MWh of export at 5 EUR.
    assert ww.optimize(ww.load(tmp_path / "small.yaml")).total_cost == pytest.approx(50)


def test_extends_merges_removes_and_keeps_each_files_paths(tmp_path):
    (tmp_path / "base").mkdir()
    (tmp_path / "base" / "load.csv").write_text("load\n7\n8\n")
    (tmp_path / "base" / "middle.yaml").write_text(
        f"extends: {VILLAGE}\ntime: {{end: 2024-06-01 12:00}}\n"
        "components: {homes: {power: {file: load.csv, column: load}}, store: null}"
    )
    (tmp_path / "top.yaml").write_text("extends: base/middle.yaml\nlimits: {co2: null}\ncomponents:\n")
    top = ww.load(tmp_path / "top.yaml")
    assert (top.name, list(top.components), top.limits.co2) == ("top", ["homes", "pv", "grid"], None)
    assert load_of(top) == [7, 8]


BOMB = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(12))
FAULTS = [
    ("", "is empty"),
    ("- a", "keys with values"),
    ("format: 2", "Upgrade"),
    ("format: '2'", "Upgrade"),
    ("name: a\nname: b", "line 2: duplicate key 'name'; it is also in line 1"),
    ("components: {a: {bus: x, bus: y}}", "duplicate key 'bus'"),
    ("time:\n\tsteps: 1", "line 2.*not tabs"),
    ("extends: home\nlimit: {co2: 1}", "Did you mean 'limits'"),
    ("extend: home", "Did you mean 'extends'"),
    ("extends: hom", "Did you mean 'home'"),
    ("extends: case.yaml", "circle"),
    ("extends: other.yaml", "circle"),
    ("extends: home\ncomponents: {batery: null}", "Did you mean 'battery'"),
    ("extends: home\ncomponents: {batery: {hours: 1}}", "Did you mean 'battery'"),
    ("extends: home\ncomponents: {pv: {capacty: 1}}", "pv.capacty: .*Did you mean 'capacity'"),
    ("components: {pv: {capacity: 1,5 kW}}", "line 1: '1,5 kW'.*decimal point"),
    ("components: {homes: {power: [1,5, 2,5]}}", "'1,5'.*decimal point"),
    (BOMB, "aliases spelled out"),
    ("a: &a [*a]", "contains itself"),
    ("a: " + "[" * 40 + "]" * 40, "levels deep"),
    ("a: " + "[" * 100_000, "nest"),
    ("#" * 5_000_001, "larger than 5 MB"),
    ("name: !!python/object/apply:os.mkdir [ran]", "not valid YAML"),
    ("name: !!int ''", "not valid YAML"),
    ("name: !!map x", "not valid YAML"),
    ("name: !!seq xy", "not valid YAML"),
]


@pytest.mark.parametrize(("text", "cause"), FAULTS, ids=[cause for _, cause in FAULTS])
def test_faulty_files(tmp_path, monkeypatch, text, cause):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "case.yaml").write_text(text)
    (tmp_path / "other.yaml").write_text("extends: case.yaml")
    with refused(f"yaml: .*{cause}"):
        ww.load("case.yaml")
    assert not (tmp_path / "ran").exists()


def test_yaml_holds_no_surprises():
    assert parse_yaml("{no: 010, b: 1e3, c: 1:30, d: [1,2,3]}") == {
        "no": 10,
        "b": 1e3,
        "c": "1:30",
        "d": [1, 2, 3],
    }
    assert parse_yaml("a: &a {x: 1, y: 2}\nb: {<<: *a, y: 3}")["b"] == {"x": 1, "y": 3}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_files_saved_on_windows(tmp_path, encoding):
    (tmp_path / "a.yaml").write_bytes("extends: home\r\nname: Grünau\r\n".encode(encoding))
    assert ww.load(tmp_path / "a.yaml").name == "Grünau"
