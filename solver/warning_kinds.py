"""The kinds of warning, and of reason why there is no plan. Code tells them apart by these, never by their words."""

from enum import StrEnum, auto


class Kind(StrEnum):
    """What a warning is about. One kind may have several wordings."""

    # Something on a sheet is not read
    ROW_LEFT_OUT = auto()
    OWN_COLUMN = auto()
    NO_HEADER = auto()
    MISNAMED_COLUMN = auto()
    MISNAMED_SHEET = auto()
    OWN_SETTING = auto()
    NEWER_FORMAT = auto()
    NOT_A_PERIOD = auto()
    UNUSED_PROFILE = auto()
    REPORT_SHEET = auto()
    SECOND_VALUE = auto()
    NAMESAKE_COLUMN = auto()
    MORE_IN_COLUMN = auto()
    PARTLY_CHECKED = auto()

    # A cell is read, and has no effect
    IDLE_CELL = auto()
    IDLE_ROW = auto()

    # A figure looks like a slip
    UNUSUAL_VALUE = auto()
    TOTAL_OR_YEARLY = auto()
    SWAPPED_TEMPERATURES = auto()
    HEAT_PUMP_ON_FUEL = auto()
    ABOVE_SIZE = auto()
    HEAT_LOAD_SIZE = auto()
    LOW_HEAT_PEAK = auto()
    LOW_MAX_LOAD = auto()
    SMALL_PIPE = auto()
    MAINS_TWICE = auto()
    LOSS_ABOVE_LOAD = auto()
    HOURS_OF_MONTH = auto()
    STAGES_AS_NUMBER = auto()

    # A blank, or a missing sheet, says more than the planner may think
    NO_EFFICIENCY = auto()
    NO_FUEL = auto()
    NO_HEAT_PEAK = auto()
    NO_PIPE = auto()
    NO_UNITS = auto()
    NO_HEAT_IN_MONTH = auto()
    NO_LOAD = auto()
    FREE_ELECTRICITY = auto()
    NO_EXPORT_LIMIT = auto()
    NO_EXPORT_PRICE = auto()
    NO_HOUSEHOLD_FEE = auto()

    # The model takes a cell otherwise than may be meant
    SHORT_YEAR = auto()
    PERIOD_AGAINST_RULES = auto()
    HOLIDAYS_LACKING = auto()
    FEED_IN_TARIFF = auto()
    SUMMER_SAVINGS = auto()
    SHARED_MINIMUM_LOAD = auto()
    NEVER_RUNS = auto()
    SLOW_STORE = auto()
    ODD_THICKNESS = auto()
    BUILDING_OR_DISTRICT = auto()
    MAX_LOAD_LEFT = auto()
    SCENARIO_CALLED_BASE = auto()

    # Stages and the Outlook
    YEAR_OUTSIDE_PROJECT = auto()
    YEAR_BETWEEN_STAGES = auto()
    COARSE_STAGES = auto()
    OUTLOOK_NOT_USED = auto()
    OUTLOOK_OVERLAP = auto()
    OUTLOOK_INDEX = auto()
    HEAT_PEAK_LEFT = auto()

    # There will be no plan
    UNREACHABLE_LIMIT = auto()
    UNHEATED_DISTRICT = auto()

    @property
    def could_change_answer(self) -> bool:
        """False for the kinds that are only untidy, which a short summary may count rather than show."""
        return self not in _UNTIDY


_UNTIDY = frozenset(
    {
        Kind.ROW_LEFT_OUT,
        Kind.OWN_COLUMN,
        Kind.OWN_SETTING,
        Kind.UNUSED_PROFILE,
        Kind.REPORT_SHEET,
        Kind.MORE_IN_COLUMN,
        Kind.PARTLY_CHECKED,
        Kind.IDLE_CELL,
        Kind.STAGES_AS_NUMBER,
        Kind.ODD_THICKNESS,
    }
)


class ReasonKind(StrEnum):
    """What one line says of why a study has no plan, or a held plan falls short in it."""

    NO_PLAN = auto()  # the opening line
    MISS = auto()  # a balance or limit is missed, when and by how much
    CAUSE = auto()  # the same, with the cells behind it
    UNBALANCED = auto()  # the periods or hours in which a balance cannot hold
    REMEDY = auto()
    LIMIT = auto()  # a limit that cannot be met, with the nearest value that can
    MAX_LOADS = auto()
    FORCED = auto()
    UNHEATED = auto()
    UNBOUNDED = auto()
    RULED_OUT = auto()  # a cell forbids what a held plan does
    EDGE = auto()  # nothing was found
    UNFINISHED = auto()
