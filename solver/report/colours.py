"""The colours of charts, and which plant has which."""

import itertools
from collections.abc import Iterable, Iterator

from solver.study.declaration import DISTRICT_HEAT, ELECTRICITY
from solver.study.study import Study

# The first seven are the hues of Okabe and Ito, toned down. Each of the rest is the muted colour that lies farthest
# from all before it, and from the greys, for whichever of normal, protan, deutan and tritan sight tells them apart
# least.
PALETTE = (
    "#E3A044", "#2F6FAD", "#3A9A7C", "#C983A8", "#7DB9E6", "#BF5B2F", "#EBDD8C", "#7A4338", "#BCA66F", "#A6DDA6",
    "#64437A", "#7A90DD", "#A6644E", "#904322", "#64E8FE", "#A685BC", "#4EBC90", "#386459", "#DDB164", "#9BB1FE",
    "#A6854E", "#384E9B", "#C7B1D2", "#856F9B",
)  # fmt: skip
ORANGE, BLUE = PALETTE[:2]
_CARRIERS = tuple(PALETTE[at] for at in (5, 4, 6, 10, 17))  # the network, electricity, and the first three fuels
GRID = "#9AA0A6"
SLATE = "#5F6B7A"
PALE = "#C9CDD2"
NO_COLOUR = ""
INK = "#222222"  # drawn in the text colour of the theme


def nth_colour(index: int) -> str:
    """The colour with this index: from the palette, and beyond its end from paler and darker copies by turns."""
    lap, at = divmod(index, len(PALETTE))
    towards, share = 255 * (lap % 2), 1 - 0.65 ** ((lap + 1) // 2)
    return "#" + "".join(f"{round(part + (towards - part) * share):02X}" for part in bytes.fromhex(PALETTE[at][1:]))


def _free_colours(study: Study) -> Iterator[str]:
    """Endless colours, in the palette's order, without those that the ways of heating have."""
    taken = set(carrier_colours(study).values())
    return (colour for colour in map(nth_colour, itertools.count()) if colour not in taken)


def carrier_colours(study: Study) -> dict[str, str]:
    """A colour for each thing that districts are heated with. They meet on a map, so they are far apart."""
    fuels = dict.fromkeys(row.fuel for row in study.heating if row.fuel not in (DISTRICT_HEAT, ELECTRICITY))
    return dict(zip((DISTRICT_HEAT, ELECTRICITY, *fuels), _CARRIERS, strict=False)) if study.heating else {}


def colours(study: Study) -> dict[str, str]:
    """A colour for each plant and store, by its place in the study, so that it is the same in every chart."""
    return dict(zip((row.name for row in study.equipment), _free_colours(study), strict=False))


def spare_colours(study: Study) -> Iterator[str]:
    """Endless colours that no plant, store or way of heating has."""
    return itertools.islice(_free_colours(study), len(study.equipment), None)


def other_colours(study: Study, names: Iterable[str]) -> dict[str, str]:
    """A colour for each of these names, from those that no plant or store has."""
    return dict(zip(dict.fromkeys(names), spare_colours(study), strict=False))
