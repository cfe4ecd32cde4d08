from decimal import Decimal
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from formular.errors import Refusal
from formular.exchange import lists
from formular.exchange.tables.reading import read_source
from formular.rules.limits import Figure
from formular.standards import catalog
from formular.workshop.ledger import codes, history
from formular.workshop.ledger.entries import Noted
from formular.workshop.parts import passports
from formular.workshop.progress import Cancelled
from formular.workshop.safekeeping import verifying
from tests.exchange.transfers import exported, head, imported, passports_of, planned, quick_depot, statuses
from tests.support.depot import WHEELSET, signed

TWO = "Номер;design_speed_kmh;axle_load_kn;formed_on\n0060-00001-26;120;230,5;01.02.2024\n007;160;;\n"


def plan_of(depot, text):
    return planned(depot, "passports", "wheelset", text)


def test_an_import_registers_notes_itself_and_verifies(depot):
    plan = imported(depot, "passports", "wheelset", TWO)
    first, second = (history.load(depot, item.code) for item in plan.items)
    assert (first.attributes["axle_load_kn"], first.attributes["formed_on"]) == ("230.5", "2024-02-01")
    assert second.number == "007"
    assert "unusual" in plan.items[1].warning.en
    assert [each.event.text.en for each in depot.versions(Noted)] == ["Import of t.csv (Wheelset): new: 2"]
    assert verifying.verify(depot).findings == ()


def test_a_second_import_writes_nothing(depot):
    imported(depot, "passports", "wheelset", TWO)
    before = head(depot)
    assert (
        statuses(imported(depot, "passports", "wheelset", TWO.replace("230,5", "230,50")))
        == ["unchanged"] * 2
    )
    assert head(depot) == before


def test_every_bad_row_is_named_and_nothing_is_stored(depot):
    before = head(depot)
    plan = plan_of(depot, TWO + "3;fast;;31.02.2024\n;120;;\n007;160;;\n")
    assert statuses(plan) == ["new", "new", "error", "error", "error"]
    bad, nameless, repeated = (item.describe().en for item in plan.items[2:])
    assert "line 4" in bad and "“fast” is not a number" in bad and "31.02.2024" in bad
    assert "Stamped number: a value is required" in nameless
    assert "repeats line 3" in repeated
    with pytest.raises(Refusal, match="line 4"):
        plan.apply(depot)
    assert head(depot) == before


def test_cancelling_midway_stores_nothing(depot):
    passports.register(depot, "wheelset", {"number": "007", "design_speed_kmh": 90})
    before, plan = passports_of(depot), plan_of(depot, TWO)

    def give_up(done, total):
        if done:
            raise Cancelled

    with pytest.raises(Cancelled):
        plan.apply(depot, progress=give_up)
    assert passports_of(depot) == before


def test_a_change_is_shown_and_an_empty_cell_blanks_nothing(depot):
    code = signed(depot).component
    text = f"number;design_speed_kmh;axle_load_kn;wheel_diameter_limit.max\n{WHEELSET['number']};100;;963\n"
    (item,) = imported(depot, "passports", "wheelset", text).items
    assert item.status == "changed" and "120 → 100" in item.details.en and "in doubt" in item.warning.en
    component = history.load(depot, code)
    assert component.attributes["axle_load_kn"] == "230.5"
    assert component.attributes["wheel_diameter_limit"] == Figure("Образец нормы", Decimal(950), Decimal(963))
    assert component.state == "awaiting"


def test_a_figure_needs_its_source(depot):
    (item,) = plan_of(depot, "number;wheel_diameter_limit.min;wheel_diameter_limit.max\nA1;950;964\n").items
    assert item.status == "error" and "source: name the document" in item.details.en


def test_a_preview_that_no_longer_holds_is_refused(depot):
    plan = plan_of(depot, TWO)
    passports.register(depot, "wheelset", {"number": "007", "design_speed_kmh": 90})
    with pytest.raises(Refusal, match="changed since the preview"):
        plan.apply(depot)
    assert len(passports_of(depot)) == 1


