"""Evidence that no longer speaks for a part must not make it fit."""

from decimal import Decimal as D

import pytest

from formular.documents.tags import tags_pdf
from formular.errors import Refusal
from formular.rules.depot_limits import DepotLimit
from formular.rules.limits import Bounds
from formular.workshop.inspections import calculations, review, signing
from formular.workshop.norms import instruments, limits
from formular.workshop.parts import passports, servicing
from formular.workshop.wagons import mounting
from tests.documents.reading import text
from tests.support.curves import Curve, source
from tests.support.depot import WHEELSET, approval, filled, gauge, signed


@pytest.mark.parametrize(
    "meanwhile",
    [
        lambda depot, code: servicing.repair(depot, code, "turn", "Обточка"),
        lambda depot, code: mounting.remove(depot, code, "57550188"),
        lambda depot, code: signed(depot, code, back_to_back=["1443"] * 4),
    ],
    ids=["repair", "removal", "failure"],
)
def test_a_draft_older_than_what_happened_since_cannot_pass(depot, meanwhile):
    old = filled(depot)
    meanwhile(depot, old.component.code)
    with pytest.raises(Refusal, match="measured before"):
        signing.sign(old, "pass", approval(depot))
    assert signed(depot, old.component.code).verdict == "pass"


def test_one_failing_reading_of_an_unfinished_step_holds_the_part_back(depot):
    code = signed(depot).component
    assert "ГОДЕН" in text(tags_pdf(depot, [code], "ru"))
    opened = filled(depot, code, back_to_back=["1450"])
    assert "ГОДЕН" not in text(tags_pdf(depot, [code], "ru"))
    for act in (lambda: mounting.mount(depot, code, "57550188"), lambda: signing.cancel(opened, "Причина")):
        with pytest.raises(Refusal, match="failure"):
            act()


def test_an_analysis_is_repeated_after_the_passport_changes_and_serves_one_wheel(depot):
    opened = filled(depot, passports.register(depot, "wheelset", WHEELSET).code)
    left, right = (opened.checklist.step(f"press_diagram_{side}") for side in ("left", "right"))
    given = {"curve": source(*Curve(bow=-0.28, final=1000).sample())}
    calculations.answer_step(opened, left, given)
    assert review.obstacles(opened) == []
    with pytest.raises(Refusal, match="already answered"):
        calculations.answer_step(opened, right, given)
    passports.edit(depot, opened.component.code, {"bore_rz_um": 25})
    with pytest.raises(Refusal, match="Load its file again"):
        signing.sign(opened, "pass", approval(depot))
    calculations.answer_step(opened, left, given)
    assert opened.judgement.outcomes[left.key].status == "fail"


def test_retiring_a_faulty_instrument_does_not_clear_its_readings(depot):
    id = instruments.save(depot, gauge(), approval(depot)).id
    opened = filled(depot, instrument=id)
    for state in ("faulty", "retired"):
        instruments.save(depot, gauge(state=state), approval(depot), id)
    assert "faulty" in review.obstacles(opened)[0].en


def test_the_signer_is_told_when_the_present_limits_would_fail_it(depot):
    opened = filled(depot)
    limit = DepotLimit(check="back_to_back", document="СТП", clause="1", bounds=Bounds(max=D("1440.5")))
    limits.enter(depot, "wheelset", limit, "Образец", approval(depot))
    assert "would be: Failed" in review.cautions(opened)[0].en


def test_an_annulled_analysis_supports_no_pass(depot):
    opened = filled(depot)
    step = opened.checklist.step("press_diagram_left")
    calculations.answer_step(opened, step, {"curve": source(*Curve().sample())})
    servicing.annul(depot, opened.readings[step.key][0].run, "Не тот файл", approval(depot))
    with pytest.raises(Refusal, match="annulled analysis"):
        signing.sign(opened, "pass", approval(depot))
    calculations.answer_step(opened, step, {"curve": source(*Curve(final=900).sample())})
    assert signing.sign(opened, "pass", approval(depot)).verdict == "pass"
