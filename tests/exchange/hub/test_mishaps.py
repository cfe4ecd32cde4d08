"""A hub that is down, cut off, lost or altered, and a workstation that is restored or copied."""

import json
import shutil
import threading
import zlib
from contextlib import closing
from hashlib import sha256

import psycopg
import pytest

from formular.errors import Refusal
from formular.exchange.hub import membership
from formular.exchange.hub.session import sync
from formular.store import ledger, outbox
from formular.store.database import Damaged
from formular.store.hub import connection, tables
from formular.store.hub.connection import Connection, Unreachable
from formular.workshop import link as links
from formular.workshop import people
from formular.workshop.inspections import numbering, review, signing
from formular.workshop.inspections.inspection import Inspection
from formular.workshop.ledger import history
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.entries import Disputed, Found
from formular.workshop.parts import passports, servicing
from formular.workshop.progress import Cancelled
from formular.workshop.safekeeping import backups, restoring, verifying
from tests.support.depot import WHEELSET, Clock, approval, filled, signed
from tests.support.postgres import Line
from tests.support.posts import join, settle, state_of, today


def restored(posts, depot, backup):
    path = depot.path
    depot.close()
    restoring.restore(path, backup.path, Clock())
    people.sit_down(again := posts.enter_context(Depot(path, Clock())))
    return again


def append(hub, content, kind="noted"):
    """As any workstation's account can."""
    with closing(Connection(hub.address("post3"), lambda: None)) as line:
        tables.append(line, [(sha256(content).digest(), kind, content)])


def test_while_the_hub_is_down_work_goes_on_and_waits(pair, postgres):
    a, b = pair
    postgres.crash()
    code = signed(a).component
    with pytest.raises(Unreachable, match="the server or the network is down"):
        sync(a)
    assert today(a, "hub")[0].endswith("Entries to send: 3.")
    postgres.start()
    settle(a, b)
    assert (history.load(b, code).state, today(a, "hub"), outbox.count(a.db)) == ("fit", [], 0)


def test_a_cut_at_any_point_of_sending_or_reading_loses_nothing(posts, postgres, tmp_path):
    with Line(postgres) as line:
        a, b = posts.first(), posts.new(port=line.port)
        join(a, posts.hub.address("post1", line.port))
        code = signed(a).component
        (tmp_path / "photo").write_bytes(bytes(range(256)) * 100)
        servicing.attach(a, code, tmp_path / "photo")
        for depot in (a, b):
            cuts = 0
            for budget in range(500, 10**6, 2500):
                line.budget = budget
                try:
                    sync(depot)
                    break
                except Unreachable:
                    cuts += 1
            assert cuts > 10
        assert state_of(a) == state_of(b) and verifying.verify(b).findings == ()


def test_a_silent_hub_is_given_up_and_can_be_left_at_once(posts, postgres, monkeypatch):
    monkeypatch.setattr(connection, "SILENT_SECONDS", 0.3)
    with Line(postgres) as line:
        posts.first()
        b, line.stalls = posts.new(port=line.port), True
        line.budget = 6000
        with pytest.raises(Unreachable, match="does not answer"):
            sync(b)

        def give_up(_done, _total):
            raise Cancelled

        with pytest.raises(Cancelled):
            sync(b, give_up)


def test_an_entry_that_commits_late_is_not_skipped(pair, hub):
    """While one append is open the next waits, so a reader never sees the later without the earlier."""
    a, b = pair
    slow, quick = (passports.register(a, "wheelset", WHEELSET).code for _each in range(2))
    first = outbox.oldest(a.db, 1)[0]
    outbox.strike(a.db, [history.load(a, slow).entries[0].id])

    def send_the_other():
        with a.reopen() as again:
            sync(again)

    with psycopg.connect(hub.url("post3")) as held:
        row = sha256(first.content).digest(), first.kind, first.packed
        held.execute("INSERT INTO formular.ledger (digest, kind, content) VALUES (%s, %s, %s)", row)
        (sender := threading.Thread(target=send_the_other)).start()
        while sender.is_alive() and not hub.sql("SELECT 1 FROM pg_locks WHERE NOT granted"):
            pass
        assert sync(b).received == 0
    sender.join()
    assert sync(b).subjects == {slow, quick}


def test_a_restored_workstation_gets_back_its_own_later_work(posts):
    a = posts.first()
    opened = filled(a)
    backup = backups.back_up(a)
    opened.enter(opened.checklist.step("back_to_back"), 0, "1440.3")
    before = signing.sign(opened, "pass", approval(a))
    sync(a)
    whole = state_of(a)
    a = restored(posts, a, backup)
    offline = signed(a)
    assert sync(a).received == 2 and links.link_of(a).aside == ()
    assert whole[0].items() <= state_of(a)[0].items() and history.load(a, before.component).state == "fit"
    assert [len(each.number.partition("-")[0]) for each in (before, offline)] == [5, 9]


def test_a_backup_from_before_the_joining_catches_up_too(posts, depot):
    backup = backups.back_up(depot)
    code = signed(posts.first(depot)).component
    sync(depot)
    sync(again := restored(posts, depot, backup))
    assert history.load(again, code).state == "fit"


