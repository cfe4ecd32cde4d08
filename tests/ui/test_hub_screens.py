"""Several posts in the real window, on a real hub, by keyboard."""

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from formular.exchange.hub import following
from formular.exchange.hub.session import sync
from formular.ui.application import Program, qt_application
from formular.ui.common.i18n import set_language
from formular.ui.common.tasks import Task
from formular.ui.first_start import FirstPin
from formular.workshop import link, people
from formular.workshop.inspections import inspection
from formular.workshop.ledger import history
from formular.workshop.norms import instruments
from formular.workshop.parts import passports
from tests.support import repairs
from tests.support.depot import PIN, SHOP, WHEELSET, approval, gauge, signed
from tests.support.postgres import PASSWORD, Line
from tests.support.posts import join
from tests.support.window import cells, dialog, pad, settle, submit, tab_to, words, write

PATIENCE = 30_000


@pytest.fixture
def until(qtbot, monkeypatch):
    monkeypatch.setattr(following, "SOON", 0.2)
    return lambda test: qtbot.waitUntil(lambda: bool(test()), timeout=PATIENCE)


@pytest.fixture
def at_post(show, posts):
    """Opens a window, and closes it before the posts are."""

    def opened(depot, language="en"):
        window = show(depot, language)
        posts.callback(window.close)
        return window

    return opened


def connect(hub, account, password=PASSWORD):
    form = dialog().form
    form.fill(
        {"port": str(hub.server.port), "dbname": hub.name, "host": None, "user": None, "password": None}
    )
    form.focus(form.editors["host"])
    write(f"127.0.0.1\t\t\t{account}\t{password}\n")


def test_joining_from_settings_and_leaving(at_post, depot, hub, until):
    window = at_post(depot)
    assert not window.hub.isVisible()
    window.open("hub")
    tab_to(window.page.join)
    write("\n")
    joining = dialog()
    connect(hub, "keeper", "wrong")
    write(f"{PIN}\n")
    until(joining.problem.text)
    assert "password is wrong" in joining.problem.text() and not link.is_linked(depot)
    connect(hub, "keeper")
    write(f"{PIN}\n")
    until(lambda: "In step" in words(window) and not dialog())
    assert window.hub.text() == "✓ Hub: 09:00" and hub.sql("SELECT count(*) FROM formular.ledger") == [(4,)]
    assert "can alter the hub" in words(window) and "encrypted (TLS)" in words(window)
    assert "s3cret" not in words(window)
    tab_to(window.page.leave)
    write("\n")
    assert submit() is None
    assert not window.hub.isVisible() and "works alone" in words(window) and not link.is_linked(depot)


def test_a_new_post_fills_itself_at_the_first_start(qtbot, posts, hub, tmp_path, until):
    first = posts.first()
    code = signed(first).component
    turner = people.save_person(first, "Токарь", "", ["technician"], approval(first), pin=PIN)
    sync(first)
    qt_application()
    set_language("en")

    def join_it():
        tab_to(dialog().join)
        write("\n")
        connect(hub, "post2")
        asking.start()

    def set_pin():
        if isinstance(QApplication.activeModalWidget(), FirstPin):
            asking.stop()
            dialog().form.fill({"person": first.author.id})
            write("\t1357\t1357\n")

    asking = QTimer(interval=50, timeout=set_pin)
    QTimer.singleShot(0, lambda: (settle(), join_it()))
    QTimer.singleShot(PATIENCE, asking, QApplication.closeAllWindows)
    program = Program(tmp_path / "new" / "formular.db")
    posts.callback(program.stop)
    assert program.start(forced=True)
    window, depot = program.window, program.window.context.depot
    qtbot.addWidget(window)
    assert depot.shop == SHOP and history.load(depot, code).state == "fit"
    window.person.choose(turner.id)
    assert "has no PIN on this workstation" in window.notice
    window.open("people")
    settle()
    tab_to(window.page.give_pin)
    write("\n")
    assert submit(PIN, new_pin="9753", new_pin_again="9753"), "another post's PIN approved it"
    assert submit("1357") is None and people.approve(depot, turner.id, "9753")


