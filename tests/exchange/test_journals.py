"""Journals as they are kept give what a plain table gives."""

from datetime import date
from decimal import Decimal

import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from openpyxl import Workbook

from formular.errors import Refusal
from formular.exchange import lists
from formular.exchange.lists.history import History
from formular.exchange.tables.reading import ChoiceNeeded
from formular.workshop.norms import instruments
from formular.workshop.parts import passports
from tests.exchange import journals
from tests.exchange.test_workbooks import saved
from tests.exchange.transfers import (
    exported,
    imported,
    measured,
    passports_of,
    planned,
    quick_depot,
    statuses,
)

SIDES = "№ КП;Дата;Гребень;\n;;лев.;прав.\n"


def history(depot, content, **choices):
    imported(depot, "history", "wheelset", content, **choices)
    return measured(depot)


def flanges(depot, content):
    rows = [readings for visits in history(depot, content).values() for _day, _km, readings in visits]
    return [[str(row.get(f"flange_thickness_{side}", "-")[0]) for side in ("left", "right")] for row in rows]


@pytest.mark.parametrize("form", journals.FORMS)
@given(quirks=st.sets(st.sampled_from(journals.QUIRKS)))
@example(quirks=set(journals.QUIRKS))
@example(quirks=set(journals.QUIRKS) - {"slash", "unmerged", "months"})
def test_any_quirks_in_any_format(tmp_path_factory, form, quirks):
    with quick_depot(tmp_path_factory.mktemp("journal") / "depot.db") as depot:
        assert history(depot, journals.written(quirks, form)) == journals.expected()


@pytest.mark.parametrize(
    "head",
    [
        ";;Гребень;;Обод;\n№ КП;Дата;Л;П;Л;П",
        "№ КП;Дата;Гребень;Гребень;Обод;Обод\n;;Л;П;Л;П",
        "№ КП;Дата;Гребень;;Обод;\n;;мм;;мм;\n;;Л;П;Л;П",
        "№ КП;Дата;Гребень;;Обод;\n;;Л;П;Л;П\n;;мм;мм;мм;мм\n1;2;5;6;7;8",
        "Форма ВУ-53;;;;;Утверждена приказом\n№ КП;Дата;Гребень;;Обод;\n;;Л;П;Л;П\nА;Б;1;2;3;4",
        "Депо;Образец;Цех;колёсный;Год;2025\n\n"
        "Wheelset No.;Date measured;Flange;;Rim;\n;;left;right;left;right",
    ],
)
def test_other_ways_to_head_a_journal(depot, head):
    ((_day, _km, sizes),) = history(depot, f"{head}\n29-1-07;2.3.25;28;29;48;49\n;(подпись);;(ФИО)")[
        "0029-1-07"
    ]
    assert [
        sizes[f"{size}_thickness_{side}"] for size in ("flange", "rim") for side in ("left", "right")
    ] == [(28,), (29,), (48,), (49,)]


def test_the_preview_says_what_was_left_out_and_why(depot):
    content = journals.written({"title", "numbered", "sections", "again", "footer"}, "xlsx")
    plan = planned(depot, "history", "wheelset", content)
    assert [(item.line, item.details.en) for item in plan.items if item.status == "skipped"] == [
        (1, "above the header"),
        (5, "the numbers of the columns"),
        (6, "a heading or a note"),
        (10, "the header again"),
        (11, "the header again"),
        (12, "the numbers of the columns"),
        (13, "a heading or a note"),
        (17, "a row of totals"),
        (19, "a signature"),
    ]


@pytest.mark.parametrize(
    "aside",
    [
        "Итого: 2 шт.",
        "Март 2026",
        "I квартал",
        "Мастер цеха ______ Иванов",
        "Начальник депо;Петров",
        "№ КП;drawing",
        "Всего;2",
    ],
)
def test_no_aside_becomes_a_passport(depot, aside):
    imported(depot, "passports", "wheelset", f"№ КП;drawing\n1;2\n29-1-07;A\n{aside}\n29-2-07;\n")
    assert sorted(each["number"] for each in passports_of(depot).values()) == ["29-1-07", "29-2-07"]


