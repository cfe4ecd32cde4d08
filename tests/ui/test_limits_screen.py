"""The table of blanks and the Limits screen, by keyboard."""

from formular.rules.limits import Bounds
from formular.standards import catalog
from formular.workshop import due
from formular.workshop.norms import blanks, limits
from formular.workshop.parts import passports
from formular.workshop.sample.repair_figures import LOST
from tests.support import repairs
from tests.support.depot import PIN
from tests.support.window import Key, dialog, fill_blanks, press, tab_to, words, write

TYPED = {family: "\n".join(filter(None, edges)) for family, edges in LOST.items()}


def blank_lines(depot):
    return [each for each in due.reminders(depot) if each.opens[-1] == "blanks"]


def test_one_table_from_today_fills_the_whole_repair_document(window, depot):
    passports.register(depot, "wheelset", repairs.FREIGHT)
    (line,) = blank_lines(depot)
    assert line.text.en.startswith("Repair document RD")
    assert line.text.en.endswith(": 8")
    window.context.go(*line.opens)
    assert sorted(each.blank.check.family for each in dialog().rows) == sorted(LOST)
    assert "Только подсказка: 126 … 136. По памяти" in words(dialog())
    assert fill_blanks(TYPED | {"rim_width": "+", "box_guides": "-", "cut_depth": "-"}) is None
    assert (window.place, blank_lines(depot)) == ("today", [])
    entered = {each.limit.check: each for each in limits.entered(depot, "wheelset")}
    assert entered["rim_width"].limit.bounds == Bounds(min=126, max=136)
    assert "По памяти" in entered["rim_width"].reason
    assert entered["box_guides"].limit.waived
    repairs.certify(depot)
    code = repairs.arrive(depot, {"number": "0060-1-14"}, medium_repair_on="01.2015", flange_thickness="25.5")
    assert {"turning", "mounting", "medium"} <= set(repairs.finish(depot, code))


def test_a_fault_is_shown_at_its_row_and_nothing_is_saved(window, depot):
    window.context.go("limits", "freight-wheelset-mounting", "blanks")
    table = dialog()
    assert fill_blanks(TYPED | {"box_seat": "25O"}) is table
    (at_fault,) = [each for each in table.rows if each.problem.text()]
    assert at_fault.blank.check.family == "box_seat"
    assert "Не более" in at_fault.problem.text()
    assert at_fault.most.hasFocus()
    assert limits.entered(depot, "wheelset") == []
    write("250,2\n")
    tab_to(table.ok)
    write("\n")
    assert dialog() is None
    assert {each.check for each in limits.in_force(depot, "wheelset")} == set(LOST)


def test_suggestions_are_confirmed_with_their_conditions_and_the_rest_waits(window, depot):
    window.open("limits", "brake-arrival")
    window.page.fill.click()
    dialog().confirm_all.click()
    write("\n\n")
    assert "Документ" in dialog().problem.text()
    write(f"Инструкция (образец)\n{PIN}\n")
    assert (dialog(), window.place) == (None, "limits")
    pads = {
        each.when["pad_material"]: each.bounds
        for each in limits.in_force(depot, "brake")
        if "pad_material" in each.when
    }
    assert pads == {"composite": Bounds(above=5), "sintered": Bounds(above=13)}
    left = blanks.of(depot, catalog.checklist("brake-arrival"))
    assert [(each.check.family, each.suggestion) for each in left] == [
        ("shoe_thickness", None),
        ("rod_stroke", None),
    ]


def test_cancelling_the_table_returns_too(window, depot):
    window.context.go("limits", "spring-release", "blanks")
    dialog()
    write("247")
    press(Key.Key_Escape)
    assert (dialog(), window.place, limits.entered(depot, "spring")) == (None, "today", [])
