"""Warnings are data: a kind, a cell, and a wording that can be put into another language."""

import gettext
import pickle

import pytest

from solver import NoPlanError, Problem, read_study
from solver.errors import Place
from solver.text.language import Language, speaking
from solver.warning_kinds import Kind, ReasonKind
from solver.workbook.results.codec import decode, encode
from tests.facts import blanks
from tests.support import flat, hourly, row, solved, staged, write


class Shouting(gettext.NullTranslations):
    """A language in which every marked sentence is set between marks."""

    def gettext(self, text):
        return f"«{text}»"

    def ngettext(self, one, many, count):
        return self.gettext(one if count == 1 else many)


def test_a_warning_keeps_its_kind_and_wording_wherever_it_goes(tmp_path):
    with speaking(Language("en", Shouting())):
        (warning,) = read_study(write(tmp_path / "s.xlsx", hourly({"Heat": [1, 2]}))).warnings
    english = warning.message
    assert "«" not in english and blanks(warning) == {"count": 2}
    for kept in (warning, pickle.loads(pickle.dumps(warning)), decode(encode(warning))):
        assert kept == Problem(Place("Hourly", 1, 1), english, "warning") and kept.kind is Kind.SHORT_YEAR
        assert (str(kept), kept.text) == (f"Warning: Hourly!A1: {english}", english)
        with speaking(Language("en", Shouting())):
            assert (kept.text, kept.message) == (f"«{english}»", english)


def test_warnings_that_differ_only_in_figures_and_months_have_one_pattern(tmp_path):
    plants = [row(name, Type=name, Size=9) for name in ("boiler", "heat pump")]
    warnings = read_study(write(tmp_path / "s.xlsx", flat(heat=5, Plants=plants))).warnings
    months, plants = ([w for w in warnings if w.kind is kind] for kind in (Kind.HOURS_OF_MONTH, Kind.NO_FUEL))
    assert len(months) == 12 and len({each.pattern for each in months}) == 1
    assert len({each.pattern for each in plants}) == 2


def test_the_reasons_for_no_plan_are_data_too(tmp_path):
    plants = [row("Old", Type="heat source", Size=9, Last_year=2034)]
    with pytest.raises(NoPlanError) as caught:
        solved(tmp_path, flat(heat=5, settings=staged("2030, 2035", 10), Plants=plants))
    error = pickle.loads(pickle.dumps(caught.value))
    opening, cause, *periods, remedy = facts = decode(encode(error.facts))
    assert error.reasons == tuple(map(str, facts)) and {each.kind for each in periods} == {ReasonKind.UNBALANCED}
    assert (opening.kind, cause.kind, remedy.kind) == (ReasonKind.NO_PLAN, ReasonKind.CAUSE, ReasonKind.REMEDY)
    assert (str(cause.place), cause.limit) == ("Plants!D2", "heat short")
    with speaking(Language("en", Shouting())):
        assert str(cause) == (
            "Plants!D2: ««From 2035» there is ««5.0 MW» too little heat», because «Old's «Last year» is 2034».»"
        )
