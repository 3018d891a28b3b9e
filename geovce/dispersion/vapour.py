"""Fuel mixing with dry air: volume, temperature and density, per kg of fuel."""

from dataclasses import dataclass

from geovce.ambient import AIR_GAMMA, AIR_MOLAR_MASS, GAS_CONSTANT, GRAVITY, Ambient
from geovce.lazy import lazy

AIR_HEAT_CAPACITY = AIR_GAMMA / (AIR_GAMMA - 1) * GAS_CONSTANT / AIR_MOLAR_MASS  # J/(kg K)


@dataclass(frozen=True)
class Vapour:
    """What enters the air. Its ``air`` and later dilutions are kg of air per kg of fuel."""

    ambient: Ambient
    molar_mass: float
    heat_capacity: float
    lfl: float
    temperature: float
    spray: float = 0.0
    """The share of the fuel that is droplets."""
    latent_heat: float = 0.0
    fraction: float = 1.0
    """The mole fraction of fuel at the source: under 1 over a pool that does not boil."""
    air_chill: float = 0.0
    """The heat that the air at the source has already lost, in J for each kg of fuel."""

    def air_at(self, fraction: float) -> float:
        """The dilution at which the fuel has this mole fraction."""
        return (1 / fraction - 1) * AIR_MOLAR_MASS / self.molar_mass

    @property
    def air(self) -> float:
        return self.air_at(self.fraction)

    @property
    def chill(self) -> float:
        """The heat in J that would make one kg an ambient gas. Negative if it is hot."""
        cold = self.ambient.temperature - self.temperature
        return self.heat_capacity * cold + self.spray * self.latent_heat + self.air_chill

    def state(self, air: float, chill: float) -> tuple[float, float]:
        """The volume in m3 and temperature in K of one kg of fuel in ``air`` kg of air.

        Droplets hold the mixture at their boiling point until the air has evaporated them.
        """
        capacity = self.heat_capacity + air * AIR_HEAT_CAPACITY
        temperature = self.ambient.temperature - chill / capacity
        gas = 1.0
        if self.spray and temperature < self.temperature:
            gas -= (self.temperature - temperature) * capacity / self.latent_heat
            temperature = self.temperature
        moles = gas / self.molar_mass + air / AIR_MOLAR_MASS
        return moles * GAS_CONSTANT * temperature / self.ambient.pressure, temperature

    def gravity(self, air: float, volume: float) -> float:
        """The reduced gravity g·(ρ − ρa)/ρa of that mixture, in m/s2."""
        return GRAVITY * ((1 + air) / (volume * self.ambient.density) - 1)

    @lazy
    def weight(self) -> float:
        """g′V of one kg in m4/s2, when rich or at the LFL, whichever is heavier.

        A cold gas can start lighter than air, and end heavier by chilling it. Rich is at most half
        fuel, since hydrogen is as dense as air only at its very boiling point.
        """
        rich = max(self.air, self.air_at(0.5))
        states = [(air, self.state(air, self.chill)[0]) for air in (rich, self.air_at(self.lfl))]
        return max(self.gravity(air, volume) * volume for air, volume in states)

    def lfl_density(self, air: float, temperature: float) -> float:
        """The kg/m3 of fuel at the LFL, at the edge of a cloud whose core is in this state."""
        fraction = 1 / (1 + air * self.molar_mass / AIR_MOLAR_MASS)
        cooling = (1 - temperature / self.ambient.temperature) * self.lfl / fraction
        return self.lfl * self.ambient.density * self.molar_mass / AIR_MOLAR_MASS / (1 - cooling)
