import subprocess
import sys
from typing import ClassVar

import numpy as np
import pyomo.environ as pyo
import pytest
from builders import demand, source, system

import wendewerk as ww
from wendewerk.components import Component, Flow, Linear, add_rows, add_variable
from wendewerk.components.deferred import DeferredRows, DeferredVariable
from wendewerk.model.lp.build import build
from wendewerk.model.lp.matrix import Compiled
from wendewerk.scenarios.reading import bundled_names


@pytest.mark.parametrize("name", bundled_names())
def test_the_solver_gets_the_very_matrix_of_the_plain_pyomo_model(name):
    scenario = ww.load(name).with_values({"time.steps": 12})
    plain, quick = Compiled(ww.build_model(scenario)).program, Compiled(build(scenario.resolved(), name)).program
    for key in ("cost", "lower", "upper", "row_lower", "row_upper", "offset"):
        np.testing.assert_allclose(getattr(quick, key), getattr(plain, key), rtol=1e-13, err_msg=key)
    assert abs(quick.matrix - plain.matrix).max() <= 1e-13 * abs(plain.matrix).max()


def test_the_national_model_makes_no_object_for_a_step():
    model = build(ww.load("germany-2050-optimal").with_values({"time.steps": 12}).resolved(), "quick")
    Compiled(model)
    indexed = [group for group in model.component_objects((pyo.Var, pyo.Constraint)) if group.is_indexed()]
    assert {type(group) for group in indexed} == {DeferredRows, DeferredVariable}


def test_what_a_component_changes_in_single_steps_reaches_the_solver():
    class Moody(Component):
        def build(self, block, system):
            add_variable(block, "output", upper=5)
            add_rows(block, "slow", [(block, Linear("output") - Linear.before("output") - 1)], "<=")
            block.output[1].fix(0)
            block.slow[2].deactivate()

        def flows(self, system):
            return [Flow("power", Linear("output"))]

    result = ww.optimize(system({"load": demand([9, 9, 9]), "mains": source(1), "moody": Moody()}))
    assert result.flow("moody").tolist() == pytest.approx([1, 0, 5])


def test_scipy_is_whole_after_the_quick_import_of_pyomo():
    code = "import wendewerk.model.lp; from pyomo.common.dependencies import scipy as s; print(s.stats.norm.cdf(0))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "0.5\n"


class Well(Component):
    """Feeds its `output`. Subclasses add that."""

    def flows(self, system):
        return [Flow("power", Linear("output"))]


def fed_by(well, **more):
    return ww.optimize(system({"load": demand([9, 9]), "mains": source(1), "well": well, **more}))


def test_a_bound_stays_as_it_was_when_it_was_given():
    class Thrifty(Well):
        def build(self, block, system):
            most = np.array([4.0, 6.0])
            add_variable(block, "output", upper=most)
            most /= 2
            add_variable(block, "half", upper=most)

    assert fed_by(Thrifty()).flow("well").tolist() == pytest.approx([4, 6])


def test_a_single_variable_is_the_same_a_step_before():
    class Capped(Well):
        def build(self, block, system):
            add_variable(block, "output")
            block.most = pyo.Var(bounds=(0, 3))
            add_rows(block, "cap", [(block, Linear("output") - Linear.before("most"))], "<=")

    assert fed_by(Capped()).flow("well").tolist() == pytest.approx([0, 3])


def test_looking_ahead_and_a_cost_that_is_no_number_are_refused():
    class Priceless(Well):
        def build(self, block, system):
            add_variable(block, "output")

        def running_costs(self, system):
            return {"variable": np.nan * Linear("output")}

    with pytest.raises(ww.InputError, match="cost of the model is not a finite number"):
        fed_by(Priceless())
    with pytest.raises(ww.InputError, match="can only look back"):
        Linear.before("output", -1)


def test_an_own_component_may_carry_energy_in_and_count_as_renewable():
    class Cable(Well):
        category: ClassVar[str] = "transport"

        def build(self, block, system):
            add_variable(block, "output", upper=5)

    result = fed_by(Cable(), quota={"type": "renewable_share", "share": 0.5, "also_renewable": ["well"]})
    assert result.total_cost == pytest.approx(8)
    assert result.links.empty
