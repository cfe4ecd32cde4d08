import pytest

from formular.errors import Refusal
from formular.exchange.tables.columns import Rows, rows_for
from formular.exchange.tables.names import Names
from formular.exchange.tables.reading import read_table
from formular.rules.fields import Field, parse_fields
from formular.text import Text

FIELDS = [
    Field(key="number", title=Text("Number", "Номер"), kind="text", required=True),
    Field(key="stress_mpa", title=Text("Stress", "Напряжённость"), unit="MPa"),
    Field(key="made", title=Text("Made", "Изготовлена"), kind="date"),
    Field(key="broke", title=Text("Broke", "Излом"), kind="flag"),
    Field(key="gap_mm", title=Text("Gap", "Зазор"), unit="mm"),
    Field(key="gap_share", title=Text("Gap", "Зазор"), unit="%"),
]


NAMES = Names(FIELDS)


def table(text):
    return read_table("t.csv", text.encode())


def dates(*spellings):
    dated = table("made;broke\n" + "".join(f"{spelling};1\n" for spelling in spellings))
    return [row["made"] for row in rows_for(FIELDS[2:], dated)]


@pytest.mark.parametrize(
    "name",
    ["stress_mpa", "STRESS MPA", "stress", "Stress [MPa]", "напряженность,МПа", "Напряжённость\n(MPa)"],
)
def test_a_header_fits(name):
    assert NAMES.match(["", name]) == {1: "stress_mpa"}


@pytest.mark.parametrize("header", [["Stress, kPa"], ["Stress, %"], ["Зазор"], ["Stress", "stress_mpa"]])
def test_another_unit_or_two_fits_is_no_match(header):
    assert NAMES.match(header) == {}


def test_a_unit_tells_twins_apart():
    assert NAMES.match(["Зазор, %", "Gap (мм)"]) == {0: "gap_share", 1: "gap_mm"}


def test_rows_are_ready_for_the_fields():
    rows = rows_for(FIELDS, table("Излом;Номер;Stress\nда;007;1 200,50\nнет;008;950 МПа\n;009;"))
    assert [parse_fields(FIELDS, row) for row in rows] == [
        {"number": "007", "stress_mpa": "1200.50", "broke": True},
        {"number": "008", "stress_mpa": "950", "broke": False},
        {"number": "009"},
    ]


@pytest.mark.parametrize(
    "spelling",
    [
        *("01.02.2024", "1.2.24", "01.02.2024 г.", "01.02.2024 8:30", "2024-02-01", "2024/2/1", "20240201"),
        *("2024-02-01T08:30:00Z", "1 февраля 2024 г.", "01.фев.24", "1-Feb-2024", "February 1, 2024"),
    ],
)
def test_date_spellings(spelling):
    assert dates(spelling) == ["2024-02-01"]


def test_a_column_settles_the_order_of_day_and_month():
    assert dates("01/02/2024", "13/02/2024") == ["2024-02-01", "2024-02-13"]
    assert dates("01/02/2024", "02/13/2024") == ["2024-01-02", "2024-02-13"]
    assert dates("02/02/49", "02.02.50") == ["2049-02-02", "1950-02-02"]
    for others in ([], ["13/02/2024", "02/13/2024"]):
        with pytest.raises(Refusal, match=r"line 2, column “made”: in “01/02/2024”.*dd\.mm\.yyyy"):
            dates("01/02/2024", *others)


@pytest.mark.parametrize("spelling", ["30.02.2024", "02.13.2024", "24-02-01", "45323", "13.2024"])
def test_what_is_not_a_date(spelling):
    with pytest.raises(Refusal, match=f"“{spelling}” is not a date"):
        dates(spelling)


def test_a_preview_has_every_error():
    given = table('number,stress,broke\n1,"1,200",maybe\n\n2,950,1\n2.90045E+11,x,0')
    rows = list(Rows(NAMES, given, NAMES.match(given.header)))
    assert [(row.line, sorted(row.errors)) for row in rows] == [
        (2, ["broke", "stress_mpa"]),
        (4, []),
        (5, ["number", "stress_mpa"]),
    ]
    assert rows[0].values == {"number": "1"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1;2", "no header"),
        ("number;Stress, kPa\n1;2", "column “Stress, kPa”.*did you mean “Stress, MPa”"),
        ("number;colour\n1;2", "column “colour”: unknown name"),
        ("number;Gap\n1;2", "gap_mm, gap_share"),
        ("number;Номер\n1;2", "given twice"),
        ("Номер;stress\n1;2\n;3", "line 3, column “Номер”: a value is required"),
        ("number;stress\n1;x", "line 2, column “stress”: “x” is not a number"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(Refusal, match=message):
        rows_for(FIELDS, table(text))
