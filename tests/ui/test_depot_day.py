"""The shop's work in the window: a day, the register, limits, instruments and people."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QFileDialog

from formular.exchange.inputs import load_example
from formular.exchange.tables.reading import read_source
from formular.store import components
from formular.ui.passports import actions
from formular.workshop import people
from formular.workshop.ledger import history
from formular.workshop.norms import checklists, instruments, limits
from formular.workshop.parts import passports
from formular.workshop.sample import PIN as SAMPLE_PIN
from tests.support.depot import WHEELSET, gauge, signed
from tests.support.window import (
    Key,
    cells,
    dialog,
    pad,
    pick,
    press,
    submit,
    walk,
    write,
)

WORN = {
    "back_to_back": ["1440"] * 4,
    "tread_diameter": ["955"],
    "rim_thickness": ["50"],
    "flange_thickness": ["30"],
    "tread_wear": ["2"],
    "uneven_wear": ["0,5"],
    "flange_undercut": ["0"],
    "tread_defects": [False],
    "wagon_chosen": [False],
}
SOURCE = {"document": "Инструкция (образец)", "clause": "3.2", "reason": "Первое внесение"}


def worn(**changed):
    return lambda step: changed.get(step.key) or WORN.get(step.family, [True])


def test_a_wheelset_arrives_fails_is_repaired_passes_and_goes_under_a_wagon(show, sample):
    window = show(sample)
    wagon = components.find(sample.db, components.Query(kind="brake", text="6000019"))[0]
    pick(window.page.new, "Колёсная пара")
    write("0060-70001-19")
    assert submit(wagon_type="passenger", design_speed_kmh=120) is None
    code = window.page.component.code
    pick(window.page.record, "Снять или принять")
    submit(place="61316840", reason="Тонкий гребень")

    pick(window.page.inspect, "Входной контроль")
    walk(window, worn(flange_thickness_left=["23,5"]))
    pad(f"{SAMPLE_PIN}\n")
    failed = window.page.record_view.protocol.record
    assert [(each.key, each.remedy) for each in failed.failures] == [("flange_thickness_left", "turn")]
    window.open("today")
    next(each for each in window.page.tiles if each.name == "Прочий ремонт").click()
    assert code in [each.row.code for each in window.page.table.rows]

    pad(f"{code}\n")
    assert "обточить" in window.page.overview.why.text()
    pick(window.page.record, "Установить")
    assert "только годное" in submit(place=wagon.number).problem.text()
    press(Key.Key_Escape)
    pick(window.page.record, "Записать ремонт")
    assert dialog().form.values()["remedy"] == "turn"
    submit(work="Обточка обоих колёс")
    assert "Ожидает контроля" in window.page.state.text()

    pick(window.page.inspect, "из текущего ремонта")
    walk(window, worn())
    pad(f"{SAMPLE_PIN}\n")
    assert f"после протокола № {failed.number}" in window.page.record_view.standing.text()

    pad(f"{code}\n")
    pick(window.page.record, "Установить")
    assert submit(place=wagon.number, position="3") is None
    window.page.tabs.setCurrentWidget(window.page.timeline)
    assert [row[1] for row in cells(window.page.timeline.table)] == [
        "Установка",
        "Подписан протокол",
        "Ремонт",
        "Подписан протокол",
        "Снятие, поступление",
        "Паспорт",
    ]
    pad(f"{wagon.code}\n")
    assert ["0060-70001-19", "✓ Годен"] in [[row[0], row[2]] for row in cells(window.page.parts)]


def test_every_line_of_today_opens_its_work(show, sample):
    window = show(sample)
    lines = {line.topic: line for line in window.page.table.rows}
    assert lines.keys() >= {
        "signature",
        "unfinished",
        "repair",
        "lot",
        "periodic",
        "instrument",
        "deadline",
        "limits",
        "backup",
    }
    for line in lines.values():
        window.open("today")
        window.page.table.select_where(line.__eq__)
        pad("\n")
        assert (window.place, bool(dialog())) == (line.opens[0], "blanks" in line.opens)
        if dialog():
            press(Key.Key_Escape)


def test_search_follows_the_keys_and_enter_opens_the_only_match(window, depot):
    wanted = passports.register(depot, "wheelset", {"number": "0060-1-26", "axle_type": "РУ1Ш"}).code
    passports.register(depot, "wheelset", {"number": "0060-2-26"})
    press(Key.Key_F3)
    write("0060")
    assert len(window.page.table.rows) == 2
    press(Key.Key_F3)
    write("py1ш\n")
    assert window.page.component.code == wanted


def test_a_typed_code_a_protocols_number_and_its_code_open_them(window, depot):
    record = signed(depot)
    for typed, place in (
        (" ".join([record.component[:8], record.component[8:]]), "component"),
        (record.number, "inspection"),
        (record.id, "inspection"),
    ):
        window.open("today")
        press(Key.Key_F3)
        write(f"{typed}\n")
        assert window.place == place


def test_an_unknown_or_mistyped_code_says_so(window):
    press(Key.Key_F3)
    write("1000000000000008\n")
    assert "в этой базе нет" in window.message.text()
    press(Key.Key_F3)
    write("1000000000000009\n")
    assert "проверьте" in window.message.text()


def test_a_heat_leads_to_every_part_made_of_it(window, depot):
    heats = [
        ("wheelset", {"axle_heat": "А-17"}),
        ("balance-beam", {"heat_number": "a17"}),
        ("wheelset", {"axle_heat": "А-171"}),
    ]
    parts = [
        passports.register(depot, kind, {"number": str(at), **heat}).code
        for at, (kind, heat) in enumerate(heats)
    ]
    window.open("component", parts[0])
    window.page.tabs.setCurrentWidget(window.page.lines)
    window.page.lines.select_where(lambda line: line.key == "axle_heat")
    window.page.lines.open_current()
    assert {each.row.code for each in window.page.table.rows} == set(parts[:2])


def test_the_register_filters_sorts_selects_all_and_exports(window, depot, tmp_path, monkeypatch, qtbot):
    with depot.transaction():
        for number in range(130):
            passports.register(depot, "cardan", {"number": f"{number:05}"})
        passports.register(depot, "spring", {"number": "=1+1"})
    window.open("components")
    page = window.page
    page.table.horizontalHeader().sectionClicked.emit(0)
    assert [each.row.number for each in page.table.rows[:3]] == ["00000", "00001", "00002"]
    file = tmp_path / "список.xlsx"
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(file), ""))
    page.table.export("list")
    qtbot.waitUntil(lambda: "Сохранено" in window.message.text(), timeout=20_000)
    numbers = [row[0] for row in read_source(file).table.rows]
    assert "=1+1" in numbers
    assert [each for each in numbers if each != "=1+1"] == [f"{number:05}" for number in range(130)]
    page.filters.kind.choose("cardan")
    page.table.selectAll()
    assert len(page.table.selected()) == 130


def test_a_bad_passport_field_is_named_and_shown_and_the_rest_is_kept(window, depot):
    pick(window.page.new, "Колёсная пара")
    write("<b>1&2</b>")
    left = submit(axle_year="19x5")
    assert "Год изготовления: «19x5» — не число" in left.problem.text()
    assert left.form.editors["axle_year"].line.hasFocus()
    assert submit(axle_year="1995") is None
    assert "<b>1&2</b>" in window.page.title.text()
    assert window.page.title.textFormat() == Qt.TextFormat.PlainText


def test_a_photo_is_kept_shown_and_annulled(window, depot, tmp_path, monkeypatch):
    photo = tmp_path / "ползун.png"
    QImage(40, 30, QImage.Format.Format_RGB32).save(str(photo))
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(photo), ""))
    window.open("component", signed(depot).component)
    pick(window.page.record, "Приложить")
    photo.unlink()
    window.page.tabs.setCurrentWidget(window.page.timeline)
    window.page.timeline.table.open_current()
    assert dialog().windowTitle() == "ползун.png"
    press(Key.Key_Escape)
    window.page.timeline.annul.click()
    submit(reason="Не то фото")
    assert "Аннулирован: Не то фото" in cells(window.page.timeline.table)[0][2]


def test_a_defect_is_logged_from_the_passport_and_the_next_takes_a_new_number(window, depot):
    example = load_example("balance-beam-defect")
    defect = {key: value for key, value in example.items() if key not in ("earlier", "defect_number")}
    code = passports.register(depot, "balance-beam", {"number": "1", "beam_type": example["beam_type"]}).code
    for logged in range(2):
        window.open("calculations", "balance-beam-defect", code)
        assert len(window.page.calculator.form.values()["earlier"] or ()) == logged
        window.page.calculator.form.fill(defect)
        window.page.calculator.calculate()
        window.page.save.click()
        assert window.place == "component"
    assert [run.inputs["defect_number"] for run in history.load(depot, code).runs] == ["1", "2"]


def test_a_suggestion_needs_its_document_and_each_change_is_a_version(window, depot):
    window.open("limits", "wheelset-arrival", "rim_thickness")
    page = window.page
    page.figures.selectRow(
        next(at for at, row in enumerate(cells(page.figures)) if "подсказка" in row[0].lower())
    )
    assert "есть подсказка" in page.checks.current().depot.ru
    page.change.click()
    assert "Документ: нужно указать" in submit(reason="Сверено").problem.text()
    assert submit(**SOURCE) is None
    page.change.click()
    assert submit(min="32", warning_min="34", reason="Новая редакция") is None
    assert [row[:2] for row in cells(page.figures)[:2]] == [
        ["✓ Предприятия, версия 2", "≥\u00a032\u00a0мм; предупреждать вне ≥\u00a034"],
        ["○ Предприятия, версия 1", "≥\u00a030\u00a0мм"],
    ]
    (limit,) = limits.in_force(depot, "wheelset")
    assert (limit.checklist, limit.when["wagon_type"]) == ("wheelset-arrival", "passenger")
    page.withdraw.click()
    submit(reason="Отменена")
    assert limits.in_force(depot, "wheelset") == []


def test_a_standards_limit_is_shown_with_its_conditions_and_cannot_be_loosened(window):
    window.open("limits", "wheelset-acceptance", "back_to_back")
    assert cells(window.page.figures)[0][1:] == [
        "1439 … 1442\u00a0мм",
        "Колёса на оси: Неподвижные, Ширина колеи: 1520, Конструкционная скорость ≤\u00a0160 км/ч",
        "ГОСТ 4835-2013 с изм. № 1, 4.3.1",
    ]
    window.page.enter.click()
    assert "мягче" in submit(max="1443", **SOURCE).problem.text()


def test_an_own_checklist_with_an_own_check_is_walked(window, depot):
    code = passports.register(depot, "wheelset", WHEELSET).code
    window.open("limits", "wheelset-arrival")
    pick(window.page.own, "Новая карта")
    submit(title="Проверка <бирок>", reason="Приказ")
    pick(window.page.own, "Добавить проверку")
    assert submit(title="Зазор", unit="mm", max="2", **SOURCE) is None
    key = window.page.checklist.key
    actions.inspect(window.context, code, key)
    pad("2,1\n")
    assert "не в норме — Зазор" in window.page.workbench.last.text()
    window.open("limits", key)
    pick(window.page.own, "Убрать проверку")
    submit(reason="Не нужна")
    assert checklists.get(depot, key).steps == ()


def test_an_instrument_is_added_found_faulty_and_traced(window, depot):
    window.open("instruments")
    pad("\n")
    assert "раньше даты поверки" in submit(**gauge(valid_until="2025-01-01")).problem.text()
    assert submit(**gauge()) is None
    record = signed(depot, instrument=next(iter(instruments.everything(depot))))
    window.page.edit.click()
    submit(state="faulty")
    assert cells(window.page.table)[0][-1] == "✕ Неисправен"
    assert [row.id for row in window.page.uses.rows] == [record.id]


def test_a_person_is_added_takes_over_and_is_in_the_audit_trail(window, depot):
    window.open("people")
    window.page.add.click()
    assert submit(name="Техник", new_pin="1357", new_pin_again="1357") is None
    press(Key.Key_F2, Key.Key_Down, Key.Key_Return)
    assert depot.author.name == "Техник"
    window.page.own_pin.click()
    assert submit("1357", new_pin="9753", new_pin_again="9753") is None
    assert people.approve(depot, depot.author.id, "9753")
    window.open("audit")
    assert [row[2] for row in cells(window.page.table)[:3]] == ["ПИН-код", "ПИН-код", "Сотрудник"]
