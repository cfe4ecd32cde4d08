"""A freight wheelset's route from arrival to release."""

from datetime import date
from decimal import Decimal

import pytest
from msgspec.structs import replace

from formular.errors import InputError, Refusal
from formular.exchange.bundles.checking import read_bundle
from formular.exchange.bundles.packing import pack_components
from formular.rules.depot_limits import DepotLimit
from formular.rules.limits import Bounds
from formular.store import places
from formular.workshop import due, people
from formular.workshop.inspections import inspection, review, routing, signing
from formular.workshop.ledger import history
from formular.workshop.ledger.entries import Ordered
from formular.workshop.norms import limits
from formular.workshop.parts import passports, repairing, servicing
from formular.workshop.safekeeping import verifying
from formular.workshop.wagons import mounting, stock
from tests.support.depot import PIN, approval
from tests.support.repairs import FREIGHT, arrive, certify, do, equip, finish, key, measured, ready, repaired

CURRENT = ["wheel-ndt", "axle-ndt-current", "boxes", "vibration", "current"]
MEDIUM = ["dismounting", "wheel-ndt", "axle-ndt-medium", "mounting", "vibration", "medium"]
CAPITAL = ["dismounting", "unpressing", "free-axle-ndt", "pressing", "mounting", "vibration", "capital"]
THIN = {"flange_thickness_left": "25.5"}


@pytest.fixture
def shop(depot):
    equip(depot)
    return depot


def obstacles(opened):
    return " ".join(each.en for each in review.obstacles(opened))


def asked(depot, code, name):
    opened = inspection.start(depot, code, key(name))
    return {step.family for step in opened.judgement.steps if opened.awaits(step)}


@pytest.mark.parametrize(
    ("found", "route"),
    [
        ({}, CURRENT),
        (THIN, ["turning", *CURRENT]),
        ({"defects": ["312"]}, ["dressing", *CURRENT]),
        ({"vibration": "reject"}, MEDIUM),
        ({"flat_depth_left": "1.0", "flat_depth_right": "0"}, [MEDIUM[0], "turning", *MEDIUM[1:]]),
        ({"defects": ["411"]} | THIN, CAPITAL),
    ],
)
def test_an_arrival_opens_the_route_and_only_its_release_makes_the_wheelset_fit(shop, tmp_path, found, route):
    code = arrive(shop, **found)
    assert finish(shop, code, until=route[-1:]) == route[:-1]
    assert history.load(shop, code).state == "in-repair"
    with pytest.raises(Refusal, match="Next: Release"):
        mounting.mount(shop, code, "57550188")
    assert finish(shop, code) == route[-1:]
    part = history.load(shop, code)
    assert (part.state, part.repair, part.fitness.grounds.checklist) == ("fit", None, key(route[-1]))
    assert verifying.verify_file(shop.path).findings == ()
    pack_components(shop, [code], tmp_path / "one.formular")
    assert code in read_bundle(tmp_path / "one.formular").subjects


def test_an_arrival_needs_no_limit_and_no_instrument(depot):
    code = arrive(depot, flange_thickness_left="18", defects=["521"])
    part = history.load(depot, code)
    assert (part.state, part.records[0].need.kind, part.records[0].need.codes) == (
        "scrapped",
        "scrap",
        ["521"],
    )


def test_a_release_cannot_pass_while_an_operation_is_open(shop):
    code = arrive(shop)
    finish(shop, code, until=["vibration"])
    early = measured(shop, code, "current")
    assert "must be signed first: Vibration" in obstacles(early)
    do(shop, code, "vibration")
    early.reload()
    assert "before these were signed: Vibration" in obstacles(early)


def test_no_release_passes_without_a_repair_or_for_a_lighter_one(shop):
    code = passports.register(shop, "wheelset", FREIGHT).code
    assert "No repair of it is open" in obstacles(measured(shop, code, "current", profile="not-turned"))
    code = arrive(shop, vibration="reject")
    finish(shop, code, until=["medium"])
    assert "no operation of its repair" in obstacles(measured(shop, code, "current", vibration="normal"))


