import json

import pandas as pd
import pytest

import wendewerk as ww

NODES = {"name": ["Süd", 7], "type": ["Producer", "consumer"], "demand": [None, "50 kW"]}
PIPE = {"diameter": 0.05, "u_value": 1}
UTM = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::25833"}}
WATER = {"supply_temperature": 90, "return_temperature": 50}


def point(place, name, kind="consumer"):
    properties = {"name": name, "type": kind, "demand": 0.05 * (kind == "consumer")}
    return {"geometry": {"type": "Point", "coordinates": place}, "properties": properties}


def line(*places, **properties):
    return {"geometry": {"type": "LineString", "coordinates": places}, "properties": PIPE | properties}


def collection(*features, crs=UTM):
    return {"type": "FeatureCollection", "crs": crs, "features": list(features)}


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("from,to,length,diameter,u_value\nSüd,7,1250,0.05,1.5\n", "utf-8-sig"),
        ("Netz\n\nFrom;To;Length (m);diameter_mm;U-value [W/m²K];Jahr\r\nSüd;7;1.250;50;1,5;1990\r\n", "cp1252"),
        ("from_node\tto_node\tlength\tdiameter\tu_value\n7\t Süd\t1.25 km\t5cm\t1.5\n", "utf-16"),
    ],
)
def test_tables_as_people_save_them(tmp_path, text, encoding):
    (tmp_path / "pipes.csv").write_bytes(text.encode(encoding))
    network = ww.heat_network(NODES, tmp_path / "pipes.csv", **WATER)
    assert network.pipes.iloc[0, :5].tolist() == ["Süd", "7", 1250, 0.05, 1.5]
    assert network.summary["demand_mwh"] == 0.05
    assert any("not used: Jahr" in note for note in network.notes) == ("Jahr" in text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("from;to;length;diameter [mm];u_value\nSüd;7;1.250;50;1", "may be 1.250 or 1250"),
        ("from,to,length [kW],diameter,u_value\nSüd,7,1,0.05,1", "line 2, column 'length .kW.': the unit 'kW'"),
        ("from,to,length_ft,diameter,u_value\nSüd,7,1,0.05,1", "'length_ft' is unknown"),
        ("from,to,length,length_km,diameter,u_value\nSüd,7,1,1,0.05,1", "are both the length"),
        ("from,to,length,diameter,u_value\nSüd,7,1 km,0.05,1\nSüd,7,2,0.05,1", "'2' has no unit"),
        ("von,nach\nSüd,7", "no row is a header"),
    ],
)
def test_unclear_tables_are_refused(tmp_path, text, message):
    (tmp_path / "pipes.csv").write_text(text, encoding="utf-8")
    with pytest.raises(ww.InputError, match=message):
        ww.heat_network(NODES, tmp_path / "pipes.csv", **WATER)


def test_a_stray_byte_does_not_garble_the_names(tmp_path):
    (tmp_path / "nodes.csv").write_bytes("name,type\nSüd,producer\n".encode() + b"\x96,consumer\n")
    with pytest.raises(ww.InputError, match="line 3: is not UTF-8"):
        ww.heat_network(tmp_path / "nodes.csv", {}, **WATER)


def test_a_row_that_looks_like_a_comment_is_warned_of(tmp_path):
    (tmp_path / "pipes.csv").write_text("name,from,to,length\n#1,Süd,7,5\nb,Süd,7,9\n", encoding="utf-8")
    with pytest.warns(ww.ResultWarning, match="line 2: starts with #"):
        ww.plan_heat_network(NODES, tmp_path / "pipes.csv", route_cost=1, **WATER)


def test_one_workbook_holds_both_tables(tmp_path):
    with pd.ExcelWriter(tmp_path / "network.xlsx") as book:
        pd.DataFrame([{"from": "Süd", "to": 7, "length": 1.125} | PIPE]).to_excel(book, sheet_name="Pipes", index=False)
        pd.DataFrame(NODES).to_excel(book, sheet_name="nodes", index=False)
    assert ww.heat_network(tmp_path / "network.xlsx", **WATER).summary["length_m"] == 1.125


def test_lengths_are_measured_on_the_ellipsoid(tmp_path):
    # At 45°, a degree is 78,847 m along the parallel and 111,132 m along the meridian.
    route = line([10, 45], [10.01, 45, 120], [10.01, 45.01])
    content = collection(point([10, 45], "plant", "producer"), point([10.01, 45.01], "a"), route, crs=None)
    (tmp_path / "map.geojson").write_text(json.dumps(content))
    network = ww.heat_network(tmp_path / "map.geojson", **WATER)
    assert network.summary["length_m"] == pytest.approx(788.47 + 1111.32, abs=0.02)
    assert network.nodes.loc["a", "latitude"] == 45.01


def test_lines_meet_where_they_touch_but_not_where_they_cross():
    houses = [point([30, 20], "a"), point([60, 0.2], "b"), point([100, 40], "c")]
    street = line([0.1, 0], [100, 0], [120, 0], name="High Street", length="240 m")
    others = [line([30, 0.3], [30, 20]), line([100, -10], [100, 0], [100, 40]), line([10, -5], [10, 5])]
    content = collection(point([0, 0], "plant", "producer"), *houses, street, *others)
    plan = ww.plan_heat_network(content, route_cost=1, **WATER)
    expected = {"High Street 1": 60, "High Street 2": 60, "High Street 3": 80}
    assert plan.pipes["length"].filter(like="High").to_dict() == pytest.approx(expected, abs=0.2)
    assert plan.summary["length_m"] == pytest.approx(200 + 19.7 + 40, abs=0.1)
    assert "no way to the producer" in plan.notes[1]


@pytest.mark.parametrize(
    ("feature", "crs", "message"),
    [
        (line([0, 0], [500, 0]), None, "feature 3: the coordinates are not longitude and latitude"),
        (line([0, 0], [5, 0]), {"properties": {"name": "EPSG:3857"}}, "cannot be measured in the crs EPSG:3857"),
        (line([0, 0]), UTM, "not those of a LineString"),
        (line([0, 0], [0.1, 0]), UTM, "ends where it starts"),
        (line([0, 0], [4, 0]), UTM, "none lead from 'plant' to 'a'"),
        ({"geometry": {"type": "Polygon"}}, UTM, "is a Polygon"),
        ({"geometry": None}, UTM, "has no geometry"),
    ],
)
def test_faulty_maps_are_refused(feature, crs, message):
    with pytest.raises(ww.InputError, match=message):
        ww.heat_network(collection(point([0, 0], "plant", "producer"), point([5, 0], "a"), feature, crs=crs), **WATER)
