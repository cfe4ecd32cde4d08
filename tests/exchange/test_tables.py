import csv
import io
from contextlib import suppress
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from formular.errors import InputError, Refusal
from formular.exchange.tables import long_records, table_limits
from formular.exchange.tables.reading import ChoiceNeeded, read_source, read_table
from formular.rules.table import SourceFile

RUSSIAN = "Номер;Ход, мм\r\n0029;12,5\r\nРУ1Ш;1 440,25\r\n"


def read(text, **options):
    return read_table("t.csv", text.encode() if isinstance(text, str) else text, **options)


def column(cells, delimiter=";"):
    lines = [f"a{delimiter}b", *(f'"{cell}"{delimiter}x' for cell in cells)]
    return read("\n".join(lines)).numbers(0, "curve")


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1251", "cp866"]
)
def test_encodings(encoding):
    table = read(RUSSIAN.encode(encoding))
    assert table.header == ("Номер", "Ход, мм")
    assert table.rows == (("0029", "12,5"), ("РУ1Ш", "1 440,25"))


def test_an_unclear_code_page_is_asked_for():
    content = "a;b\n1;да\n".encode("cp1251")
    with pytest.raises(ChoiceNeeded, match=r"line 2.*“1;да” in cp1251, “1;фр” in cp866") as caught:
        read(content)
    assert caught.value.option == "encoding"
    assert read(content, encoding="cp1251").rows == (("1", "да"),)


@pytest.mark.parametrize(
    "content",
    ["a;b\nMüller;1".encode("cp1252"), RUSSIAN.encode("koi8-r"), RUSSIAN.encode() + "Ось;1".encode("cp1251")],
)
def test_other_encodings_are_not_taken_for_russian(content):
    with pytest.raises(ChoiceNeeded):
        read(content)


@pytest.mark.parametrize(
    ("text", "header", "lines"),
    [
        ("s,f\n0.5,10\n1.5,20", ("s", "f"), (2, 3)),
        ("s\tf\r0,5\t10\r1,5\t20\r\x1a", ("s", "f"), (2, 3)),
        ("sep=|\ns|f\n0.5|10\n1.5|20", ("s", "f"), (3, 4)),
        ('s, f\n"0,5", 10\n"1,5", "20"', ("s", "f"), (2, 3)),
        ("Press 2, shift 1, left\ns, mm;f, kN\n0,5;10,0\n1,5;20,0", ("s, mm", "f, kN"), (3, 4)),
        ("Title;;\n;;\n;s;f;\n\n;0,5;10;\n;;\n;1,5;20;\n\n", ("s", "f"), (5, 7)),
        ("Date;01.02.2024\nShift:;first\ns;f\n0,5;10\n1,5;20", ("s", "f"), (4, 5)),
        ("Press;left\n\ns;f\n0,5;10\n1,5;20", ("s", "f"), (4, 5)),
        ("s;f\nmm;кН\n0,5;10\n1,5;20", ("s, mm", "f, кН"), (3, 4)),
        ("# made by a, b, c\n#s,f\n0.5,10\n1.5,20", ("#s", "f"), (3, 4)),
        ("s;f\nmm;-\n0,5;10\n1,5;20", ("s, mm", "f"), (3, 4)),
        ("0,5;10\n1,5;20", ("", ""), (1, 2)),
        ("Press curve\n0.5,10\n1.5,20", ("", ""), (2, 3)),
        ("s (mm)  f (kN)\n  0.5   10\n  1.5   20", ("s (mm)", "f (kN)"), (2, 3)),
        ("Curve of the left wheel\n0.5 10\n1.5 20", ("", ""), (2, 3)),
    ],
)
def test_layouts(text, header, lines):
    table = read(text)
    assert (table.header, table.lines) == (header, lines)
    assert (table.numbers(0, "k"), table.numbers(1, "k")) == ([0.5, 1.5], [10, 20])


@pytest.mark.parametrize("header", ["Диаметр", "Диаметр, мм"])
def test_one_column_with_decimal_commas(header):
    table = read(f"{header}\n194,5\n1 194,25\n")
    assert (table.header, table.numbers(0, "k")) == ((header,), [194.5, 1194.25])