def test_a_released_checklist_does_not_end_an_open_repair(shop):
    code = arrive(shop, defects=["411"])
    opened = inspection.start(shop, code, "wheelset-release-current")
    good = {"back_to_back": "1440", "tread_diameter": "920", "rim_thickness": "50", "flange_thickness": "29"}
    while step := opened.next_step():
        family = step.family
        value = good.get(family, "0") if step.numeric else bool(step.defect)
        opened.enter_many([(step, at, value) for at in range(step.count)])
    with pytest.raises(Refusal, match="leaves out the operations"):
        signing.sign(opened, "pass", approval(shop))


def test_nothing_measured_and_unchanged_is_typed_again(shop):
    code = arrive(shop)
    finish(shop, code, until=["current"])
    assert asked(shop, code, "current") == {"tread_ovality", "rim_width", "marked"}
    code = arrive(shop, **THIN)
    finish(shop, code, until=["current"])
    assert asked(shop, code, "current") == {"defects", "marked"}
    release = do(shop, code, "current")
    flange = next(step for step in release.steps if step.key == "flange_thickness_left").taken[0].reading
    turning = next(each for each in history.load(shop, code).records if each.remedy == "turn")
    assert (flange.value, flange.carried) == ("29.5", turning.id)


def test_a_size_that_was_to_be_mended_is_measured_again(shop):
    dent = {"middle_dent_depth": "3", "dust_guard_dent_depth": "0", "journal_dent_depth": "0"}
    code = arrive(shop, defects=["322"], **dent)
    assert finish(shop, code, until=["current"])[0] == "dressing"
    assert "middle_dent_depth" in asked(shop, code, "current")


def test_the_profile_cannot_be_changed_to_loosen_the_limits(shop):
    code = arrive(shop, **THIN)
    finish(shop, code, until=["current"])
    opened = measured(shop, code, "current", profile="not-turned")
    assert "“Profile” is settled by this repair's records: turned, flange 30 mm" in obstacles(opened)


@pytest.mark.parametrize(
    ("operation", "finding", "kind", "then"),
    [
        ("boxes", {"box_faults": ["water"]}, "medium", [MEDIUM[0], *MEDIUM[2:]]),
        ("vibration", {"vibration": "reject"}, "medium", [MEDIUM[0], *MEDIUM[2:]]),
        ("wheel-ndt", {"rim_ultrasonic_left": ["511"]}, "capital", CAPITAL),
        ("current", {"tread_ovality_left": "1.1"}, "current", ["turning", "wheel-ndt", *CURRENT[2:]]),
        ("axle-ndt-current", {"axle_surface": ["521"]}, "scrap", []),
    ],
)
def test_a_finding_on_the_way_makes_the_repair_heavier(shop, operation, finding, kind, then):
    code = arrive(shop)
    finish(shop, code, until=[operation])
    assert do(shop, code, operation, **finding).verdict == "fail"
    assert history.load(shop, code).repairs[-1].need.kind == kind
    assert finish(shop, code) == then
    assert history.load(shop, code).state == ("scrapped" if kind == "scrap" else "fit")


def test_a_clean_repeat_does_not_take_a_finding_back(shop):
    code = arrive(shop)
    do(shop, code, "wheel-ndt", rim_ultrasonic_left=["511"])
    assert "must be signed first: Pressing on" in obstacles(
        measured(shop, code, "wheel-ndt", rim_ultrasonic_left=[])
    )


def test_a_fault_of_finished_work_has_that_work_done_again(shop):
    code = arrive(shop, vibration="reject")
    finish(shop, code, until=["vibration"])
    do(shop, code, "vibration", vibration="reject")
    assert finish(shop, code) == [MEDIUM[0], *MEDIUM[2:]]
    code = arrive(shop, defects=["411"])
    finish(shop, code, until=["capital"])
    do(shop, code, "capital", size_c_left="203", size_c_right="198")
    assert finish(shop, code) == CAPITAL


def test_a_turning_found_late_may_be_the_third(shop):
    code = arrive(shop, turnings_since_medium="2")
    finish(shop, code, until=["current"])
    do(shop, code, "current", tread_ovality_left="1.1")
    assert history.load(shop, code).repair.need.reasons[0].clause == "12.5.1.6"
    assert ready(shop, code)[:2] == ["dismounting", "turning"]


