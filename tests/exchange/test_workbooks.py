import io
from contextlib import suppress
from datetime import date, datetime, time
from zipfile import ZIP_DEFLATED, ZipFile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import Workbook
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from formular.errors import Refusal
from formular.exchange.tables import table_limits
from formular.exchange.tables.columns import rows_for
from formular.exchange.tables.reading import ChoiceNeeded, read_table
from formular.rules.fields import Field
from formular.text import Text

FIELDS = [
    Field(key="year", title=Text("Year", "Год")),
    Field(key="heat", title=Text("Heat", "Плавка"), kind="text"),
]
SHEET = "xl/worksheets/sheet1.xml"


def workbook(*rows):
    book = Workbook()
    for row in rows:
        book.active.append(row)
    return book


def saved(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def edited(content, changes):
    """The workbook with some of its parts passed through a function."""
    file = io.BytesIO()
    with ZipFile(io.BytesIO(content)) as old, ZipFile(file, "w", ZIP_DEFLATED) as new:
        parts = {name: old.read(name) for name in old.namelist()}
        for name in parts | changes:
            new.writestr(name, changes.get(name, bytes)(parts.get(name, b"")))
    return file.getvalue()


def with_cells(xml, **parts):
    sheet = f"<worksheet><sheetData><row><c><v>1</v></c>{xml}</row></sheetData></worksheet>".encode()
    return edited(saved(workbook()), {SHEET: lambda _: sheet, **parts})


def read(book, **options):
    return read_table("t.xlsx", book if isinstance(book, bytes) else saved(book), **options)


@pytest.mark.parametrize(
    ("value", "number_format", "text"),
    [
        (123, "00000", "00123"),
        (1234567, "00000", "1234567"),
        (2900451224, r"0000\-000000\-00", "0029-004512-24"),
        (1440.5, "0.00", "1440.50"),
        (194.126, "0.00", "194.126"),
        (1.5, "0", "1.5"),
        (12.5, '#,##0.00" mm";[Red]-0.00', "12.50"),
        (0.1 + 0.2, "General", "0.3"),
        (1e-7, "General", "0.0000001"),
        (0.05, "0%", "5%"),
        ("007", "General", "007"),
        (True, "General", "true"),
        (date(2024, 2, 1), "mm-dd-yy", "2024-02-01"),
        (date(2024, 2, 1), "[$-F800]dddd, mmmm dd, yyyy", "2024-02-01"),
        (datetime(2024, 2, 1, 8, 30), "dd.mm.yyyy hh:mm", "2024-02-01 08:30:00"),
        (time(8, 30), "h:mm", "08:30:00"),
    ],
)
def test_cells(value, number_format, text):
    book = workbook(["a", "b"], [value, 1])
    book.active["A2"].number_format = number_format
    assert read(book).rows == ((text, "1"),)


def test_the_1904_calendar():
    book = workbook(["a"], [date(2024, 2, 1)])
    book.epoch = CALENDAR_MAC_1904
    assert read(book).rows == (("2024-02-01",),)


def test_a_stored_number_is_never_doubtful():
    assert read(workbook(["a"], [194.125], ["194,12"])).numbers(0, "k") == [194.125, 194.12]
    with pytest.raises(Refusal, match=r"line 2: “120\.000” can be a fraction or thousands"):
        read(workbook(["a", "b"], ["120.000", "194,12"])).numbers(0, "k")


def test_title_gaps_and_merged_cells():
    book = workbook([None, "Title"], [], [None, "wagon", "axle"], [None, "0512", 1], [None, None, 2])
    book.active.merge_cells("B1:C1")
    book.active.merge_cells("B4:B5")
    table = read(book)
    assert (table.header, table.lines) == (("wagon", "axle"), (4, 5))
    assert table.rows == (("0512", "1"), ("0512", "2"))


LINK = b'<Relationship Id="s" Type="x/sharedStrings" Target="strings.xml"/></Relationships>'
RICH = (
    "<sst><si><t>a</t></si>"
    "<si><r><t xml:space='preserve'>Ось </t></r><r><t>7</t></r><rPh><t>x</t></rPh></si></sst>"
)
STRINGS = {
    "xl/_rels/workbook.xml.rels": lambda old: old.replace(b"</Relationships>", LINK),
    "xl/strings.xml": lambda _: RICH.encode(),
}


def test_formulas():
    cached = '<c t="str"><f>""</f><v/></c><c><f>1+1</f><v>2</v></c>'
    assert read(with_cells(cached)).rows == (("1", "2"),)
    assert read(with_cells("<c><f>1+1</f><v>0</v></c>")).rows == (("1", "#FORMULA!"),)
    for cell, message in (("=1+1", "its formula has no saved value"), ("#DIV/0!", "“#DIV/0!” is an error")):
        with pytest.raises(Refusal, match=f"line 2, column “heat”: {message}"):
            rows_for(FIELDS, read(workbook(["year", "heat"], [2007, cell])))


def test_what_excel_made_a_date_is_not_taken_for_one():
    book = workbook(["year", "heat"], [2007, "A"], [28.5, "B"])
    book.active["A2"].number_format = book.active["A3"].number_format = "dd.mm.yyyy"
    assert [row["year"] for row in rows_for(FIELDS, read(book))] == ["2007", "28.5"]
    for table in (
        read(workbook(["year", "heat"], [2007, date(2025, 5, 12)])),
        read("year;heat\n7;12.май".encode()),
    ):
        with pytest.raises(Refusal, match="column “heat”: Excel has made the date"):
            rows_for(FIELDS, table)


@pytest.mark.parametrize(
    ("old", "new"),
    [("xl/strings.xml", "xl/SharedStrings.xml"), ("xl/", "book/"), ("xl/", ""), ("workbook.xml", "main.xml")],
)
def test_parts_may_have_any_name(old, new):
    content = with_cells('<c t="s" s=""><v>1</v></c><c s=""><v>2</v></c>', **STRINGS)
    file = io.BytesIO()
    with ZipFile(io.BytesIO(content)) as usual, ZipFile(file, "w") as renamed:
        for name in usual.namelist():
            part = usual.read(name).decode().replace('"strings.xml', '"/xl/strings.xml')
            renamed.writestr(name.replace(old, new), part.replace(old, new))
    assert read(file.getvalue()).rows == (("1", "Ось 7", "2"),)


def test_choosing_a_sheet():
    book = workbook()
    book.create_sheet("Оси").append(["axle"])
    hidden = book.create_sheet("Lists")
    hidden.append(["list"])
    hidden.sheet_state = "hidden"
    assert read(book).header == ("axle",)
    book.create_sheet("Колёса").append(["wheel"])
    with pytest.raises(ChoiceNeeded) as caught:
        read(book)
    assert (caught.value.option, caught.value.choices) == ("sheet", ("Оси", "Колёса"))
    assert read(book, sheet="колёса").header == ("wheel",)
    with pytest.raises(ChoiceNeeded, match="no sheet “x”"):
        read(book, sheet="x")


def test_limits(monkeypatch):
    assert read(with_cells('<c r="ALL1"><v>2</v></c><c r="XFD1" s="0"/>')).rows == (("1", "2"),)
    with pytest.raises(Refusal, match="more than 1000 columns"):
        read(with_cells('<c r="ALM1"><v>2</v></c>'))
    with pytest.raises(Refusal, match="more than 1000000 rows or 10000000 cells"):
        read(with_cells('<c r="ALL90000"><v>2</v></c>'))
    with pytest.raises(Refusal, match="longer than 32767"):
        read(with_cells(f'<c t="str"><v>{"x" * 32_768}</v></c>'))
    with pytest.raises(Refusal, match="damaged"):
        read(edited(with_cells(""), {SHEET: lambda old: b'<!DOCTYPE a [<!ENTITY b "c">]>' + old}))
    monkeypatch.setattr(table_limits, "MAX_UNPACKED_BYTES", 2**20)
    with pytest.raises(Refusal, match="unpacks to more than 1 MB"):
        read(with_cells(" " * 2**20))


SAMPLE = saved(workbook(["a", "b"], [1.5, date(2024, 2, 1)]))


@settings(max_examples=200)
@given(
    st.sampled_from(["", SHEET, "xl/workbook.xml", "xl/styles.xml"]),
    st.integers(0, 10_000),
    st.sampled_from([b"", b"9", b"e999", b"-", b"x", b"\xff"]),
)
def test_a_damaged_workbook_gives_a_table_or_a_refusal(part, position, patch):
    def damage(content):
        at = position % len(content)
        return content[:at] + patch + content[at + 1 :]

    with suppress(Refusal):
        table = read(edited(SAMPLE, {part: damage}) if part else damage(SAMPLE))
        assert len(table.rows) == len(table.lines)
