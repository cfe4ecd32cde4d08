"""The papers of one repaired wheelset. The terms expected here are worked out from the repair document."""

import pytest

from formular.cli import main
from formular.documents.passport import passport_pdf
from formular.documents.protocol import protocol_pdf
from formular.documents.typesetting.paper import Paper, on_one_page
from formular.errors import Refusal
from formular.rules.depot_limits import DepotLimit
from formular.text import BLANK
from formular.workshop.inspections import inspection, signing
from formular.workshop.ledger import history
from formular.workshop.norms import limits
from formular.workshop.parts import passports, repairing, servicing
from tests.documents import wheel_shop
from tests.documents.reading import lacking, pages, scanned, text
from tests.documents.samples import form
from tests.documents.wheel_shop import record_of
from tests.support import repairs
from tests.support.curves import Curve
from tests.support.depot import approval

UNRELEASED = "NOT released"


def protocol(depot, record):
    return protocol_pdf(signing.protocol(depot, record.id), "en")


@pytest.mark.parametrize("language", ["ru", "en"])
@pytest.mark.parametrize("which", ["current", "medium", "capital", "scrapped", "waiting"])
def test_a_wheel_sheet_is_one_page_that_opens_the_passport(shop, which, language):
    pdf = form(shop.depot, "wheel-sheet", getattr(shop, which), language)
    assert len(pages(pdf)) == 1 and scanned(pdf) == [getattr(shop, which)]


def test_the_sheet_of_a_current_repair(shop):
    pdf = form(shop.depot, "wheel-sheet", shop.current)
    assert not lacking(
        pdf,
        "after form VU-51",
        "Current repair with turning; defect 113 Released on 2026-03-02",
        "113 Flange thickness, left: 24.5 mm",
        "Right Left Right Left",
        "Flange thickness 29.5 24.5 29.5 29.5 29 … 30",
        "certificate No. НК-1",
        "□ О1 III-26 0060",
        "By 2029-05-10, or after 330 000 km more",
        "until the next current or medium repair",
        "current repair after 2026-09-02, medium repair after 2028-03-02",
    )
    assert lacking(pdf, UNRELEASED, "press fits", "State today") == [UNRELEASED, "press fits", "State today"]


def test_the_sheet_of_a_capital_repair_keeps_the_old_marks_and_the_failed_pressing(shop):
    assert not lacking(
        form(shop.depot, "wheel-sheet", shop.capital),
        "Last forming 2015-02-01 Last medium repair 2024-05-10, 0411",
        "Rim thickness 21.5 50.0 75.0 75.0 ≥ 35",
        "Pressing on Failed: Final pressing force, right",
        "Wheels: right 700123; left 700124",
        "Ф III-26 0060",
        "By 2031-03-02, or after 450 000 km more",
        "The press fits: until 2041-03-02",
        "boxes: until 2031-03-02, 450 000 km",
    )


def test_only_a_release_gives_a_sheet_marks_and_terms(shop):
    for code, words in (
        (shop.waiting, [UNRELEASED, "Turning not done", "Depth of the flat 0.8 0"]),
        (shop.scrapped, ["Scrap; defect 521 It may not be repaired or used"]),
        (shop.sent[0], ["defect 331 NOT repaired: sent to ВКМ-2"]),
    ):
        pdf = form(shop.depot, "wheel-sheet", code)
        assert lacking(pdf, *words, "Released", "Marks to stamp") == ["Released", "Marks to stamp"]


def test_a_sheet_follows_its_record_and_what_happened_since(depot):
    repairs.equip(depot)
    code = repairs.repaired(depot)
    first = record_of(depot, code, "current")
    depot.clock.move(days=200)
    assert not lacking(form(depot, "wheel-sheet", code), "Released on", "State today: Awaiting")
    repairs.do(depot, code, "arrival", vibration="reject")
    assert not lacking(form(depot, "wheel-sheet", code), "Medium repair", UNRELEASED)
    assert not lacking(form(depot, "wheel-sheet", code, record=first.id), "Released on 2026-03-02")
    servicing.annul(depot, record_of(depot, code, "boxes").id, "Ошибка", approval(depot))
    assert not lacking(form(depot, "wheel-sheet", code, record=first.id), UNRELEASED)