def test_a_turning_that_leaves_too_thin_a_rim_calls_for_new_wheels_or_scraps_an_ru1(shop):
    for axle, state in (("РУ1Ш", "in-repair"), ("РУ1", "scrapped")):
        code = arrive(shop, {"axle_type": axle}, rim_thickness="27", **THIN)
        assert "may need a capital repair" in history.load(shop, code).records[0].need.warning.en
        do(shop, code, "turning", rim_thickness="23.9")
        assert history.load(shop, code).state == state


def test_a_period_that_ends_in_the_shop_makes_the_repair_medium(shop):
    code = arrive(shop, medium_repair_on="04.03.2021")
    finish(shop, code, until=["current"])
    shop.clock.move(days=2)
    assert ready(shop, code) == ["dismounting"]


def test_used_wheels_are_turned_and_tested_and_new_ones_go_into_the_passport(shop):
    code = arrive(shop, {"wheel_number_left": "1"}, defects=["411"])
    done = finish(shop, code, pressing={"wheels": "used", "fitted_wheel_left": "777"})
    assert done == [*CAPITAL[:4], "turning-capital", "wheel-ndt", *CAPITAL[4:]]
    part = history.load(shop, code)
    assert (part.state, part.attributes["wheel_number_left"]) == ("fit", "777")
    assert (part.attributes["formed_on"], part.attributes["forming_shop_code"]) == ("2026-03-02", "0060")


def test_an_arrival_signed_early_must_be_completed_and_keeps_its_readings(shop):
    code = passports.register(shop, "wheelset", FREIGHT).code
    opened = inspection.start(shop, code, key("arrival"))
    opened.enter(opened.checklist.step("flange_thickness_left"), 0, "24")
    signing.sign(opened, "fail", approval(shop))
    assert ready(shop, code) == ["arrival"]
    again = do(shop, code, "arrival")
    assert [each.key for each in again.failures] == ["flange_thickness_left"]
    assert len(history.load(shop, code).repairs) == 1


def test_the_foreman_may_order_a_heavier_repair_and_never_a_lighter(shop):
    code = arrive(shop)
    repairing.order(shop, code, "medium", True, "По заявке собственника", approval(shop))
    assert ready(shop, code)[:2] == ["dismounting", "turning"]
    with pytest.raises(InputError, match="can only add"):
        repairing.order(shop, code, "current", True, "Быстрее", approval(shop))
    servicing.annul(shop, history.load(shop, code).standing(Ordered)[0].id, "Отозвана", approval(shop))
    assert ready(shop, code) == CURRENT[:2]


def test_annulling_an_operation_takes_the_release_its_ground(shop):
    code = repaired(shop)
    test = next(each for each in history.load(shop, code).records if each.checklist == key("wheel-ndt"))
    servicing.annul(shop, test.id, "Не та колёсная пара", approval(shop))
    assert history.load(shop, code).state == "in-repair"
    assert finish(shop, code) == ["wheel-ndt", "current"]
    assert history.load(shop, code).state == "fit"


def test_annulling_a_release_takes_its_date_out_of_the_passport(shop):
    code = repaired(shop, vibration="reject")
    servicing.annul(shop, history.load(shop, code).records[-1].id, "Ошибка", approval(shop))
    assert history.load(shop, code).attributes["last_full_examination_on"] == "2024-06-01"


def test_whoever_did_the_work_signs_it_and_an_inspector_releases(shop):
    code = arrive(shop, **THIN)
    turner = people.save_person(shop, "Токарь", "", ["technician"], approval(shop), pin=PIN)
    turner = people.approve(shop, turner.id, PIN)
    assert signing.sign(measured(shop, code, "turning"), "pass", turner).signer.name == "Токарь"
    test = measured(shop, code, "wheel-ndt")
    with pytest.raises(Refusal, match="certificate is in date"):
        signing.sign(test, "pass", turner)
    assert signing.sign(test, "pass", approval(shop)).certificate.number == "НК-1"
    finish(shop, code, until=["current"])
    with pytest.raises(Refusal, match="role: inspector"):
        signing.sign(measured(shop, code, "current"), "pass", turner)


def test_a_test_needs_its_detector_and_a_certificate_in_date(depot):
    code = arrive(depot)
    assert "Name the flaw detector" in obstacles(measured(depot, code, "wheel-ndt"))
    certify(depot, until=date(2026, 3, 2))
    assert do(depot, code, "wheel-ndt").verdict == "pass"
    depot.clock.move(days=1)
    with pytest.raises(Refusal, match="certificate is in date"):
        do(depot, code, "axle-ndt-current")


