"""What a file says, or its publisher is known to mean, about the clock that it follows."""

import re
from contextlib import suppress
from datetime import UTC, timedelta, timezone, tzinfo
from itertools import pairwise
from zoneinfo import ZoneInfo

from solver.series.export import Export
from solver.series.options import QuestionError
from solver.series.stamps import text_of
from solver.series.time_columns import numeric
from solver.series.zones import standard_time, with_summer_time
from solver.text.cells import CellError, quoted
from solver.text.clock import zone_named
from solver.text.names import fold

_OFFSET = r"(?:utc|gmt)(?: ?[-+] ?\d\d?(?::?\d\d|[.,]\d+)?)?(?![a-z]|[ _-]offset)"
_WHEN_MADE = re.compile(
    r"\W*(created|generated|exported|downloaded|(data was )?(last )?updated|erstellt|exportiert|stand|skapad|hämtad"
    r"|exporterad|uppdaterad|oprettet|opprettet|hentet|luotu)\b"
)
_KEY = re.compile(
    r"\W*(?:time[ _-]?zone(?:[ _]offset)?|tz|(?:utc|gmt)[ _-]?offset|zeitzone|zeitbezug|zeitbasis|tids?[sz]one?"
    r"|aikavy.{1,2}hyke|tijdzone|fuseau(?: horaire)?|zona horaria|strefa czasowa)(?: ?[\[(][^\])]*[\])])?"
    r"(?: *[:=] *| +|$)(.*)",
    re.IGNORECASE,
)
_LOCAL = re.compile("local|lokal|paikalli|ortszeit")
_NO_SUMMER = re.compile(
    r"normal ?(tid|zeit)|vintertid|winter ?(zeit|time|tijd)|normaaliaika|talviaika|local standard time"
    r"|(no|without|ohne|keine|utan|uden|uten|ej|ingen) (dst|daylight|summer|sommer|sommar)"
)
_IN_WORDS = {
    r"(svensk|swedish) (normal|vinter|lokal|local)? ?(tid|time)": "Europe/Stockholm",
    r"(norsk|norwegian) (normal|vinter|lokal|local)? ?(tid|time)": "Europe/Oslo",
    r"(dansk|danish) (normal|vinter|lokal|local)? ?(tid|time)": "Europe/Copenhagen",
    r"suomen (normaali|talvi)?aika|finnish time|finsk tid|eastern european"
    r"|osteuropäische|fle standard": "Europe/Helsinki",
    r"central europe(an)? (\w+ )?time|(mittel|mellan|mellem|central|sentral)europ\w+ \w*(zeit|tid)|deutsche zeit"
    r"|(w\. europe|romance) standard": "Europe/Berlin",
    r"\b(uk|british) (\w+ )?time|gmt standard time": "Europe/London",
    r"\beastern (standard |daylight |prevailing )?time|us/eastern": "America/New_York",
    r"\bcentral (standard |daylight |prevailing )?time|us/central": "America/Chicago",
    r"\bmountain (standard |daylight |prevailing )?time|us/mountain": "America/Denver",
    r"\bpacific (standard |daylight |prevailing )?time|us/pacific": "America/Los_Angeles",
}
_METEOSWISS_CODE = re.compile(r"(tre|tde|tso|ure|gre|ods|oli|sre|rre|fkl|fu3|dkl|pre|pva)\d{3}[hsz][0-9a-z]")
_AMERICAN = {"E": "New_York", "C": "Chicago", "M": "Denver", "P": "Los_Angeles"}
_MINUS = str.maketrans("−–—", "---")


def _by_publisher(export: Export, titles: str) -> tzinfo | None:
    """The clock of a publisher that is known by its headers, and names the clock only in its documentation."""
    label, labels = export.time_label, [fold(export.label(at)) for at in range(export.width)]
    if (
        "mess datum" in label  # Deutscher Wetterdienst
        or ("reference timestamp" in label and "station_abbr" in labels)  # MeteoSwiss
        or any(map(_METEOSWISS_CODE.fullmatch, labels))  # whose older layouts name their other columns in many ways
        or ("yyyymmdd" in label and "stn" in labels)  # KNMI
        or {"station", "report_type", "tmp"} <= set(labels)  # NOAA's hourly archive
        or (label == "time" and ("pvgis" in titles or {"local_time", "h_sun"} & set(labels)))  # PVGIS, renewables.ninja
    ):
        return UTC
    if re.search("norsk normaltid|svensk normaltid|dansk normaltid", label):
        return timezone(timedelta(hours=1))
    if label == "date heures" and "nature" in labels:  # RTE, which shows 24 hours on every day
        return ZoneInfo("Europe/Paris")
    if re.search(r"date \(mm/dd/yyyy\).* time \(hh:mm\)", label) and len(site := export.above[0]) >= 7:  # NREL's TMY3
        return _hours_ahead(text_of(site[3]))
    if re.search(r"\bin lst\b", titles) and (east := re.search(r"longitude:? (-?\d{1,3}\.\d+)", titles)):
        return timezone(timedelta(hours=(round(float(east[1]) / 15) + 12) % 24 - 12))  # solar time
    return None


