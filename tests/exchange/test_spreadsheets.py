from datetime import date, datetime
from decimal import Decimal

import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from openpyxl import load_workbook

from formular.errors import Refusal
from formular.exchange.tables.columns import rows_for
from formular.exchange.tables.reading import read_source
from formular.exchange.tables.spreadsheets import write_table
from formular.exchange.tables.words import is_nothing
from formular.rules.fields import Field, parse_fields
from formular.text import Text, plain

HEADER = ["a", "b", "c", "d", "e", "f", "g", Text("h", "з")]
ROW = ["=1+1", "007", Decimal("-1.50"), 12, True, date(2024, 2, 1), None, datetime(2024, 2, 1, 8, 30, 5)]
BOTH = pytest.mark.parametrize("name", ["t.csv", "t.XLSX"])
TEXT = (
    (
        st.text(st.characters(exclude_categories=["Cc", "Cs", "Cn"]))
        | st.text("01'\"=+-@#;,|.:\t\r\n _xE")
        | st.sampled_from(["_x000D_", "_x005F_x0041_", '="1"', "sep=,", "mm", "1,234", "1.5"])
    )
    .map(str.strip)
    .filter(lambda text: not is_nothing(text))
)
NUMBER = st.integers(0, 6).flatmap(lambda places: st.decimals(-(10**12), 10**12, places=places))


def test_csv_is_for_russian_excel(tmp_path):
    write_table(tmp_path / "t.csv", HEADER, [ROW], "ru", "Title")
    assert (tmp_path / "t.csv").read_bytes().decode() == (
        '\ufeffa;b;c;d;e;f;g;з\r\n\'=1+1;"\t007";-1,50;12;да;01.02.2024;;01.02.2024 08:30:05\r\n'
    )


def test_xlsx_has_typed_cells_and_a_frozen_header(tmp_path):
    write_table(tmp_path / "t.xlsx", HEADER, iter([ROW]), "en", "Axles: 1/2")
    sheet = load_workbook(tmp_path / "t.xlsx")["Axles 1 2"]
    assert [cell.value for cell in sheet[2]] == [
        *("=1+1", "007", -1.5, 12, "yes", datetime(2024, 2, 1), None, ROW[-1])
    ]
    assert (sheet["A2"].data_type, sheet["B2"].number_format, sheet["C2"].number_format) == ("s", "@", "0.00")
    assert (sheet.freeze_panes, sheet["A1"].font.b) == ("A2", True)
    assert sheet.column_dimensions["H"].width > len("01.02.2024 08:30:05")


@BOTH
@given(rows=st.lists(st.tuples(TEXT, NUMBER, st.dates(date(1900, 1, 1), date(2200, 1, 1)), st.booleans())))
@example(rows=[("1.5", Decimal("194.125"), date(1900, 2, 28), True)])
def test_what_is_written_reads_back(tmp_path_factory, name, rows):
    fields = [Field(key=kind, title=plain(kind), kind=kind) for kind in ("text", "number", "date", "flag")]
    path = tmp_path_factory.getbasetemp() / name
    write_table(path, [field.caption for field in fields], rows, "ru")
    read = [parse_fields(fields, row) for row in rows_for(fields, read_source(path).table)]
    assert [(row.get("text", ""), row["number"], row["date"], row["flag"]) for row in read] == [
        (text, f"{number:f}", day.isoformat(), flag) for text, number, day, flag in rows
    ]


@BOTH
@given(data=st.data(), width=st.integers(1, 3))
def test_a_table_of_text_reads_back(tmp_path_factory, name, data, width):
    # A lone word among fuller rows would be a section's heading.
    rows = data.draw(
        st.lists(st.tuples(*[TEXT] * width).filter(lambda row: sum(map(bool, row)) >= min(width, 2)))
    )
    header = ("Note, a, b", "Remark", "Heat")[:width]
    path = tmp_path_factory.getbasetemp() / name
    write_table(path, header, rows, "en")
    table = read_source(path).table
    assert (table.header, table.rows) == (header, tuple(rows))


@BOTH
def test_a_failure_leaves_the_old_file(tmp_path, name):
    path = tmp_path / name
    path.write_text("old")
    with pytest.raises(Refusal, match="line 302: a cell is longer"):
        write_table(path, ["a"], [["x"]] * 300 + [["x" * 32_768]], "ru")
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "old")
    with pytest.raises(Refusal, match="no such file or folder"):
        write_table(tmp_path / "absent" / name, ["a"], [], "ru")


def test_another_suffix_is_refused(tmp_path):
    with pytest.raises(Refusal, match=r"\.xlsx or \.csv"):
        write_table(tmp_path / "t.xls", ["a"], [], "ru")