def test_a_rejected_bearing_is_registered_and_not_mounted_again(shop):
    code = arrive(shop, vibration="reject")
    assert (
        do(shop, code, "dismounting", rear_bearing_left="4417", rear_bearing_defects_left=["1.2.01"]).verdict
        == "pass"
    )
    finish(shop, code, until=["mounting"])
    assert [each.key for each in do(shop, code, "mounting", front_bearing_right="4417").failures] == [
        "front_bearing_right"
    ]
    assert do(shop, code, "mounting", rear_bearing_left="5001", lid_torque="30").verdict == "fail"
    assert do(shop, code, "mounting", rear_bearing_left="4417").verdict == "fail"
    assert ready(shop, code) == ["mounting"]
    assert do(shop, code, "mounting", rear_bearing_left="5001").verdict == "pass"


def test_the_rings_come_off_after_welding(shop):
    code = arrive(shop, events=["welding"])
    assert do(shop, code, "dismounting", rings_off=False).verdict == "fail"


@pytest.mark.parametrize(
    ("mounted", "due_on", "warranty", "tag"),
    [
        ({}, date(2031, 3, 2), "2031-03-02", "20 Р"),
        ({"bearing_state": "new"}, date(2032, 3, 2), "2031-03-02", "20 Н"),
        ({"bearings": "tapered", "bearings_made_on": "06.2025"}, date(2034, 3, 2), "2034-03-02", "20 К"),
    ],
)
def test_a_medium_release_sets_the_terms_and_shows_the_marks(shop, mounted, due_on, warranty, tag):
    code = arrive(shop, vibration="reject")
    finish(shop, code, mounting=mounted)
    part = history.load(shop, code)
    terms = {each.key: each.day for each in part.deadlines}
    assert (terms["medium-repair-bar"], part.attributes["boxes_warranty_until"]) == (due_on, warranty)
    assert (terms["storage"], terms["storage-bar"]) == (date(2026, 6, 2), date(2026, 9, 3))
    stamps = {each.clause: each.lines for each in part.records[-1].stamps}
    assert stamps["26.6.1"] == ("III-26", "0060")
    assert stamps["26.6.2, 24.4.6"] == ("0060-55811-14", "III-26 0060", tag)


def test_a_current_repair_is_marked_on_tags_and_never_on_the_axle(shop):
    code = repaired(shop, turnings_since_medium="1", **THIN)
    stamps = history.load(shop, code).records[-1].stamps
    assert [(each.shape, each.lines[0]) for each in stamps] == [("tag", "□ О2"), ("washer", "□ О2")]


def test_six_months_in_store_end_its_fitness(shop):
    code = repaired(shop)
    shop.clock.move(days=184)
    assert history.load(shop, code).state == "fit"
    shop.clock.move(days=1)
    assert "needs a current repair" in history.load(shop, code).fitness.explain().en


def test_service_keeps_fitness_and_does_not_grant_it(shop):
    code = passports.register(shop, "wheelset", FREIGHT).code
    do(shop, code, "service")
    assert history.load(shop, code).state == "awaiting"
    code = repaired(shop)
    do(shop, code, "service")
    assert history.load(shop, code).state == "fit"
    do(shop, code, "service", defects=["411"])
    assert ready(shop, code) == ["arrival"]
    do(shop, code, "arrival")  # It overlooks the crack.
    assert finish(shop, code) == CAPITAL
    assert history.load(shop, code).state == "fit"


def test_the_next_arrival_is_offered_the_history(shop):
    code = repaired(shop, mileage_since_medium_km="150000", turnings_since_medium="0", **THIN)
    mounting.mount(shop, code, "53082434")
    servicing.note_mileage(shop, code, 90_000)
    opened = inspection.start(shop, code, key("arrival"))
    offers = {each.key: opened.offered(each) for each in opened.checklist.steps}
    assert {name: value for name, value in offers.items() if value} == {
        "came_from": "wagon",
        "origin": "53082434",
        "medium_repair_on": "2024-06-01",
        "unused_since": "2026-03-02",
        "mileage_since_medium_km": "240000",
        "turnings_since_medium": "1",
    }
    assert (opened.component.mounting, opened.component.state) == (None, "awaiting")


