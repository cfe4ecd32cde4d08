"""Who may join which hub, what an account may do there, and where the password goes. By `formular sync`."""

import io
import json
import sys
import zipfile

import psycopg
import pytest
from msgspec.structs import replace

from formular.cli import main
from formular.errors import InputError
from formular.store import ledger
from formular.store.hub.address import Address
from formular.workshop import link as links
from formular.workshop import people
from formular.workshop.ledger.depot import Depot
from formular.workshop.parts import passports
from formular.workshop.safekeeping import backups
from tests.exchange.transfers import bundled
from tests.support.depot import PIN, SHOP, WHEELSET, Clock, signed
from tests.support.postgres import PASSWORD


@pytest.fixture
def sync(capsys, monkeypatch):
    def run(path, *options, pin=""):
        monkeypatch.setattr(sys, "stdin", io.StringIO(pin))
        code = main(["--lang", "en", "--db", str(path), "sync", "--json", *options])
        said = capsys.readouterr()
        assert "s3cret" not in said.out + said.err
        return code, json.loads(said.out or "{}"), said.err

    return run


def with_a_part(path, shop=None):
    with Depot(path, Clock()) as depot:
        if shop:
            people.set_up(depot, shop, "Мастер", "", PIN)
        passports.register(depot, "wheelset", WHEELSET)
    return path


def test_a_database_without_people_joins_without_a_pin_and_remembers(sync, hub, tmp_path):
    a, b = with_a_part(tmp_path / "a.db"), tmp_path / "b.db"
    calls = [(a, "--hub", hub.url()), (b, "--hub", hub.url("post1")), (a,), (b,)]
    assert [
        (code, said["sent"], said["received"]) for code, said, _err in (sync(*each) for each in calls)
    ] == [
        (0, 1, 0),
        (0, 0, 1),
        (0, 0, 0),
        (0, 0, 0),
    ]
    assert sync(b, "--leave")[:2] == (0, {"left": True}) and "No hub is set" in sync(b)[2]


def test_joining_takes_a_managers_pin(sync, hub, depot):
    people.save_person(
        depot, "Токарь", "", ["technician"], people.approve(depot, depot.author.id, PIN), pin=PIN
    )
    for options, pin in (((), PIN), (("--person", "Токарь"), PIN), (("--person", "Приёмщик"), "0000")):
        assert sync(depot.path, "--hub", hub.url(), *options, pin=pin)[0] == 2
    assert not links.is_linked(depot) and hub.sql("SELECT to_regnamespace('formular')") == [(None,)]
    assert sync(depot.path, "--hub", hub.url(), "--person", "Приёмщик", pin=PIN)[0] == 0
    assert links.link_of(depot).overpowered and b"joined the hub" in ledger.newest(depot.db, "noted", 0, 1)[0]
    assert sync(depot.path, "--hub", hub.url("post1"))[0] == 0 and not links.link_of(depot).overpowered


def test_a_hub_that_cannot_be_reached_exits_1_and_is_not_remembered(sync, hub, postgres, tmp_path):
    a = with_a_part(tmp_path / "a.db")
    for url, cause in (
        (hub.url().replace("s3cret", "s3cret2"), "its password is wrong"),
        (hub.url() + "x", "no such database"),
        (hub.url("post1"), "owner's account"),
    ):
        code, said, err = sync(a, "--hub", url)
        assert code == 1 and cause in said["problem"] and cause in err
    assert sync(a)[0] == 2
    sync(a, "--hub", hub.url())
    with_a_part(a)
    postgres.crash()
    code, said, _err = sync(a)
    assert (code, said["sent"], said["waiting"]) == (1, 0, 1)


def test_another_depots_hub_and_a_newer_one_are_refused_untouched(sync, hub, postgres, tmp_path):
    other = postgres.new_hub()
    a, b = with_a_part(tmp_path / "a.db"), with_a_part(tmp_path / "b.db")
    sync(a, "--hub", hub.url())
    sync(b, "--hub", other.url())
    before = hub.rows(), b.read_bytes(), links.secret_file(b).read_bytes()
    code, _said, err = sync(b, "--hub", hub.url())
    assert code == 2 and "another depot's" in err
    assert (hub.rows(), b.read_bytes(), links.secret_file(b).read_bytes()) == before
    hub.sql("UPDATE formular.hub SET format = 2")
    before = hub.rows()
    for call in ((with_a_part(a),), (tmp_path / "c.db", "--hub", hub.url())):
        code, _said, err = sync(*call)
        assert code == 2 and "newer Formular" in err
    assert hub.rows() == before