def test_what_is_signed_at_one_post_appears_at_the_next(at_post, pair, until):
    a, b = pair
    repairs.equip(a)
    window = at_post(b)
    code = repairs.arrive(a)
    sync(a)
    until(lambda: "In repair: 1" in words(window))
    window.open("component", code)
    first = window.page.next.text()
    opened = repairs.measured(a, code, repairs.ready(a, code)[0])
    sync(a)
    until(lambda: "is open on another workstation: Мастер ОТК Приёмщик" in words(window))
    repairs.signing.sign(opened, "pass", approval(a))
    sync(a)
    until(lambda: window.page.next.text() != first)
    assert "another workstation" not in words(window)


def test_news_moves_neither_the_chosen_row_nor_what_is_being_typed(at_post, pair, until):
    a, b = pair
    codes = [passports.register(b, "wheelset", WHEELSET | {"number": f"77{each}"}).code for each in range(3)]
    window = at_post(b)
    window.open("components")
    table = window.page.table
    until(lambda: len(table.rows) == 3)
    table.selectRow(1)
    chosen = cells(table)[1]
    a.clock.move(hours=1)
    signed(a)
    sync(a)
    until(lambda: len(table.rows) == 4)
    assert cells(table)[table.currentIndex().row()] == chosen and table.currentIndex().row() == 2

    opened = inspection.start(b, codes[0], "wheelset-acceptance")
    opened.go_to(opened.checklist.step("back_to_back"))
    window.open("inspection", opened.id)
    settle()
    pad("1440")
    until(lambda: sync(a) and a.entries(codes[0]))
    signed(a, codes[0], back_to_back=["1450"] * 4)
    sync(a)
    until(lambda: "Another workstation has added to its history" in window.notice)
    pad(",5\n")
    assert inspection.Inspection(b, opened.id).values()["back_to_back"] == ["1440.5"]


def test_a_stalled_or_dead_hub_holds_nothing_and_the_bar_says_what_waits(at_post, posts, postgres, until):
    line = posts.enter_context(Line(postgres))
    join(a := posts.first(), posts.hub.address("post1", line.port))
    window = at_post(a)
    until(lambda: window.hub.in_touch)
    line.stalls, line.budget = True, 0
    code = signed(a).component
    until(lambda: window.hub.text().endswith("Hub: 09:00 · to send: 3"))
    line.stalls = False
    until(lambda: "No hub since 09:00 · to send: 3" in window.hub.text())
    until(lambda: any("cannot be reached" in str(row) for row in cells(window.page.table)))
    line.budget = float("inf")
    until(
        lambda: (
            window.hub.text() == "✓ Hub: 09:00" and "cannot be reached" not in str(cells(window.page.table))
        )
    )
    assert history.load(posts.new(), code).state == "fit"


def test_following_the_hub_does_not_hold_the_garbage_collector_back(at_post, posts, until):
    window = at_post(posts.first())
    until(lambda: window.hub.in_touch and not Task.running)


def test_an_altered_row_is_found_while_the_window_is_open(at_post, posts, hub, until):
    a = posts.first()
    hub.sql("UPDATE formular.ledger SET content = content || ' ' WHERE seq = 2")
    window = at_post(a)
    window.open("hub")
    until(lambda: "Row 2 of the hub was altered" in words(window))


def test_an_open_wagon_shows_a_release_that_has_lapsed_elsewhere(at_post, posts, yard, until):
    a = posts.first(yard.depot)
    used = instruments.save(a, gauge(), approval(a))
    yard.bench.instruments[used.kind] = used.id
    yard.release(code := yard.ready())
    sync(a)
    window = at_post(posts.new())
    window.open("component", code)
    assert "Released" in window.page.state.text()
    instruments.save(a, gauge(state="faulty"), approval(a), used.id)
    sync(a)
    until(lambda: "lapsed" in window.page.state.text())


def test_an_inspector_ends_a_conflict_from_today(at_post, pair, until):
    a, b = pair
    code = signed(a).component
    sync(a), sync(b)
    passports.edit(a, code, {"owner": "ПГК"})
    passports.edit(b, code, {"owner": "ФГК"})
    window = at_post(a)
    sync(b)
    until(lambda: "changed on two workstations" in str(cells(window.page.table)[:1]))
    window.page.table.selectRow(0)
    tab_to(window.page.table)
    write("\n\n")
    assert submit() is None
    until(lambda: sync(b) and history.load(b, code).state == "fit")
