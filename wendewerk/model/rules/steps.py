"""The rules, each a small compiled function, and the time loop that applies them in order.

They stay in one file because numba's cache notices a change only in the file of the function it compiled.
The records are described in `records`. Where a rule says "as far as the surplus goes", the pump power that
the step itself causes is counted in, so that no rule turns a surplus into an import.
"""

from typing import Any

from wendewerk.core.compiling import compiled
from wendewerk.model.rules.records import HYDROGEN, METHANE

Record = Any


@compiled
def free_output(plant: Record) -> float:
    return float(max(plant.limit - plant.drawn * plant.efficiency, 0.0))


@compiled
def convert(ledger: Record, plant: Record, drawn: float) -> float:
    """Run a converter on `drawn`, book its losses and waste heat, and return its output."""
    output: float = drawn * plant.efficiency
    plant.drawn += drawn
    ledger.losses += drawn - output
    ledger.waste_heat += (drawn - output) * plant.waste_share
    return output


@compiled
def pump_in(ledger: Record, store: Record, gas: float) -> None:
    store.level += gas
    store.charged += gas
    ledger.residual -= gas * store.pump
    ledger.losses += gas * store.pump


@compiled
def pump_out(ledger: Record, store: Record, gas: float) -> None:
    store.level -= gas
    store.discharged += gas
    ledger.residual -= gas * store.pump
    ledger.losses += gas * store.pump


@compiled
def electrolyse(ledger: Record, electrolysis: Record, hydrogen: Record, power: float) -> float:
    ledger.residual -= power
    made = convert(ledger, electrolysis, power)
    pump_in(ledger, hydrogen, made)
    return made


@compiled
def methanate(ledger: Record, methanation: Record, hydrogen: Record, methane: Record, drawn: float) -> None:
    pump_out(ledger, hydrogen, drawn)
    pump_in(ledger, methane, convert(ledger, methanation, drawn))


@compiled
def self_discharge(store: Record, level: float) -> float:
    """Begin a step with what self-discharge leaves of `level`, and return what it took."""
    store.level = level * store.kept
    store.charged = store.discharged = 0.0
    return float(level - store.level)


@compiled
def run_conventional(ledger: Record, plant: Record, budget: Record) -> None:
    """Cover the deficit up to the plant's power, scaled down by the factor that keeps its CO2 budget."""
    wanted = min(max(-ledger.residual, 0.0), plant.limit)
    plant.output = wanted * budget.factor
    if plant.emissions > 0:
        plant.output = min(plant.output, max(budget.left, 0.0) / plant.emissions)
    budget.wanted += wanted * plant.emissions
    budget.left -= plant.output * plant.emissions
    ledger.residual += plant.output
    ledger.waste_heat += plant.output * plant.waste_share


@compiled
def meet_district_heat(store: Record, demand: float) -> float:
    """Step 1. Meet district heat demand from its storage, and return what is left to cover."""
    store.discharged = min(demand, store.level * store.eta_out, store.limit)
    store.level -= store.discharged / store.eta_out
    return float(demand - store.discharged)


@compiled
def draw_buffer(ledger: Record, buffer: Record, demand: float) -> None:
    """Step 1. Meet gas-fired heat demand from the buffer. What it lacks, the boilers make up in step 3."""
    buffer.discharged = demand
    buffer.level -= demand / buffer.eta_out
    ledger.losses += demand / buffer.eta_out - demand


@compiled
def level_needed(buffer: Record, demand: float) -> float:
    """The level that the step before must leave, for the buffer to meet this demand after its losses."""
    return float(min(demand / buffer.eta_out / max(buffer.kept, 1e-12), buffer.size))


@compiled
def plan_buffer(buffer: Record, target: float) -> None:
    """Settle how much heat the boilers must give for the buffer to reach `target`."""
    buffer.charged = max(target - buffer.level, 0.0) / buffer.eta_in


@compiled
def gas_for(boiler: Record, buffer: Record) -> float:
    return float(buffer.charged * boiler.part / boiler.efficiency)


@compiled
def make_needed_hydrogen(ledger: Record, electrolysis: Record, hydrogen: Record, need: float) -> None:
    """Step 2. Make the hydrogen needed beyond what is stored, as far as the surplus goes."""
    wanted = min(need - hydrogen.level, free_output(electrolysis)) / electrolysis.efficiency
    power = min(wanted, ledger.residual / (1 + electrolysis.efficiency * hydrogen.pump))
    if power > 0:
        electrolyse(ledger, electrolysis, hydrogen, power)


