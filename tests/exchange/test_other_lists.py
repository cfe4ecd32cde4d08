"""Readings, instruments and limits."""

from decimal import Decimal

import pytest

from formular.errors import Refusal
from formular.exchange import lists
from formular.exchange.bundles.packing import pack_rules
from formular.exchange.positions import readings_of
from formular.rules.limits import Bounds
from formular.standards import catalog
from formular.store import inspections
from formular.workshop import people
from formular.workshop.inspections import inspection, signing
from formular.workshop.ledger.entries import Corrected
from formular.workshop.norms import blanks, instruments, limits
from formular.workshop.parts import passports, servicing
from formular.workshop.safekeeping import verifying
from tests.exchange.transfers import (
    GAUGE,
    exported,
    head,
    imported,
    merged,
    planned,
    quick_depot,
    set_rim,
    statuses,
)
from tests.support.depot import WHEELSET, approval, filled, signed

ACCEPTANCE = "wheelset-acceptance"
SIZES = "Номер;Дата;back_to_back.1;back_to_back.3\nA-1;01.02.2026;1440,2;1440,50\nA-1;02.02.2026;1440,2;144\n"
RIM = "kind;check;min;max;document;clause;unit;when\n"


def values(depot):
    return sorted(
        (row.component, sorted((place, each.value) for place, each in readings_of(depot, row.id).items()))
        for row in inspections.find(depot.db, inspections.Query())
    )


def test_readings_become_drafts_once(depot):
    plan = imported(depot, "readings", ACCEPTANCE, SIZES)
    assert "will be registered" in plan.items[0].warning.en and "unlikely" in plan.items[1].warning.en
    second, first = inspections.find(depot.db, inspections.Query())
    assert (first.status, second.status, first.component) == ("open", "open", second.component)
    draft = inspection.Inspection(depot, first.id)
    assert draft.values() == {"back_to_back": ["1440.2", None, "1440.50"]}
    assert str(draft.readings["back_to_back"][0].measured) == "2026-02-01"
    signing.cancel(draft, "образец")
    before = head(depot)
    assert statuses(imported(depot, "readings", ACCEPTANCE, SIZES.replace(",50", ",5"))) == ["unchanged"] * 2
    assert head(depot) == before and verifying.verify(depot).findings == ()


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_exported_readings_import_unchanged_and_unsigned(depot, other, tmp_path, suffix):
    signed(depot)
    filled(depot, back_to_back=["1440.0", None, "1440.3"])
    shaft = passports.register(depot, "brake", {"number": "57550188", "shoes": 16}).code
    draft = inspection.start(depot, shaft, "brake-arrival")
    draft.enter(
        next(each for each in draft.checklist.steps if each.count == "shoes" and each.numeric), 11, "30"
    )
    for key in (ACCEPTANCE, "brake-arrival"):
        content = exported(depot, "readings", key, tmp_path / f"r.{suffix}")
        assert set(statuses(planned(depot, "readings", key, content))) == {"unchanged"}
        imported(other, "readings", key, content)
        assert set(statuses(planned(other, "readings", key, content))) == {"unchanged"}
    assert values(other) == values(depot)
    assert {row.status for row in inspections.find(other.db, inspections.Query())} <= {"open", "ready"}


def test_a_signed_record_keeps_the_places_of_its_readings(depot):
    record = signed(depot, back_to_back=[None, "1400", None, "1440"], final_force_left=["100"])
    assert [at for step, at in readings_of(depot, record.id) if step == "back_to_back"] == [1, 3]


def test_a_row_may_correct_a_draft_but_not_a_signed_record(depot):
    draft, record = filled(depot), signed(depot)
    text = "code;inspection;back_to_back.1\n{};{};1440,3\n"
    (item,) = imported(depot, "readings", ACCEPTANCE, text.format(draft.component.code, draft.id)).items
    assert "1440.2 → 1440.3" in item.details.en
    assert depot.versions(Corrected)[0].event.old.value == "1440.2"
    for code, cause in ((record.component, "it is closed"), (draft.component.code, "another component")):
        (item,) = planned(depot, "readings", ACCEPTANCE, text.format(code, record.id)).items
        assert item.status == "error" and cause in item.details.en


def test_readings_are_refused_where_the_component_is_in_doubt(depot):
    first, _twin = (passports.register(depot, "wheelset", WHEELSET).code for _copy in range(2))
    gone = passports.register(depot, "wheelset", {"number": "G"}).code
    servicing.scrap(depot, gone, "образец", approval(depot))
    text = f"code;number;back_to_back.1\n;{WHEELSET['number']};1440\n{first};G;1440\n;G;1440\n;N;\n"
    causes = ["several passports", "the passport says", "is scrapped", "no readings"]
    for item, cause in zip(planned(depot, "readings", ACCEPTANCE, text).items, causes, strict=True):
        assert item.status == "error" and cause in item.details.en


