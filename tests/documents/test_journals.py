from datetime import date, datetime

import pytest
from openpyxl import load_workbook

from formular.documents import journals, papers
from formular.documents.lines import Period, parse_shift
from formular.errors import InputError
from formular.workshop.norms import instruments
from formular.workshop.parts import servicing
from formular.workshop.wagons import mounting
from tests.documents import samples
from tests.documents.reading import lacking, size_mm
from tests.support.depot import approval, filled, signed

MARCH = date(2026, 3, 1), date(2026, 3, 31)


def sheet(depot, name, period=MARCH):
    """The journal as a spreadsheet's rows, by heading."""
    path = depot.path.with_name("journal.xlsx")
    journals.write_journal(path, journals.collect(depot, name, Period(*period)), "en")
    header, *rows = load_workbook(path).active.values
    return [dict(zip(header, row, strict=True)) for row in rows]


def test_the_register_has_a_line_for_each_stay(depot):
    code = samples.register(depot, "wheelset", axle_year=2019, axle_maker="Осевой завод")
    signed(depot, code)
    mounting.mount(depot, code, "57550188")
    depot.clock.move(days=25)
    mounting.remove(depot, code, "57550188", "=Flat")
    samples.worn(depot, code)
    servicing.repair(depot, code, "re-form", "New wheel")
    first, second = sheet(depot, "wheelsets")
    assert (first["Wheelset No."], first["Went out"], first["To, or wagon"]) == (
        "0042",
        datetime(2026, 3, 2),
        "57550188",
    )
    assert (first["Back-to-back"], first["Axle made"]) == ("1440.1 … 1440.9", "2019, Осевой завод")
    assert (second["From, or wagon"], second["Defect"]) == ("57550188", "=Flat; Rim thickness, left")
    assert (second["Diameter on arrival, right"], second["Work done"]) == (903.5, "New wheel")
    assert (second["Went out"], second["Rim, left"]) == (None, None)

    depot.clock.move(days=10)
    servicing.scrap(depot, code, "Crack", approval(depot))
    (april,) = sheet(depot, "wheelsets", (date(2026, 4, 1), date(2026, 4, 30)))
    assert (april["Came in"], april["To, or wagon"]) == (datetime(2026, 3, 27), "Scrapped: Crack")
    pdf = journals.journal_pdf(journals.collect(depot, "wheelsets", Period(*MARCH)), "ru")
    assert size_mm(pdf) == (297, 210)
    assert not lacking(pdf, "Приход", "Расход", "2 0042 27.03.2026 57550188", "2 0042 06.04.2026")


def test_the_inspections_journal_takes_both_days_and_marks_what_does_not_stand(depot):
    first = signed(depot)
    servicing.annul(depot, first.id, "Ошибка", approval(depot))
    depot.clock.move(days=1, hours=14, minutes=59)
    second = signed(depot, final_force_left=[1])
    filled(depot)
    depot.clock.move(minutes=1)
    signed(depot)
    rows = sheet(depot, "inspections", (date(2026, 3, 2), date(2026, 3, 3)))
    assert [(row["Protocol"], row["Result"], row["Record"]) for row in rows] == [
        (first.number, "Passed", "ANNULLED"),
        (second.number, "Failed", "signed"),
        (None, None, "not signed"),
    ]


def test_the_instruments_journal_has_each_certificate_and_shows_a_lapse(depot):
    id = samples.gauge(depot, certificate="A", valid_until="10.03.2026")
    instruments.save(
        depot, samples.GAUGE | {"certificate": "B", "verified_on": "09.03.2026"}, approval(depot), id
    )
    samples.gauge(depot, serial="9", certificate="C", valid_until="01.02.2026")
    assert [
        (row["Serial No."], row["Certificate No."], row["At the period's end"])
        for row in sheet(depot, "instruments")
    ] == [
        ("00412", "A", "valid"),
        ("00412", "B", "valid"),
        ("9", "C", "EXPIRED"),
    ]


@pytest.mark.parametrize("name", papers.books())
def test_an_empty_journal_prints_for_any_period(depot, name):
    pdf = journals.journal_pdf(journals.collect(depot, name, Period(date(1900, 1, 1), MARCH[1])), "ru")
    assert not lacking(pdf, papers.books()[name][1].title.ru, "Всего")


def test_a_reversed_period_and_a_misspelt_shift_are_refused():
    with pytest.raises(InputError, match="begins after"):
        Period(*reversed(MARCH))
    for typed in ("8", "24:00-08:00", "8:60-9", "night"):
        with pytest.raises(InputError, match="hours of the shift"):
            parse_shift("shift", typed)


@pytest.mark.parametrize(
    ("shift", "inside", "outside"),
    [
        ("", ["02 00:00", "02 23:59"], ["01 23:59", "03 00:00"]),
        ("8-20", ["02 08:00", "02 19:59"], ["02 07:59", "02 20:00", "03 09:00"]),
        ("20:00–08:00", ["02 20:00", "03 07:59"], ["02 07:59", "02 19:59", "03 08:00", "03 21:00"]),
        ("8.30 - 8.30", ["02 08:30", "03 08:29"], ["02 08:29", "03 08:30"]),
    ],
)
def test_a_shift_begins_on_its_day_and_may_end_on_the_next(shift, inside, outside):
    period = Period(date(2026, 3, 2), date(2026, 3, 2), parse_shift("shift", shift))
    held = [each for each in inside + outside if period.holds(datetime.fromisoformat(f"2026-03-{each}"))]
    assert held == inside