def test_readings_typed_after_a_restore_are_kept_until_they_are_cleared(posts):
    a = posts.first()
    code, b = signed(a).component, posts.new()
    opened = filled(a, code)
    backup = backups.back_up(a)
    signing.sign(opened, "pass", approval(a))
    sync(a)
    a = restored(posts, a, backup)
    opened, step = Inspection(a, opened.id), opened.checklist.step("back_to_back")
    opened.enter(step, 0, "1440.7")
    settle(a, b)
    assert Inspection(a, opened.id).values()["back_to_back"][0] == "1440.7"
    assert "open here with other readings" in today(b, "doubt")[0]
    opened.enter(step, 0, None)
    settle(a, b)
    assert state_of(a) == state_of(b) and history.load(a, code).state == "fit"


def test_an_inspection_signed_twice_holds_its_part_until_it_is_annulled(posts):
    a = posts.first()
    code, b = signed(a).component, posts.new()
    opened = filled(a, code)
    backup = backups.back_up(a)
    opened.enter(opened.checklist.step("back_to_back"), 0, "1450")
    signing.sign(opened, "fail", approval(a))
    sync(a)
    a = restored(posts, a, backup)
    a.clock.move(hours=1)
    signing.sign(Inspection(a, opened.id), "pass", approval(a))
    settle(a, b)
    everyone = a, b, posts.new("post3")
    (dispute,) = history.load(a, code).standing(Disputed)
    servicing.annul(a, dispute.id, "Образец", approval(a))
    settle(*everyone)
    assert all("closed on two workstations" in today(each, "doubt")[0] for each in everyone)
    for id in (opened.id, history.load(b, code).standing(Found)[0].id):
        servicing.annul(b, id, "Образец", approval(b))
    signed(b, code)
    settle(*everyone)
    assert [history.load(each, code).state for each in everyone] == ["fit"] * 3


@pytest.mark.parametrize("cancelled", [False, True])
def test_a_failure_that_a_restored_copy_never_saw_outlives_its_closing(posts, cancelled):
    a = posts.first()
    opened = filled(a, code := signed(a).component)
    backup = backups.back_up(a)
    opened.enter(opened.checklist.step("back_to_back"), 0, "1450")
    sync(a)
    a = restored(posts, a, backup)
    opened = Inspection(a, opened.id)
    assert "has not yet caught up" in str(review.cautions(opened))
    signing.cancel(opened, "Образец") if cancelled else signing.sign(opened, "pass", approval(a))
    sync(a)
    assert "It was closed without that" in today(posts.new(), "doubt")[0]
    servicing.annul(a, history.load(a, code).standing(Found)[0].id, "Образец", approval(a))
    assert history.load(a, code).state == "fit"


def test_a_number_repeated_by_a_rolled_back_disk_is_reported(posts, tmp_path):
    a = posts.first()
    a.db.run("PRAGMA wal_checkpoint(TRUNCATE)")
    image, number = a.path.read_bytes(), signed(a).number
    sync(a)
    a.close()
    a.path.write_bytes(image)
    people.sit_down(a := posts.enter_context(Depot(a.path, Clock())))
    signed(a)
    sync(a)
    assert f"Another protocol here has the number {number}" in str(today(a, "conflict"))


def test_a_restore_does_not_undo_a_leaving(posts):
    backup = backups.back_up(a := posts.first())
    membership.leave(a, approval(a))
    assert not links.is_linked(restored(posts, a, backup))


def test_a_copied_database_never_repeats_a_protocol_number(posts, tmp_path):
    a = posts.first()
    signed(a)
    a.db.run("PRAGMA wal_checkpoint(TRUNCATE)")
    copy = posts.enter_context(Depot(shutil.copy(a.path, tmp_path / "copy.db"), Clock()))
    people.sit_down(copy)
    assert signed(a).number != signed(copy).number


def test_a_series_that_another_holds_is_given_up(pair):
    a, b = pair
    b.set_setting("protocol-series", numbering.series(a, 5))
    sync(b)
    assert signed(a).number != signed(b).number


def test_a_lost_hub_is_refilled_by_all_the_workstations(pair, posts, hub):
    a, b = pair
    codes = [signed(each).component for each in pair]
    sync(a)
    hub.drop()
    hub.create()
    with pytest.raises(Unreachable, match="once with its owner's account"):
        sync(b)
    join(posts.empty("administrator"), hub.address())
    settle(b, a)
    new = posts.new("post3")
    assert state_of(new) == state_of(a) == state_of(b)
    assert [history.load(new, each).state for each in codes] == ["fit", "fit"] and today(a, "hub") == []