def test_instruments_need_the_metrologist_and_keep_earlier_certificates(depot):
    text = ";".join(GAUGE) + "\n" + ";".join(GAUGE.values()) + "\n"
    plan = planned(depot, "instruments", "", text)
    people.save_person(depot, "Слесарь", "", ["technician"], approval(depot), pin="1111")
    technician = people.Approval(
        next(each for each in people.everyone(depot) if each.roles == ("technician",))
    )
    for approved in (None, technician):
        with pytest.raises(Refusal):
            plan.apply(depot, approved)
    plan.apply(depot, approval(depot))
    assert statuses(planned(depot, "instruments", "", text)) == ["unchanged"]
    (item,) = imported(depot, "instruments", "", text.replace("С-1", "С-2")).items
    (id,) = instruments.everything(depot)
    assert "С-1 → С-2" in item.details.en and len(depot.entries(id)) == 2


def test_an_instrument_cannot_take_a_person_s_id(depot):
    text = ";".join([*GAUGE, "id"]) + "\n" + ";".join([*GAUGE.values(), depot.author.id]) + "\n"
    assert statuses(planned(depot, "instruments", "", text)) == ["error"]


@pytest.mark.parametrize(("suffix", "language"), [("csv", "ru"), ("xlsx", "en")])
def test_exported_instruments_and_limits_import_unchanged(depot, other, tmp_path, suffix, language):
    for kind in [*instruments.kinds(), "other"]:
        instruments.save(
            depot, GAUGE | {"kind": kind, "unit": "mΩ", "error": "0.010", "state": "faulty"}, approval(depot)
        )
    set_rim(depot, "22.0")
    when = {"wagon_type": "freight", "design_speed_kmh": Bounds(max=Decimal(120))}
    set_rim(
        depot, 24, checklist="wheelset-arrival", drawing="007", when=when, warning=Bounds(above=Decimal(26))
    )
    for what in ("instruments", "limits"):
        content = exported(depot, what, "", tmp_path / f"out.{suffix}", language)
        assert set(statuses(planned(depot, what, "", content))) == {"unchanged"}
        imported(other, what, "", content)
    assert instruments.everything(other) == instruments.everything(depot)
    here, there = (sorted(limits.in_force(each, "wheelset"), key=str) for each in (depot, other))
    assert here == there and len(here) == 2


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("wheelset;rim_thickness;22;;;п. 1;;", "a value is required"),
        ("wheelset;rim;22;;Образец;п. 1;;", "no check “rim”"),
        ("wheelset;rim_thickness;30;22;Образец;п. 1;;", "bound"),
        ("wheelset;rim_thickness;2,2;;Образец;п. 1;см;", "never converted"),
        ("wheelset;rim_thickness;22;;Образец;п. 1;;freight", "write it as"),
        ('wheelset;rim_thickness;22;;Образец;п. 1;;"{""wagon_type"": ""cargo""}"', "never has this value"),
        ("cardan;rim_thickness;22;;Образец;п. 1;;", "no check"),
        ("wheelset;back_to_back_spread;;9;Образец;п. 1;;", "looser than the standard"),
    ],
)
def test_a_bad_limit_is_an_error_and_the_preview_writes_nothing(depot, row, cause):
    before = head(depot)
    good, bad = planned(
        depot, "limits", "", f"{RIM}wheelset;flange_thickness;24;33;Образец;п. 1;мм;\n{row}\n"
    ).items
    assert (good.status, bad.status) == ("new", "error") and cause in bad.details.en
    assert head(depot) == before and limits.in_force(depot, "wheelset") == []


def test_what_the_table_of_blanks_entered_travels_as_a_list_and_as_a_bundle(depot, other, tmp_path):
    for key in ("freight-wheelset-service", "wheelset-arrival", "brake-arrival", "balance-beam-acceptance"):
        asked = blanks.of(depot, catalog.checklist(key))
        answers = [blanks.Answer(each, "confirmed" if each.suggestion else "waived") for each in asked]
        blanks.fill(depot, answers, "Образец", approval(depot))
    pack_rules(depot, tmp_path / "rules.formular")
    merged(other, tmp_path / "rules.formular")
    with quick_depot(tmp_path / "third.db") as third:
        imported(third, "limits", "", exported(depot, "limits", "", tmp_path / "out.xlsx"))
        for kind in ("wheelset", "brake", "balance-beam"):
            here, *there = (sorted(limits.in_force(each, kind), key=str) for each in (depot, other, third))
            assert here and there == [here, here]


def test_a_changed_limit_shows_both_figures(depot):
    set_rim(depot, 22)
    (item,) = imported(depot, "limits", "", f"{RIM}wheelset;rim_thickness;24;;Образец;п. 2;;\n").items
    assert item.status == "changed" and item.details.en.index("22") < item.details.en.index("24")
    assert limits.in_force(depot, "wheelset")[0].bounds == Bounds(min=Decimal(24))


def test_the_template_of_limits_lists_blank_checks_and_imports_as_nothing(depot, tmp_path):
    lists.listing(depot, "limits").write_template(depot, tmp_path / "t.csv", "ru")
    content = (tmp_path / "t.csv").read_bytes()
    assert b"rim_thickness" in content
    assert content.count(b";rim_width;") == 1
    assert set(statuses(planned(depot, "limits", "", content))) == {"unchanged"}
