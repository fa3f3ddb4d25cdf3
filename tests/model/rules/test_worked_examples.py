"""The source's worked examples, in GW and GWh over one hour, each to the digits it gives."""

import numpy as np
import pytest
from builders import demand, system

import wendewerk as ww
from wendewerk.model.rules import records, steps


def record(dtype, **fields):
    array = np.zeros(1, dtype)
    for name, value in fields.items():
        array[name] = value
    return array[0]


def ledger(residual=0.0, **fields):
    return record(records.LEDGER, residual=residual, **fields)


def gas_store(level, size=1e9):
    return record(records.STORE, level=level, size=size, pump=0.001)


def heat_store(level, eta=0.999, **fields):
    return record(records.STORE, level=level, size=1e9, limit=np.inf, eta_in=eta, eta_out=eta, **fields)


def plant(efficiency, limit=np.inf, waste_share=0.1, **fields):
    return record(records.PLANT, efficiency=efficiency, limit=limit, waste_share=waste_share, **fields)


def digits(text):
    """Equal when rounded to as many decimals as are written."""
    return pytest.approx(float(text), abs=0.5001 * 10 ** -len(text.partition(".")[2]))


def test_co2_cap():
    coal = {"type": "conventional_plant", "capacity": "30 GW", "emissions": "600 g/kWh", "co2_share": "5 %"}
    parts = {"load": demand("40 GW"), "coal": coal, "grid": {"type": "import", "bus": "power"}}
    output = ww.simulate(system(parts, steps=8784, limits={"co2": "100 Mt/a"})).flow("coal")
    assert output.sum() / 1e6 == digits("8.33")
    assert output.max() == pytest.approx(output.min())


def test_district_heat():
    store = heat_store(15, eta=0.99)
    assert steps.meet_district_heat(store, 35.017) == digits("20.167")
    assert store["discharged"] == digits("14.85")
    assert store["level"] == pytest.approx(0, abs=1e-12)


def test_buffer_out():
    books, buffer = ledger(), heat_store(0, kept=1 - 0.002976)
    needed = steps.level_needed(buffer, 70.034)
    assert needed == digits("70.313")
    steps.self_discharge(buffer, needed)
    steps.draw_buffer(books, buffer, 70.034)
    assert books["losses"] == digits("0.07")
    assert buffer["level"] == pytest.approx(0, abs=1e-12)


def test_needed_hydrogen():
    books, electrolysis, hydrogen = ledger(30), plant(0.7, 600), gas_store(20)
    steps.make_needed_hydrogen(books, electrolysis, hydrogen, 35.0)
    assert hydrogen["charged"] == pytest.approx(15)
    assert hydrogen["level"] == pytest.approx(35)
    assert (books["residual"], books["losses"], books["waste_heat"]) == tuple(map(digits, ["8.56", "6.44", "0.643"]))
    assert steps.free_output(electrolysis) == pytest.approx(585)


def test_needed_methane():
    books, methanation, hydrogen, methane = ledger(10), plant(0.8, 400), gas_store(35), gas_store(0)
    steps.methanate(books, methanation, hydrogen, methane, steps.hydrogen_for_methane(methanation, methane, 8.0))
    assert (hydrogen["level"], methane["level"]) == pytest.approx((25, 8))
    assert (books["residual"], books["losses"], books["waste_heat"]) == pytest.approx((9.982, 2.018, 0.2))
    assert steps.free_output(methanation) == pytest.approx(392)


def test_direct_gas():
    books, store = ledger(10), gas_store(80)
    steps.pump_out(books, store, 50.0)
    assert (store["level"], books["residual"]) == pytest.approx((30, 9.95))


def test_buffer_in():
    books, boiler, methane = ledger(10), plant(0.96, waste_share=0, part=1), gas_store(250)
    buffer = heat_store(0, kept=1 - 0.002976)
    steps.plan_buffer(buffer, steps.level_needed(buffer, 70.034))
    steps.fire_boiler(books, boiler, methane, buffer)
    assert boiler["drawn"] == digits("73.316")
    assert methane["level"] == digits("176.68")
    assert (books["residual"], books["losses"]) == (digits("9.927"), digits("3.076"))


def test_electric_heat():
    books = ledger(100)
    steps.heat_electrically(books, plant(0.86, waste_share=0), 50.0)
    assert (books["residual"], books["losses"]) == (digits("41.86"), digits("8.14"))


def test_battery():
    books = ledger(150)
    battery = record(records.STORE, size=1000, limit=100, eta_in=0.9, eta_out=0.9, waste_share=0.2)
    steps.use_electric_storage(books, battery)
    assert (books["residual"], battery["level"], books["losses"], books["waste_heat"]) == pytest.approx((50, 90, 10, 2))


def test_fuel_cell():
    books, hydrogen = ledger(-20), gas_store(100)
    steps.generate_from_gas(books, plant(0.38, 7, 0.84), hydrogen)
    assert (books["residual"], hydrogen["level"]) == (digits("-13.018"), digits("81.58"))
    assert (books["losses"], books["waste_heat"]) == (digits("11.44"), digits("9.6"))


def test_store_hydrogen_then_methane():
    books, electrolysis, methanation = ledger(1000), plant(0.7, 585), plant(0.8, 392)
    hydrogen, methane = gas_store(50_000, 90_000), gas_store(40_000, 90_000)
    steps.store_hydrogen(books, electrolysis, hydrogen, steps.hydrogen_share(hydrogen, methane))
    assert electrolysis["drawn"] == digits("444.44")
    assert hydrogen["level"] / 1000 == digits("50.31")
    assert (books["residual"], steps.free_output(electrolysis)) == (digits("555.24"), digits("273.89"))
    assert (books["losses"], books["waste_heat"]) == (digits("133.64"), digits("13.33"))

    books["losses"] = books["waste_heat"] = 0
    before = float(electrolysis["drawn"])
    steps.store_methane(books, electrolysis, methanation, hydrogen, methane)
    assert electrolysis["drawn"] - before == digits("391.27")
    assert methane["level"] / 1000 == digits("40.219")
    assert (books["residual"], steps.free_output(methanation)) == (digits("163.2"), digits("172.89"))
    assert (books["losses"], books["waste_heat"]) == (digits("172.93"), digits("17.22"))


def test_store_waste_heat():
    store = heat_store(0, eta=0.99)
    steps.store_waste_heat(ledger(waste_heat=42.99), store)
    assert store["level"] == digits("42.56")


def test_self_discharge():
    battery = {"type": "battery", "energy_capacity": "100 GWh", "initial_level": "100 %", "cyclic": False}
    result = ww.simulate(system({"battery": battery | {"self_discharge": "4 %/a"}}, steps=1))
    assert 0.46 <= 100_000 - result.level("battery").iloc[0] <= 0.47