@pytest.mark.parametrize(
    ("name", "use"),
    [
        ("Толщина гребня левого колеса, мм", "flange_thickness_left"),
        ("Правое колесо, гребень", "flange_thickness_right"),
        ("Толщ. обода (мм) Л", "rim_thickness_left"),
        ("Толщи-\nна обода, пр.", "rim_thickness_right"),
        ("Диаметр по кругу катания п/л", "tread_diameter_right/tread_diameter_left"),
        ("Left flange [mm]", "flange_thickness_left"),
        ("Прокат слева", "tread_wear_left"),
        ("Номер колёсной пары", "number"),
        ("№KП", "number"),
        ("Колёсная пара №", "number"),
        ("Число, месяц, год", "date"),
        ("Inspection date", "date"),
        ("Тгр. пр.", "flange_thickness_right"),
        ("Прокат по кругу катания, лев.", "tread_wear_left"),
        ("М/б расст.", "back_to_back.1"),
        ("Дата обмера", "date"),
        ("№ вагона", "wagon"),
        ("Пробег, тыс. км", "mileage_thousand_km"),
        ("РВП, мм", "back_to_back.1"),
        ("Толщина гребня, мм", None),
        ("Толщина гребня, см, лев.", None),
        ("Высота гребня, лев.", None),
        ("Гребень после обточки, лев.", None),
        ("Дата формирования", None),
    ],
)
def test_the_trades_names(name, use):
    assert History("wheelset").names.match([name]).get(0) == use


def test_a_size_without_its_sides_is_asked_about(depot):
    content = "№ КП;Дата;Гребень\n29-1-07;02.03.2025;28/29\n"
    chosen = {"Гребень": "flange_thickness_right/flange_thickness_left"}
    assert "which comes first" in History("wheelset").names.why_unmatched("Гребень").en
    assert history(depot, content, columns=chosen)["0029-1-07"][0][2]["flange_thickness_left"] == (29,)


def test_both_sides_in_one_cell(depot):
    head = "№ КП;Дата;Гребень л/п\n"
    assert statuses(planned(depot, "history", "wheelset", f"{head}29-1-07;02.03.2025;28\n")) == ["error"]
    cells = ["28,5 / 29", "—/29", "28/н/д", "н/д/27"]
    rows = "".join(f"29-1-07;0{day}.03.2025;{cell}\n" for day, cell in enumerate(cells, 1))
    assert flanges(depot, head + rows) == [["28.5", "29"], ["-", "29"], ["28", "-"], ["-", "27"]]


def test_merged_values_and_ditto_marks_speak_for_what_they_cover(depot):
    book = Workbook()
    for row in (
        ["№ КП", "Дата", "Гребень л", "Гребень п"],
        ["29-1-07", "2.3.25", 28],
        ["29-2-07", None, 27, 26],
        ["29-3-07", '-"-', 25, 24],
    ):
        book.active.append(row)
    book.active.merge_cells("C2:D2")
    book.active.merge_cells("B2:B3")
    assert flanges(depot, saved(book)) == [["28", "28"], ["27", "26"], ["25", "24"]]
    assert {visits[0][0] for visits in measured(depot).values()} == {date(2025, 3, 2)}


def test_a_header_repeated_in_another_order_is_refused(depot):
    swapped = SIDES.replace("лев.;прав.", "прав.;лев.")
    with pytest.raises(Refusal, match=r"line 5: .*another order"):
        history(depot, f"{SIDES}29-1-07;2.3.25;28;29\n{swapped}29-2-07;2.3.25;29;28\n")


def test_only_history_passes_over_a_sheet_that_does_not_fit(depot):
    book = Workbook()
    for row in (["Норма", "Значение"], ["Гребень", 25]):
        book.active.append(row)
    sheet = book.create_sheet("Март")
    for row in (["№ КП", "Дата", "Обод л"], ["29-1-07", "2.3.25", 48]):
        sheet.append(row)
    plan = imported(depot, "history", "wheelset", saved(book))
    assert [(item.sheet, item.status) for item in plan.items] == [("Sheet", "skipped"), ("Март", "new")]
    with pytest.raises(ChoiceNeeded):
        planned(depot, "passports", "wheelset", saved(book))