def test_an_arrival_signed_again_keeps_the_day_and_the_forming_that_it_came_with(depot):
    repairs.equip(depot)
    code = wheel_shop.arrive(depot, 1, rim_thickness_left="21")
    repairs.finish(depot, code, until=["mounting"])
    depot.clock.move(days=2)
    passports.edit(depot, code, {"bearing_type": "twin"}, approval=approval(depot))
    again = inspection.start(depot, code, repairs.key("arrival"))
    signing.sign(again, again.verdict, approval(depot))
    pdf = form(depot, "wheel-sheet", code)
    assert not lacking(pdf, "Came in 2026-03-02", "Twin cylindrical", "Last forming 2015-02-01")


def test_a_sheet_names_a_failed_reading_once(depot):
    repairs.equip(depot)
    code = repairs.arrive(depot)
    repairs.finish(depot, code, until=["vibration"])
    repairs.do(depot, code, "vibration", vibration="reject")
    operations = text(form(depot, "wheel-sheet", code)).partition("Signed by")[2]
    assert operations.count("boxes: reject") == operations.count("boxes: normal") == 1


def test_long_words_shrink_a_sheet_and_stay_text(depot):
    repairs.equip(depot)
    words = "<b>Очень</b> длинное пояснение & " * 5
    code = repairs.arrive(depot, origin=words, owned_by=words)
    repairing.order(depot, code, "medium", True, f"{words}конец", approval(depot))
    repairs.finish(depot, code)
    assert len(pages(pdf := form(depot, "wheel-sheet", code, "ru"))) == 1
    assert text(pdf).count("<b>Очень</b>") == 15


@pytest.mark.parametrize(("count", "expected"), [(40, 1), (60, 1), (90, 2)])
def test_what_cannot_shrink_to_one_page_runs_on_whole(count, expected):
    pdf = on_one_page(lambda: Paper("en", BLANK), lambda paper: paper.table([1], (), [["line"]] * count, 8))
    assert (len(pages(pdf)), text(pdf).count("line")) == (expected, count)


def test_what_the_depot_does_not_measure_is_said(depot):
    repairs.equip(depot)
    waiver = DepotLimit(check="rim_width", document="Приказ (образец)", clause="2", waived=True)
    limits.enter(depot, "wheelset", waiver, "Образец", approval(depot))
    code = repairs.repaired(depot)
    for pdf in (form(depot, "wheel-sheet", code), protocol(depot, record_of(depot, code, "current"))):
        assert not lacking(pdf, "Not measured in this depot: Rim width")


def test_the_protocol_of_a_repairs_record_says_what_that_record_means(shop):
    depot = shop.depot
    for code, name, expected in (
        (shop.current, "arrival", ["Current repair with turning; defect 113", "29.5 mm 24.5 mm fail"]),
        (shop.current, "wheel-ndt", ["Only the release", "certificate No. НК-1", "none found none found"]),
        (shop.current, "current", ["CONFORMS", "29.5 mm * 29.5 mm *", "* Not measured again", "□ О1"]),
        (shop.medium, "dismounting", ["1.2.03 Outer ring: crack in the raceway; 1.2.08"]),
        (shop.scrapped, "axle-ndt-current", ["DOES NOT CONFORM", "Scrap; defect 521"]),
    ):
        pdf = protocol(depot, record_of(depot, code, name))
        assert len(pages(pdf)) == 1 and not lacking(pdf, *expected)
        assert ("CONFORMS" in text(pdf)) == (name == "current")
    part = history.load(depot, shop.current)
    assert not lacking(passport_pdf(part, depot.shop, "en", depot.today()), "Current repair with turning")


def test_a_draft_of_a_repairs_record_is_marked_and_has_no_sheet(depot):
    draft = repairs.measured(depot, repairs.arrive(depot), "arrival")
    assert not lacking(protocol(depot, draft), "DRAFT", "no proof of fitness")
    with pytest.raises(Refusal, match="No such repair"):
        form(depot, "wheel-sheet", draft.component.code, record=draft.id)


