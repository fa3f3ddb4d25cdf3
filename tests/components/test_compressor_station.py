"""A compressor station, worked by hand."""

import pytest
from builders import demand, source, values

import wendewerk as ww


def station(**changes):
    """Shaft power costs 50 and 200 from the motor and 100 from the turbine. A MW costs 2 and 4 over the horizon."""

    def drive(bus, efficiency, cost):
        sizes = {"capacity": {"min": 0}, "annual_cost": cost * 8784}
        return {"type": "converter", "input": bus, "outputs": {"shaft": efficiency}, **sizes}

    return ww.Scenario(
        time={"start": "2024-01-01"},
        buses={"power": "electricity", "gas": "methane", "shaft": "shaft power"},
        components={
            "station": {"type": "compressor_station", "bus": "shaft", "power": [10, 2]},
            "grid": source([45, 180]),
            "pipeline": source(30, "gas"),
            "motor": drive("power", 0.9, 1),
            "turbine": drive("gas", 0.3, 2),
        },
    ).with_values({key.replace("__", "."): value for key, value in changes.items()})


@pytest.mark.parametrize(
    ("changes", "motor", "turbine"),
    [
        ({}, 10, 2),
        ({"station__redundancy": "50 %"}, 13, 2),
        ({"station__min_gas_share": "40 %"}, 10, 4),
        ({"station__redundancy": "50 %", "station__min_gas_share": "40 %"}, 11, 4),
        ({"station__min_gas_share": "40 %", "turbine__availability": [0.5, 1]}, 10, 8),
        ({"station__min_gas_share": "30 %", "turbine__capacity_on": "input"}, 10, 10),
    ],
)
def test_drives_are_sized_for_the_reserve_and_run_by_price(changes, motor, turbine):
    result = ww.optimize(station(**changes))
    assert [result.capacity("motor"), result.capacity("turbine")] == pytest.approx([motor, turbine])
    assert values(result.flow("motor", "shaft")) == [10, 0]
    assert result.total_cost == pytest.approx(10 * 50 + 2 * 100 + 2 * motor + 4 * turbine)


def test_a_levy_moves_the_work_to_gas_without_foresight_too():
    fee = {"type": "levy", "component": "motor", "bus": "power", "rate": 54}  # 110 against 100
    fixed = station(motor__capacity=10, turbine__capacity=5, station__redundancy=0.5, fee=fee, rules="merit_order")
    for result in (ww.simulate(fixed), ww.optimize(fixed, window="1 h")):
        assert values(result.flow("turbine", "shaft")) == [5, 2]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"motor__capacity": 10, "turbine__capacity": 2, "station__redundancy": 0.5}, "redundancy: needs 15.*most 12"),
        ({"turbine": None, "station__min_gas_share": 0.1}, r"gas drives \(there are none\)"),
        ({"motor__capacity": None, "motor__annual_cost": None, "station__redundancy": 1}, "motor has no capacity"),
        ({"turbine": None, "motor": None}, "no drive feeds 'shaft'"),
        ({"other": demand(1, "shaft")}, "has another demand"),
    ],
)
def test_refusals(changes, message):
    with pytest.raises(ww.InputError, match=message):
        station(**changes).check()