@pytest.mark.parametrize(
    "change",
    [
        "UPDATE formular.ledger SET content = content || ' ' WHERE seq = 2",
        "UPDATE formular.ledger SET content = 'x' WHERE kind = 'file'",
        "UPDATE formular.ledger SET digest = sha256(digest) WHERE seq = 2",
        "UPDATE formular.ledger SET kind = 'file' WHERE seq = 2",
        "UPDATE formular.ledger SET account = 'post3' WHERE seq = 2",
        "UPDATE formular.ledger SET hash = sha256(hash) WHERE seq = 2",
        "DELETE FROM formular.ledger WHERE seq = 1",
        "DELETE FROM formular.ledger WHERE kind = 'started'",
        "DELETE FROM formular.hub",
        "DROP TABLE formular.depot",
    ],
)
def test_an_altered_or_removed_row_stops_the_exchange(posts, hub, change):
    signed(a := posts.first())
    sync(a)
    hub.sql(change)
    signed(a)
    with pytest.raises(tables.Altered):
        sync(a)
    assert "must make the hub anew" in today(a, "hub")[0] and outbox.count(a.db) == 3
    with pytest.raises(tables.Altered):
        posts.new()
    hub.sql("DROP SCHEMA formular CASCADE")
    join(a, hub.address())
    assert today(a, "hub") == [] and state_of(posts.new("post3")) == state_of(a)


def test_rows_taken_from_the_end_are_noticed_and_sent_again(pair, hub):
    a, b = pair
    code = signed(a, back_to_back=["1450"] * 4).component
    sync(a)
    hub.sql("DELETE FROM formular.ledger WHERE kind = 'signed'")
    passports.register(b, "wheelset", WHEELSET)
    sync(b)
    assert sync(a).rewound and "had lost or changed entries" in today(a, "hub")[0]
    assert not sync(b).rewound and history.load(b, code).state == "in-repair"


def test_a_forgery_with_right_hashes_puts_the_part_in_doubt(posts, hub):
    record = signed(a := posts.first())
    sync(a)
    hub.sql("DELETE FROM formular.ledger WHERE kind = 'signed'")
    append(hub, ledger.get(a.db, record.id).replace(b"1440.2", b"1440.3"), "signed")
    b = posts.new()
    assert sync(a).rewound
    settle(a, b)
    assert all(history.load(each, record.component).fitness.has("disputed") for each in (a, b))


@pytest.mark.parametrize(
    "content",
    [b"", b"{", b"[]", b'{"id": 5}', b"{" + b'"a":[' * 999, zlib.compress(b"{" + b" " * (17 << 20))],
    ids=len,
)
def test_a_row_that_is_no_entry_is_set_aside_and_holds_nothing_up(pair, hub, content):
    a, b = pair
    append(hub, content)
    code = signed(a).component
    settle(a, b)
    assert history.load(b, code).state == "fit" and [each.account for each in links.link_of(b).aside] == [
        "post3"
    ]
    assert today(b, "hub") == ["Entries of the hub that could not be taken in: 1"]


@pytest.mark.parametrize(
    "changed",
    [
        {"event": {"type": "future"}},
        {"event": {"type": "annulled", "entry": "0" * 32, "reason": "x"}},
        {"event": {"type": "attached", "file": {"name": "x", "sha256": "0" * 64}}},
        {"event": {"type": "passport", "kind": "spring", "changes": {}}},
        {"event": {"type": "noted", "text": {"en": "x", "ru": "x"}}},
        {"event": {"type": "shop", "shop": {"name": "x"}}},
        {"after": ["0" * 32]},
        {"tick": 2**62},
    ],
)
def test_an_unsound_entry_about_a_part_holds_it_until_an_inspector_lets_it_go(pair, posts, hub, changed):
    a, b = pair
    code = signed(a).component
    sync(a)
    last = json.loads(ledger.about(a.db, code)[-1])
    entry = (
        last
        | {"id": "f" * 32, "tick": last["tick"] + 1, "event": {"type": "mileage", "total_km": 1}}
        | changed
    )
    append(hub, json.dumps(entry).encode(), entry["event"]["type"])
    settle(a, b)
    (dispute,) = history.load(b, code).standing(Disputed)
    assert history.load(b, code).state == "awaiting" and "could not take in" in today(b, "doubt")[0]
    servicing.annul(b, dispute.id, "Образец", approval(b))
    settle(b, a)
    assert [history.load(each, code).state for each in (a, posts.new("post3"))] == ["fit", "fit"]


def test_an_entry_altered_on_a_workstation_is_not_sent(pair, hub):
    a, _b = pair
    passports.register(a, "wheelset", WHEELSET)
    before = hub.rows()
    a.db.run("DROP TRIGGER ledger_never_changes")
    a.db.run("UPDATE ledger SET content = CAST('{}' AS BLOB) WHERE kind = 'passport'")
    with pytest.raises(Damaged):
        sync(a)
    assert hub.rows() == before


def test_a_workstation_that_leaves_keeps_its_data_and_may_come_back(pair, hub):
    a, b = pair
    with pytest.raises(Refusal, match="needs approval"):
        membership.leave(a, None)
    membership.leave(a, approval(a))
    code = signed(a).component
    assert not links.is_linked(a) and outbox.count(a.db) == 0
    join(a, hub.address("post1"))
    assert code in sync(b).subjects and state_of(a) == state_of(b)
