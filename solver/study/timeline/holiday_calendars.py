"""The days that the setting Holidays names: national calendars, and dates of the planner's own."""

import re
from collections import Counter
from datetime import date, datetime

from solver.text.calendar import month_named
from solver.text.cells import CellError
from solver.text.language import N_
from solver.text.messages import Listing, Wording, message

# Most people there have these off, and some versions of `holidays` count them. By law they are no whole holidays.
_EVES = {"Midsummer Eve", "Christmas Eve", "New Year's Eve"}
_EVES_BY_CUSTOM = {"SE", "FI", "AX", "DK", "NO", "IS"}
_CODE = re.compile(r"[A-Za-z]{2}(-\w{1,3})?")
_OWN_DAY = "Named in the setting Holidays"


def _national(code: str, years: set[int]) -> dict[date, str]:
    """The public holidays, without ordinary Sundays, which Swedish law counts, or eves that are free only by custom."""
    import holidays  # slow to load, and seldom needed

    country, _, region = code.upper().partition("-")
    try:
        calendar = holidays.country_holidays(country, subdiv=region or None, years=years, language="en_US")
    except NotImplementedError:
        raise CellError(f'there is no holiday calendar for "{code}". Use a code such as SE, DK or DE-BY.') from None
    left_out = {"Sunday", *(_EVES if country in _EVES_BY_CUSTOM else ())}
    names = {day: [name for name in calendar.get_list(day) if name not in left_out] for day in sorted(calendar)}
    return {day: "; ".join(kept) for day, kept in names.items() if kept}


def _codes(text: str) -> list[str]:
    return [part.upper() for part in map(str.strip, re.split(r"[,;]", text)) if _CODE.fullmatch(part)]


def _left_to_regions(code: str, years: set[int]) -> Wording | None:
    """A warning, if most of a country's regions have a holiday that its own calendar lacks."""
    import holidays

    regions = [each for each in holidays.country_holidays(code).subdivisions if len(each) <= 3]  # as codes are typed
    own, year = _national(code, years), min(years)
    theirs = {region: _national(f"{code}-{region}", {year}) for region in regions}
    counts = Counter(day for days in theirs.values() for day in days if day not in own)
    if not (usual := [day for day, count in sorted(counts.items()) if count >= 2 / 3 * len(regions)]):
        return None
    region = next((region for region, days in theirs.items() if usual[0] in days), "")
    return message(
        N_("{code} has only the holidays that all its regions share, and so not {day}. Name yours, such as {region}."),
        code=code,
        day=theirs[region][usual[0]],
        region=f"{code}-{region}",
    )


def holidays_lacking(text: str, years: set[int]) -> list[Wording]:
    """What the calendars named in the setting Holidays leave out: whole years, or days that most regions have."""
    found: list[Wording | None] = []
    for code in (codes := _codes(text)):
        if unknown := sorted(years - {day.year for day in _national(code, years)}):
            words = N_("No holidays of {code} are known for {years}, so none are used. List the days in Holidays.")
            found.append(message(words, code=code, years=Listing(tuple(unknown))))
        elif not any(other.startswith(f"{code[:2]}-") for other in codes):
            found.append(_left_to_regions(code, years))
    return [each for each in found if each]


def holidays_in(text: str, years: set[int]) -> dict[date, str]:
    """The days that the setting Holidays names, in order, each with its name."""
    national: dict[date, str] = {}
    own: set[date] = set()
    for part in filter(None, map(str.strip, re.split(r"[,;]", text))):
        try:
            if _CODE.fullmatch(part):
                national |= _national(part, years)
            elif (named := re.fullmatch(r"(\d\d?)\.? *(\D+)", part)) and (month := month_named(named[2])):
                own |= {date(year, month, int(named[1])) for year in years}
            else:
                own.add(datetime.fromisoformat(part).date())
        except CellError:
            raise
        except ValueError:
            raise CellError(f'cannot read "{part}". Write it like SE, 24 Dec or 2024-06-21.') from None
    return {day: national.get(day, _OWN_DAY) for day in sorted({*national, *own})}