def test_data_is_not_dropped_as_a_title():
    assert read("0.5;\n1.5;20\n2.5;30").lines == (1, 2, 3)
    assert read("0.5;10\nn/a;n/a\n2.5;30").lines == (1, 2, 3)
    assert read("number;heat\nA1;B2\n1;2").lines == (2, 3)
    assert read("Title\nnumber;heat;note\nA1;;\nA2;;").lines == (3, 4)


@pytest.mark.parametrize(
    "footer", ["End of record", "Max force;950,2", "Оператор: Иванов", "# EOF", "*** 30 points"]
)
def test_a_curve_may_end_in_words(footer):
    table = read("s;f\n" + "".join(f"{at},5;{at}\n" for at in range(30)) + footer)
    assert (table.numbers(1, "k"), [each.line for each in table.left_out]) == (list(range(30)), [32])
    assert footer.split(";")[0] in SourceFile("t.csv", b"", table).warnings()[0].en


@pytest.mark.parametrize("last", ["nan;nan", "#DIV/0!;1", "x;1"])
def test_a_bad_last_sample_is_no_footer(last):
    with pytest.raises(InputError, match="line 32"):
        read("s;f\n" + "1;2\n" * 30 + last).numbers(0, "k")


@pytest.mark.parametrize(("delimiter", "mark"), [(",", "."), (";", ","), ("\t", "."), (" ", ".")])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
def test_a_long_record_read_in_pieces_is_the_same(tmp_path, monkeypatch, delimiter, mark, encoding):
    rows = [f"{at / 64}{delimiter}{at % 37 - 9.25}".replace(".", mark) for at in range(900)]
    text = "\r\n".join([f"время{delimiter}напряжение", *rows[:500], "", *rows[500:], "Конец записи"])
    path = tmp_path / "record.csv"
    path.write_bytes(text.encode(encoding))
    whole = long_records.read_record(path).table
    monkeypatch.setattr(long_records, "PIECE", 1000)
    parted = long_records.read_record(path).table
    assert (parted.rows, parted.header, tuple(parted.lines)) == ((), whole.header, whole.lines)
    assert [list(parted.numbers(at, "k")) for at in (0, 1)] == [whole.numbers(at, "k") for at in (0, 1)]
    assert parted.left_out == whole.left_out
    path.write_bytes(text.replace(rows[700], f"11{delimiter}1e999").encode(encoding))
    with pytest.raises(Refusal, match="line 703"):
        long_records.read_record(path)
    path.write_bytes(text.encode(encoding))
    monkeypatch.setattr(table_limits, "MAX_SAMPLES", 899)
    with pytest.raises(Refusal, match="more than 899 samples"):
        long_records.read_record(path)


def test_quotes_and_text_guards():
    table = read('a,b\n"x\r\ny; ""z""",="007"\n5" pipe,\'008\n')
    assert table.rows == (('x\r\ny; "z"', "007"), ('5" pipe', "008"))
    assert table.lines == (2, 4)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        (";;\n \n", "empty"),
        ("s,f\n1,5,2,5\n", "line 2: 4 cells instead of 2 in “1,5,2,5”"),
        ("1,5,2\n1,5,2,5\n", "line 2: 4 cells instead of 3"),
        ('a;b\n1;"x\n2;y\n', "line 2: a quotation mark"),
        ('a;b\n1;"x\n2;"y"\n3;z', "line 2: a quotation mark"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "damaged"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a table"),
        ("<html><table>", "not a table"),
        (b"PK\x03\x04 cut short", "damaged"),
    ],
)
def test_refusals(content, message):
    with pytest.raises(Refusal, match=rf"t\.csv: .*{message}"):
        read(content)


