"""A planner's names come through unchanged, even if they are our own phrases, and change nothing around them.

The same town is solved under two sets of names. All that is written of it must differ by those names alone.
"""

import json
import re
from collections import Counter

import openpyxl
import pytest

from solver.analysis.solving import Outcome
from solver.cli.analyses import analyses_json
from solver.report.pages.sections import sections
from solver.report.pages.summary import summary_section
from solver.report.payloads.plan import outcome_json
from solver.report.payloads.today import today_json
from solver.workbook.results.saving import write_findings
from tests.report.whole_town import NO_WORDS, OUR_PHRASES, analysed, report_texts, texts

_FOR = {NO_WORDS[key]: phrase for key, phrase in OUR_PHRASES.items()}


@pytest.fixture(scope="module")
def renamed(whole_town, tmp_path_factory):
    return analysed(tmp_path_factory.mktemp("renamed"), OUR_PHRASES, stages=bool(whole_town.study.later))


def in_pages(findings, _folder):
    return [text for page in sections(findings) for block in page.blocks for text in texts(block)]


def in_report(findings, _folder):
    return [
        text for shown in (findings, findings.in_future()) for each in report_texts(shown).values() for text in each
    ]


def in_workbook(findings, folder):
    write_findings(findings, folder / "out.xlsx")
    book = openpyxl.load_workbook(folder / "out.xlsx", read_only=True)
    cells = [cell for page in sections(findings) for line in book[page.name].values for cell in line]
    book.close()
    return [cell for cell in cells if isinstance(cell, str)]


def in_json(findings, _folder):
    answer = outcome_json(Outcome("optimal", findings.plan)) | today_json(findings) | analyses_json(findings)
    return [json.loads(text) for text in re.findall(r'"(?:[^"\\]|\\.)*"', json.dumps(answer))]


def worded(lines):
    """Those with letters, as the clock and the solving time differ. A name with a comma gives its list semicolons."""
    return Counter(line.replace("; and ", " and ").replace("; ", ", ") for line in lines if re.search("[a-z]", line))


@pytest.mark.parametrize("written", [in_pages, in_report, in_workbook, in_json])
def test_names_that_are_our_phrases_change_nothing_but_themselves(whole_town, renamed, written, tmp_path):
    expected = worded(re.sub("Zq.z", lambda name: _FOR[name[0]], text) for text in written(whole_town, tmp_path))
    found = worded(written(renamed, tmp_path))
    assert (list(expected - found), list(found - expected)) == ([], [])
    assert any(OUR_PHRASES["sun"] in text for text in found)


def test_no_warning_is_dropped_for_the_words_in_a_name(renamed):
    (warning,) = (each for each in renamed.study.warnings if OUR_PHRASES["pump"] in each.message)
    assert str(warning) in [text for block in summary_section(renamed).blocks for text in texts(block)]
    assert any(warning.message in text for text in report_texts(renamed)["Appendix"])
