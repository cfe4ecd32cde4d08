"""The act, the defect list and the blank checklist."""

from decimal import Decimal
from itertools import product

import pytest
from msgspec.structs import replace

from formular.documents.act import act_pdf
from formular.documents.blank import blank_pdf
from formular.documents.defects import defect_list_pdf
from formular.errors import InputError, Refusal
from formular.standards import catalog
from formular.text import LANGUAGES
from formular.workshop.inspections import signing
from formular.workshop.inspections.signing import Protocol
from tests.documents import samples
from tests.documents.reading import lacking, scanned, text
from tests.support.depot import signed
from tests.support.sheets import judged


def periodic(record, status="signed", **changed):
    return Protocol(replace(record, purpose="periodic", **changed), status)


def test_the_act_follows_form_d2(depot):
    records = [
        signed(depot, samples.register(depot, "wheelset", number=each, maker="Завод")) for each in "АБ"
    ]
    pdf = act_pdf(list(map(periodic, records)), "ru", depot.today(), "7/26", "марта 2027")
    assert not lacking(
        pdf,
        *("УТВЕРЖДАЮ", "АКТ № 7/26 от 02.03.2026", "Колёсная пара № А", "Колёсная пара № Б", "адрес Завод"),
        *("Положительные", "испытания выдержали", "выпускаемую до марта 2027", "Акт составил"),
        *(f"№ {record.number} от 02.03.2026" for record in records),
    )


def test_one_failure_makes_the_act_negative(depot):
    records = [signed(depot), signed(depot, final_force_left=[700])]
    found = text(act_pdf(list(map(periodic, records)), "en", depot.today(), until="March"))
    assert "have NOT passed" in found and "700 kN" in found and "March" not in found


def test_the_act_takes_only_signed_periodic_tests_of_one_kind(depot):
    record = signed(depot)
    for protocols, cause in (
        ([], "required"),
        ([Protocol(record, "signed")], "not of a periodic"),
        ([periodic(record, "annulled")], "unsigned or annulled"),
        ([periodic(record, "ready")], "unsigned or annulled"),
        ([periodic(record), periodic(record, kind="spring")], "one kind"),
    ):
        with pytest.raises(Refusal, match=cause):
            act_pdf(protocols, "ru", depot.today())


def test_the_defect_list_has_the_failures_and_what_was_not_judged(depot):
    record = samples.worn(depot)
    pdf = defect_list_pdf(signing.protocol(depot, record.id), "ru")
    assert not lacking(
        pdf, record.number, "1 Толщина обода, слева ≥ 22 мм", "21,5 мм переформировать", "Не оценено"
    )
    assert "Толщина обода, справа" not in text(pdf) and scanned(pdf) == [record.id]
    assert not lacking(defect_list_pdf(Protocol(signed(depot), "ready"), "en"), "found no defect", "DRAFT")


def test_a_blank_for_a_component_has_its_own_steps_and_limits(depot):
    code = samples.register(depot, "wheelset")
    found = text(blank_pdf(depot, "wheelset-acceptance", "ru", code))
    assert "750 … 1110 кН (4.4.5)" in found and "270°: ___" in found and "диска" not in found
    samples.set_limit(depot, "rim_thickness", min=Decimal(22))
    assert not lacking(
        blank_pdf(depot, "wheelset-arrival", "ru", code),
        "≥ 22 мм (Образец инструкции, 3.1)",
        "25 … 33 мм (РД ВНИИЖТ",
    )
    with pytest.raises(InputError, match="another kind"):
        blank_pdf(depot, "spring-test", "ru", code)


def test_a_blank_for_no_component_assumes_no_limit(depot):
    found = text(blank_pdf(depot, "wheelset-acceptance", "ru"))
    assert (
        "слева, кН (если применимо) по паспорту (4.4.5)" in found and "диска" in found and "1439" not in found
    )


@pytest.mark.parametrize("kind", catalog.kinds())
def test_every_step_is_on_the_blank(depot, kind):
    for key, language in product(catalog.checklist_keys(kind), LANGUAGES):
        titles = (" ".join(step.question(language).split()) for step in judged(key, {}).steps)
        assert not lacking(blank_pdf(depot, key, language), *titles)