def _hours_ahead(text: str) -> tzinfo | None:
    """The fixed clock of an offset such as `-7`, `5.5`, `+01:00` or `+0100`."""
    found = re.fullmatch(r"([-+]?) ?(0?\d|1[0-4])(?::?([0-5]\d)(?::00)?|[.,](\d+))?(?: ?h\w*)?", text.translate(_MINUS))
    if not found:
        return None
    offset = timedelta(hours=float(f"{found[2]}.{found[4] or 0}"), minutes=int(found[3] or 0))
    return timezone(-offset if found[1] == "-" else offset) if offset else UTC


def in_block(export: Export, name: str) -> list[str]:
    """The values under this name, where the titles hold a row of names over a row of values."""
    return [
        text_of(value)
        for upper, lower in pairwise(export.titles)
        for key, value in zip(upper, lower, strict=False)
        if fold(text_of(key)) == name
    ]


def _keyed(export: Export) -> list[str]:
    """What stands after or under a word for time zone in the titles, or in a column of that name."""
    found = []
    for row, below in pairwise([*export.above, export.rows[0]]):
        line = " ".join(text_of(cell) for cell in row if cell != "")
        named = [at for at, cell in enumerate(row) if (key := _KEY.fullmatch(text_of(cell))) and not key[1]]
        if below is export.rows[0] and set(named) & set(export.time_columns):
            named = []  # the times stand right under a line of the titles
        under = [text_of(below[at]) for at in named if at < len(below)]
        after = [text_of(row[at + 1]) for at in named if at + 1 < len(row)]
        if below is export.rows[0] and under:
            found += under
        elif key := _KEY.fullmatch(line):
            found += [key[1], *after, *under]
        else:
            inside = [key[1] for cell in row if (key := _KEY.fullmatch(text_of(cell)))]
            found += [*inside, *(after + under if any(map(numeric, row)) else under + after)]
    return [text for text in found if text.strip("-: ")]


def _named_in(text: str, year: int) -> list[tzinfo]:
    """The clocks that a text may mean, the likeliest first."""
    text = text.translate(_MINUS)
    plain = fold(text)
    zone: tzinfo | None = None
    if backwards := re.search(r"etc/gmt([-+]\d\d?)", plain):  # these count westwards
        return [timezone(timedelta(hours=-int(backwards[1])))]
    if named := re.search(r"\b(?:Europe|America|Atlantic|Asia|Australia|Africa|Pacific)/\w+", text, re.IGNORECASE):
        zone = zone_named(named[0])
    elif short := re.search(r"\b(cest|mesz|eest|bst|wet(?=/west))\b", plain):
        return [zone_named(short[1])]
    elif short := re.search(r"\b(cet|mez|eet)\b", plain):
        zone = zone_named(short[1].replace("mez", "cet"))
    elif worded := next((name for words, name in _IN_WORDS.items() if re.search(words, plain)), None):
        zone = ZoneInfo(worded)
    elif fixed := re.search(rf"(?<![a-z]){_OFFSET}", plain):
        if fixed[0] == "utc":
            return [UTC]
        held = _hours_ahead(fixed[0][3:].strip() or "0")  # a header may give only the winter's offset
        return [held, *([] if _NO_SUMMER.search(plain) else with_summer_time(held, year))] if held else []
    elif short := re.search(r"(?<![\w.])([ECMP])[SDP]T\b", text):
        zone = ZoneInfo(f"America/{_AMERICAN[short[1]]}")
    elif re.search(r"greenwich mean|universal time|weltzeit|\bzulu\b", plain):
        return [UTC]
    if zone is None:
        return []
    winter = standard_time(zone, year)
    return [winter, zone] if _NO_SUMMER.search(plain) else [zone, winter]


def _value_of_key(text: str, year: int) -> list[tzinfo]:
    if held := _hours_ahead(text):
        return [held, *with_summer_time(held, year)]
    with suppress(CellError):
        return _named_in(text, year) or [zone_named(text)]
    return []


def stated_zones(export: Export, year: int) -> list[tzinfo]:
    """The clocks that the file's own words allow; none if it does not say."""
    lines = (" ".join(map(text_of, row)) for row in export.titles + export.headers[1:] + export.footer[:40])
    titles = " ".join(line for line in lines if not _WHEN_MADE.match(fold(line)))
    if known := export.zone or _by_publisher(export, fold(titles)):
        return [known]
    # Open-Meteo names a zone, but holds one of its offsets all year.
    held: list[tzinfo] = [
        timezone(timedelta(seconds=int(text)))
        for text in in_block(export, "utc_offset_seconds")
        if re.fullmatch(r"-?[1-5]?\d{1,4}", text)
    ]
    beside = [
        cell
        for cell in export.rows[0]
        if isinstance(cell, str) and re.fullmatch(rf"{_OFFSET}|[ce]es?t|mes?z|europe/\w+", fold(cell))
    ]
    label, keyed = export.time_label, _keyed(export)
    local = _LOCAL.search(label)
    for text in (label, *beside):
        with suppress(CellError):
            if zones := _named_in(text, year):
                return held + zones
    for text in keyed:
        if (zones := _value_of_key(text, year)) and not (local and zones[0] == UTC):
            return held + zones
    with suppress(CellError):
        if not local and (zones := _named_in(titles, year)):
            return held + zones
    if keyed and not held and not local and not _LOCAL.search(fold(" ".join(keyed))):
        raise QuestionError(
            f"The file gives its time zone as {quoted(keyed[0])}, which is not known. Which zone is that?", "file_zone"
        )
    return held
