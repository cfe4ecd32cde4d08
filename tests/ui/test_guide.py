"""F1: both guides, in the window's language."""

import pytest
from PySide6.QtGui import QTextDocument

from tests.support.window import Key, dialog, press, tab_to


def open_administration(guide):
    tab_to(guide.tabs)
    press(Key.Key_Right)


def in_view(guide, heading):
    found = guide.text.document().find(heading, 0, QTextDocument.FindFlag.FindCaseSensitively)
    return guide.text.viewport().rect().contains(guide.text.cursorRect(found))


@pytest.mark.parametrize(
    ("language", "daily", "setting_up"),
    [("ru", "Как найти изделие", "Забытый ПИН-код"), ("en", "Finding a component", "A lost PIN")],
)
def test_f1_offers_both_guides(show, depot, language, daily, setting_up):
    show(depot, language)
    press(Key.Key_F1)
    guide = dialog()
    assert daily in guide.text.toPlainText()
    open_administration(guide)
    assert daily not in guide.text.toPlainText()
    assert not in_view(guide, setting_up)
    guide.contents.setCurrentText(setting_up)
    assert in_view(guide, setting_up)


@pytest.mark.parametrize(
    ("language", "heading"), [("ru", "Сканеры и приборы"), ("en", "Scanners and gauges")]
)
def test_a_link_leads_to_its_heading_in_the_other_guide(show, depot, language, heading):
    show(depot, language)
    press(Key.Key_F1)
    guide = dialog()
    press(Key.Key_Tab, Key.Key_Return)
    assert (guide.tabs.currentIndex(), guide.contents.currentText()) == (1, heading)
    assert in_view(guide, heading)


def test_a_page_that_is_not_shipped_is_not_offered_as_a_link(show, depot):
    show(depot, "en")
    press(Key.Key_F1)
    guide = dialog()
    open_administration(guide)
    assert "Install and start the program" in guide.text.toPlainText()
    assert "installing.md" not in guide.text.toHtml()