def test_the_technical_passport_has_every_diagram_once_and_marks_the_rejected(shop):
    cover, rejected, left, right = pages(form(shop.depot, "forming", shop.capital))
    assert "Diagrams attached: 3, of them rejected: 1" in cover and "DRAFT" not in cover
    assert "Right wheel REJECT: Final pressing force, right" in rejected
    assert "Left wheel" in left and "Right wheel" in right and "REJECT" not in left + right
    for wanted in (
        "2026-03-02",
        "РУ1Ш",
        "700123",
        "194.01",
        "193.83 … 193.85",
        "195",
        "0.168",
        "2025",
        "Scale",
        "less the idle force, 29",
    ):
        assert wanted in right


def test_a_diagram_that_was_pressed_over_or_kept_on_paper_has_its_page(depot):
    repairs.equip(depot)
    code = repairs.arrive(depot, defects="331")
    repairs.finish(depot, code, until=["pressing"])
    wheel_shop.press(depot, code, right=[Curve(final=500), Curve(final=930)])
    cover, rejected, right, left = pages(form(depot, "forming", code))
    assert "DRAFT" in cover and "REJECT: Final pressing force" in rejected and "REJECT" not in right
    assert "Left wheel" in left and "Attach the recorder's paper diagram" in left


def test_a_forwarding_list_holds_those_sent_to_one_shop_on_one_day(depot):
    def send(serial, to, **given):
        code = wheel_shop.arrive(depot, serial, **given)
        repairing.forward(depot, code, to, "", approval(depot))
        return code

    first = send(1, "ВКМ-2", defects="331")
    send(2, "вкм-2", rim_thickness_left="23")
    send(3, "ВКМ-9")
    mistaken = send(4, "ВКМ-2")
    servicing.annul(depot, history.load(depot, mistaken).entries[-1].id, "Ошибка", approval(depot))
    depot.clock.move(days=1)
    send(5, "ВКМ-2")
    repairs.do(depot, first, "arrival", rim_thickness="70")
    assert not lacking(
        form(depot, "forwarding", first),
        "1 0060-1-14 Capital repair; defect 331",
        "50.0 / 50.0",
        "2 0060-2-14 Capital repair; defect 115",
        "Wheelsets in all: 2.",
    )


def test_an_act_of_scrapping_gives_the_finding_or_the_foremans_reason(shop, depot):
    number = record_of(shop.depot, shop.scrapped, "axle-ndt-current").number
    assert not lacking(form(shop.depot, "scrapping", shop.scrapped), "VU-89", "521 Crosswise crack", number)
    code = repairs.arrive(depot)
    servicing.scrap(depot, code, "По указанию собственника", approval(depot))
    assert not lacking(form(depot, "scrapping", code), "По указанию собственника")


def test_each_paper_has_its_command_and_a_part_without_it_is_refused(shop, tmp_path, capsys):
    out = tmp_path / "out.pdf"

    def run(*words):
        return main(["--db", str(shop.depot.path), "--lang", "en", "print", *words, "--out", str(out)])

    for name in ("forming", "forwarding", "scrapping", "lot"):
        assert run(name, shop.current) == 2 and "0060-101-14: " in capsys.readouterr().err
    assert run("journal", "ndt", "--shift", "8-20") == 2 and not out.exists()
    for words, expected in (
        (["wheel-sheet", shop.medium], "Medium repair"),
        (["wheel-sheet", record_of(shop.depot, shop.capital, "mounting").number], "Capital repair"),
        (["forming", shop.capital], "Diagram 3"),
        (["forwarding", shop.sent[1]], "0060-105-14"),
        (["scrapping", shop.scrapped], "VU-89"),
        (["journal", "vibration", "--to", "02.03.2026", "--shift", "8-20"], "2026-03-02, shift 08:00–20:00"),
    ):
        assert run(*words) == 0 and not lacking(out.read_bytes(), expected)
