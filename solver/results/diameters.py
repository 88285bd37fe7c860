"""The standard pipe that carries a load: the smallest in which the water loses no more than 150 Pa a metre.

The flow is that of Darcy and Weisbach with Colebrook and White's friction, which for a given loss has a closed form.
The inner diameters are those of isoplus's steel pipes, as the IntegraNet library of Fraunhofer UMSICHT and GWI lists
them. The limits and the roughness are assumptions of ours. Bends, hills and pumps are left to the engineer.
"""

import math

from solver.study.study import Study
from solver.study.temperatures import Temperatures

PASCALS_PER_METRE = 150
FASTEST = 3  # m/s
INNER_MM = {
    20: 21.7, 25: 27.3, 32: 36.0, 40: 41.9, 50: 53.9, 65: 69.7, 80: 82.5, 100: 107.1, 125: 132.5, 150: 160.3,
    200: 210.1, 250: 263.0, 300: 312.7, 350: 344.4, 400: 393.8, 450: 444.4, 500: 495.4, 600: 595.8, 700: 695.0,
}  # fmt: skip
_ROUGHNESS = 0.05e-3  # m
_DENSITY, _VISCOSITY, _HEAT_CAPACITY = 978.0, 0.413e-6, 4190.0  # of water at 70 °C: kg/m³, m²/s and J/kgK


def temperatures_of(study: Study) -> Temperatures:
    """The network's temperatures in the study's stage, for which its pipes are sized."""
    return Temperatures.usual(study.settings.winter_supply, study.settings.summer_supply)


def carried_mw(size: int, network: Temperatures) -> float:
    """The most that a pair of pipes of this DN carries on the coldest days."""
    inner = INNER_MM[size] / 1000
    drive = math.sqrt(2 * inner * PASCALS_PER_METRE / _DENSITY)
    speed = -2 * drive * math.log10(_ROUGHNESS / (3.7 * inner) + 2.51 * _VISCOSITY / (inner * drive))
    flow = min(speed, FASTEST) * math.pi * inner**2 / 4 * _DENSITY
    return flow * _HEAT_CAPACITY * (network.winter - network.back) / 1e6


def nominal_size(load_mw: float | None, network: Temperatures) -> int | None:
    """The smallest DN that carries a load. None for no load, or for more than the largest carries."""
    return next((size for size in INNER_MM if carried_mw(size, network) >= load_mw), None) if load_mw else None
