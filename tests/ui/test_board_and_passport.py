"""The board, the register's filters and the passport's first tab, by keyboard."""

from decimal import Decimal

import pytest
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication, QFileDialog

from formular.errors import InputError
from formular.exchange.tables.reading import read_source
from formular.rules.limits import Bounds
from formular.store import components
from formular.ui.components.filters import parse_span
from formular.workshop.parts import passports, servicing
from tests.support import repairs
from tests.support.journal import journalled
from tests.support.window import Key, cells, dialog, pad, press, settle, tab_to, words, write


def numbers(window):
    return sorted(each.row.number for each in window.page.table.rows)


def test_an_empty_depot_is_one_enter_from_its_first_arrival(window):
    assert "F6" in window.page.welcome.text()
    assert not window.page.tiles
    pad("\n")
    assert dialog().number.hasFocus()


def test_a_tile_leads_to_its_parts_and_a_part_to_its_operation(show, depot):
    repairs.equip(depot)
    repairs.arrive(depot, {"number": "0060-1-14"}, flange_thickness=23, rim_thickness=52)
    repairs.arrive(depot, {"number": "0060-2-14"}, rim_thickness="34.9")
    window = show(depot, "en")
    tab_to(window.page.tiles[0])
    assert QApplication.focusWidget().accessibleName() == "Turning: 1, since today"
    press(Key.Key_F5)
    pad("\n")
    assert numbers(window) == ["0060-1-14"]
    assert cells(window.page.table)[0][2:5] == ["⚠ Awaits: Turning, NDT of the axle", "52", "23"]
    pad("\n")
    assert {each.key for each in window.page.overview.drawing.sizes if each.holds is False} == {
        "flange_thickness_left",
        "flange_thickness_right",
    }
    pad("\n")
    assert window.page.workbench.inspection.checklist.key == repairs.key("turning")


def test_a_tile_that_is_used_again_leads_to_what_it_now_counts(show, depot):
    repairs.equip(depot)
    code = repairs.arrive(depot, flange_thickness=23)
    window = show(depot, "en")
    before = [each.name for each in window.page.tiles]
    repairs.do(depot, code, "turning")
    press(Key.Key_F5)
    assert [each.name for each in window.page.tiles] != before and len(window.page.tiles) == len(before)
    window.page.tiles[0].click()
    assert numbers(window) == [repairs.FREIGHT["number"]]


def test_every_tile_opens_as_many_as_it_counts(show, sample):
    window = show(sample)
    board = window.page
    assert len(board.tiles) > 4
    for at in range(len(board.tiles)):
        window.open("today")
        counted = int(board.tiles[at].count)
        board.tiles[at].click()
        assert len(window.page.table.rows) == counted


def test_the_register_filters_by_size_type_and_owner_and_exports_numbers(
    window, depot, qtbot, tmp_path, monkeypatch
):
    for number, rim, kind, owner in (
        ("1", 30, "РУ1Ш", "<b>А"),
        ("2", "37.5", "ру-1ш", "Б"),
        ("3", 38, "РВ2Ш", "Б"),
    ):
        code = passports.register(
            depot, "wheelset", {"number": number, "axle_type": kind, "owner": owner}
        ).code
        journalled(depot, code, rim_thickness=rim)
    passports.register(depot, "spring", {"number": "4"})
    window.open("components")
    filters = window.page.filters
    tab_to(filters.sizes[0])
    write("35.")
    assert "Обод: введите диапазон" in filters.problem.text()
    press(Key.Key_Backspace)
    write("-40")
    assert (numbers(window), filters.problem.text()) == (["2", "3"], "")
    filters.type.choose("РУ1Ш")
    assert [row[3] for row in cells(window.page.table)] == ["○ 37,5"]
    file = tmp_path / "список.xlsx"
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(file), ""))
    window.page.table.export("list")
    qtbot.waitUntil(lambda: "Сохранено" in window.message.text(), timeout=20_000)
    (row,) = read_source(file).table.rows
    assert (Decimal(str(row[3]).replace(",", ".")), row[-1]) == (Decimal("37.5"), "Обод")
    filters.clear.click()
    filters.owner.choose("<b>А")
    assert numbers(window) == ["1"]
    filters.clear.click()
    window.page.table.horizontalHeader().sectionClicked.emit(3)
    assert [each.row.number for each in window.page.table.rows] == list("1234")
    filters.sizes[0].setText("30")
    filters.kind.choose("spring")
    assert numbers(window) == ["4"] and not filters.sizes[0].isVisible()


@pytest.mark.parametrize(
    ("typed", "edges"),
    [
        ("", {}),
        ("35", {"min": "35", "max": "35"}),
        (" 40 – 35,5 ", {"min": "35.5", "max": "40"}),
        (">=35", {"min": "35"}),
        ("35-", {"min": "35"}),
        ("-40,5", {"max": "40.5"}),
        ("≥35 <40", {"min": "35", "below": "40"}),
    ],
)
def test_a_range_is_read_as_typed(typed, edges):
    assert parse_span("rim", typed) == Bounds(**{key: Decimal(edge) for key, edge in edges.items()})


@pytest.mark.parametrize("typed", ["x", "-", "-35-", "1-2-3", ">40 <30", ">1 >2", ">1 ≥2", "nan", "35 40"])
def test_anything_else_is_refused(typed):
    with pytest.raises(InputError):
        parse_span("rim", typed)


def test_a_released_part_shows_its_grounds_terms_stamps_and_photo(show, depot, qtbot, tmp_path):
    repairs.equip(depot)
    code = repairs.repaired(depot, {"axle_heat": "<i>17"})
    QImage(400, 300, QImage.Format.Format_RGB32).save(str(tmp_path / "flat.png"))
    servicing.attach(depot, code, tmp_path / "flat.png")
    window = show(depot, "en")
    window.resize(910, 485)
    pad(f"{code}\n")
    overview = window.page.overview
    for expected in ("Fit by protocol No.", "Medium repair falls due", "<i>17", "As stamped"):
        assert expected in words(overview)
    assert overview.stamps.isVisible() and overview.width() < 910 - 156
    assert window.page.next.hasFocus() and "Mount" in window.page.next.text()
    photo = overview.photos.members[0]
    qtbot.waitUntil(lambda: not photo.icon().isNull())
    tab_to(photo)
    pad("\n")
    assert dialog().windowTitle() == "flat.png"
    press(Key.Key_Escape)
    window.open("component", journalled(depot, "7", rim_thickness=30))
    assert "журнал.xlsx, unsigned" in words(overview)
    assert "As stamped" not in words(overview) and len(overview.photos.members) == 1


def test_every_part_of_the_sample_opens_and_only_a_wheelset_is_drawn(show, sample):
    window = show(sample)
    parts = {(each.kind, each.state): each for each in components.find(sample.db, components.Query())}
    for (kind, state), part in parts.items():
        window.open("component", part.code)
        settle()
        if window.place == "component":
            overview = window.page.overview
            assert overview.drawing.isVisible() == (kind == "wheelset")
            assert overview.why.isVisible() or overview.route.isVisible()
            assert state != "fit" or kind == "wheelset" or overview.sizes.rows
            assert window.page.isAncestorOf(QApplication.focusWidget())


def test_a_narrow_title_gives_up_the_kind_and_keeps_the_number(window, depot):
    window.open("component", passports.register(depot, "wheelset", repairs.FREIGHT).code)
    settle()
    assert window.page.title.text() == "Колёсная пара 0060-55811-14"
    window.resize(910, 485)
    settle()
    assert window.page.title.text() == "0060-55811-14"
