"""Physics as plain functions on numbers and arrays. The names here are public; the submodules are not."""

from wendewerk.physics.absorption import absorption_cold_and_heat
from wendewerk.physics.chp import power_share_of_emissions
from wendewerk.physics.collectors import collector_efficiency, incidence_modifier
from wendewerk.physics.heat_pumps import carnot_cop, carnot_eer, heating_curve
from wendewerk.physics.tanks import tank_energy, tank_losses, wall_u_value

__all__ = [
    "absorption_cold_and_heat",
    "carnot_cop",
    "carnot_eer",
    "collector_efficiency",
    "heating_curve",
    "incidence_modifier",
    "power_share_of_emissions",
    "tank_energy",
    "tank_losses",
    "wall_u_value",
]
