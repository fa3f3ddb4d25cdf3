"""The real server: what it refuses, and the whole way through it in a browser."""

import json
import sys
from http.client import HTTPConnection

import psutil
import pytest
from browser import PHONE, chromium, scrolls_sideways, visit  # noqa: F401
from playwright.sync_api import expect

import wendewerk as ww
from wendewerk.cli.main import main

# ruff: noqa: F811
expect.set_options(timeout=30_000)
pytestmark = pytest.mark.filterwarnings("ignore::wendewerk.ResultWarning")


def request(served, route, body=None, **headers):
    connection = HTTPConnection("127.0.0.1", served.port, timeout=60)
    stated = {"Content-Type": "application/json", "X-Wendewerk": "1"} | {
        k.replace("_", "-"): v for k, v in headers.items()
    }
    content = body if isinstance(body, bytes | None) else json.dumps(body)
    connection.request("GET" if body is None else "POST", route, content, {k: v for k, v in stated.items() if v})
    response = connection.getresponse()
    return response.status, response.read().decode()


def opened(served):
    return f"/_/drafts/{json.loads(request(served, '/_/open', {'name': 'home', 'bundled': True})[1])['key']}"


def test_it_listens_on_the_loopback_address_alone(served):
    listening = [c.laddr for c in psutil.Process(served.pid).net_connections() if c.status == "LISTEN"]
    assert listening == [("127.0.0.1", served.port)]


@pytest.mark.parametrize(
    ("body", "headers"),
    [
        (None, {"Host": "elsewhere.invalid"}),
        (None, {"Host": "127.0.0.1:1"}),
        (None, {"Origin": "http://elsewhere.invalid"}),
        (None, {"Sec_Fetch_Site": "cross-site"}),
        ({}, {"Origin": "null"}),
        ({}, {"Sec_Fetch_Site": "same-site"}),
        ({}, {"X_Wendewerk": ""}),
    ],
)
def test_other_hosts_and_origins_are_refused(served, body, headers):
    route = "/_/catalogue" if body is None else "/_/cancel"
    assert (request(served, route, body)[0], request(served, route, body, **headers)[0]) == (200, 403)


def test_no_file_outside_the_working_folder_is_read(served):
    secret, draft = served.folder.parent / "secret.csv", opened(served)
    (served.folder / "links").mkdir()
    (served.folder / "links" / "link.csv").symlink_to(secret)
    request(served, "/_/upload?name=sneak.yaml&scenario=true", b"extends: ../secret.yaml\n")
    attempts = [("/_/open", {"name": "sneak.yaml"}), ("/_/tariff", {"data": str(secret), "values": {}})]
    for path in ("../secret.csv", str(secret), "links/link.csv", "links", "..", "../absent.csv"):
        attempts.append((f"{draft}/data", {"sources": [path]}))
        if path.endswith(".csv"):
            attempts.append(
                (f"{draft}/edit", {"name": "pv", "fields": {"availability": f"{{file: {path}, column: x}}"}})
            )
    for route, body in attempts:
        answer = request(served, route, body)[1]
        assert ("outside the working folder" in answer, "hush" in answer) == (True, False), body
    for route in ("/_/saved/..%2Fsecret.yaml", "/_/runs/1/..%2F..%2F..%2Fsecret.csv", "/static/../../__init__.py"):
        assert request(served, route)[0] == 404


def test_no_file_is_written_outside_or_over_another_unasked(served):
    draft, around = opened(served), served.folder.parent
    (served.folder / "trap.yaml").symlink_to(around / "secret.yaml")
    for name in ("../out.yaml", str(around / "out.yaml"), "out.py", ".hidden.yaml", "trap.yaml"):
        assert "error" in request(served, f"{draft}/save", {"name": name, "replace": True})[1]
        assert "error" in request(served, f"/_/upload?name={name}&scenario=true&replace=true", b"x")[1]
    assert sorted(path.name for path in around.iterdir()) == ["secret.csv", "secret.yaml", "work"]
    assert (around / "secret.yaml").read_text() == "hush: hush\n"
    assert [json.loads(request(served, "/_/upload?name=once.csv", text)[1]).get("exists") for text in (b"1", b"2")] == [
        None,
        True,
    ]
    assert (served.folder / "data" / "once.csv").read_text() == "1"


def test_uploads_and_requests_are_limited(served):
    assert request(served, "/_/upload?name=big.csv", b"", Content_Length="100000001")[0] == 413
    assert request(served, "/_/open", b" " * 1_000_001)[0] == 413
    assert not (served.folder / "data" / "big.csv").exists()


def test_a_port_that_is_taken_and_a_missing_extra_are_explained(served, monkeypatch, capsys):
    with pytest.raises(SystemExit):
        main(["app", "--port", str(served.port), "--no-browser"])
    assert f"cannot listen on {served.port}" in capsys.readouterr().err
    monkeypatch.setitem(sys.modules, "flask", None)
    with pytest.raises(SystemExit) as stop:
        main(["app"])
    assert (stop.value.code, 'pip install "wendewerk[app]"' in capsys.readouterr().err) == (2, True)


