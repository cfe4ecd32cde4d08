from decimal import Decimal
from itertools import product

import pytest
from msgspec.structs import replace

from formular.documents.protocol import protocol_pdf
from formular.documents.repair_words import unsided
from formular.standards import catalog
from formular.text import LANGUAGES
from formular.workshop.inspections import calculations, inspection, signing
from formular.workshop.ledger.entries import ShopSet
from formular.workshop.ledger.record import Shop
from formular.workshop.parts import passports, servicing
from tests.documents import samples
from tests.documents.reading import boxes, lacking, pages, scanned, text
from tests.support.depot import approval, filled, signed

KAZAKH = "Әә Ғғ Ққ Ңң Өө Ұұ Үү Һһ Іі"


def printed(depot, id, language="ru"):
    return protocol_pdf(signing.protocol(depot, id), language)


def test_it_holds_all_that_form_d1_asks(depot):
    code = samples.register(depot, "wheelset", maker="Завод-образец", drawing="100.10.000")
    started = filled(depot, code, samples.gauge(depot))
    given = {
        "maker_address": "Заводская, 2",
        "place": "Цех 3",
        "received_on": "27.02.2026",
        "sampling": "Вслепую",
        "sampled_on": "26.02.2026",
        "sampled_at": "Склад, сухо",
        "conditions": "20 °C",
        "deviations": "Отступлений нет",
    }
    started.set_particulars(given)
    record = samples.sign(started)
    assert not lacking(
        printed(depot, record.id),
        f"Протокол испытаний № {record.number} от 02.03.2026",
        "Приёмо-сдаточные испытания колёсной пары",
        "УТВЕРЖДАЮ Мастер ОТК",
        "Колёсная пара № 0042",
        "100.10.000",
        "Завод-образец, Заводская, 2",
        "Вагонное депо (образец), Станционная ул., 1",
        *given.values(),
        "5 Количество образцов 1",
        "6 Даты проведения испытаний 02.03.2026",
        "ГОСТ 4835-2013 с изм. № 1; Образец нормы",
        "Нутромер (образец) 00412 160 … 250 мм; ±0,01 мм С-2026/17 12.01.2026 11.01.2027",
        "Конечное усилие запрессовки, слева 7.11 [1] 750 … 1110 кН 4.4.5 920 кН в норме",
        "Изделие СООТВЕТСТВУЕТ",
        "только к испытанному изделию",
        "Испытания провёл Мастер ОТК Приёмщик 02.03.2026",
    )


def test_every_page_is_identified_and_the_code_opens_the_record(depot):
    record = signed(depot)
    pdf = printed(depot, record.id)
    found = pages(pdf)
    assert len(found) > 1
    for number, page in enumerate(found, 1):
        assert f"Лист {number} из {len(found)}" in page
        assert record.number in page and "0060-55811-26" in page
    assert scanned(pdf) == [record.id]
    assert b"/FontFile2" in pdf and b"Helvetica" not in pdf


def test_every_reading_is_printed_as_typed(depot):
    bores = ["193.840", "193.85", "193.841", "193.842", "193.83", "193.843"]
    sizes = ["190.21", "190.42", "190.13", "190.34"]
    distances = ["1440.20", "1440.5", "1440.1", "1440.9"]
    pdf = printed(
        depot, signed(depot, hub_bore_left=bores, size_c_right=sizes, back_to_back=distances).id, "en"
    )
    assert not lacking(pdf, *(f": {each} mm" for each in (*bores, *sizes, *distances)))


def test_a_failure_is_named_in_the_conclusion(depot):
    found = text(printed(depot, signed(depot, final_force_left=["749.99"]).id))
    assert "слева: 749,99 кН (требуется: 750 … 1110 кН)" in found
    assert "Изделие НЕ СООТВЕТСТВУЕТ" in found and "Изделие СООТВЕТСТВУЕТ" not in found


def test_a_draft_shows_a_half_done_step_and_claims_nothing(depot):
    started = inspection.start(depot, samples.register(depot, "wheelset"), "wheelset-acceptance")
    started.enter(started.checklist.step("back_to_back"), 2, "1440,7")
    pdf = printed(depot, started.id)
    assert not lacking(pdf, "180°: 1440,7 мм", "соответствие не установлено", "Не оценены")
    assert all(page.count("ЧЕРНОВИК") == 2 for page in pages(pdf))


def test_annulled_and_cancelled_records_are_marked_on_every_page(depot):
    record, started = signed(depot), filled(depot)
    assert not {"ЧЕРНОВИК", "АННУЛИРОВАН", "ОТМЕНЁН"} & set(text(printed(depot, record.id)).split())
    servicing.annul(depot, record.id, "Не та пара", approval(depot))
    signing.cancel(started, "Начат по ошибке")
    for id, mark, reason in (
        (record.id, "АННУЛИРОВАН", "Не та пара"),
        (started.id, "ОТМЕНЁН", "Начат по ошибке"),
    ):
        found = pages(printed(depot, id))
        assert all(page.count(mark) == 2 for page in found) and reason in found[0]


