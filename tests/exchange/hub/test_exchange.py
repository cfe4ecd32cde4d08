"""What travels between workstations, and what a conflict comes to."""

import lzma
import re
import time
from base64 import b64encode
from datetime import timedelta
from pathlib import Path
from types import SimpleNamespace

import pytest

from formular.cli import main
from formular.errors import InputError, Refusal
from formular.exchange.hub import session
from formular.exchange.hub.session import sync
from formular.store import outbox, pins
from formular.workshop import link, people
from formular.workshop.inspections import inspection, review, signing
from formular.workshop.ledger import history
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.entries import Attached
from formular.workshop.link import link_of
from formular.workshop.norms import instruments, limits
from formular.workshop.parts import journals, passports, servicing
from formular.workshop.safekeeping import verifying
from formular.workshop.wagons import mounting, service, wagon
from tests.exchange.transfers import set_rim
from tests.support import repairs
from tests.support.depot import PIN, WHEELSET, Clock, approval, filled, gauge, signed
from tests.support.posts import settle, state_of, today
from tests.support.wagons import NUMBERS


def test_a_workstation_alone_keeps_no_outbox(depot):
    signed(depot)
    assert (link_of(depot), outbox.count(depot.db), today(depot, "hub")) == (None, 0, [])
    with pytest.raises(Refusal, match="No hub is set"):
        sync(depot)


def test_a_repair_passes_from_post_to_post(posts):
    repairs.equip(first := posts.first())
    sync(first)
    line = [first, posts.new("post2"), posts.new("post3")]
    code = repairs.arrive(first, flange_thickness=25)
    numbers = []
    while True:
        sync(line[0])
        line.append(line.pop(0))
        sync(line[0])
        if not (ready := repairs.ready(line[0], code)):
            break
        numbers.append(repairs.do(line[0], code, ready[0]).number)
    settle(*line)
    assert len({each.partition("-")[0] for each in numbers}) == 3
    assert history.load(first, code).state == "fit"
    assert state_of(line[0]) == state_of(line[1]) == state_of(line[2])
    assert [verifying.verify(each).findings for each in line] == [()] * 3


@pytest.mark.parametrize("release", ["1", "2"])
def test_a_released_depot_fills_a_new_workstation_whole(posts, tmp_path, release):
    packed = Path(__file__).parents[2] / "released" / release / "formular.db.xz"
    (tmp_path / "old.db").write_bytes(lzma.decompress(packed.read_bytes()))
    old = posts.enter_context(Depot(tmp_path / "old.db", Clock()))
    people.sit_down(old, people.active(old, "inspector")[0].person.id)
    posts.first(old)
    new = posts.new()
    assert state_of(new) == state_of(old) and link_of(new).aside == ()
    assert today(new, "lot", "periodic", "doubt") == today(old, "lot", "periodic", "doubt")
    assert verifying.verify(new).findings == ()


def test_files_limits_instruments_and_people_travel_and_are_counted_once(pair, tmp_path):
    a, b = pair
    code = passports.register(a, "wheelset", WHEELSET).code
    (photo := tmp_path / "фото.bin").write_bytes(bytes(range(256)) * 4000)
    servicing.attach(a, code, photo)
    set_rim(a, 25)
    instrument = instruments.save(a, gauge(), approval(a))
    people.save_person(a, "Токарь", "", ["technician"], approval(a), pin="1357")
    assert [(each.sent, each.received) for each in map(sync, (a, b, a, b))] == [
        (6, 0),
        (0, 6),
        (0, 0),
        (0, 0),
    ]
    assert (
        servicing.file_content(b, history.load(b, code).standing(Attached)[0].event.file)
        == photo.read_bytes()
    )
    assert limits.in_force(b, "wheelset") == limits.in_force(a, "wheelset") != []
    assert instruments.everything(b) == {instrument.id: instrument}
    assert people.everyone(b) == people.everyone(a)


def test_a_failure_found_in_an_open_inspection_holds_the_part_at_every_post(pair):
    a, b = pair
    code = signed(a).component
    filled(a, code, back_to_back=["1450"] * 4)
    settle(a, b)
    assert history.load(b, code).fitness.has("unsigned") and inspection.unfinished(b, code) == []
    with pytest.raises(Refusal, match="has found a failure"):
        mounting.mount(b, code, NUMBERS[0])


def test_a_limit_from_another_post_takes_fit_stock_out_here(posts, yard):
    a, b = posts.first(yard.depot), posts.new()
    code = yard.repaired(rim=30)
    settle(a, b)
    set_rim(b, 35, checklist="wheelset-release-current")
    settle(b, a)
    assert {row.state for each in (a, b) for row in state_of(each)[1] if row.code == code} == {"awaiting"}