@pytest.mark.parametrize(
    ("cells", "delimiter", "numbers"),
    [
        (["194,125"], ";", [194.125]),
        (["194.125"], ",", [194.125]),
        (["194.125"], "\t", [194.125]),
        (["1,200", "12,5"], ",", [1.2, 12.5]),
        (["1.200", "0.500"], ";", [1.2, 0.5]),
        (["1,200", "1,300.5"], ",", [1200, 1300.5]),
        (["1,200", "1,300,000"], ";", [1200, 1300000]),
        (["1.200", "1.300,5"], ";", [1200, 1300.5]),
        (["1\u00a0200,5", "−3", "1,5E+03", "1'200.5", "2.5"], ";", [1200.5, -3, 1500, 1200.5, 2.5]),
    ],
)
def test_a_column_settles_its_marks(cells, delimiter, numbers):
    assert column(cells, delimiter) == numbers


@pytest.mark.parametrize(
    ("cells", "delimiter", "message"),
    [
        (["950", "1,200"], ",", "line 3: “1,200” can be a fraction or thousands; write 1,2000 or 1200"),
        (["950", "1,200"], "\t", "line 3"),
        (["950", "1.200"], ";", "line 3"),
        (["194,125", "194.12"], ";", "line 2"),
        (["1", "nan"], ";", "line 3: “nan” is not a number"),
        (["1", "1e999"], ";", "line 3"),
        (["1", "1_0"], ";", "line 3"),
        (["1", ""], ";", "line 3"),
        (["1", "1,23,4"], ";", "line 3"),
    ],
)
def test_a_doubtful_number_is_refused(cells, delimiter, message):
    with pytest.raises(InputError, match=f"curve: {message}"):
        column(cells, delimiter)


def test_limits_on_and_past(monkeypatch):
    assert len(read(";".join(["a"] * 1000)).header) == 1000
    for line in (";".join(["a"] * 1001), ";" * 200_000, "1 " * 200_000):
        with pytest.raises(Refusal, match="more than 1000 columns"):
            read(line)
    assert len(read("a;b\n1;" + "x" * 32_767).rows[0][1]) == 32_767
    for length in (32_768, 200_000):
        with pytest.raises(Refusal, match="line 2: a cell is longer than 32767"):
            read("a;b\n1;" + "x" * length)
    with pytest.raises(Refusal, match="larger than 64 MB"):
        read(bytes(64 * 2**20 + 1))
    monkeypatch.setattr(table_limits, "MAX_ROWS", 3)
    assert len(read("1;2\n" * 3).rows) == 3
    with pytest.raises(Refusal, match="more than 3 rows"):
        read("1;2\n" * 4)


def test_a_long_curve_keeps_its_bytes(tmp_path):
    path = tmp_path / "кривая.csv"
    path.write_text("".join(f"{at / 1000:.3f};{at}\n" for at in range(100_000)))
    source = read_source(path)
    assert (source.name, source.content) == (path.name, path.read_bytes())
    assert source.table.numbers(0, "k") == [at / 1000 for at in range(100_000)]


@given(
    rows=st.lists(st.tuples(st.decimals(-9999, 9999, places=2), st.integers(0, 99_999)), min_size=1),
    delimiter=st.sampled_from(",;\t"),
    mark=st.sampled_from(".,"),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1251", "cp866"]),
    title=st.booleans(),
    ending=st.sampled_from(["\n", "\r\n", "\r\n\r\n"]),
)
def test_any_way_of_saving_gives_the_same_table(rows, delimiter, mark, encoding, title, ending):
    file = io.StringIO()
    writer = csv.writer(file, delimiter=delimiter, lineterminator=ending)
    writer.writerows([["Журнал замеров, цех 2"]] * title + [["Ход, мм", "Номер"]])
    writer.writerows((f"{value:f}".replace(".", mark), f"{number:05}") for value, number in rows)
    table = read(file.getvalue().encode(encoding))
    assert table.header == ("Ход, мм", "Номер")
    assert [Decimal(str(value)) for value in table.numbers(0, "k")] == [value for value, _ in rows]
    assert [row[1] for row in table.rows] == [f"{number:05}" for _, number in rows]


@settings(max_examples=400)
@given(st.binary() | st.text("01,.;\t\r\n \"'#=:aяm-\x1c\x85").map(str.encode))
def test_any_bytes_give_a_square_table_or_a_refusal(content):
    with suppress(Refusal):
        table = read(content)
        assert {len(row) for row in table.rows} <= {len(table.header)}
        assert len(table.numbers(0, "k")) == len(table.lines)