@compiled
def hydrogen_for_methane(methanation: Record, methane: Record, need: float) -> float:
    """The hydrogen that methanation needs, to make the methane needed beyond what is stored."""
    return float(min(max(need - methane.level, 0.0), free_output(methanation)) / methanation.efficiency)


@compiled
def import_missing(ledger: Record, gas: Record, store: Record, need: float) -> None:
    """Step 2. Import what the storage lacks. Whether the import can deliver it is checked after the loop."""
    gas.imported = max(need - store.level, 0.0)
    pump_in(ledger, store, gas.imported)


@compiled
def fire_boiler(ledger: Record, boiler: Record, store: Record, buffer: Record) -> None:
    """Step 3. Burn gas for this boiler's part of what the buffer needs."""
    gas = gas_for(boiler, buffer)
    pump_out(ledger, store, gas)
    heat = convert(ledger, boiler, gas)
    buffer.level += heat * buffer.eta_in
    ledger.losses += heat * (1 - buffer.eta_in)


@compiled
def heat_electrically(ledger: Record, heater: Record, demand: float) -> None:
    """Step 4. The residual may turn negative. A heat pump's loss is negative."""
    ledger.residual -= demand / heater.efficiency
    convert(ledger, heater, demand / heater.efficiency)


@compiled
def use_electric_storage(ledger: Record, store: Record) -> None:
    """Step 5. Charge from a surplus, or discharge into a deficit."""
    if ledger.residual > 0:
        store.charged = min(ledger.residual, store.limit, max(store.size - store.level, 0.0) / store.eta_in)
    else:
        store.discharged = min(-ledger.residual, store.limit, max(store.level, 0.0) * store.eta_out)
    stored = store.charged * store.eta_in - store.discharged / store.eta_out
    lost = store.charged - store.discharged - stored
    store.level += stored
    ledger.residual += store.discharged - store.charged
    ledger.losses += lost
    ledger.waste_heat += lost * store.waste_share


@compiled
def generate_from_gas(ledger: Record, plant: Record, store: Record) -> None:
    """Step 6. Cover a deficit from stored gas."""
    if plant.efficiency > store.pump:
        gas = min(-ledger.residual / (plant.efficiency - store.pump), plant.limit / plant.efficiency, store.level)
        if gas > 0:
            pump_out(ledger, store, gas)
            ledger.residual += convert(ledger, plant, gas)


@compiled
def hydrogen_share(hydrogen: Record, methane: Record) -> float:
    """The share of a surplus that goes to stored hydrogen first."""
    free_hydrogen = max(hydrogen.size - hydrogen.level, 0.0)
    free_methane = max(methane.size - methane.level, 0.0)
    return float(free_hydrogen / (free_hydrogen + free_methane)) if free_hydrogen > 0 else 0.0


@compiled
def store_hydrogen(ledger: Record, electrolysis: Record, hydrogen: Record, share: float) -> None:
    """Step 6. Turn a share of the surplus into stored hydrogen."""
    power = min(
        ledger.residual * min(share, 1 / (1 + electrolysis.efficiency * hydrogen.pump)),
        min(free_output(electrolysis), hydrogen.size - hydrogen.level) / electrolysis.efficiency,
    )
    if power > 0:
        electrolyse(ledger, electrolysis, hydrogen, power)


@compiled
def store_methane(ledger: Record, electrolysis: Record, methanation: Record, hydrogen: Record, methane: Record) -> None:
    """Step 6. Turn the surplus into stored methane, by way of hydrogen that passes through its storage."""
    chain = electrolysis.efficiency * methanation.efficiency
    power = min(
        ledger.residual / (1 + 2 * electrolysis.efficiency * hydrogen.pump + chain * methane.pump),
        free_output(electrolysis) / electrolysis.efficiency,
        min(free_output(methanation), methane.size - methane.level) / chain,
    )
    if power > 0:
        methanate(ledger, methanation, hydrogen, methane, electrolyse(ledger, electrolysis, hydrogen, power))


@compiled
def store_waste_heat(ledger: Record, store: Record) -> None:
    """Step 7. What does not fit is let go. It was booked as a loss where it arose."""
    store.charged = min(ledger.waste_heat, store.limit, max(store.size - store.level, 0.0) / store.eta_in)
    store.level += store.charged * store.eta_in