def test_a_wheelset_sent_away_comes_back_through_an_arrival(shop):
    code = arrive(shop, defects=["411"])
    repairing.forward(shop, code, "ВКМ", "", approval(shop))
    assert (history.load(shop, code).state, ready(shop, code)) == ("awaiting", [])
    assert (stock.items(shop), places.loads(shop.db), verifying.verify(shop).findings) == ([], {}, ())
    do(shop, code, "arrival", came_from="shop", forming_on="03.2026", medium_repair_on="03.2026")
    assert finish(shop, code) == CURRENT
    assert [each.shelf for each in stock.items(shop)] == ["fit"]


def test_a_figure_that_is_not_measured_here_is_named_in_the_record(depot):
    certify(depot)
    code = arrive(depot)
    finish(depot, code, until=["current"])
    assert "Checks without a limit: 2" in obstacles(measured(depot, code, "current"))
    waiver = DepotLimit(check="rim_width", document="Приказ 7", clause="2", waived=True)
    limits.enter(depot, "wheelset", waiver, "Нет средств", approval(depot))
    assert [each.ru for each in do(depot, code, "current").waived] == ["Ширина обода — Приказ 7, 2"]


def test_a_limit_of_release_1_stands_in_place_of_the_documents_and_today_says_so(shop):
    def flange_fails(checklist):
        code = passports.register(shop, "wheelset", FREIGHT).code
        return bool(measured(shop, code, checklist, flange_thickness="24.5").failures)

    old = DepotLimit(
        check="flange_thickness", document="Инструкция", clause="3", checklist="wheelset-arrival",
        bounds=Bounds(min=Decimal(24)),
    )  # fmt: skip
    limits.enter(shop, "wheelset", old, "Сегодня", approval(shop))
    assert flange_fails("arrival")
    shop.write(
        limits.slot("wheelset", old), replace(shop.entries(limits.slot("wheelset", old))[-1].event, release=1)
    )
    assert not flange_fails("arrival")
    assert not flange_fails("service")
    assert sum("stands in place of a stricter" in each.text.en for each in due.reminders(shop)) == 1


def test_a_later_order_replaces_a_figure_only_when_it_says_so(shop):
    order = DepotLimit(
        check="tread_wear",
        document="Приказ",
        clause="1",
        checklist=key("service"),
        bounds=Bounds(max=Decimal(10)),
    )
    with pytest.raises(InputError, match="looser"):
        limits.enter(shop, "wheelset", order, "Приказ", approval(shop))
    limits.enter(shop, "wheelset", replace(order, loosens=True), "Приказ", approval(shop))
    code = passports.register(shop, "wheelset", FREIGHT).code
    assert measured(shop, code, "service", tread_wear="10").verdict == "pass"


def test_the_repair_document_is_not_for_a_passenger_wheelset(shop):
    code = passports.register(shop, "wheelset", FREIGHT | {"wagon_type": "passenger"}).code
    with pytest.raises(InputError, match="only for: Wagon type: Freight"):
        inspection.start(shop, code, key("arrival"))


@pytest.mark.parametrize(
    ("found", "stamped", "kind"),
    [
        ({"defects": ["516"]}, {}, "capital"),
        ({"defects": ["516"]}, {"medium_repair_on": "04.2026"}, "capital"),
        ({"defects": ["516"]}, {"medium_repair_on": "04.2026", "forming_on": "02.2026"}, "capital"),
        ({"defects": ["516"]}, {"medium_repair_on": "04.2026", "forming_on": "04.2026"}, "current"),
        ({"vibration": "reject"}, {}, "medium"),
        ({"vibration": "reject"}, {"medium_repair_on": "03.2026"}, "current"),
    ],
)
def test_a_wheelset_that_comes_back_needs_what_its_stamps_do_not_show_done(shop, found, stamped, kind):
    code = arrive(shop, **found)
    repairing.forward(shop, code, "ВКМ", "", approval(shop))
    shop.clock.move(days=60)
    assert do(shop, code, "arrival", **stamped).need.kind == kind
    assert history.load(shop, code).repair.need.kind == kind


