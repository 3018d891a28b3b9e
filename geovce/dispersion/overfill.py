"""The vapour from liquid that pours over the top of a storage tank.

HSE's Vapour Cloud Assessment method (Atkinson and Coldrick 2012, RR908; FABIG Technical Note 12).
Only their summaries could be opened, so the coefficients are unconfirmed.
"""

import math
from dataclasses import replace

from geovce.ambient import AIR_MOLAR_MASS
from geovce.dispersion.emission import Emission, Leak
from geovce.dispersion.pools import Pool
from geovce.dispersion.release import refusal
from geovce.dispersion.vapour import AIR_HEAT_CAPACITY
from geovce.fuels import Fuel, resolve
from geovce.fuels.substances import plain

SPLASH = 0.02  # the share of the liquid that evaporates as fine splash
NEAR_FIELD = 2.0  # the factor by which mixing near the tank swells the flow
CLOUD_DEPTH = 2.0  # m, to which bunds, hedges and buildings hold the vapour
BUND_WALL = 1.5  # m, for the bund that is assumed where none is given
CELSIUS = 273.15
PETROL = ("petrol", "gasoline")


def cascade_air(diameter: float, height: float, rate: float) -> float:
    """The kg/s of air that ``rate`` kg/s of liquid draws down a tank of this size in m.

    >>> round(cascade_air(25, 15, 115))
    108
    """
    return 90 * (diameter / 25) ** 0.75 * (height / 10) ** 0.45 * (rate / 115) ** 0.25


def petrol_share(air: float, rate: float, fuel_temperature: float, air_temperature: float) -> float:
    """Petrol's share by mass of the gas at the tank's foot. Flows in kg/s, temperatures in K.

    >>> round(petrol_share(108, 115, 287.15, 273.15), 3)
    0.155
    """
    warmth = 0.011 * (fuel_temperature - CELSIUS - 10) + 0.0062 * (air_temperature - CELSIUS - 10)
    return 0.17 * (1.28 * air / rate) ** -0.42 * math.exp(warmth)


def overfill_emissions(leak: Leak, pool: Pool) -> list[Emission]:
    """Its own vapour; and that of the slowest overfill whose pool gives the wind as much.

    Once the bund is wet, a faster cascade adds more air than vapour. That air need not reach the
    whole pool, so it is not allowed to shrink the cloud.
    """
    own = _emission(leak, pool)
    lifted = pool.windborne_rate(leak.pool_diameter) if leak.rainout else 0.0
    if not 0 < lifted < leak.rate:
        return [own]

    def at(rate: float) -> tuple[Emission, Leak]:
        release = replace(leak.release, rate=rate, duration=leak.duration, mass=None)
        slower = replace(leak, release=release, notes=[])
        return _emission(slower, replace(pool, leak=slower)), slower

    low, high = lifted, leak.rate
    while high > 1.005 * low:
        middle = math.sqrt(low * high)
        is_as_wide = at(middle)[1].pool_diameter >= leak.pool_diameter
        low, high = (low, middle) if is_as_wide else (middle, high)
    slower, _ = at(high)
    if slower.vapour.fraction <= own.vapour.fraction:
        return [own]
    return [own, replace(slower, origin="overfill, by the pool in its bund")]


