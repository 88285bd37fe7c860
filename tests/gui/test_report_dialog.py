import docx
from PIL import Image
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction

from gui.dialogs.report import ReportDialog
from solver.report.paper.choices import CHAPTERS
from solver.text.language import spoken
from tests.support import quick_town, write


def test_the_dialogs_choices_are_kept_and_reach_the_word_file(planner, qtbot, tmp_path):
    planner.open(path := write(tmp_path / "town.xlsx", quick_town()))
    planner.keys("F5")
    plan = planner.session.findings.plan
    next(each for each in planner.window.findChildren(QAction) if each.text() == "Report &contents…").trigger()
    dialog = planner.window.findChild(ReportDialog)
    qtbot.keyClicks(dialog.title, "Our plan")
    for name, words in (("Background", "Why we ask"), ("Next steps", "What comes next")):
        dialog.chapters.setCurrentRow(list(CHAPTERS).index(name))
        qtbot.keyClicks(dialog.text, words)
    dialog.chapters.item(list(CHAPTERS).index("The money")).setCheckState(Qt.CheckState.Unchecked)
    Image.new("RGB", (90, 30), "red").save(tmp_path / "logo.png")
    planner.files += [path, tmp_path / "logo.png"]
    planner.click("Choose logo", dialog)
    assert "cannot be read as a picture" in dialog.problem.text()
    planner.click("Choose logo", dialog)

    (lock := tmp_path / ".~lock.town.xlsx#").touch()
    planner.click("Save in the study", dialog)
    planner.until(lambda: "open in Excel" in dialog.problem.text())
    lock.unlink()
    before = planner.session.opened
    planner.click("Save in the study", dialog)
    planner.until(lambda: planner.session.opened is not before)
    assert planner.session.findings.plan is plan and not planner.session.out_of_date

    planner.files.append(word := tmp_path / "report.docx")
    planner.wait()
    planner.click("Save report")
    planner.until(word.exists)
    document = docx.Document(word)
    texts = [each.text for each in document.paragraphs]
    assert (
        texts[1] == "Our plan"
        and not {"The money", "Appendix"} & set(texts)
        and document.inline_shapes[0].width.pt == 144
    )
    assert [texts[texts.index(name) + 1] for name in ("Background", "Next steps")] == ["Why we ask", "What comes next"]
    assert planner.told == []


def test_the_language_is_kept_and_reaches_the_report_alone(planner, tmp_path):
    planner.open(write(tmp_path / "town.xlsx", quick_town()))
    planner.keys("F5")
    next(each for each in planner.window.findChildren(QAction) if each.text() == "Report &contents…").trigger()
    dialog, before = planner.window.findChild(ReportDialog), planner.session.opened
    assert dialog.language.currentText() == "English"
    dialog.language.setCurrentText("German")
    planner.click("Save in the study", dialog)
    planner.until(lambda: planner.session.opened is not before)
    assert ReportDialog(planner.window, planner.session.opened.source).language.currentText() == "German"

    planner.files.append(word := tmp_path / "report.docx")
    planner.wait()
    planner.click("Save report")
    planner.until(word.exists)
    assert docx.Document(word).paragraphs[0].text.startswith("Wärmeplan") and spoken().code == "en"