def test_other_work_since_the_preview_does_no_harm(depot):
    plan = plan_of(depot, TWO)
    passports.register(depot, "spring", {"number": "007"})
    plan.apply(depot)
    assert {item.code for item in plan.items} < passports_of(depot).keys()


def test_twins_are_warned_of_and_never_guessed_at(depot):
    twins = "number;design_speed_kmh\nA-1;120\nA-1;160\n"
    assert all(
        "same number" in item.warning.en for item in imported(depot, "passports", "wheelset", twins).items
    )
    assert statuses(plan_of(depot, twins)) == ["unchanged", "unchanged"]
    (item,) = plan_of(depot, "number;design_speed_kmh\nA-1;90\n").items
    assert item.status == "error" and "give the tag code" in item.details.en


def test_a_bad_foreign_or_repeated_code_is_an_error(depot):
    spring, free = passports.register(depot, "spring", {"number": "1"}).code, codes.new_code("component")
    plan = plan_of(depot, f"code;number\n1234;A\n{spring};B\n{free};C\n{codes.grouped(free)};D\n")
    assert statuses(plan) == ["error", "error", "new", "error"]


@pytest.mark.parametrize(("suffix", "language"), [("csv", "ru"), ("xlsx", "en")])
@pytest.mark.parametrize("kind", catalog.kinds())
def test_an_export_imports_unchanged(depot, other, tmp_path, kind, suffix, language):
    form = catalog.passport_form(kind)
    for values in [{}, {}, *(preset.values for preset in form.presets), *[WHEELSET] * (kind == "wheelset")]:
        passports.register(depot, kind, {**values, "number": "=0012"})
    content = exported(depot, "passports", kind, tmp_path / f"out.{suffix}", language)
    assert set(statuses(planned(depot, "passports", kind, content))) == {"unchanged"}
    imported(other, "passports", kind, content)
    assert passports_of(other) == passports_of(depot)


@pytest.mark.parametrize("language", ["ru", "en"])
def test_every_template_is_understood_and_tells_its_kind(depot, tmp_path, language):
    for what in ("passports", "readings", "instruments", "limits"):
        for scope in lists.scopes(depot, what) or [""]:
            listing = lists.listing(depot, what, scope)
            listing.write_template(depot, tmp_path / "t.csv", language)
            header = read_source(tmp_path / "t.csv").table.header
            assert list(listing.names.match(header).values()) == list(listing.by_key)
            assert what != "passports" or lists.likely_scopes(depot, what, header) == [scope]


WORDS = st.text("01 ,.;=+-'\"\tAаЁ\n", min_size=1, max_size=8).filter(str.strip)


@settings(max_examples=15)
@given(
    st.lists(st.tuples(WORDS, WORDS, st.decimals(100, 300, places=3)), min_size=1, max_size=5),
    st.sampled_from(["csv", "xlsx"]),
)
def test_any_passports_survive_the_round_trip(rows, suffix):
    with (
        TemporaryDirectory() as folder,
        quick_depot(Path(folder, "a.db")) as one,
        quick_depot(Path(folder, "b.db")) as two,
    ):
        for number, drawing, load in rows:
            passports.register(one, "wheelset", {"number": number, "drawing": drawing, "axle_load_kn": load})
        imported(
            two, "passports", "wheelset", exported(one, "passports", "wheelset", Path(folder, f"p.{suffix}"))
        )
        assert passports_of(two) == passports_of(one)


@given(
    st.lists(
        st.tuples(st.sampled_from(["A1", "a-1", "B", "--"]), st.sampled_from(["", "90", "120"])),
        min_size=1,
        max_size=5,
    )
)
def test_whatever_imports_once_adds_nothing_the_second_time(rows):
    text = "number;design_speed_kmh\n" + "".join(
        f"{number};{speed}\n" for number, speed in dict.fromkeys(rows)
    )
    with TemporaryDirectory() as folder, quick_depot(Path(folder, "a.db")) as depot:
        imported(depot, "passports", "wheelset", text)
        assert set(statuses(plan_of(depot, text))) == {"unchanged"}
