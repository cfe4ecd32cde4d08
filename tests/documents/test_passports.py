import pytest
from msgspec.structs import replace

from formular.documents.passport import passport_pdf
from formular.errors import Refusal
from formular.standards import catalog
from formular.text import LANGUAGES
from formular.workshop.inspections.draft_record import draft_record
from formular.workshop.ledger import history
from formular.workshop.ledger.entries import Signed
from formular.workshop.parts import passports, servicing
from tests.documents import samples
from tests.documents.reading import lacking, pages, scanned, text
from tests.support.depot import approval, signed


def printed(depot, code, language="ru"):
    return passport_pdf(history.load(depot, code), depot.shop, language, depot.today())


def accept(depot, code, **readings):
    """Put a passed acceptance into a beam's history."""
    started = samples.opened(depot, "balance-beam-acceptance", code, **readings)
    record = replace(draft_record(started), verdict="pass", number=f"П-{code}", signed=depot.clock())
    history.write(depot, code, Signed(record=record), id=record.id)


@pytest.mark.parametrize("kind", catalog.kinds())
def test_every_text_field_that_applies_is_printed(depot, kind):
    fields = [
        each for each in catalog.passport_form(kind).fields if each.kind == "text" and not each.composed
    ]
    given = {field.key: f"<b>&Қ{number}." for number, field in enumerate(fields) if not field.when}
    code = passports.register(depot, kind, given).code
    for language in LANGUAGES:
        assert not lacking(printed(depot, code, language), *given.values())
    assert scanned(printed(depot, code)) == [code]


def test_the_wheelset_has_the_four_sheets_filled_from_its_records(depot):
    code = samples.register(
        depot, "wheelset", axle_heat="7731", axle_length_mm=2294, wheel_heat_right="П1", wheel_heat_left="Л2"
    )
    servicing.note_mileage(depot, code, 1000)
    first = signed(depot, code, hub_bore_right=["193.82"] * 6)
    depot.clock.move(days=30)
    servicing.note_mileage(depot, code, 9200)
    second = samples.worn(depot, code)
    servicing.repair(depot, code, "re-form", "Смена колеса")
    servicing.scrap(depot, code, "Трещина оси", approval(depot))
    cover, basics, sizes, examinations, *_more = pages(printed(depot, code))
    assert "ПАСПОРТ (ФОРМУЛЯР)" in cover and "957 — Г — 230,5" in cover and "Состояние: Брак" in cover
    for words in ("Плавка № 7731", "Плавка № П1 Л2", "(утилизации) 01.04.2026", "(утилизации) Трещина оси"):
        assert words in basics
    assert "Длина оси, мм 2294" in sizes and "прессовая посадка" in sizes
    assert f"ступицы колеса, мм 193,82 193,83 … 193,85 {first.number}" in sizes
    assert "по кругу катания, мм 903,5" in sizes and second.number in sizes
    assert "Приёмщик 8200 9200" in examinations and "Смена колеса" in examinations


def test_an_annulled_record_gives_the_passport_nothing(depot):
    record = signed(depot)
    servicing.annul(depot, record.id, "Ошибка", approval(depot))
    found = text(printed(depot, record.component))
    assert record.number not in found and "193,8" not in found and "Ожидает контроля" in found


def test_a_beam_carries_the_record_of_5_2_1(depot):
    assert not lacking(
        printed(depot, samples.register(depot, "balance-beam")), "термообработок 2", "Зона Б, у проёма"
    )
    bare = passports.register(depot, "balance-beam", {"number": "1"}).code
    assert not lacking(printed(depot, bare), "термообработок —", "в зонах А и Б —")


def test_the_lot_passport_holds_4_7_and_certifies_only_accepted_beams(depot):
    first, second = (
        samples.register(depot, "balance-beam", number=each, product_name="Балансир-образец")
        for each in ("0101", "0102")
    )
    samples.register(depot, "balance-beam", number="7777", lot="П-170")
    accept(depot, first, carbon=["0.21"], yield_strength=[322])
    assert not lacking(samples.form(depot, "lot", first, "ru"), "ЧЕРНОВИК", "НЕ удостоверено", "1 из 2")
    accept(depot, second, carbon=["0.18"], yield_strength=[322])
    pdf = samples.form(depot, "lot", first, "ru")
    stated = (
        "drawing",
        "maker",
        "maker_details",
        "country",
        "certificate",
        "certificate_until",
        "accepted_by",
        "consignee",
        "disposal",
    )
    assert not lacking(
        pdf,
        *(samples.BEAM[key] for key in stated),
        *("Балансир-образец", "деталей в партии 2", "0101", "0102", "02.2026", "лет 32", "знак обращения да"),
        *("4-0815 0,18 … 0,21", "4-0815 322", "соответствуют ГОСТ 34767-2021"),
    )
    assert "ЧЕРНОВИК" not in text(pdf) and " 7777 4-0815" not in text(pdf)
    passports.edit(depot, first, {"lot_size": 3})
    assert not lacking(samples.form(depot, "lot", first, "en"), "NOT certified", "registered: 2")


def test_a_component_without_a_lot_has_no_lot_passport(depot):
    with pytest.raises(Refusal, match="names no lot"):
        samples.form(depot, "lot", samples.register(depot, "balance-beam", lot=None))
    with pytest.raises(Refusal, match="another kind"):
        samples.form(depot, "lot", samples.register(depot, "spring"), "ru")
