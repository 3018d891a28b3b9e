"""What a release of liquid puts into the air: its flash, and its pool's vapour."""

import numpy as np

from geovce.dispersion import discharge
from geovce.dispersion.emission import Emission, Leak, whole_mass
from geovce.dispersion.evaporation import FIRST_MINUTE
from geovce.dispersion.overfill import overfill_emissions
from geovce.dispersion.pools import Pool, pool_of, standing_pool
from geovce.dispersion.vapour import Vapour

# K about the boiling point, over which a burst's puff sets in. Some liquid splashes into the air
# before any flashes, and a puff that started from nothing would double with a degree.
ONSET = 5.0
LEAST_AIRBORNE = 1e-6


def liquid_emissions(leak: Leak, speed: float) -> list[Emission]:
    """The vapour in a wind of this speed from any liquid but a jet: its puff, its pool, or each."""
    liquid, pool = leak.liquid, pool_of(leak, speed)
    boiling = liquid.boiling_point(leak.ambient.pressure)
    if leak.release.kind == "pool":
        return [standing_pool(leak, pool)]
    if leak.release.kind == "overfill":
        return overfill_emissions(leak, pool)
    capacity = liquid.heat_capacity((leak.temperature + boiling) / 2)
    flash = discharge.flash_fraction(leak.temperature - boiling, capacity, liquid.latent_heat)
    leak.flash = flash
    softened = ONSET * float(np.logaddexp(0, (leak.temperature - boiling) / ONSET))
    lifting = discharge.flash_fraction(softened, capacity, liquid.latent_heat)
    share = discharge.airborne_fraction(lifting)
    return _burst(leak, pool, flash, share if share > LEAST_AIRBORNE else 0.0)


def _burst(leak: Leak, pool: Pool, flash: float, share: float) -> list[Emission]:
    """A vessel's whole liquid at once, as a puff and a pool. Each takes in the other's vapour of
    the first minute, up to as much again as its own.
    """
    mass, release = whole_mass(leak), leak.release
    airborne, rain = share * mass, (1 - share) * mass
    diameter = pool.held(release.diameter) if release.diameter else pool.spread(rain)
    evaporation = pool.rate(diameter) if rain else 0.0
    leak.pool_diameter = diameter if rain else 0.0
    shared, emissions = min(airborne, rain, evaporation * FIRST_MINUTE), []
    if flash and (left := rain - evaporation * FIRST_MINUTE) > 0.01 * mass:
        rounded = float(f"{left:.3g}")
        leak.notes.append(
            f"{rounded:,g} kg is still on the ground after a minute. Its cloud is not added to "
            "the puff, and is shown only where it is the greater."
        )
    if airborne:
        vapour = _aerosol(leak, pool, (share - flash) * mass / (airborne + shared))
        origin = f"burst, {flash:.0%} flashed and {share:.0%} airborne"
        radius = (release.diameter or 0) / 2
        emissions.append(Emission(vapour, airborne + shared, 0, radius, release.height, 0, origin))
    if rain:
        rate = evaporation + shared / FIRST_MINUTE
        emissions.append(pool.emission(rain + shared, (rain + shared) / rate, diameter))
    return emissions


def _aerosol(leak: Leak, pool: Pool, droplets: float) -> Vapour:
    return leak.vapour(pool.temperature, spray=droplets, latent_heat=leak.liquid.latent_heat)
