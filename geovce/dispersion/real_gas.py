"""Flow of a real gas or a dense fluid through a hole, and its expansion to the air's pressure.

The flow is isentropic, with any liquid and vapour in equilibrium and at one speed. From the hole
the jet expands keeping its momentum and its energy (Birch, Hughes and Swaffield 1987).
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from geovce.ambient import GAS_CONSTANT, Ambient
from geovce.dispersion.discharge import GAS_COEFFICIENT
from geovce.fuels import Fuel
from geovce.fuels.heat_capacity import TEMPERATURES
from geovce.fuels.peng_robinson import RealFluid, States, real_fluid

# T/T0 along the expansion: close at first, as a dense fluid hardly cools.
_COOLING = np.exp(-0.6 * np.linspace(0, 1, 600) ** 2)


class Outflow(NamedTuple):
    """A fluid's way from rest to the air's pressure, in SI by the kg."""

    flux: float
    """In kg/s per m2 of hole."""
    storage_density: float
    speed: float
    """Once it has expanded, as are the density and temperature."""
    density: float
    temperature: float
    chill: float
    """The heat that would make it a gas as warm as the air, once it has come to rest."""
    wet: float
    """The share that would be liquid at rest, before any air is mixed in."""


@lru_cache(maxsize=1024)
def real_outflow(
    fuel: Fuel, pressure: float, temperature: float, ambient: Ambient, liquid: bool = False
) -> Outflow:
    """The flow from this state, at the greatest ρ·√(2·Δh) before the air's pressure is reached."""
    fluid, molar_mass = real_fluid(fuel.components), fuel.molar_mass
    rest = _at_rest(fluid, temperature, pressure, liquid)
    flux, speed = _hole(fluid.isentrope(rest, rest.temperature * _COOLING), molar_mass, ambient)
    enthalpy, outside = float(rest.enthalpy), _outside(fluid, ambient.pressure)
    cold, volume, _ = outside.state(enthalpy - molar_mass * speed**2 / 2)
    warm = fluid.states(ambient.temperature, GAS_CONSTANT * ambient.temperature / ambient.pressure)
    return Outflow(
        flux=GAS_COEFFICIENT * flux,
        storage_density=molar_mass / float(rest.volume),
        speed=speed,
        density=molar_mass / volume,
        temperature=cold,
        chill=(float(warm.enthalpy) - enthalpy) / molar_mass,
        wet=outside.state(enthalpy)[2],
    )


@lru_cache(maxsize=64)
def storage_density(fuel: Fuel, pressure: float, temperature: float) -> float:
    """A gas's density in kg/m3."""
    fluid = real_fluid(fuel.components)
    return fuel.molar_mass / float(_at_rest(fluid, temperature, pressure, False).volume)


def _at_rest(fluid: RealFluid, temperature: float, pressure: float, liquid: bool) -> States:
    """The stored state. A liquid is at least at its vapour pressure, and a gas at its dew point."""
    if temperature < fluid.critical_temperature:
        if liquid:
            boiling = float(fluid.saturated(np.array(temperature))[1].pressure)
            pressure = max(pressure, boiling * (1 + 1e-4))
        else:
            temperature = max(temperature, fluid.boiling_point(pressure) * (1 + 1e-4))
    return fluid.states(temperature, fluid.volume(temperature, pressure, liquid))


def _hole(path: States, molar_mass: float, ambient: Ambient) -> tuple[float, float]:
    """The flux in the hole, and the speed that its momentum and pressure give the jet."""
    volume, pressure = path.volume / molar_mass, np.minimum.accumulate(path.pressure)
    outside = min(ambient.pressure, pressure[0] * (1 - 1e-7))
    inside = pressure > outside
    volume = np.append(volume[inside], np.interp(-outside, -pressure, volume))
    pressure = np.append(pressure[inside], outside)
    speed = np.sqrt(np.cumsum(-(volume[1:] + volume[:-1]) * np.diff(pressure)))  # dh = v·dP
    flux = speed / volume[1:]
    throat = int(flux.argmax())
    return float(flux[throat]), float(
        speed[throat] + (pressure[throat + 1] - outside) / flux[throat]
    )


class _Outside(NamedTuple):
    """The fluid at the air's pressure, by the mole."""

    gas: States
    """From its boiling point up."""
    liquid: States
    """At its boiling point."""

    def state(self, enthalpy: float) -> tuple[float, float, float]:
        """The temperature, the volume and the share that is liquid."""
        gas, liquid = self
        wet = (gas.enthalpy[0] - enthalpy) / (gas.enthalpy[0] - liquid.enthalpy)
        wet = float(min(max(wet, 0.0), 1.0))
        volume = (1 - wet) * np.interp(enthalpy, gas.enthalpy, gas.volume) + wet * liquid.volume
        return float(np.interp(enthalpy, gas.enthalpy, gas.temperature)), float(volume), wet


@lru_cache(maxsize=64)
def _outside(fluid: RealFluid, pressure: float) -> _Outside:
    boiling = fluid.boiling_point(pressure)
    temperature = np.geomspace(boiling, TEMPERATURES[-1], 200)
    gas = fluid.states(temperature, GAS_CONSTANT * temperature / pressure)
    return _Outside(gas, fluid.saturated(np.array(boiling))[0])
