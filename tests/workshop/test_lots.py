"""A lot's standing, the repeat, and suspended acceptance."""

import pytest

from formular.errors import InputError, Refusal
from formular.store import lots as store
from formular.workshop import people
from formular.workshop.inspections import review, sample_tests
from formular.workshop.ledger import history, narration
from formular.workshop.ledger.entries import PersonSet
from formular.workshop.lots import draws
from formular.workshop.parts import servicing
from tests.support.depot import approval, filled, signed
from tests.support.lots import BEAM_MARKS, OFF_CENTRE, Work


@pytest.fixture
def work(depot):
    return Work(depot)


@pytest.fixture
def beams(depot):
    return Work(depot, "balance-beam")


def standing(depot, lot):
    return draws.load(depot, lot.id).standing


def test_a_lot_passes_when_all_its_sample_has(work, depot):
    lot = work.lot(work.parts(11))
    assert lot.reproducible
    assert [(each.opens, each.overdue) for each in draws.reminders(depot)] == [(("lots", lot.id), False)]
    first, second = (each.code for each in lot.specimens)
    work.inspect(first, "wheelset-periodic")
    unsigned = work.begun(second, "wheelset-periodic")
    assert standing(depot, lot) == "waiting"
    assert sample_tests.begin_test(depot, lot, second, "en").id == unsigned.id
    work.sign(unsigned)
    assert (standing(depot, lot), draws.reminders(depot)) == ("passed", [])


def test_the_protocol_says_how_the_part_was_drawn(work):
    lot = work.tested(work.lot(work.parts(4)))
    said = {line.key: line.value.en for line in lot.records[0].particulars}
    assert said["sampling"] == f"Lot 1: 1 of 4, by random numbers, seed {lot.draws[0].event.seed}"


def test_records_before_the_draw_or_of_another_checklist_do_not_count(work, depot):
    (code,) = work.parts(1)
    work.inspect(code, "wheelset-periodic")
    lot = work.lot([code])
    work.inspect(code, "wheelset-acceptance")
    assert standing(depot, lot) == "waiting"


def test_testing_the_failed_part_again_does_not_spare_the_repeat(work, depot):
    lot = work.tested(work.lot(work.parts(11)), **OFF_CENTRE)
    for each in lot.specimens:
        work.inspect(each.code, "wheelset-periodic")
    assert standing(depot, lot) == "repeat"
    lot = draws.draw_repeat(depot, lot.id)
    assert len({each.code for each in lot.specimens}) == 2 + 4
    with pytest.raises(Refusal, match="needs no repeat"):
        draws.draw_repeat(depot, lot.id)
    assert work.tested(lot).standing == "passed"


def test_a_small_day_is_made_up_from_further_wheelsets(work, depot):
    lot = work.tested(work.lot(work.parts(2)), **OFF_CENTRE)
    with pytest.raises(Refusal, match=r"needs 2 parts.*there are 1"):
        draws.draw_repeat(depot, lot.id, further=lot.members)
    assert len(draws.draw_repeat(depot, lot.id, further=work.parts(1)).waiting) == 2


def test_a_second_failure_suspends_acceptance_until_an_inspector_resumes_it(work, depot):
    lot = work.suspended()
    good = filled(depot)
    with pytest.raises(Refusal, match=r"Acceptance is suspended.*Lot 1"):
        work.sign(good)
    assert signed(depot, final_force_left=["700"]).verdict == "fail"
    assert work.inspect(lot.members[0], "wheelset-arrival").verdict == "pass"
    assert draws.suspensions(depot, "cardan") == []
    assert [each.overdue for each in draws.reminders(depot)] == [True]
    technician = people.Approval(PersonSet(person=depot.author, roles=("technician",)))
    with pytest.raises(Refusal, match="role"):
        draws.close(depot, lot.id, "Lathe aligned", technician)
    with pytest.raises(InputError, match="reason"):
        draws.close(depot, lot.id, " ", approval(depot))
    draws.close(depot, lot.id, "Lathe aligned", approval(depot))
    assert (standing(depot, lot), work.sign(good).verdict) == ("resolved", "pass")
    told = [narration.tell(entry.event).en for entry in depot.entries(lot.id)]
    assert "2 of 2" in told[1]
    assert "Lathe aligned" in told[2]


def test_annulling_the_failures_lifts_the_suspension(work, depot):
    lot = work.suspended()
    for record in lot.records[1:]:
        servicing.annul(depot, record.id, "Wrong gauge", approval(depot))
    assert (standing(depot, lot), review.obstacles(filled(depot))) == ("waiting", [])