@compiled
def shift_load(residual: Any, allowance: Any, reach: int, shifted: Any) -> None:
    """The smart grid: move load from deficits to surpluses within `reach` steps. Adds to `shifted` what falls."""
    for w in range(len(residual)):
        for v in range(w + 1, min(w + reach + 1, len(residual))):
            if residual[w] * residual[v] < 0:
                left = min(allowance[w] - abs(shifted[w]), allowance[v] - abs(shifted[v]))
                moved = max(min(abs(residual[w]), abs(residual[v]), left), 0.0)
                moved = moved if residual[w] < 0 else -moved
                residual[w] += moved
                residual[v] -= moved
                shifted[w] += moved
                shifted[v] -= moved


@compiled
def begin_step(ledger: Record, stores: Any, t: int, start_levels: Any) -> None:
    """Carry the levels of a group of storages over from the step before."""
    for i in range(stores.shape[1]):
        ledger.losses += self_discharge(stores[t, i], stores[t - 1, i].level if t else start_levels[i])


@compiled
def run_steps(s: Any) -> None:
    """Apply the rules to every step. `s` is a State whose ledgers hold the residual before any rule."""
    steps, first_electric = len(s.ledgers), 3 + s.buffers.shape[1]
    for t in range(steps):
        ledger, gases, stores, buffers = s.ledgers[t], s.gases[t], s.gas_stores[t], s.buffers[t]
        hydrogen, methane, district = stores[HYDROGEN], stores[METHANE], s.district_store[t]
        electrolysis, methanation = s.electrolysis[t], s.methanation[t]
        ledger.losses = ledger.waste_heat = electrolysis.drawn = methanation.drawn = s.district_heater[t].drawn = 0.0
        begin_step(ledger, s.gas_stores, t, s.start_levels)
        begin_step(ledger, s.buffers, t, s.start_levels[3:])
        begin_step(ledger, s.electric_stores, t, s.start_levels[first_electric:])
        self_discharge(district, s.district_store[t - 1].level if t else s.start_levels[2])
        for i in range(len(s.budgets)):
            if s.budgets[i].before_storage:
                run_conventional(ledger, s.conventional[t, i], s.budgets[i])

        # 1. Heat from the storages. The last step fills the buffers for a step like the first.
        district_left = meet_district_heat(district, ledger.district_demand)
        following = (t + 1) % steps
        for i in range(len(buffers)):
            draw_buffer(ledger, buffers[i], s.buffer_demands[t, i])
            plan_buffer(buffers[i], level_needed(s.buffers[following, i], s.buffer_demands[following, i]))

        # 2. The gas that this step needs.
        hydrogen_need, methane_need = gases[HYDROGEN].demand, gases[METHANE].demand
        for boiler in s.boilers[t]:
            if boiler.gas == HYDROGEN:
                hydrogen_need += gas_for(boiler, buffers[boiler.buffer])
            else:
                methane_need += gas_for(boiler, buffers[boiler.buffer])
        feed = hydrogen_for_methane(methanation, methane, methane_need)
        make_needed_hydrogen(ledger, electrolysis, hydrogen, hydrogen_need + feed)
        feed = min(feed, max(hydrogen.level + gases[HYDROGEN].import_limit - hydrogen_need, 0.0))
        import_missing(ledger, gases[HYDROGEN], hydrogen, hydrogen_need + feed)
        methanate(ledger, methanation, hydrogen, methane, feed)
        import_missing(ledger, gases[METHANE], methane, methane_need)

        # 3. Direct gas demand and the boilers.
        pump_out(ledger, hydrogen, gases[HYDROGEN].demand)
        pump_out(ledger, methane, gases[METHANE].demand)
        for boiler in s.boilers[t]:
            boiler.drawn = 0.0
            fire_boiler(ledger, boiler, stores[boiler.gas], buffers[boiler.buffer])

        # 4. Electric heat.
        for heater in s.heaters[t]:
            heater.drawn = 0.0
            heat_electrically(ledger, heater, heater.demand)
        heat_electrically(ledger, s.district_heater[t], district_left)

        # 5. Electric storages.
        for store in s.electric_stores[t]:
            use_electric_storage(ledger, store)

        # 6. Gas to power, or power to gas.
        for plant in s.generators[t]:
            plant.drawn = 0.0
            generate_from_gas(ledger, plant, stores[plant.gas])
        store_hydrogen(ledger, electrolysis, hydrogen, hydrogen_share(hydrogen, methane))
        store_methane(ledger, electrolysis, methanation, hydrogen, methane)
        store_hydrogen(ledger, electrolysis, hydrogen, 1.0)
        for i in range(len(s.budgets)):
            if not s.budgets[i].before_storage:
                run_conventional(ledger, s.conventional[t, i], s.budgets[i])

        # 7. Waste heat. What remains of the residual is traded.
        store_waste_heat(ledger, district)
