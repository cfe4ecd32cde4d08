from datetime import date, datetime

import pytest
from openpyxl import load_workbook

from formular.documents import journals, papers
from formular.documents.lines import Period
from formular.workshop.ledger import history
from formular.workshop.parts import repairing, servicing
from tests.documents import wheel_shop
from tests.documents.reading import lacking
from tests.support import repairs
from tests.support.depot import approval

MARCH, APRIL = Period(date(2026, 3, 1), date(2026, 3, 31)), Period(date(2026, 4, 1), date(2026, 4, 30))
NUMBER = "Wheelset No."


@pytest.fixture
def read(tmp_path):
    """Some columns of a journal, from its spreadsheet."""

    def columns(depot, name, *headings, period=MARCH):
        journals.write_journal(tmp_path / "j.xlsx", journals.collect(depot, name, period), "en")
        header, *rows = load_workbook(tmp_path / "j.xlsx").active.values
        return [tuple(row[header.index(each)] for each in headings) for row in rows]

    return columns


@pytest.mark.parametrize("name", papers.of("wheelset").journals)
def test_a_journal_prints_in_both_languages(shop, name):
    journal = journals.collect(shop.depot, name, MARCH)
    assert {len(row) for row in journal.lines.rows} == {len(journal.lines.columns)}
    for language in ("ru", "en"):
        assert not lacking(journals.journal_pdf(journal, language), journal.book.title(language))


def test_the_register_has_codes_the_marks_found_and_where_each_went(shop, read):
    rows = read(
        shop.depot, "wheelsets", "Defect", "Repair needed", "To, or wagon", "Rim, right", "Tester, signature"
    )
    assert rows[2:] == [
        ("115", "Capital repair", None, 75, "Приёмщик"),
        ("521", "Scrap", "Scrapped", None, "Приёмщик"),
        ("331", "Capital repair", "ВКМ-2 (образец)", None, None),
        ("115", "Capital repair", "ВКМ-2 (образец)", None, None),
        ("212", "Current repair with turning", None, None, None),
    ]
    marks, went, work = zip(
        *read(shop.depot, "wheelsets", "Last full examination", "Went out", "Work done"), strict=True
    )
    assert set(marks) == {"2024-05-10, 0411"} and went == (datetime(2026, 3, 2),) * 6 + (None,)
    assert work[0].startswith("Current repair with turning; defect 113, No. ") and not any(work[3:])


def test_a_month_reads_only_the_wheelsets_that_moved_in_it(depot, read, monkeypatch):
    sent, _idle = wheel_shop.arrive(depot, 1), wheel_shop.arrive(depot, 2)
    depot.clock.move(days=31)
    repairing.forward(depot, sent, "ВКМ-2", "", approval(depot))
    depot.clock.move(days=31)
    wheel_shop.arrive(depot, 3)
    loaded, load = set(), history.load
    monkeypatch.setattr(history, "load", lambda depot, code: loaded.add(code) or load(depot, code))
    assert read(depot, "wheelsets", NUMBER, period=APRIL) == [("0060-1-14",)]
    assert read(depot, "summary", "Sent away", period=APRIL)[0] == (1,)
    assert loaded == {sent}


def test_the_journals_of_bearings(shop, read):
    depot = shop.depot
    assert read(depot, "mounting", "Side", "Journal", "Fit of the rear ring", "Radial clearance")[:2] == [
        (side, 130.04, 0.055, "0.140 / 0.150") for side in ("right", "left")
    ]
    examined = read(depot, "bearings", "Side", "Bearing", "Kind of defect", "Condition")
    assert len(examined) == 8 and examined[:4] == [
        ("right", "rear", "1.2.06 Outer ring: corrosion spots on the raceway", "to be dressed"),
        ("right", "front", "none", "sound"),
        ("left", "rear", "none", "sound"),
        ("left", "front", "1.2.03 Outer ring: crack in the raceway", "rejected"),
    ]
    repaired = read(depot, "bearing-repair", "Bearing No.", "Kind of defect", "Radial clearance")
    assert (repaired[0], repaired[3]) == (("77-01", examined[0][2], 0.14), ("88", None, 0.15))


def test_new_bearings_are_not_in_the_journal_of_repaired_ones(depot, read):
    repairs.equip(depot)
    repairs.finish(depot, repairs.arrive(depot, vibration="reject"), mounting={"bearing_state": "new"})
    assert len(read(depot, "mounting", NUMBER)) == 2 and read(depot, "bearing-repair", NUMBER) == []


def test_an_annulled_operation_takes_its_release_out_of_the_journals(depot, read):
    repairs.equip(depot)
    code = repairs.repaired(depot)
    assert read(depot, "current-repair", "Turning", "End bolts, N·m, left") == [("not turned", 235)]
    servicing.annul(depot, wheel_shop.record_of(depot, code, "vibration").id, "Ошибка", approval(depot))
    assert read(depot, "current-repair", NUMBER) == []
    assert read(depot, "vibration", "Test") == [("incoming",)]
    assert read(depot, "wheelsets", "Went out", "Work done") == [(None, None)]
    assert read(depot, "summary", "Total")[0] == (0,)


def test_the_journal_of_testing_names_zones_detectors_and_the_certificate(shop, read):
    rows = read(shop.depot, "ndt", "Methods and zones", "Flaw detector", "Result", "Tester")
    assert rows[0][0].startswith("UT: rim and flange, both sides") and "No. 17" in rows[0][1]
    assert [row[2].split("\n")[0] for row in rows] == ["no defect found"] * 5 + ["REJECT"]
    assert "521" in rows[-1][2] and all("НК-1" in row[3] for row in rows)


def test_a_vibration_test_is_reported_once_though_the_release_carries_it(shop, read):
    assert read(shop.depot, "vibration", NUMBER, "Test", "Result")[:5] == [
        ("0060-101-14", "incoming", "normal"),
        ("0060-101-14", "final", "normal"),
        ("0060-102-14", "incoming", "reject"),
        ("0060-102-14", "final", "normal"),
        ("0060-103-14", "final", "normal"),
    ]


def test_the_summary_counts_ended_repairs_by_kind_and_cause(shop, read):
    kinds = "Current repair", "Medium repair", "Capital repair", "Scrap", "Sent away", "Total"
    rows = {cause: counts for cause, *counts in read(shop.depot, "summary", "Cause", *kinds)}
    assert rows["Wheelsets in all"] == [1, 1, 1, 1, 2, 6]
    assert rows["115 Thin rim"] == [None, None, 1, None, 1, 2]
    (vibration,) = (counts for cause, counts in rows.items() if cause.startswith("Vibration test"))
    assert vibration[1] == rows["113 Worn flange"][0] == 1
    assert "212 Flat" not in rows


def test_the_summary_joins_reasons_that_differ_only_in_their_figures(depot, read):
    for serial, day in enumerate(("10.05.2019", "11.06.2020")):
        code = wheel_shop.arrive(depot, serial, medium_repair_on=day)
        repairing.forward(depot, code, "ВКМ-2", "", approval(depot))
    assert read(depot, "summary", "Cause", "Total")[2:] == [
        ("The period or the mileage of medium repair is reached (12.5.1.7)", 2)
    ]