def test_a_finished_lot_is_not_read_until_its_record_is_annulled(work, depot):
    lot = work.tested(work.lot(work.parts(3)))
    draws.settle(depot)
    assert store.watched(depot.db) == []
    servicing.annul(depot, lot.records[0].id, "Wrong gauge", approval(depot))
    assert [each.id for each in draws.unfinished(depot)] == [lot.id]


def test_a_lot_cannot_be_given_up_over_an_unsigned_failure(work, depot):
    lot = work.lot(work.parts(3))
    opened = work.begun(lot.specimens[0].code, "wheelset-periodic", **OFF_CENTRE)
    with pytest.raises(Refusal, match="Sign that first"):
        draws.close(depot, lot.id, "Shipped", approval(depot))
    work.sign(opened)
    draws.close(depot, lot.id, "Shipped", approval(depot))
    assert (standing(depot, lot), draws.reminders(depot)) == ("given-up", [])


def test_what_a_lot_may_hold(work, beams, depot):
    wheelset, scrapped = work.parts(2)
    servicing.scrap(depot, scrapped, "Crack", approval(depot))
    cardan = Work(depot, "cardan")
    mixed = cardan.parts(2, joint_size="IV") + cardan.parts(1, joint_size="V")
    for codes, plan, cause in (
        ([wheelset, scrapped], "wheelset-monthly", "1 is scrapped"),
        ([wheelset, wheelset], "wheelset-resistance", "at least 2"),
        (["123"], "wheelset-monthly", "no passport"),
        ([wheelset], "spring-periodic", "another kind"),
        (beams.parts(1), "balance-beam-half-year", "not passed acceptance"),
        (mixed, "cardan-periodic", "differ"),
    ):
        with pytest.raises(InputError, match=cause):
            work.lot(codes, plan)
    assert draws.page(depot) == []


def test_a_days_output_is_what_passed_acceptance_that_day(work, depot):
    work.accepted(1)
    depot.clock.move(days=1)
    codes = work.accepted(3)
    signed(depot, final_force_left=["700"])
    servicing.annul(depot, history.load(depot, codes[1]).records[0].id, "Mistake", approval(depot))
    assert draws.accepted_between(depot, "wheelset", depot.today(), depot.today()) == codes[::2]


@pytest.mark.parametrize(("failure", "condemned"), [({"static_load": "1199"}, True), ({"mass": "1"}, False)])
def test_a_beam_lot_is_condemned_by_its_strength_but_not_its_mass(beams, depot, failure, condemned):
    lot = beams.tested(beams.lot(beams.accepted(4), "balance-beam-half-year"), **failure)
    lot = beams.tested(draws.draw_repeat(depot, lot.id), **failure)
    assert (lot.standing, lot.condemned) == ("suspended", condemned)
    draws.close(depot, lot.id, "Moulds changed", approval(depot))
    assert len(draws.reminders(depot)) == condemned
    draws.scrap(depot, lot.id, "5.3.2", approval(depot))
    assert all(history.load(depot, code).state == "scrapped" for code in lot.members) == condemned
    assert draws.reminders(depot) == []


def test_a_bad_weld_allows_no_repeat(beams):
    lot = beams.lot(beams.accepted(3), "balance-beam-half-year")
    assert beams.tested(lot, weld_sample="cut", weld_pore="1.6").standing == "suspended"


def test_one_yearly_record_speaks_for_three_beams(beams, depot):
    lot = beams.lot(beams.accepted(3), "balance-beam-cycles")
    beams.inspect(lot.members[0], "balance-beam-periodic")
    assert standing(depot, lot) == "waiting"
    rig = {"endurance_limit": "100", "fatigue_exponent": "4", "test_amplitude": "200", "cycles": "9000000"}
    beams.inspect(lot.members[1], "balance-beam-periodic", {"scope": "year", **rig})
    assert standing(depot, lot) == "passed"
    assert draws.to_scrap(depot, draws.load(depot, lot.id)) == [lot.members[2]]
    assert "must be scrapped" in draws.reminders(depot)[0].text.en


def test_thin_walls_call_for_measuring_every_beam_and_stop_nothing(beams, depot):
    lot = beams.lot(beams.parts(2), "balance-beam-wall")
    assert beams.tested(lot, **BEAM_MARKS, cleaned=False).standing == "waiting"
    thin = {**BEAM_MARKS, "wall_sample": "this", "wall_deviation": "-2.1"}
    beams.tested(lot, **thin)
    assert beams.tested(draws.draw_repeat(depot, lot.id), **thin).standing == "failed"
    assert draws.suspensions(depot, "balance-beam") == []
