"""What was mended, assumed or left out on the way from the files to the districts."""

from dataclasses import dataclass
from enum import Enum

from solver.text.language import N_, Nn_
from solver.text.messages import Blank, counted, message


class Kind(Enum):
    """The kinds of remark, each with its sentence. One with two forms counts something."""

    # Projections
    DEGREES_ASSUMED = N_('"{file}" does not state its projection. Its coordinates were read as longitude and latitude.')
    CRS_BORROWED = N_('"{file}" does not state its projection. It fits the other files in {crs}, so that was used.')
    CRS_REPLACED = N_('"{file}" states {stated}, but was read in {crs}.')
    AXES_SWAPPED = N_('"{file}" has north before east, so its coordinates were swapped.')
    STREETS_CROSS_BUILDINGS = N_(
        "Streets run through {share} of the buildings. One of the files may be shifted by a wrong projection."
    )
    # Shapes
    SHAPES_MENDED = Nn_(
        '{count} broken shape in "{file}" was mended.', '{count} broken shapes in "{file}" were mended.'
    )
    NO_SHAPE = Nn_(
        '{count} row of "{file}" has no usable shape or coordinates, and was left out.',
        '{count} rows of "{file}" have no usable shape or coordinates, and were left out.',
    )
    STRAY = Nn_(
        "{count} building lies far from all the others, and was left out. Check its coordinates.",
        "{count} buildings lie far from all the others, and were left out. Check their coordinates.",
    )
    DUPLICATES = Nn_(
        "{count} building is in the file twice, and was counted once.",
        "{count} buildings are in the file twice, and were counted once.",
    )
    DUPLICATES_KEPT = Nn_(
        "{count} building has the same footprint and heat use as another. Both were counted. Is that right?",
        "{count} buildings have the same footprint and heat use as another. All were counted. Is that right?",
    )
    NOT_BUILDINGS = Nn_(
        "{count} shape is not tagged as a building, and was left out.",
        "{count} shapes are not tagged as buildings, and were left out.",
    )
    HEAT_WITHOUT_PLACE = N_("The buildings that could not be placed use {heat} GWh a year, which is in no district.")
    # Heat use
    COLUMNS_USED = N_("These columns of the buildings were read: {columns}.")
    UNIT_ASSUMED = N_('"{column}" has no unit. By the size of its figures it was read as {unit} a year.')
    UNIT_OVERRULED = N_('"{column}" was read as {unit}, as you asked, although its header says otherwise.')
    ODD_HEAT = N_("Half of the buildings use more than {heat} kWh a year, and half less. That is odd: check the unit.")
    NO_HEAT = Nn_(
        "{count} building has no heat use, and was left out.", "{count} buildings have no heat use, and were left out."
    )
    BAD_HEAT = Nn_(
        '{count} building has a heat use that is negative or no number, and was left out. It is "{example}".',
        '{count} buildings have a heat use that is negative or no number, and were left out. The first is "{example}".',
    )
    DOMINANT = N_("One building has {share} of all the heat use. Check that this is so.")
    HEAT_ESTIMATED = N_(
        "The heat use is an estimate, from floor areas and TABULA's averages for German dwellings. It can be wrong by "
        "a third or more, so scale it to a known total if you have one."
    )
    HEAT_COLUMN_UNUSED = N_('The column "{column}" may hold the heat use. It is used only if you name it.')
    STOREYS_ASSUMED = Nn_(
        "The storeys of {count} building were guessed from its type, size and neighbours.",
        "The storeys of {count} buildings were guessed from their type, size and neighbours.",
    )
    AGE_ASSUMED = Nn_(
        "{count} building has no known age, and was taken to be from the 1980s.",
        "{count} buildings have no known age, and were taken to be from the 1980s.",
    )
    NO_AREA = Nn_(
        "{count} building has no footprint or floor area, and was given the usual heat use of the others.",
        "{count} buildings have no footprint or floor area, and were given the usual heat use of the others.",
    )
    UNHEATED = Nn_(
        "{count} garage, shed or other unheated building was left out.",
        "{count} garages, sheds and other unheated buildings were left out.",
    )
    SCALED = N_("The heat use was scaled from {before} to {total} GWh a year.")
    CONNECTED = Nn_(
        "{count} building has district heat today, and was left out. Its {heat} GWh a year are Heat load.",
        "{count} buildings have district heat today, and were left out. Their {heat} GWh a year are Heat load.",
    )
    HEATING_UNKNOWN = Nn_(
        "Today's heating of {count} building is blank or not understood ({examples}). It is taken to be as nearby.",
        "Today's heating of {count} buildings is blank or not understood ({examples}). It is taken to be as nearby.",
    )
    # Streets
    NO_STREETS = N_("There are no streets, so the pipes' routes and lengths are estimated from the buildings' spacing.")
    BARRED_WAYS = Nn_(
        "{count} motorway, railway or other line that no pipe may follow was left out.",
        "{count} motorways, railways and other lines that no pipe may follow were left out.",
    )
    GAPS_CLOSED = Nn_(
        "The pipes cross {count} small gap between streets that do not quite meet.",
        "The pipes cross {count} small gaps between streets that do not quite meet.",
    )
    ALONG_PATHS = N_("{length} m of pipe follow footpaths and tracks, where the streets are a long way round.")
    ACROSS_COUNTRY = N_("{length} m of pipe run straight across country, where no street leads.")
    FAR_FROM_STREETS = Nn_(
        "{count} building is more than {distance} m from any street. Its way there counts as mains.",
        "{count} buildings are more than {distance} m from any street. Their ways there count as mains.",
    )
    # The source and the districts
    SOURCE_CHOSEN = N_("No source was given, so the plant was placed in the middle of the heat use, at {place}.")
    SOURCE_LAYER = N_('The layer "{layer}" was taken as the source.')
    SOURCE_FAR = N_("The source is {distance} km from the nearest building. Check its place.")
    SEVERAL_SOURCES = N_(
        "There are {number} sources. Each street is fed from one, and the study treats them as one plant."
    )
    FROM_PIPES = N_("The routes start from {length} m of existing pipes, which are taken to be large enough.")
    OUTLYING = Nn_(
        "{count} scattered building is kept apart in {districts}, so that its long pipes do not burden the rest.",
        "{count} scattered buildings are kept apart in {districts}, so that their long pipes do not burden the rest.",
    )
    NEARLY_ONE = N_(
        "One building has over four fifths of the heat use of {districts}. Mind that before you publish it."
    )
    OTHER_COUNT = N_("The buildings fall into {made} districts, and not the {asked} that you asked for.")
    SMALL_AREAS = N_("Areas with fewer than five buildings were joined to a neighbour: {areas}.")
    EMPTY_AREAS = N_("Areas with no heated building were left out: {areas}.")
    OUTSIDE_AREAS = Nn_(
        '{count} building is in none of your areas, and was put in "{district}".',
        '{count} buildings are in none of your areas, and were put in "{district}".',
    )
    # The workbook
    TYPED_KEPT = Nn_(
        "{count} cell that you typed was kept: {cells}.", "{count} cells that you typed were kept: {cells}."
    )
    ROWS_REMOVED = N_("Districts of the earlier map that this one does not have were removed: {districts}.")
    STILL_DELETED = N_("Rows that you had deleted were not added again: {rows}.")
    TODAY_ASSUMED = N_(
        "The buildings do not say how they are heated today, so gas is assumed. Correct Today in Heating."
    )
    COUNTRY_ASSUMED = N_(
        "No country was named, so costs and fuel prices are the general ones. Each row's Note has its source."
    )
    OWN_DISTRICTS = N_("The study's own districts were kept: {districts}. Make sure that no building is counted twice.")
    OWN_HEATING = N_(
        "The study has its own Heating rows for all districts, so none was added. Make sure that the Investment of "
        "district heat holds the service pipes, and that no Fixed investment holds the mains."
    )


@dataclass(frozen=True)
class Remark:
    """One fact to tell the planner. `str` words it."""

    kind: Kind
    count: int
    facts: tuple[tuple[str, Blank], ...]

    def __str__(self) -> str:
        text: str | tuple[str, str] = self.kind.value
        blanks = dict(self.facts)
        return str(message(text, **blanks) if isinstance(text, str) else counted(text, self.count, **blanks))


class Remarks(list[Remark]):
    """The remarks so far."""

    def add(self, kind: Kind, count: float = 1, /, **facts: Blank) -> None:
        """Add a remark, unless its count is 0 or False."""
        if count:
            self.append(Remark(kind, int(count), tuple(facts.items())))