def test_readings_are_read_as_kept_too(depot):
    content = (
        "№ п/п;Завод;№ оси;Год;Дата;Диаметр (пр./лев.)\n1;29;4512;7;02.03.2025;957,5/956,0\n2;;;;;\nИтого;1\n"
    )
    assert statuses(imported(depot, "readings", "wheelset-arrival", content)) == ["new", "skipped", "skipped"]
    (row,) = lists.listing(depot, "readings", "wheelset-arrival").stored(depot, lambda *_: None)
    assert (row["number"], row["tread_diameter_left"], row["tread_diameter_right"]) == (
        "0029-4512-07",
        "956.0",
        "957.5",
    )


def test_no_under_a_negative_heading_is_asked_about(depot, other, tmp_path):
    def plan(*cells):
        rows = "".join(f"{at}-1-07;30;{cell}\n" for at, cell in enumerate(cells, 11))
        return planned(depot, "readings", "wheelset-arrival", f"Номер;Обод л;Трещин в оси нет\n{rows}")

    assert statuses(plan("нет", "да")) == ["error", "error"]
    assert statuses(plan("-", "+")) == ["new", "error"]
    made = plan("-", "да", "верно", "неверно")
    assert ["Failed" in item.details.en for item in made.items] == [False, False, False, True]
    made.apply(depot)
    again = planned(
        other,
        "readings",
        "wheelset-arrival",
        exported(depot, "readings", "wheelset-arrival", tmp_path / "t.csv"),
    )
    assert [item.name for item in again.items if "Failed" in item.details.en] == ["14-1-07"]


@pytest.mark.parametrize("cell", ["03.2024", "3/2024", "III-2024", "март 2024 г.", "2024-03"])
def test_a_month_is_its_first_day_and_says_so(depot, cell):
    plan = imported(depot, "passports", "wheelset", f"number;formed_on\n29-1-07;{cell}\n")
    assert "first of the month" in plan.items[0].warning.en
    assert [each["formed_on"] for each in passports_of(depot).values()] == ["2024-03-01"]


def test_instruments_without_serial_numbers_are_told_apart(depot):
    head = "kind;Наименование;Зав. №;Свидетельство;Дата поверки;Годен до\n"
    content = head + "".join(f"other;Линейка;б/н;С-{at};10.01.2026;09.01.2027\n" for at in (1, 2))
    imported(depot, "instruments", "", content)
    assert len(instruments.everything(depot)) == 2
    assert statuses(planned(depot, "instruments", "", content)) == ["unchanged"] * 2


def test_a_message_lists_choices_by_their_names(depot):
    (item,) = planned(depot, "passports", "wheelset", "number;wagon_type\n29-1-07;цистерна\n").items
    assert "Грузовой, Пассажирский" in item.details.ru and "freight" not in item.details.ru


def test_an_export_sorts_numbers_as_numbers(depot):
    for number in ("10", "A10", "100", "2", "A9"):
        passports.register(depot, "spring", {"number": number})
    listed = lists.listing(depot, "passports", "spring").stored(depot, lambda *_: None)
    assert [row["number"] for row in listed] == ["2", "10", "100", "A9", "A10"]


def test_thousands_of_km_and_an_unclear_date_order(depot):
    content = "№ КП;Дата;Пробег, тыс. км;Обод л\n29-1-07;01/02/2025;12,5;48,0\n"
    assert statuses(planned(depot, "history", "wheelset", content)) == ["error"]
    assert history(depot, content, day_first=False) == {
        "0029-1-07": [(date(2025, 1, 2), 12_500, {"rim_thickness_left": (Decimal("48.0"),)})]
    }


@pytest.mark.parametrize(
    ("what", "scope"), [("history", "wheelset"), ("readings", "wheelset-arrival"), ("passports", "wheelset")]
)
def test_rows_past_those_kept_in_memory_come_in_alike(depot, monkeypatch, what, scope):
    for module in ("importing", "passports"):
        monkeypatch.setattr(f"formular.exchange.lists.{module}.KEPT_ROWS", 1)
    head, cells = ("drawing", "") if what == "passports" else ("date;Обод л", "2.3.25;")
    imported(depot, what, scope, f"number;{head}\n" + "".join(f"A{at};{cells}4{at}\n" for at in (3, 1, 2)))
    stored = lists.listing(depot, what, scope).stored(depot, lambda *_: None)
    key = "drawing" if what == "passports" else "rim_thickness_left"
    assert {row["number"]: str(row[key]) for row in stored} == {"A1": "41", "A2": "42", "A3": "43"}
