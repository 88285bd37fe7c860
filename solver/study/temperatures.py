"""A network's temperatures, with ours for those that are not given."""

from dataclasses import dataclass
from typing import Self


@dataclass(frozen=True)
class Temperatures:
    """A network's temperatures in °C: its supply on the coldest days and in summer, and its return."""

    winter: float
    summer: float
    back: float

    @classmethod
    def usual(cls, winter: float | None = None, summer: float | None = None, back: float | None = None) -> Self:
        """These temperatures, with an assumption of ours for any that is not given."""
        winter = 90 if winter is None else winter
        summer = min(winter, 70) if summer is None else summer
        return cls(winter, summer, min(winter / 2 + 10, summer - 10) if back is None else back)

    @property
    def mean_supply(self) -> float:
        """The mean supply temperature, weighted by the heat delivered."""
        return 0.4 * self.winter + 0.6 * self.summer

    @property
    def mean_water(self) -> float:
        """The mean of supply and return over the hours of the year, which decides the pipes' loss."""
        return (0.25 * self.winter + 0.75 * self.summer + self.back) / 2

    def __str__(self) -> str:
        return f"{self.summer:g} to {self.winter:g} °C out and {self.back:g} °C back"
