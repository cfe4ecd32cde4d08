"""The table of blanks and the Limits screen, by keyboard."""

import re
from uuid import uuid4

from formular.rules.depot_limits import DepotLimit
from formular.rules.limits import Bounds
from formular.rules.wording import describe_condition
from formular.standards import catalog
from formular.workshop import due
from formular.workshop.ledger.entries import LimitSet
from formular.workshop.norms import blanks, limits
from formular.workshop.parts import passports
from formular.workshop.sample.repair_figures import LOST
from tests.support import repairs
from tests.support.depot import PIN
from tests.support.window import Key, cells, dialog, fill_blanks, press, submit, tab_to, words, write

SOURCE = {"document": "Приказ", "clause": "1", "reason": "Сверено"}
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


def test_a_sign_before_digits_is_part_of_the_figure(window):
    window.context.go("limits", "spring-release", "blanks")
    first = dialog().rows[0]
    write("-2\n")
    assert (first.answer().decision, first.answer().least) == ("filled", "-2")
    press(Key.Key_Escape)


def test_cancelling_the_table_returns_too(window, depot):
    window.context.go("limits", "spring-release", "blanks")
    dialog()
    write("247")
    press(Key.Key_Escape)
    assert (dialog(), window.place, limits.entered(depot, "spring")) == (None, "today", [])


def judged(depot, name, **readings):
    """The status of each size given, by its left side."""
    code = passports.register(depot, "wheelset", repairs.FREIGHT | {"number": uuid4().hex}).code
    outcomes = repairs.measured(depot, code, name, **readings).outcomes
    return [outcomes[f"{key}_left"].status for key in readings]


def of_release_1(depot, checklist, **bounds):
    limit = DepotLimit(
        check="rim_thickness", checklist=checklist, document="Приказ", clause="1", bounds=Bounds(**bounds)
    )
    title = catalog.checklist(checklist).check("rim_thickness_left").title
    event = LimitSet(kind="wheelset", title=title, unit="mm", limit=limit, reason="Было")
    depot.write(limits.slot("wheelset", limit), event)


def test_an_open_step_takes_what_the_table_marks_as_not_measured(window, depot):
    opened = repairs.measured(depot, repairs.arrive(depot, flange_thickness="25.5"), "turning")
    assert opened.verdict == "incomplete"
    window.open("inspection", opened.id)
    bench = window.page.workbench
    bench.show_step(opened.checklist.step("rim_width_left"))
    bench.panel.rows[0].link.click()
    assert fill_blanks({"rim_width": "-"}) is None
    assert (window.place, bench.inspection.verdict) == ("inspection", "pass")


def test_checklists_stand_under_their_documents_in_the_routes_order(window):
    window.open("limits")
    choice = window.page.choice
    titles = [choice.itemText(at) for at in range(choice.count())]
    assert [at for at, each in enumerate(titles) if each.startswith(("РД ", "ГОСТ "))] == [0, 19]
    assert choice.value == repairs.key("service")
    tab_to(choice)
    press(Key.Key_Up, Key.Key_Down, Key.Key_Down)
    assert choice.value == repairs.key("dismounting")
    window.open("limits", repairs.key("current"), "flange_thickness")
    assert all("table" not in cell for row in cells(window.page.checks) for cell in row)
    assert cells(window.page.figures)[0][3].endswith("12.1, 3.6")


def test_every_checklist_opens_with_its_conditions_in_words(window):
    for key in catalog.checklist_keys():
        window.open("limits", key)
        assert window.page.checklist.key == key
        checklist, form = window.page.checklist, catalog.passport_form(window.page.checklist.kind)
        conditions = [each.when for check in checklist.checks for each in (check, *check.limits)]
        worded = " ".join(describe_condition(each, form, checklist).ru for each in conditions)
        assert re.findall("[a-z]{3,}", worded) == []
    window.open("limits", "wagon-release", "axle_load")
    assert cells(window.page.figures)[0][2] == "Тип оси колёсной пары: РУ1 / РУ1Ш"


def test_a_borrowed_figure_stands_under_its_own_document(window):
    window.open("limits", "wheelset-arrival", "rim_thickness")
    borrowed, suggestion = cells(window.page.figures)
    assert (borrowed[0], borrowed[3][:2]) == ("Ремонтный документ", "РД")
    assert suggestion[1] == "≥\u00a030\u00a0мм"
    assert window.page.checks.current().depot.en == "blank for the rest; there is a suggestion"


def test_the_thinner_flange_replaces_the_documents_in_service_only(window, depot):
    assert judged(depot, "service", flange_thickness="24") == ["fail"]
    window.context.go("limits", repairs.key("arrival"), "blanks")
    assert "Взамен 25 … 33" in words(dialog())
    assert fill_blanks({"flange_thickness": "+"}) is None
    assert {each.checklist for each in limits.in_force(depot, "wheelset")} == {
        repairs.key("service"),
        repairs.key("arrival"),
    }
    assert judged(depot, "service", flange_thickness="24") == ["pass"]
    assert judged(depot, "service", flange_thickness="23.9") == ["fail"]
    window.open("limits", repairs.key("arrival"), "flange_thickness")
    window.page.withdraw.click()
    assert submit(reason="Отменено") is None
    assert limits.in_force(depot, "wheelset") == []


def test_a_stricter_figure_goes_to_all_that_share_the_size_and_to_no_other_document(window, depot):
    window.open("limits", repairs.key("current"), "rim_thickness")
    window.page.enter.click()
    assert "с той же нормой" in submit(min="23", loosens=True, reach="reach-2", **SOURCE).problem.text()
    assert submit(min="26", loosens=False) is None
    assert {each.checklist for each in limits.in_force(depot, "wheelset")} == {
        repairs.key(each) for each in ("service", "arrival", "turning", "current", "medium")
    }
    window.page.change.click()
    assert submit(min="27", reason="Новый приказ") is None
    assert [each.bounds.min for each in limits.in_force(depot, "wheelset")] == [27] * 5


def test_a_looser_limit_of_release_1_is_shown_in_the_documents_checklist_and_withdrawn(window, depot):
    of_release_1(depot, "wheelset-arrival", min=20)
    assert judged(depot, "service", rim_thickness="21") == ["pass"]
    (line,) = [each for each in due.reminders(depot) if each.topic == "limits" and each.overdue]
    window.context.go(*line.opens)
    assert window.page.checklist.route
    assert cells(window.page.figures)[0][2].endswith("взамен нормы документа и мягче её")
    window.page.withdraw.click()
    assert submit(reason="Есть РД") is None
    assert judged(depot, "service", rim_thickness="21") == ["fail"]
    assert limits.looser(depot, "wheelset") == []