def click(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def enter(page, key, text):
    field = page.get_by_label(key, exact=True)
    field.fill(text)
    field.press("Enter")


def figure(page, label):
    expect(page.locator("#live-state")).to_have_text("")
    return page.locator(f'[data-figure="{label}"]').inner_text()


def test_the_whole_way_from_an_edit_to_a_download(served, visit, tmp_path):
    page = visit(served.address)
    click(page, "germany-2050")
    click(page, "Settings")
    enter(page, "time.steps", "72")
    expect(page.locator("#span")).to_contain_text("72 steps")
    before = figure(page, "Total cost")

    click(page, "electrolysis")
    enter(page, "efficiency", "70")
    expect(page.locator("#field-efficiency-fault")).to_contain_text("Did you mean 70 %?")
    expect(page.get_by_role("button", name="Optimise")).to_be_disabled()
    click(page, "Reset efficiency")
    expect(page.locator("#field-efficiency-fault")).to_be_hidden()
    page.get_by_label("capacity slider", exact=True).fill("100")
    expect(page.get_by_role("button", name="electrolysis", exact=True)).to_contain_text("100 GW")
    assert figure(page, "Total cost") != before
    click(page, "Run rules")
    expect(page.frame_locator("iframe").locator("h1")).to_have_text("germany-2050")

    click(page, "Scenario")
    click(page, "Add")
    page.get_by_label("Type").select_option("battery")
    click(page, "Add component")
    expect(page.locator("#field-energy_capacity-fault")).to_contain_text("is required")
    page.get_by_label("Name", exact=True).fill("<b>spare")
    enter(page, "energy_capacity", "30 GWh")
    click(page, "Add component")
    expect(page.locator("#panel h3")).to_have_text("<b>spare")
    click(page, "fuel_cell")
    expect(page.locator("#panel h3")).to_have_text("fuel_cell")
    click(page, "Remove component")
    expect(page.get_by_role("button", name="fuel_cell", exact=True)).to_have_count(0)
    click(page, "Priority")
    click(page, "pumped_hydro earlier")
    expect(page.locator("#panel")).to_contain_text("2. pumped_hydro")
    click(page, "Undo")  # the panel stays open
    expect(page.locator("#panel")).to_contain_text("2. battery")
    click(page, "pumped_hydro earlier")
    expect(page.locator("#panel")).to_contain_text("2. pumped_hydro")
    click(page, "Compare both")
    expect(page.frame_locator("iframe").locator("body")).to_contain_text("The optimum costs")

    for box in page.get_by_role("checkbox", name="Tick run").all()[:2]:
        box.check()
    click(page, "Set the two ticked side by side")
    expect(page.locator("#differences")).to_contain_text("<b>spare.energy_capacity")
    for number in range(2):
        report = page.locator("iframe").nth(number).content_frame
        report.get_by_role("button", name="electrolysis").last.click()
        expect(report.get_by_role("heading", name="electrolysis", exact=True)).to_be_visible()
    with page.expect_download() as download:
        page.get_by_role("link", name="optimal.nc").first.click()
    download.value.save_as(tmp_path / "optimal.nc")

    click(page, "Scenario")
    click(page, "Save")
    page.get_by_label("File name").fill("mine")
    for text, name in (("Save as YAML", "mine.yaml"), ("Save as workbook", "mine.xlsx")):
        click(page, text)
        with page.expect_download() as download:
            page.get_by_role("link", name=f"Download {name}").click()
        download.value.save_as(tmp_path / name)
        saved = ww.load(tmp_path / name)
        assert (saved.components["electrolysis"].capacity.max, saved.components["battery"].priority) == (100_000, 3)
        assert ww.compare(saved).optimal.total_cost == pytest.approx(ww.open_result(tmp_path / "optimal.nc").total_cost)


def test_uploaded_data_a_cancelled_run_and_a_reload(served, visit, tmp_path):
    (tmp_path / "meter.csv").write_text(
        "time,load [kW]\n" + "".join(f"2024-05-01T{h:02}:00Z,{h + 1}\n" for h in range(24))
    )
    page = visit(served.address)
    click(page, "germany-2050-optimal")
    click(page, "Optimise")
    expect(page.locator("#stage")).to_contain_text("Solving")
    click(page, "battery")  # the page still answers
    expect(page.locator("#panel h3")).to_have_text("battery")
    page.reload()
    click(page, "Cancel")
    expect(page.locator("#message")).to_have_text("Cancelled.")

    click(page, "Data")
    page.locator("#upload-data").set_input_files(tmp_path / "meter.csv")
    expect(page.locator("#problem")).to_contain_text("has no column 'wind_onshore_capacity_factor'")
    expect(page.get_by_label("data/meter.csv")).to_be_checked()
    page.get_by_label("synthetic", exact=True).check()
    click(page, "Use this data")
    expect(page.locator("#span")).to_contain_text("24 steps of 1 h from 2024-05-01")
    click(page, "Optimise")
    expect(page.frame_locator("iframe").locator("body")).to_contain_text("meter.csv")


def test_a_tariff_case_from_five_controls_on_a_phone(served, visit):
    page = visit(served.address, PHONE)
    click(page, "Tariff")
    expect(page.locator("#controls input[type=range]")).to_have_count(5)
    enter(page, "window", "24")
    expect(page.locator("#tariff-state")).to_have_text("")
    values = {"renewables_factor": 1.78416, "window": 24, "surplus_price": 0, "below_min": 1e4, "above_max": 8e3}
    row = next(
        row for row in ww.tariff_study("synthetic", grid=values).case(**values)._table().rows if row[0] == "Saving"
    )
    assert page.get_by_role("row").filter(has_text="Saving").first.locator("td").all_inner_texts() == list(row)
    expect(page.locator("#case img")).to_have_count(2)
    assert not scrolls_sideways(page)
