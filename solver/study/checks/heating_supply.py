"""Districts that cannot be heated, as far as the Heating rows alone prove it."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from solver.errors import Place, Problem
from solver.study.declaration import HEATING, District, Heating
from solver.study.lives import can_serve
from solver.study.study import Study
from solver.text.language import N_
from solver.text.messages import Wording, dated, figure, message, paragraph, quoted_names
from solver.warning_kinds import Kind

_SLACK = 1e-6
# Each for a study without Stages, and for one with.
_OVERFORCED = (
    N_('{names} are forced to Max shares that add up to {share}% of "{district}".'),
    N_('In {when}, {names} are forced to Max shares that add up to {share}% of "{district}".'),
)
_UNPRICED = (
    N_('"{name}" is forced to its Max share of {share}%, but has no Investment to be built with.'),
    N_('In {when}, "{name}" is forced to its Max share of {share}%, but has no Investment to be built with.'),
)
_UNHEATED = N_('{share}% of "{district}" has no heating.'), N_('In {when}, {share}% of "{district}" has no heating.')


def left_of_today(study: Study, row: Heating) -> float:
    """The share of its district, from 0 to 1, that a row's existing heating can still serve in this stage."""
    if row.last_year is None:
        return row.today / 100
    years = row.last_year + 1 - study.settings.stages[0]
    return row.today / 100 * max(1 - study.stage.start / years, 0.0) if years > 0 else 0.0


def _paced(stage: Study, row: Heating) -> float:
    """The largest share that a row's Pace lets it gain in one stage."""
    return 1.0 if row.pace is None or row.decision == "force" else row.pace / 100 * stage.stage.years


@dataclass(frozen=True)
class _Cause:
    row: Heating
    column: str
    says: Wording


@dataclass(frozen=True)
class _Supply:
    """The Heating rows of one district."""

    study: Study
    district: District
    rows: list[Heating]

    @property
    def stages(self) -> list[Study]:
        return [each for each in self.study.stages if each.stage.has_reached(self.district.first_year)]

    def most(self, now: Study, name: str, **relaxed: Any) -> float:
        """The largest share that a row could have in a stage. `relaxed` gives other values to some of its cells."""
        row = now.row(Heating, name)
        offers = [
            (each, replace(each.row(Heating, name), **relaxed) if relaxed else each.row(Heating, name))
            for each in self.stages
            if each.stage.start <= now.stage.start
        ]
        share = row.today / 100
        for count, (stage, offer) in enumerate(offers, 1):
            served = left_of_today(stage, row) + sum(
                _paced(*offers[at]) for at in range(count) if can_serve(offers[at:count])
            )
            share = min(served, share + _paced(stage, offer), offer.max_share / 100)
        return share

    def short(self, now: Study, relaxing: Heating | None = None, **relaxed: Any) -> float:
        """The share of the district that no row can heat in a stage, with one row's cells perhaps relaxed."""
        return 1 - sum(self.most(now, row.name, **(relaxed if row is relaxing else {})) for row in self.rows)

    def least_pace(self, row: Heating) -> float | None:
        """The slowest Pace, to a tenth, that leaves no stage short. None if no Pace does."""

        def enough(tenths: int) -> bool:
            return all(self.short(stage, row, pace=tenths / 10) <= _SLACK for stage in self.stages)

        return bisect_left(range(1001), True, key=enough) / 10 if enough(1000) else None

    def _eased(self, now: Study, **relaxed: Any) -> Heating | None:
        """The row that would close most of the shortfall if this limit were relaxed. None if none would help."""
        best = min(self.rows, key=lambda row: self.short(now, row, **relaxed))
        return best if self.short(now, best, **relaxed) < self.short(now) - _SLACK else None

    def _cause(self, now: Study) -> _Cause:
        """The cell to blame for the shortfall in a stage."""
        if row := self._eased(now, pace=None):
            text = N_('The Pace of "{name}", {pace}% a year, is too slow.')
            mend = message(N_("Raise it, or offer another way to heat."))
            if least := self.least_pace(row):
                mend = message(N_("A Pace of {pace} would do."), pace=figure(least))
            return _Cause(row, "Pace", paragraph([message(text, name=row.name, pace=figure(row.pace or 0)), mend]))
        if row := self._eased(now, first_year=None):
            text = N_('"{name}" cannot be built before its First year, {year}.')
            return _Cause(row, "First year", message(text, name=row.name, year=int(row.first_year or 0)))
        if row := self._eased(now, last_purchase=None):
            text = N_('"{name}" cannot be bought after its Last purchase, {year}.')
            return _Cause(row, "Last purchase", message(text, name=row.name, year=int(row.last_purchase or 0)))
        if row := self._eased(now, max_share=100.0):
            text = N_('"{name}" is held to its Max share of {share}%.')
            return _Cause(row, "Max share", message(text, name=row.name, share=figure(row.max_share)))
        if row := self._eased(now, decision="optimise"):
            return _Cause(row, "Decision", message(N_('The Decision of "{name}" forbids building it.'), name=row.name))
        row = max(self.rows, key=lambda each: each.today / 100 - left_of_today(now, each))
        if row.today and row.last_year is not None:
            text = N_(
                '"{name}" wears out by its Last year, {year}. No row in Heating can take over: give one an Investment.'
            )
            return _Cause(row, "Last year", message(text, name=row.name, year=int(row.last_year)))
        return _Cause(row, "Investment", message(N_("No row in Heating can be built: give one an Investment.")))

    def causes(self) -> Iterator[_Cause]:
        """What keeps the district from being heated, stage by stage."""
        district = self.district.name
        for now in self.stages:
            forced = [row for row in self.rows if row.decision == "force" and now.stage.has_reached(row.first_year)]
            if (total := sum(row.max_share for row in forced)) > 100 + _SLACK:
                names = quoted_names(row.name for row in forced)
                says = dated(_OVERFORCED, now.stage.year, names=names, share=figure(total), district=district)
                advice = message(N_("Lower one, or do not force it."))
                yield _Cause(forced[-1], "Decision", paragraph([says, advice]))
            for row in (row for row in forced if self.most(now, row.name) < row.max_share / 100 - _SLACK):
                yield _Cause(
                    row, "Decision", dated(_UNPRICED, now.stage.year, name=row.name, share=figure(row.max_share))
                )
            if (short := self.short(now)) > _SLACK:
                says = dated(_UNHEATED, now.stage.year, share=figure(short * 100, 3), district=district)
                cause = self._cause(now)
                yield replace(cause, says=paragraph([says, cause.says]))


def heating_shortfalls(study: Study) -> list[Problem]:
    """Warnings of districts that cannot be heated, so that there is no plan. A cell gets one for them all."""
    rows: dict[str, list[Heating]] = defaultdict(list)
    for row in study.heating:
        rows[row.district].append(row)
    index = {row.name: at for at, row in enumerate(study.heating)}
    found: dict[Place, tuple[Problem, list[str]]] = {}
    for district in study.districts:
        if cause := next(_Supply(study, district, rows[district.name]).causes(), None):
            problem = study.draft.tables[HEATING].warning(
                cause.column, index[cause.row.name], Kind.UNHEATED_DISTRICT, cause.says
            )
            found.setdefault(problem.place, (problem, []))[1].append(district.name)
    also = N_("This cell also leaves {districts} without a plan.")
    return [
        problem.reworded(paragraph([problem.wording, message(also, districts=quoted_names(rest))])) if rest else problem
        for problem, (_, *rest) in found.values()
    ]
