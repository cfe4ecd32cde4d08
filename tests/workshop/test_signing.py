from decimal import Decimal as D

import pytest

from formular.errors import InputError, Refusal
from formular.rules.depot_limits import DepotLimit
from formular.rules.limits import Bounds
from formular.store import inspections
from formular.workshop import people
from formular.workshop.inspections import inspection, review, signing
from formular.workshop.inspections.inspection import Inspection
from formular.workshop.ledger import audit, history
from formular.workshop.ledger.record import Shop
from formular.workshop.norms import checklists, instruments, limits
from formular.workshop.parts import passports, servicing
from tests.support.depot import WHEELSET, approval, filled, gauge, signed

TOO_WIDE = ["1443"] * 4


def tighten(depot, most):
    limit = DepotLimit(
        check="back_to_back",
        checklist="wheelset-acceptance",
        document="СТП",
        clause="1",
        bounds=Bounds(max=D(most)),
    )
    limits.enter(depot, "wheelset", limit, "Образец", approval(depot))


@pytest.mark.parametrize("verdict", ["pass", "fail", "incomplete"])
def test_an_incomplete_inspection_cannot_be_signed(depot, verdict):
    with pytest.raises(Refusal, match="without readings"):
        signing.sign(filled(depot, back_to_back=[]), verdict, approval(depot))


def test_a_check_without_a_limit_blocks_a_pass(depot):
    code = passports.register(depot, "wheelset", WHEELSET | {"wheel_diameter_limit": None}).code
    with pytest.raises(Refusal, match="without a limit"):
        signing.sign(filled(depot, code), "pass", approval(depot))


def test_nothing_is_signed_under_a_verdict_that_has_changed(depot):
    opened = filled(depot)
    elsewhere = Inspection(depot, opened.id)
    elsewhere.enter(elsewhere.checklist.step("back_to_back"), 0, "1443")
    with pytest.raises(Refusal, match="has changed"):
        signing.sign(opened, "pass", approval(depot))


def test_a_signed_record_is_closed_and_outlives_every_change(depot):
    opened = filled(depot)
    record = signing.sign(opened, "pass", approval(depot))
    with pytest.raises(Refusal, match="closed"):
        opened.enter(opened.checklist.step("back_to_back"), 0, "1441")
    passports.edit(depot, record.component, {"design_speed_kmh": 200, "number": "other"})
    tighten(depot, 1440)
    people.change_shop(depot, Shop(name="Другое"), approval(depot))
    assert signing.protocol(depot, record.number).record == record


def test_an_open_inspection_keeps_its_limits_and_a_new_one_takes_the_new(depot):
    opened = filled(depot)
    tighten(depot, "1440.5")
    assert Inspection(depot, opened.id).judgement.verdict == "pass"
    assert filled(depot).judgement.verdict == "fail"


def test_protocol_numbers_have_no_gaps(depot):
    first = signed(depot)
    signing.cancel(filled(depot), "Ошибка")
    with pytest.raises(Refusal):
        signing.sign(filled(depot), "fail", approval(depot))
    servicing.annul(depot, first.id, "Ошибка", approval(depot))
    series = first.number.partition("-")[0]
    assert [first.number, signed(depot).number] == [f"{series}-000001", f"{series}-000002"]


def test_a_failure_cannot_be_cancelled_away(depot):
    with pytest.raises(Refusal, match="failure"):
        signing.cancel(filled(depot, back_to_back=TOO_WIDE), "Не хочу")


def test_a_correction_stays_in_the_audit_trail(depot):
    opened = filled(depot, back_to_back=TOO_WIDE)
    opened.enter(opened.checklist.step("back_to_back"), 1, "1440,5")
    assert audit.trail(depot, "corrected")[0].details.ru == "Расстояние между ободьями A, 90°: 1443 → 1440,5"


def test_a_refused_batch_stores_nothing(depot):
    opened = filled(depot, back_to_back=[])
    step = opened.checklist.step("back_to_back")
    with pytest.raises(InputError, match="back_to_back"):
        opened.enter_many([(step, 0, "1440"), (step, 1, "x")])
    assert "back_to_back" not in opened.values() | Inspection(depot, opened.id).values()


@pytest.mark.parametrize(("until", "blocked"), [("2026-03-02", False), ("2026-03-01", True)])
def test_an_instrument_out_of_date_on_the_day_blocks_a_pass(depot, until, blocked):
    instrument = instruments.save(depot, gauge(valid_until=until), approval(depot))
    opened = filled(depot, instrument=instrument.id)
    depot.clock.move(days=5)
    assert bool(review.obstacles(opened)) is blocked


def test_a_later_certificate_does_not_cover_an_earlier_reading(depot):
    instrument = instruments.save(depot, gauge(valid_until="2026-03-01"), approval(depot))
    opened = filled(depot, instrument=instrument.id)
    instruments.save(
        depot, gauge(certificate="С-2", verified_on="2026-03-03"), approval(depot), instrument.id
    )
    with pytest.raises(Refusal, match="no valid certificate on 2026-03-02"):
        signing.sign(opened, "pass", approval(depot))
    assert signed(depot, instrument=instrument.id, back_to_back=TOO_WIDE).verdict == "fail"


def test_a_faulty_instrument_blocks_and_lists_what_relied_on_it(depot):
    instrument = instruments.save(depot, gauge(), approval(depot))
    record, opened = signed(depot, instrument=instrument.id), filled(depot, instrument=instrument.id)
    signed(depot)
    instruments.save(depot, gauge(state="faulty"), approval(depot), instrument.id)
    assert "faulty" in review.obstacles(opened)[0].en
    assert {row.id for row in inspections.find(depot.db, inspections.Query(instrument=instrument.id))} == {
        record.id,
        opened.id,
    }


@pytest.mark.parametrize(("error", "coarse"), [("0.5", False), ("0.51", True)])
def test_an_instrument_is_coarse_past_a_third_of_the_tolerance(depot, error, coarse):
    instrument = instruments.save(depot, gauge(error=error), approval(depot))
    opened = filled(depot)
    assert any(review.step_cautions(opened, opened.checklist.step("back_to_back"), instrument.id)) is coarse


def test_a_limit_looser_than_the_standard_is_refused_by_name(depot):
    tighten(depot, 1442)
    with pytest.raises(InputError, match="looser"):
        tighten(depot, "1442.1")


def test_the_depots_own_checklist_is_judged_like_any_other(depot):
    key = checklists.create(depot, "wheelset", "Своя карта", "release", "Образец", approval(depot))
    steps = checklists.new_steps(
        "Зазор", numeric=True, unit="mm", count=2, sides=True, reduce="mean", remedy="adjust"
    )
    checklists.add_steps(depot, key, steps, "Образец", approval(depot))
    opened = inspection.start(depot, passports.register(depot, "wheelset", WHEELSET).code, key)
    opened.enter_many([(step, at, value) for step in steps for at, value in enumerate(("1", "2"))])
    assert opened.judgement.verdict == "incomplete"
    limit = DepotLimit(
        check=steps[0].checks[0].family, document="СТП", clause="2", bounds=Bounds(max=D("1.5"))
    )
    limits.enter(depot, "wheelset", limit, "Образец", approval(depot))
    assert history.load(depot, signing.sign(opened, "pass", approval(depot)).component).state == "fit"
