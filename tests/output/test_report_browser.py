# ruff: noqa: F401, F811
"""The report as a reader uses it. `visit` fails a test on any console error or request."""

import pytest
from browser import PHONE, chromium, scrolls_sideways, visit
from builders import demand, source, store, system

import wendewerk as ww
from wendewerk.core.units import readable

NAMES = ["</script><script>alert(1)</script>", "=1+1", "$x$", "Wärme/Süd", "'\"><img src=x onerror=alert(1)>"]


@pytest.fixture(scope="module")
def germany(tmp_path_factory):
    comparison = ww.compare(ww.load("germany-2050").with_values({"time.steps": 72}))
    ww.report(comparison, path := tmp_path_factory.mktemp("report") / "report.html")
    return comparison, path.as_uri()


def address(result, folder):
    ww.report(result, folder / "report.html")
    return (folder / "report.html").as_uri()


def chart(page, title):
    return page.locator(".chart[data-drawn]:visible", has=page.locator("figcaption", has_text=title))


def read(figure, share):
    """The legend, with the pointer at this share of the period."""
    canvas = figure.locator("canvas")
    canvas.hover(position={"x": 54 + share * (canvas.bounding_box()["width"] - 64), "y": 60})
    return figure.locator(".legend span").all_inner_texts()


def test_clicks_keys_zoom_and_modes(visit, germany):
    comparison, url = germany
    page = visit(url)
    assert page.locator("h2").all_inner_texts()[:2] == ["Key figures", "Energy flows"]
    assert page.locator(".lead").inner_text().startswith("The optimum costs")
    page.locator("g[aria-label=wind_onshore]:visible .target").click(force=True)
    assert page.locator("#chosen").inner_text() == "wind_onshore"
    assert "capacity" in page.locator(".panel:visible").inner_text()

    page.locator("g[aria-label=power]:visible").press("Enter")
    canvas = chart(page, "Price").locator("canvas")
    before, hour = canvas.evaluate("c => c.toDataURL()"), (canvas.bounding_box()["width"] - 64) / 72
    places = [{"x": 54 + step * hour, "y": 50} for step in (24.5, 35.5)]
    canvas.drag_to(canvas, source_position=places[0], target_position=places[1])
    page.wait_for_selector(".chart[data-drawn='24-36']:visible")
    assert page.locator("#period").inner_text() == "2024-01-02 00:00 to 2024-01-02 12:00"
    page.get_by_role("button", name="Later").click()
    assert page.locator("#period").inner_text() == "2024-01-02 12:00 to 2024-01-03 00:00"
    assert canvas.evaluate("c => c.toDataURL()") != before

    cost = page.locator(".cards:visible dd").first
    assert cost.inner_text() == readable(comparison.optimal.total_cost, "EUR")
    page.get_by_role("button", name="Rules", exact=True).click()
    assert cost.inner_text() == readable(comparison.rules.total_cost, "EUR")
    chart(page, "Dispatch").wait_for()
    assert chart(page, "Price").count() == 0


def test_every_panel_draws_and_fits_a_phone(visit, germany):
    page = visit(germany[1], PHONE)
    page.evaluate("document.querySelectorAll('details').forEach(item => item.open = true)")
    for key in page.locator(".panel").evaluate_all("panels => panels.map(panel => panel.id)"):
        page.evaluate("key => document.querySelector(`button[data-open=${key}]`).click()", key)
        assert not scrolls_sideways(page), key
    chart(page, "Power").wait_for()


def test_charts_show_the_values_worked_by_hand(visit, tmp_path):
    # 4 MW for half an hour at 50 % put 1 MWh into the store, which meets 2 MW for the next half hour.
    parts = {
        "homes": demand([0, 2]),
        "grid": source([10, 1000]),
        "tank": store(5, charge_efficiency=0.5, initial_level=0, cyclic=False),
    }
    result = ww.optimize(system(parts, step="30 min", start="2024-03-31 01:30"))
    page = visit(address(result, tmp_path), timezone_id="Asia/Tokyo")
    assert page.locator("#period").inner_text() == "2024-03-31 01:30 to 2024-03-31 03:30"  # the clocks go forward
    assert read(chart(page, "Price"), 0.75) == ["price 20 EUR/MWh"]
    page.locator("button[data-open]", has_text="tank").click()
    assert read(chart(page, "Power"), 0.25) == ["into power -4 MW"]
    assert read(chart(page, "Level"), 0.25) == ["level 1 MWh"]
    assert read(chart(page, "Losses"), 0.25) == ["losses 2 MW"]
    assert read(chart(page, "Energy"), 0.75) == ["into power -1 MWh"]


def test_names_stay_text(visit, tmp_path):
    parts = {name: demand([1, 2]) for name in NAMES} | {"grid": source(10)}
    page = visit(address(ww.optimize(system(parts, name=NAMES[0])), tmp_path), PHONE)
    assert page.locator("h1").inner_text() == NAMES[0]
    assert read(chart(page, "Dispatch"), 0.25) == [*(f"{name} -1 MW" for name in NAMES), "grid 5 MW"]
    for name in NAMES:
        page.locator("button[data-open]", has_text=name).click()
        assert page.locator("#chosen").inner_text() == name
    assert (page.locator("script").count(), page.locator("img").count()) == (2, 0)
    assert not scrolls_sideways(page)