@pytest.mark.parametrize(("key", "values"), [("owner", ("ПГК", "ФГК")), ("design_speed_kmh", (90, 100))])
def test_a_field_changed_twice_awaits_an_inspector(pair, key, values):
    a, b = pair
    code = signed(a).component
    settle(a, b)
    for depot, value in zip(pair, values, strict=True):
        depot.clock.move(minutes=1 + (depot is b))
        passports.edit(depot, code, {key: value}, approval=approval(depot))
    settle(a, b)
    for depot in pair:
        (line,) = today(depot, "doubt")
        assert f"changed on two workstations: {values[0]} / {values[1]}" in line
        assert history.load(depot, code).state == "awaiting"
    passports.edit(a, code, {key: WHEELSET.get(key, "ВРК")})
    assert history.load(a, code).fitness.has("unapproved"), "a conflict was ended without a PIN"
    passports.approve(a, history.load(a, code), approval(a))
    settle(a, b)
    assert (today(b, "doubt"), history.load(b, code).state) == ([], "fit")


def test_the_same_value_is_no_conflict(pair):
    a, b = pair
    code = signed(a).component
    settle(a, b)
    passports.edit(a, code, {"owner": "ПГК"})
    passports.edit(b, code, {"owner": "ПГК"})
    settle(a, b)
    assert [history.load(each, code).state for each in pair] == ["fit", "fit"]


def test_one_wheelset_under_two_wagons_lets_neither_go(posts, yard):
    a, b = posts.first(yard.depot), posts.new()
    wagons = [yard.take_in(yard.wagon(number)) for number in NUMBERS[:2]]
    code = yard.repaired()
    settle(a, b)
    mounting.mount(a, code, NUMBERS[0], "1")
    b.clock.move(minutes=1)
    mounting.mount(b, code, NUMBERS[1], "1")
    settle(a, b)
    assert all("two places at once" in today(each, "doubt")[0] for each in (a, b))
    assert [
        yard.unmet(each).get(key) for each, key in zip(wagons, ("wheelset_1", "state_1"), strict=True)
    ] == ["missing", "fail"]
    servicing.annul(a, history.load(a, code).entries[-1].id, "Образец", approval(a))
    settle(a, b)
    assert today(b, "doubt") == [] and wagon.load(b, wagons[0]).part(code).state == "fit"


def test_of_a_limit_entered_twice_the_stricter_stands_until_it_is_saved_again(pair):
    a, b = pair
    set_rim(a, 30)
    b.clock.move(minutes=1)
    set_rim(b, 25)
    settle(a, b)
    assert [limits.in_force(each, "wheelset")[0].bounds.min for each in pair] == [30, 30]
    (line,) = today(a, "conflict")
    assert line == today(b, "conflict")[0] and line.index("30") < line.index("25")
    set_rim(a, 25)
    settle(a, b)
    assert today(b, "conflict") == [] and limits.in_force(b, "wheelset")[0].bounds.min == 25


@pytest.mark.parametrize("renewed", [False, True])
def test_a_faulty_instrument_stays_faulty_though_another_post_edits_it(pair, renewed):
    a, b = pair
    id = instruments.save(a, gauge(), approval(a)).id
    signed(a, instrument=id)
    settle(a, b)
    instruments.save(a, gauge(state="faulty"), approval(a), id)
    if renewed:
        instruments.save(a, gauge(certificate="С-2"), approval(a), id)
    b.clock.move(minutes=1)
    instruments.save(b, gauge(name="Штихмас № 2"), approval(b), id)
    settle(a, b)
    assert all(state_of(each)[1][0].state == "awaiting" and today(each, "conflict") for each in pair)
    instruments.save(b, gauge(), approval(b), id)
    settle(b, a)
    assert (state_of(a)[1][0].state, today(a, "conflict")) == ("fit", [])


def test_people_changed_apart_get_the_lesser_rights_and_a_depot_is_never_locked_out(pair):
    a, b = pair
    first = a.author
    second = people.save_person(a, "Метролог", "", ["metrologist"], approval(a), pin=PIN)
    settle(a, b)
    people.save_person(a, second.name, "", ["metrologist"], approval(a), id=second.id, at_work=False)
    b.clock.move(minutes=1)
    people.save_person(b, second.name, "Старший", ["metrologist"], approval(b), id=second.id)
    people.save_person(b, first.name, "", ["technician"], approval(b), id=first.id)
    settle(a, b)
    assert [each.roles for each in people.active(a)] == [("technician",)]
    assert "No inspector or metrologist is left" in str(today(a, "conflict"))
    assert people.approve(a, first.id, people.reset_lost_pin(a, first.name)).acting_as("inspector")


def test_a_part_mounted_while_another_post_failed_it_is_on_today_until_it_is_taken_out(pair):
    a, b = pair
    code = signed(a).component
    settle(a, b)
    signed(a, code, back_to_back=["1450"] * 4)
    mounting.mount(b, code, NUMBERS[0])
    settle(a, b)
    assert all(re.search("mounted on .*failed.*Two workstations", today(each, "doubt")[0]) for each in pair)
    mounting.remove(a, code, NUMBERS[0])
    assert today(a, "doubt") == []