def test_a_corrected_type_has_the_work_that_depends_on_it_judged_again(shop):
    code = arrive(shop, {"bearing_type": "tapered"}, defects=["212"], flat_depth="1.5")
    assert history.load(shop, code).repair.need.kind == "current"
    do(shop, code, "turning", rim_thickness="45")
    passports.edit(shop, code, {"bearing_type": "cylindrical"}, approval=approval(shop))
    assert ready(shop, code) == ["arrival"]
    assert do(shop, code, "arrival").need.kind == "medium"
    assert "turning" not in finish(shop, code)
    assert history.load(shop, code).repairs[-1].readings()["rim_thickness_left"] == ["45"]


def test_a_corrected_type_does_not_have_new_wheels_pressed_off(shop):
    code = arrive(shop, rim_thickness="21")
    finish(shop, code, until=["mounting"])
    passports.edit(shop, code, {"bearing_type": "twin"}, approval=approval(shop))
    do(shop, code, "arrival")
    assert finish(shop, code) == ["mounting", "vibration", "capital"]


def test_terms_run_from_the_mounting_and_old_work_is_done_again(shop):
    waited, forgotten = (arrive(shop, {"number": f"60-{each}-14"}, vibration="reject") for each in (1, 2))
    for code in (waited, forgotten):
        finish(shop, code, until=["medium"])
    shop.clock.move(days=184)
    assert "III-26" in do(shop, waited, "medium").stamps[0].lines
    passport = history.load(shop, waited).attributes
    assert (passport["last_full_examination_on"], passport["stored_since"]) == ("2026-03-02",) * 2
    shop.clock.move(days=1)
    assert history.load(shop, waited).state != "fit"
    assert sorted(finish(shop, forgotten)) == [
        "axle-ndt-medium",
        "medium",
        "mounting",
        "vibration",
        "wheel-ndt",
    ]


def test_an_older_checklist_does_not_get_round_the_route(shop):
    known, unknown = (
        repaired(shop),
        passports.register(shop, "wheelset", FREIGHT | {"number": "60-2-14"}).code,
    )
    for code, stopped in ((known, True), (unknown, False)):
        opened = inspection.start(shop, code, "wheelset-arrival")
        said = routing.bypass(opened.component, opened.checklist)
        assert "repair document" in said.en
        assert (said in review.obstacles(opened)) == stopped


@pytest.mark.parametrize(("state", "tested"), [("new", True), ("repaired", False)])
def test_a_bearing_just_taken_off_is_neither_new_nor_untested(shop, state, tested):
    code = arrive(shop, vibration="reject")
    do(shop, code, "dismounting", rear_bearing_left="4417")
    finish(shop, code, until=["mounting"], axle_ndt_medium={"bearings_reused": tested})
    opened = measured(shop, code, "mounting", bearing_state=state, front_bearing_right="4417")
    assert opened.outcomes["front_bearing_right"].status == "missing"


def test_an_order_does_not_scrap_an_ru1_unawares(shop):
    code = arrive(shop, {"axle_type": "РУ1"})
    with pytest.raises(Refusal, match="РУ1"):
        repairing.order(shop, code, "capital", False, "Образец", approval(shop))
    assert history.load(shop, code).repair.need.kind == "current"


def test_a_stamp_keeps_the_exact_day_and_another_shops_repair_clears_ours(shop):
    code = repaired(shop, vibration="reject")
    shop.clock.move(days=100)
    do(shop, code, "arrival", medium_repair_on="03.2026")
    assert history.load(shop, code).attributes["last_full_examination_on"] == "2026-03-02"
    finish(shop, code)
    opened = measured(shop, code, "arrival", medium_repair_on="05.2026")
    assert opened.offered(opened.checklist.step("medium_repair_by")) is None
    signing.sign(opened, "pass", approval(shop))
    ours = {"last_full_examination_by", "grease", "boxes_warranty_until"}
    assert not ours & history.load(shop, code).attributes.keys()


@pytest.mark.parametrize(
    ("step", "usual", "odd"),
    [
        ("origin", "57550188", "57550189"),
        ("forming_on", "2014-01-01", "2013-12-01"),
        ("turnings_since_medium", "1", "0"),
        ("mileage_since_medium_km", "300000", "299999"),
    ],
)
def test_a_likely_slip_is_queried(shop, step, usual, odd):
    code = repaired(shop, flange_thickness="25.5", mileage_since_medium_km="300000")
    opened = inspection.start(shop, code, key("arrival"))
    assert [bool(opened.doubt(opened.checklist.step(step), each, "")) for each in (usual, odd)] == [
        False,
        True,
    ]
