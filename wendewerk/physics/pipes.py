"""Hot water in a pipe, in the steady state: cooling, friction, mixing and pumping.

Lengths are in m, mass flows in kg/s, temperatures in °C, pressures in Pa and powers in W. The properties of
water are those at about 80 °C. The equations and the fit of the friction factor are those of DHNx.
"""

import numpy as np
from numpy.typing import ArrayLike

from wendewerk.core.time import Array

DENSITY = 971.78  # kg/m³
HEAT_CAPACITY = 4190.0  # J/(kg K)
VISCOSITY = 0.00035  # Pa s
#: Below this Reynolds number a flow is laminar, whatever the wall is like.
LAMINAR = 2300.0


def conductance(u_value: ArrayLike, diameter: ArrayLike, length: ArrayLike) -> Array:
    """U pi D L: the W that a pipe loses per K above the ground. `u_value` is in W/(m² K) of its inner wall."""
    return np.asarray(np.pi * np.asarray(u_value) * np.asarray(diameter) * np.asarray(length))


def outlet_temperature(inlet: ArrayLike, ground: ArrayLike, conductance: ArrayLike, mass_flow: ArrayLike) -> Array:
    """T_ground + (T_in - T_ground) exp(-U pi D L / (c m)). Water that stands has the temperature of the ground."""
    units = _divided(conductance, HEAT_CAPACITY * np.asarray(mass_flow), np.inf)
    return np.asarray(np.asarray(ground) + np.subtract(inlet, ground) * np.exp(-units))


def mixed_temperature(mass_flows: ArrayLike, temperatures: ArrayLike, standing: ArrayLike = np.nan) -> Array:
    """The mean of streams along the first axis, weighted by mass flow; `standing` where nothing flows."""
    return _divided(np.multiply(mass_flows, temperatures).sum(axis=0), np.asarray(mass_flows).sum(axis=0), standing)


def velocity(mass_flow: ArrayLike, diameter: ArrayLike) -> Array:
    """The mean speed of the water in m/s."""
    return np.asarray(4 * np.asarray(mass_flow) / (DENSITY * np.pi * np.square(diameter)))


def reynolds_number(mass_flow: ArrayLike, diameter: ArrayLike) -> Array:
    """4 m / (pi D mu)."""
    return np.asarray(4 * np.asarray(mass_flow) / (np.pi * np.asarray(diameter) * VISCOSITY))


def friction_factor(reynolds: ArrayLike, diameter: ArrayLike, roughness: float | None = None) -> Array:
    """Darcy's f: 64 / Re in laminar flow, and 0 without flow.

    In turbulent flow it is 0.07 Re^-0.13 D^-0.14, or with a `roughness` in m the root of Colebrook's
    1 / sqrt(f) = -2 log10(roughness / (3.71 D) + 2.51 / (Re sqrt(f))).
    """
    fast = np.maximum(reynolds, LAMINAR)
    if roughness is None:
        turbulent = 0.07 * fast**-0.13 * np.asarray(diameter) ** -0.14
    else:
        wall, root = roughness / (3.71 * np.asarray(diameter)), np.asarray(6.0)
        for _ in range(4):  # Newton's method, which is then exact to rounding
            inner = wall + 2.51 * root / fast
            root = root - (root + 2 * np.log10(inner)) / (1 + 2 * 2.51 / (np.log(10) * fast * inner))
        turbulent = root**-2
    return np.where(np.less(reynolds, LAMINAR), _divided(64.0, reynolds, 0.0), turbulent)


def friction_pressure_drop(
    mass_flow: ArrayLike, diameter: ArrayLike, length: ArrayLike, roughness: float | None = None
) -> Array:
    """8 f L m² / (rho pi² D^5), along one pipe."""
    factor = friction_factor(reynolds_number(mass_flow, diameter), diameter, roughness)
    return local_pressure_drop(mass_flow, diameter, factor * np.divide(length, diameter))


def local_pressure_drop(mass_flow: ArrayLike, diameter: ArrayLike, zeta: ArrayLike) -> Array:
    """8 zeta m² / (rho pi² D^4), in bends, tees and valves."""
    return np.asarray(np.asarray(zeta) * DENSITY / 2 * velocity(mass_flow, diameter) ** 2)


def pump_power(mass_flow: ArrayLike, pressure_drop: ArrayLike, efficiency: float) -> Array:
    """m dp / (rho eta)."""
    return np.asarray(np.multiply(mass_flow, pressure_drop) / (DENSITY * efficiency))


def _divided(part: ArrayLike, whole: ArrayLike, otherwise: ArrayLike) -> Array:
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        return np.where(np.greater(whole, 0), np.divide(part, whole), otherwise)
