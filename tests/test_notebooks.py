"""Each notebook runs from top to bottom, in an empty folder, and draws."""

import json
from pathlib import Path

import pytest
from matplotlib import pyplot

from wendewerk.components.base import TYPES

NOTEBOOKS = sorted((Path(__file__).parents[1] / "notebooks").glob("*.ipynb"))


@pytest.fixture
def fresh(tmp_path, monkeypatch):
    """Leave neither figures nor component types behind."""
    monkeypatch.chdir(tmp_path)
    pyplot.switch_backend("agg")
    pyplot.close("all")
    known = dict(TYPES)
    yield
    pyplot.close("all")
    TYPES.clear()
    TYPES.update(known)


def test_there_are_notebooks():
    assert NOTEBOOKS


@pytest.mark.usefixtures("fresh")
@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_notebook_runs(path):
    cells = [cell for cell in json.loads(path.read_text(encoding="utf-8"))["cells"] if cell["cell_type"] == "code"]
    assert not any(cell["outputs"] or cell["execution_count"] for cell in cells), "Store it without outputs."
    names = {"__name__": "__main__"}
    for number, cell in enumerate(cells, start=1):
        exec(compile("".join(cell["source"]), f"{path.name}, code cell {number}", "exec"), names)
    assert pyplot.get_fignums()