def test_a_signed_record_prints_the_same_after_everything_changes(depot):
    record = samples.worn(depot)
    before = [printed(depot, record.id, language) for language in LANGUAGES]
    depot.clock.move(days=400)
    passports.edit(depot, record.component, {"number": "Другой", "design_speed_kmh": 200, "maker": "Новый"})
    samples.set_limit(depot, "rim_thickness", min=Decimal(20))
    depot.write("shop", ShopSet(shop=Shop(name="Новое депо")))
    assert depot.shop.name == "Новое депо"
    assert [printed(depot, record.id, language) for language in LANGUAGES] == before
    assert not lacking(before[0], "≥ 22 мм Образец инструкции, 3.1 21,5 мм не в норме")


def test_an_overruled_analysis_shows_both_verdicts_and_its_diagram(depot):
    started = filled(depot)
    calculations.overrule(started, samples.analyse_diagram(started), False, "Виден задир", approval(depot))
    assert not lacking(
        printed(depot, samples.sign(started).id),
        "Анализ записи: Применимые критерии выполнены. Решение изменил Мастер ОТК Приёмщик",
        "— нет. Причина: Виден задир",
        "Приложение 1",
        "Масштаб при печати 100 %",
    )


def test_the_spring_protocol_holds_section_11(depot):
    described = {
        "drawing": "ПР-1",
        "maker": "Завод-образец",
        "bar_stock": "Круг 29",
        "steel_grade": "60С2ХФА",
        "heat_treatment": "Закалка",
    }
    sizes = {
        "suspension_stage": "central",
        "static_load_kn": "18.27",
        "surface_factor": "1.2",
        "working_coils": "4.2",
    }
    given = {
        "test_kind": ["certification"],
        "rig_description": ["Стенд С-1"],
        "rig_number": ["инв. 77"],
        "rig_certificate": ["АТ-5"],
        "rig_certified_on": ["15.01.2026"],
        "room_temperature": ["21.5"],
        "wire_diameter": [27],
        "outer_diameter": [198],
        "free_height": [281],
        "calibration_load": [6, 12, 18, 24, 30],
        "calibration_height": [251, 221, 191, 161, 131],
        "frequency": ["7.5"],
        "cycles": [512345],
        "started_on": ["20.02.2026"],
        "ended_on": ["23.02.2026"],
        "laboratory_head": ["Начальник центра"],
    }
    code = samples.register(depot, "spring", **described, **sizes)
    started = samples.opened(depot, "spring-test", code, samples.gauge(depot), **given)
    assert not lacking(
        printed(depot, started.id),
        *described.values(),
        *("Сертификационные", "21,5 °C", "Стенд С-1", "инв. 77", "АТ-5", "15.01.2026", "00412", "С-2026/17"),
        *("18,27", "91,35", "7,5 Гц", "512345", "20.02.2026", "23.02.2026", "Заключение: пружины"),
        *("Испытания провёл", "Ответственный за испытания", "испытательного центра Начальник центра"),
    )


@pytest.mark.parametrize("kind", catalog.kinds())
def test_every_checklist_prints_every_check(depot, kind):
    opened = (samples.opened(depot, key) for key in catalog.checklist_keys(kind))
    for protocol, language in product((signing.protocol(depot, each.id) for each in opened), LANGUAGES):
        record = protocol.record  # A repair's has the sides in columns.
        named = (unsided(each.key, each.title) if record.need else each.title for each in record.outcomes)
        titles = (" ".join(title(language).split()) for title in named)
        assert not lacking(protocol_pdf(protocol, language), *titles)


def test_long_and_odd_text_prints_whole_and_stays_on_the_page(depot):
    words = [f"слово{number}" for number in range(380)]
    depot.write("shop", ShopSet(shop=Shop(name=" ".join(words[:60]), address=KAZAKH)))
    started = filled(depot, samples.register(depot, "wheelset", number="<b>&a_1^2", maker="Ш" * 900))
    started.set_particulars({"remarks": "\n".join(words), "customer": "</para> &amp; {x} \\( 🚂 車"})
    pdf = printed(depot, samples.sign(started).id)
    found = text(pdf)
    assert not lacking(pdf, KAZAKH, "№ <b>&a_1^2", "</para> &amp; {x} \\(")
    assert set(words) <= set(found.split()) and found.count("Ш" * 5) > 300
    for page in range(len(pages(pdf))):
        assert all(
            19 < left < right < 201 and 5 < low < high < 290 for _, left, low, right, high in boxes(pdf, page)
        )


def test_300_rows_run_on_under_repeated_headings(depot):
    record = signed(depot)
    many = tuple(replace(record.outcomes[0], key=f"check{number}") for number in range(300))
    found = pages(protocol_pdf(signing.Protocol(replace(record, steps=(), outcomes=many), "signed"), "en"))
    title = many[0].title.en
    assert all(f" {number} {title}" in " ".join(found) for number in range(1, 301))
    assert all("Requirement Source Result" in page for page in found if title in page)