@pytest.mark.parametrize(
    ("changed", "code"),
    [
        ({"name": "ВЧДр", "stamp_code": "60"}, 0),
        ({"stamp_code": ""}, 0),
        ({"stamp_code": "0061"}, 2),
        ({"name": "Другое депо", "stamp_code": ""}, 2),
    ],
)
def test_a_post_that_was_set_up_by_itself_is_known_by_its_shop(sync, posts, tmp_path, changed, code):
    posts.first()
    own = with_a_part(tmp_path / "own.db", replace(SHOP, **changed))
    assert sync(own, "--hub", posts.hub.url("post2"), "--person", "Мастер", pin=PIN)[0] == code


def test_a_sample_depot_marks_the_posts_that_it_fills_and_mixes_with_no_other(sync, posts, depot, tmp_path):
    depot.set_setting("sample", True)
    posts.first(depot)
    assert posts.new().setting("sample", bool, False)
    real = with_a_part(tmp_path / "real.db", SHOP)
    assert "another depot's" in sync(real, "--hub", posts.hub.url(), "--person", "Мастер", pin=PIN)[2]


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE formular.ledger SET content = ''",
        "DELETE FROM formular.ledger",
        "TRUNCATE formular.ledger",
        "INSERT INTO formular.ledger (seq, digest, kind, content) VALUES (99, '', '', '')",
        "ALTER TABLE formular.ledger DISABLE TRIGGER chain",
        "INSERT INTO formular.hub VALUES (9, '')",
        "UPDATE formular.depot SET id = ''",
        "DELETE FROM formular.series",
        "CREATE TABLE formular.more ()",
        "DROP SCHEMA formular CASCADE",
    ],
)
def test_a_workstations_account_can_only_read_and_append(posts, hub, statement):
    posts.first()
    with pytest.raises(psycopg.errors.InsufficientPrivilege):
        hub.sql(statement, account="post1")


def test_tls_is_used_where_it_is_offered_and_a_certificate_can_be_required(sync, hub, postgres, tmp_path):
    a = tmp_path / "a.db"
    for options, encrypted in (("", True), ("?sslmode=disable", False)):
        sync(a, "--hub", hub.url() + options)
        with Depot(a) as depot:
            assert links.link_of(depot).encrypted is encrypted
    checked = f"{hub.url()}?sslmode=verify-full&sslrootcert="
    assert sync(a, "--hub", f"{checked}{postgres.certificate}")[0] == 0
    assert "certificate" in sync(a, "--hub", f"{checked}{tmp_path / 'none.crt'}")[2]


def test_the_password_is_in_its_own_file_and_nowhere_else(posts, tmp_path):
    signed(a := posts.first())
    backups.back_up(a)
    with zipfile.ZipFile(bundled(a, tmp_path / "all.formular")) as bundle:
        inside = [
            *map(bundle.read, bundle.namelist()),
            *(ledger.unpack(each.packed) for each in ledger.links(a.db)),
        ]
    a.close()
    holding = [each for each in tmp_path.rglob("*") if each.is_file() and b"s3cret" in each.read_bytes()]
    assert holding == [links.secret_file(a.path)] and not any(b"s3cret" in each for each in inside)
    assert sys.platform == "win32" or holding[0].stat().st_mode & 0o077 == 0


@pytest.mark.parametrize(
    "url",
    [
        "",
        "server",
        "mysql://a:s3cret@server/db",
        "postgresql://a:s3@cret@server/db",
        "postgresql://a:s3/cret@server/db",
        "postgresql://a:s3cret%zz@server/db",
        "postgresql://a:s3cret/db",
        "postgresql://a@server/db?pasword=s3cret",
    ],
)
def test_a_bad_url_is_refused_without_being_repeated(url):
    with pytest.raises(InputError, match="give it as postgresql://") as refused:
        Address.parse(url)
    assert "cret" not in str(refused.value) and refused.value.__cause__ is None


def test_an_address_shows_and_stores_no_password():
    address = Address.parse(
        "postgresql://%D0%BF%D0%BE%D1%81%D1%82:s3cret%2Fp%40ss-word@server:5433/depot?sslmode=require"
    )
    assert address.describe() == "пост@server:5433/depot" and address.parts["password"] == PASSWORD
    assert (
        "s3cret" not in address.url() + repr(address) and Address.parse(address.url(secret=True)) == address
    )