def _emission(leak: Leak, pool: Pool) -> Emission:
    """The vapour as it leaves the ground round the tank."""
    release, ambient, liquid = leak.release, leak.ambient, leak.liquid
    rate, diameter = _needed(leak, "rate"), _needed(leak, "diameter")
    air = cascade_air(diameter, _needed(leak, "height"), rate)
    duration = leak.flow(rate)
    fallen = _at_equilibrium(leak, air)
    if _is_petrol(release.fuel):
        share = petrol_share(air, rate, leak.temperature, ambient.temperature)
        fallen = min(fallen, air * share / (1 - share)) if share < 1 else fallen
    flow = NEAR_FIELD * (air + fallen + SPLASH * rate)
    room = max(_saturating(leak, flow, ambient.temperature) - fallen, 0.0)
    splashed = min(SPLASH * rate, rate - fallen, room)
    leak.rainout = rate - fallen - splashed
    leak.pool_diameter = _pool_diameter(leak, pool, diameter)
    # The pool lies under the cascade's vapour, so it counts only where the wind would lift more.
    lifted = pool.windborne_rate(leak.pool_diameter) if leak.rainout else 0.0
    boiled = pool.boil_off * math.pi * leak.pool_diameter**2 / 4
    fuel = min(max(fallen + splashed + boiled, lifted), rate)
    moles = fuel / liquid.molar_mass
    fraction = moles / (moles + (flow - fallen - splashed) / AIR_MOLAR_MASS)
    at_foot = 1 / (1 + air / fallen * liquid.molar_mass / AIR_MOLAR_MASS)
    if fraction <= release.fuel.need("lfl") < at_foot:
        leak.notes.append(
            "The cascade itself is flammable, but mixing near the tank takes it below the LFL. "
            "A faster or warmer overfill could make a wide cloud."
        )
    if leak.rainout and fraction <= release.fuel.need("lfl") < pool.pressure / ambient.pressure:
        leak.notes.append(
            "The vapour over its pool is flammable, and is left out where the cascade's air "
            "dilutes it. For the cloud after the overfill stops, add a release of kind pool."
        )
    foot = _foot_temperature(leak, air, fallen)
    lost = air * AIR_HEAT_CAPACITY * (ambient.temperature - foot) + splashed * liquid.latent_heat
    vapour = replace(leak.vapour(foot, fraction=fraction), air_chill=lost / fuel)
    origin = f"overfill, {fuel / rate:.0%} evaporating"
    return Emission(
        vapour, fuel * duration, duration, diameter / 2, origin=origin, least_depth=CLOUD_DEPTH
    )


def _needed(leak: Leak, field: str) -> float:
    value = getattr(leak.release, field)
    if not value:
        what = "the rate of liquid" if field == "rate" else f"the tank's {field}"
        mend = "Give the rate at which the tank is filled, and its height and diameter."
        raise refusal(field, f"An overfill needs {what}.", mend)
    return float(value)


def _is_petrol(fuel: Fuel) -> bool:
    """Whether it is the built-in petrol, and not a study's own blend of that name."""
    return plain(fuel.name) in PETROL and fuel.components == resolve(PETROL[0]).components


def _saturating(leak: Leak, air: float, temperature: float) -> float:
    """The kg/s of vapour that saturate this flow of air; without limit if the liquid boils."""
    liquid, outside = leak.liquid, leak.ambient.pressure
    pressure = liquid.vapour_pressure(temperature)
    if pressure >= outside:
        return math.inf
    return air * liquid.molar_mass / AIR_MOLAR_MASS * pressure / (outside - pressure)


def _foot_temperature(leak: Leak, air: float, evaporated: float) -> float:
    """Of the liquid and its air in K, once they have given the heat to evaporate this many kg/s."""
    liquid = leak.liquid
    of_liquid = leak.rate * liquid.heat_capacity(leak.temperature)
    of_air = air * AIR_HEAT_CAPACITY
    heat = of_liquid * leak.temperature + of_air * leak.ambient.temperature
    return (heat - evaporated * liquid.latent_heat) / (of_liquid + of_air)


def _at_equilibrium(leak: Leak, air: float) -> float:
    """The kg/s that evaporate before the cooling air is saturated, or the liquid is gone."""
    from scipy.optimize import brentq

    def surplus(evaporated: float) -> float:
        temperature = max(_foot_temperature(leak, air, evaporated), 1.0)
        return evaporated - min(_saturating(leak, air, temperature), 2 * leak.rate)

    if surplus(leak.rate) <= 0:
        return leak.rate
    return max(brentq(surplus, 0, leak.rate, xtol=1e-12, rtol=1e-6), 1e-12)


def _pool_diameter(leak: Leak, pool: Pool, tank: float) -> float:
    """Of the liquid that lands. A tank with no bund given stands in one that would hold it."""
    spread = pool.spread(leak.rainout * leak.duration)
    usual = tank * math.sqrt(max(leak.release.height / BUND_WALL, 1.0))
    if leak.release.bund_area is not None or spread <= usual:
        return spread
    leak.notes.append(
        f"With no bund_area, the pool is held to {math.pi * usual**2 / 4:.0f} m2, "
        f"which would take the whole tank behind a wall {BUND_WALL:g} m high."
    )
    return usual