def test_an_operation_that_comes_after_the_release_is_named_and_can_be_annulled(posts):
    repairs.equip(a := posts.first())
    code = repairs.arrive(a)
    sync(a)
    b = posts.new()
    repairs.finish(a, code)
    b.clock.move(minutes=5)
    late = repairs.do(b, code, repairs.ready(b, code)[0])
    settle(a, b)
    assert history.load(a, code).state != "fit" and f"No. {late.number}" in today(a, "doubt")[0]
    servicing.annul(a, late.id, "Образец", approval(a))
    assert history.load(a, code).state == "fit"


def test_a_wagon_changed_apart_keeps_its_heavier_repair_and_shows_a_crowded_axle(posts, yard):
    a = posts.first(yard.depot)
    leaving, crowded = yard.ready(), yard.take_in(yard.wagon(NUMBERS[1]))
    spares = yard.repaired(), yard.repaired()
    sync(a)
    b = posts.new()
    service.take_in(b, leaving, "depot", b.today() + timedelta(days=700), total_km=100_000)
    a.clock.move(minutes=1)
    yard.release(leaving)
    for depot, code in zip((a, b), spares, strict=True):
        mounting.mount(depot, code, NUMBERS[1], "2")
    settle(a, b)
    assert yard.load(leaving).repair.event.repair == "depot" and history.load(a, leaving).state != "fit"
    assert today(b, "conflict") == [f"Wagon {NUMBERS[1]}: several wheelsets are recorded on axle 2."]
    assert yard.unmet(crowded)["wheelset_2"] == "fail"


def test_one_number_registered_at_two_posts_is_on_today_until_one_is_withdrawn(pair):
    codes = [passports.register(each, "wheelset", WHEELSET).code for each in pair]
    settle(*pair)
    assert all("got a second passport" in today(each, "conflict")[0] for each in pair)
    journals.withdraw_passport(pair[0], codes[1], "Образец")
    settle(*pair)
    assert [today(each, "conflict") for each in pair] == [[], []]


def test_a_clock_far_from_the_servers_is_on_today(pair, monkeypatch):
    now = time.time()
    for off, lines in ((9, 0), (-60, 1), (0, 0)):
        monkeypatch.setattr(session, "time", SimpleNamespace(time=lambda off=off: now + 60 * off))
        sync(pair[0])
        assert len(today(pair[0], "clock")) == lines


def test_a_post_that_has_long_not_exchanged_says_so(pair, capsys):
    a = pair[0]
    assert link.caution(a) is None
    a.clock.move(minutes=3)
    assert "since 2026-03-02 09:00" in today(a, "hub")[0]
    main(["--lang", "en", "--db", str(a.path), "find", "x"])
    assert "may not know of a failure" in capsys.readouterr().err


def test_the_signer_is_told_when_the_post_is_out_of_touch(pair, postgres):
    opened = filled(pair[0])
    sync(pair[0])
    before = review.cautions(opened)
    postgres.crash()
    with pytest.raises(Refusal):
        sync(pair[0])
    (added,) = set(review.cautions(opened)) - set(before)
    assert "has not heard from the hub since 2026-03-02 09:00" in added.en
    assert signing.sign(opened, "pass", approval(pair[0])).number


def test_a_pin_is_set_at_each_post_and_its_hash_never_reaches_the_hub(pair, hub):
    a, b = pair
    chief = a.author.id
    turner, fitter = (
        people.save_person(a, name, "", ["technician"], approval(a), pin=PIN).id for name in "ТС"
    )
    second = people.save_person(a, "Приёмщик 2", "", ["inspector"], approval(a), pin=PIN).id
    settle(a, b)
    with pytest.raises(InputError, match="no PIN on this workstation"):
        people.approve(b, chief, PIN)
    with pytest.raises(Refusal, match="needs approval"):
        people.give_pin(b, turner, "1111", None)
    people.give_pin(b, chief, "2222", None)
    with pytest.raises(Refusal, match="needs approval"):
        people.give_pin(b, second, "3333", None)
    people.give_pin(b, turner, "1111", people.approve(b, chief, "2222"))
    by_turner = people.approve(b, turner, "1111")
    people.give_pin(b, fitter, "4444", by_turner)
    with pytest.raises(Refusal, match="needs the role"):
        people.give_pin(b, second, "3333", by_turner)
    with pytest.raises(InputError, match="who has no PIN here"):
        people.give_pin(b, fitter, "5555", by_turner)
    settle(a, b)
    assert people.approve(a, chief, PIN) and len(today(a, "security")) == 1
    held = b"".join([*state_of(b)[0].values(), *(row[-1] for row in hub.rows()[-1])])
    secrets = [part for depot in pair for id in (chief, turner) for part in pins.get(depot.db, id)[:2]]
    assert not any(form in held for each in secrets for form in (each, each.hex().encode(), b64encode(each)))
