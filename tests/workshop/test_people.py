import pytest

from formular.errors import InputError, Refusal
from formular.store import pins
from formular.workshop import due, people
from formular.workshop.inspections import signing
from formular.workshop.ledger import audit
from formular.workshop.norms import instruments
from formular.workshop.parts import servicing
from tests.support.depot import PIN, approval, filled, gauge, signed


def test_each_act_needs_its_role(depot):
    person = people.save_person(depot, "Техник", "", ["technician"], approval(depot), pin="1357")
    technician = people.approve(depot, person.id, "1357")
    for act in (
        lambda: signing.sign(filled(depot), "pass", technician),
        lambda: servicing.annul(depot, signed(depot).id, "Причина", technician),
        lambda: instruments.save(depot, gauge(), technician),
        lambda: people.save_person(depot, "Техник", "", ["inspector"], technician, id=person.id),
    ):
        with pytest.raises(Refusal, match="needs the role"):
            act()


def test_a_pin_is_salted_and_never_stored(depot):
    other = people.save_person(depot, "Метролог", "", ["metrologist"], approval(depot), pin=PIN)
    assert pins.get(depot.db, other.id).hash != pins.get(depot.db, depot.author.id).hash
    assert not [line for line in audit.trail(depot) if PIN in line.details.en]


def test_attempts_are_slowed_even_for_the_right_pin(depot):
    for _ in range(3):
        with pytest.raises(InputError, match="wrong PIN"):
            people.approve(depot, depot.author.id, "0000")
    with pytest.raises(InputError, match="wait 5 s"):
        people.approve(depot, depot.author.id, PIN)
    depot.clock.move(seconds=5)
    with pytest.raises(InputError, match="wrong PIN"):
        people.approve(depot, depot.author.id, "0000")
    with pytest.raises(InputError, match="wait 10 s"):
        people.approve(depot, depot.author.id, PIN)
    depot.clock.move(seconds=10)
    assert people.approve(depot, depot.author.id, PIN).acting_as("inspector") == depot.author


def test_the_way_back_from_a_lost_pin_leaves_a_trace(depot):
    pin = people.reset_lost_pin(depot, "Приёмщик")
    assert people.approve(depot, depot.author.id, pin)
    assert audit.trail(depot)[0].details.en == "The PIN of Приёмщик was reset"
    assert [each for each in due.reminders(depot) if each.topic == "security"]


def test_the_last_manager_cannot_be_removed(depot):
    with pytest.raises(InputError, match="must remain"):
        people.save_person(depot, "Приёмщик", "", ["technician"], approval(depot), id=depot.author.id)
    assert people.active(depot, "inspector")
