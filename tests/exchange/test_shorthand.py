"""What a journal leaves to its reader, and what must never be read in silence."""

import io

import pytest
import xlwt
from openpyxl import Workbook

from formular.exchange.lists.history import History
from formular.exchange.lists.importing import Import
from formular.exchange.lists.source import Choices, Source
from formular.exchange.tables.reading import read_sheets
from tests.exchange.test_journals import flanges, history
from tests.exchange.test_workbooks import saved
from tests.exchange.transfers import imported, planned, statuses

HEAD = "Дата;№ КП;Гребень л\n"


def days(depot, content):
    return [f"{day:%d.%m}" for visits in history(depot, content).values() for day, _km, _sizes in visits]


def outcome(depot, content, **choices):
    return statuses(planned(depot, "history", "wheelset", content, **choices))


def source(**sheets):
    book = Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row.split(";"))
    return Source("t.xlsx", b"", read_sheets("t.xlsx", saved(book)))


def test_a_date_written_once_speaks_for_the_rows_below(depot):
    content = HEAD + "2.3.25;29-1-07;28\n;29-2-07;28\n3.3.25;29-3-07;28\n;29-4-07;28\n"
    plan = planned(depot, "history", "wheelset", content + "Апрель;;\n;29-5-07;28\n")
    assert ["from above" in item.warning.en for item in plan.items[:4]] == [False, True, False, True]
    assert statuses(plan)[4:] == ["skipped", "error"]
    assert days(depot, content) == ["02.03", "02.03", "03.03", "03.03"]


def test_where_dates_are_repeated_a_blank_is_one_forgotten(depot):
    content = HEAD + "2.3.25;29-1-07;28\n2.3.25;29-2-07;28\n;29-3-07;28\n;29-4-07;28\n"
    assert outcome(depot, content) == ["new", "new", "error", "error"]


@pytest.mark.parametrize(("head", "gap"), [(HEAD, ";"), ("№ КП;Гребень л\n", "")])
def test_a_date_that_heads_its_rows(depot, head, gap):
    content = f"{head}02.03.2025\n{gap}29-1-07;28\n3 марта 2025 г.\n{gap}29-2-07;28\n"
    assert days(depot, content) == ["02.03", "03.03"]


@pytest.mark.parametrize("second", ["2.3.25;29-1-07", ";"])
def test_a_row_for_each_wheel(depot, second):
    rows = f"2.3.25;29-1-07;П;28,5\n{second};лев.;29\n2.3.25;29-2-07;правое;27\n2.3.25;29-3-07;Л;26\n"
    assert flanges(depot, f"Дата;№ КП;Сторона;Гребень\n{rows}") == [["29", "28.5"], ["-", "27"], ["26", "-"]]


def test_the_rows_side_outranks_the_one_chosen_for_a_column(depot):
    content = "Дата;№ КП;Колесо;Шаблон\n2.3.25;29-1-07;П;28\n2.3.25;29-1-07;Л;29\n2.3.25;29-2-07;?;29\n"
    choices = {"columns": {"Шаблон": "flange_thickness_left"}}
    assert outcome(depot, content, **choices) == ["new", "error"]
    ((_day, _km, sizes),) = history(depot, content, skip_bad=True, **choices)["0029-1-07"]
    assert sizes == {"flange_thickness_left": (29,), "flange_thickness_right": (28,)}


def test_a_kind_of_repair_is_not_a_side():
    given = source(a=["Дата;№ КП;Ревизия;Гребень", "2.3.25;29-1-07;П;28"])
    assert Import(History("wheelset"), given, Choices()).columns[-1].doubtful


def test_the_order_of_sides_in_a_row_of_its_own(depot):
    assert flanges(depot, "№ КП;Дата;Гребень\n;;прав./лев.\n29-1-07;2.3.25;28/29\n") == [["29", "28"]]


def test_thousands_of_km_in_the_row_of_units(depot):
    content = "№ КП;Дата;Пробег;Обод л\n;;тыс. км;мм\n29-1-07;2.3.25;120;48\n"
    assert history(depot, content, skip_bad=True)["0029-1-07"][0][1] == 120_000


def test_a_remark_does_not_make_a_row_a_total(depot):
    content = f"Примечание;{HEAD}Всего 2 ползуна;2.3.25;29-1-07;28\nВсего;2.3.25;1;28\n"
    assert outcome(depot, content) == ["new", "skipped"]


def test_the_year_of_making_is_not_the_maker(depot):
    content = "Дата;Год изг.;№ оси;Клеймо завода;Обод л\n2.3.25;7;4512;29;48\n"
    assert list(history(depot, content)) == ["0029-4512-07"]


@pytest.mark.parametrize("number", ["б/н", "Б.Н.", "—", "не читается", "?", "0", "3"])
def test_sizes_of_unknown_wheelsets_do_not_make_one_history(depot, number):
    assert outcome(depot, f"Вагон;{HEAD}52345675;2.3.25;{number};28\n") == ["error"]


def test_a_turning_on_the_day_of_a_measurement_is_kept_once(depot):
    content = "Дата;№ КП;Гребень л;Обточка\n2.3.25;29-1-07;26;\n2.3.25;29-1-07;;да\n"
    assert statuses(imported(depot, "history", "wheelset", content)) == ["new", "new"]
    assert outcome(depot, content) == ["unchanged", "unchanged"]


def test_the_preview_shows_the_sizes_and_doubts_a_year(depot):
    (item,) = planned(depot, "history", "wheelset", "Дата;№ КП;Обод п/л\n2.3.1925;29-1-07;48/49\n").items
    assert "left 49, right 48" in item.details.en and "unlikely" in item.warning.en


@pytest.mark.parametrize("rows", [["2.4.25;29-1-07;27"], ["Когда;Ось;Гребень л", "2.4.25;29-1-07;27"]])
def test_a_sheet_of_measurements_is_not_passed_over_unasked(depot, rows):
    given = source(a=[HEAD.strip(), "2.3.25;29-1-07;28"], b=rows, c=["Дата;Ползун", "2.3.25;4"])
    importing = Import(History("wheelset"), given, Choices())
    assert statuses(importing.plan(depot)) == ["new", "error", "skipped"]
    assert "sheet “b”" in importing.columns[3].why.en
    skipping = Import(History("wheelset"), given, Choices(skip_bad=True))
    assert statuses(skipping.plan(depot)) == ["new", "skipped", "skipped"]


def test_any_sheet_may_leave_the_order_of_dates_unclear():
    march, april = ([HEAD.strip(), f"{day}/2025;29-1-07;28"] for day in ("13/03", "02/04"))
    assert source(a=march, b=april).has_unclear_dates and not source(a=march).has_unclear_dates


def test_an_error_in_an_xls_is_no_blank(depot):
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Март")
    for line, row in enumerate([["Дата", "№ КП", "Обод л", "Обод п"], ["2.3.25", "29-1-07", 48]], 1):
        for column, cell in enumerate(row, 1):
            sheet.write(line, column, cell)
    sheet.row(2).set_cell_error(4, "#DIV/0!")
    book.save(file)
    (item,) = planned(depot, "history", "wheelset", file.getvalue()).items
    assert item.status == "error" and "right: “#DIV/0!”" in item.details.en


@pytest.mark.parametrize("cell", ["4<sup>1</sup>", "<s>4</s>8", "<del>48</del>"])
def test_a_footnote_or_a_correction_is_no_part_of_a_number(depot, cell):
    page = f"<table><tr><td>Дата<td>№ КП<td>Обод л<tr><td>2.3.25<td>29-1-07<td>{cell}</table>"
    assert outcome(depot, page) == ["error"]
