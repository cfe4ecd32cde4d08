from contextlib import ExitStack
from decimal import Decimal
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from formular.errors import Refusal
from formular.exchange.bundles.checking import read_bundle
from formular.exchange.bundles.merging import plan_merge
from formular.exchange.bundles.packing import every_code, pack_components, pack_rules
from formular.exchange.inputs import load_named_files
from formular.standards import catalog
from formular.store import components, inspections, ledger, schema
from formular.workshop import people
from formular.workshop.inspections import calculations, signing
from formular.workshop.inspections.inspection import Inspection
from formular.workshop.ledger import history
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.entries import Attached, Noted
from formular.workshop.norms import checklists, instruments, limits
from formular.workshop.parts import passports, servicing
from formular.workshop.progress import Cancelled
from formular.workshop.safekeeping import verifying
from formular.workshop.wagons import mounting
from tests.exchange.transfers import GAUGE, bundled, head, merged, quick_depot, set_rim, statuses
from tests.support.depot import WHEELSET, Clock, approval, filled, signed


@pytest.fixture
def path(tmp_path):
    return tmp_path / "out.formular"


def contents(depot):
    return {
        code: (ledger.about(depot.db, code), components.get(depot.db, code)) for code in every_code(depot)
    }


def test_a_component_arrives_with_its_history_files_and_instruments(depot, other, path, tmp_path):
    gauge = instruments.save(depot, GAUGE, approval(depot))
    instruments.save(depot, GAUGE | {"serial": "unused"}, approval(depot))
    mistake = signed(depot, back_to_back=["1400"] * 4)
    servicing.annul(depot, mistake.id, "образец", approval(depot))
    record = signed(depot, mistake.component, gauge.id)
    signing.cancel(filled(depot, record.component), "образец")
    (tmp_path / "photo.jpg").write_bytes(b"\xff\xd8 photo")
    servicing.attach(depot, record.component, tmp_path / "photo.jpg")
    mounting.mount(depot, record.component, "57550188")
    staff, shop = people.everyone(other), other.shop

    assert statuses(merged(other, bundled(depot, path))) == ["new", "new"]
    assert contents(other) == contents(depot)
    assert signing.protocol(other, record.number).record == record
    assert signing.protocol(other, mistake.id).status == "annulled"
    (attached,) = history.load(other, record.component).standing(Attached)
    assert servicing.file_content(other, attached.event.file) == b"\xff\xd8 photo"
    assert instruments.everything(other) == {gauge.id: gauge}
    assert (people.everyone(other), other.shop) == (staff, shop)
    assert verifying.verify(other).findings == ()
    before = head(other)
    assert statuses(merged(other, path)) == ["unchanged"] * 2
    assert head(other) == before and len(other.versions(Noted)) == 1


def test_every_saved_calculation_travels(depot, other, path):
    for form in map(catalog.calculation_form, catalog.calculation_names()):
        code = passports.register(depot, form.kind, {"number": form.name}).code
        example = load_named_files(form.fields, form.example, catalog.folder(form.kind) / "calculations")
        calculations.save(depot, code, form.name, example)
    merged(other, bundled(depot, path))
    assert contents(other) == contents(depot)


def test_an_open_draft_stays_behind_and_follows_once_signed(depot, other, path):
    draft = filled(depot, back_to_back=["1400"] * 4)
    packed = pack_components(depot, [draft.component.code] * 2, path)
    assert packed.count == 1 and "stay on this workstation" in packed.warning.en
    merged(other, path)
    assert (
        history.load(other, draft.component.code).fitness.in_doubt
        and inspections.get(other.db, draft.id) is None
    )
    signing.sign(draft, "fail", approval(depot))
    (item,) = merged(other, bundled(depot, path)).items
    assert "In doubt → In repair" in item.details.en
    assert contents(other) == contents(depot)


def test_a_field_changed_on_both_sides_is_a_conflict_and_the_later_stands(depot, other, path):
    code = passports.register(depot, "wheelset", WHEELSET).code
    merged(other, bundled(depot, path))
    passports.edit(other, code, {"design_speed_kmh": 100, "bore_rz_um": 25})
    depot.clock.move(hours=1)
    passports.edit(depot, code, {"design_speed_kmh": 90, "drawing": "17"})
    (item,) = merged(other, bundled(depot, path)).items
    assert item.status == "conflict"
    assert "here “100”, in the bundle “90”. This stands: “90”" in item.warning.en
    assert item.warning.en.count("both sides") == 1
    attributes = history.load(other, code).attributes
    assert [attributes[key] for key in ("design_speed_kmh", "bore_rz_um", "drawing")] == ["90", "25", "17"]
    assert "here “100”" in other.versions(Noted)[-1].event.text.en


def test_a_change_made_after_a_merge_is_no_conflict(depot, other, path):
    code = passports.register(depot, "wheelset", WHEELSET).code
    merged(other, bundled(depot, path))
    passports.edit(other, code, {"design_speed_kmh": 100})
    assert statuses(merged(depot, bundled(other, path))) == ["changed"]


def test_a_pass_judged_by_a_passport_changed_elsewhere_is_pointed_out(depot, other, path):
    code = passports.register(depot, "wheelset", WHEELSET).code
    merged(other, bundled(depot, path))
    passports.edit(other, code, {"design_speed_kmh": 160})
    depot.clock.move(hours=1)
    signed(depot, code)
    (item,) = merged(other, bundled(depot, path)).items
    assert item.status == "conflict" and "inspect it again" in item.warning.en
    assert history.load(other, code).state == "awaiting"


def test_a_new_twin_is_a_conflict_and_both_stay(depot, other, path):
    passports.register(depot, "wheelset", {"number": "РУ-1"})
    passports.register(other, "wheelset", {"number": "py 1"})
    (item,) = merged(other, bundled(depot, path)).items
    assert item.status == "conflict" and "same number" in item.warning.en
    assert len(every_code(other)) == 2


def test_one_code_for_two_kinds_is_refused(depot, other, path):
    passports.register(
        other, "spring", {"number": "1"}, code=passports.register(depot, "wheelset", WHEELSET).code
    )
    with pytest.raises(Refusal, match="one thing here and another"):
        merged(other, bundled(depot, path))


def test_an_inspection_open_in_a_copy_of_the_database_loses_no_reading(depot, path, tmp_path):
    draft = filled(depot)
    schema.copy_database(depot.db, tmp_path / "copy.db")
    signing.sign(draft, "pass", approval(depot))
    with Depot(tmp_path / "copy.db", Clock()) as copy:
        people.sit_down(copy)
        twin, step = Inspection(copy, draft.id), draft.checklist.step("back_to_back")
        twin.enter(step, 0, "1440.3")
        with pytest.raises(Refusal, match="open here with other readings"):
            merged(copy, bundled(depot, path))
        twin.enter(step, 0, None)
        merged(copy, path)
        assert signing.protocol(copy, draft.id).status == "signed"
        assert verifying.verify(copy).findings == ()


def test_a_merge_needs_its_role_and_can_be_cancelled(depot, other, path):
    signed(depot), signed(depot)
    people.save_person(other, "Метролог", "", ["metrologist"], approval(other), pin="1111")
    metrologist = people.Approval(next(each for each in people.everyone(other) if len(each.roles) == 1))
    before, plan = head(other), plan_merge(other, read_bundle(bundled(depot, path)))

    def give_up(done, total):
        if done:
            raise Cancelled

    with pytest.raises(Refusal, match="inspector"):
        plan.apply(other, metrologist)
    with pytest.raises(Cancelled):
        plan.apply(other, approval(other), give_up)
    assert head(other) == before and every_code(other) == []


def test_limits_and_checklists_travel_and_two_versions_conflict(depot, other, path):
    own = checklists.create(depot, "wheelset", "Своя карта", "test", "образец", approval(depot))
    for key, numeric in ((own, True), ("wheelset-arrival", False)):
        steps = checklists.new_steps("Зазор", numeric=numeric, unit="mm", sides=True, instrument="other")
        checklists.add_steps(depot, key, steps, "образец", approval(depot))
    set_rim(other, 22)
    depot.clock.move(hours=1)
    set_rim(depot, 24)
    assert pack_rules(depot, path).count == 3
    plan = merged(other, path)
    assert (plan.role, sorted(statuses(plan))) == ("metrologist", ["conflict", "new", "new"])
    assert limits.in_force(other, "wheelset")[0].bounds.min == Decimal(24)
    assert checklists.of_kind(other, "wheelset") == checklists.of_kind(depot, "wheelset")
    pack_rules(other, path)
    assert "conflict" not in statuses(merged(depot, path))
    assert limits.in_force(depot, "wheelset") == limits.in_force(other, "wheelset")


DEEDS = st.tuples(
    st.integers(0, 2), st.sampled_from(["speed", "drawing", "repair", "limit", "send"]), st.integers(-2, 2)
)


@settings(max_examples=10)
@given(st.lists(DEEDS, min_size=3, max_size=12), st.permutations(range(6)))
def test_merging_in_any_order_and_twice_ends_the_same(deeds, order):
    with TemporaryDirectory() as folder, ExitStack() as stack:
        *senders, one, two = (stack.enter_context(quick_depot(Path(folder, f"{at}.db"))) for at in range(5))
        passing = Path(folder, "passing.formular")
        code = passports.register(senders[0], "wheelset", WHEELSET).code
        for each in senders:
            merged(each, bundled(senders[0], passing))
            set_rim(each, 22)
        for who, deed, number in deeds:
            depot = senders[who]
            depot.clock.move(minutes=number)
            {
                "speed": partial(passports.edit, depot, code, {"design_speed_kmh": 100 + number}),
                "drawing": partial(passports.edit, depot, code, {"drawing": number or None}),
                "repair": partial(servicing.repair, depot, code, "turn", "образец"),
                "limit": partial(set_rim, depot, 25 + number),
                "send": partial(merged, senders[number], bundled(depot, passing)),
            }[deed]()
        paths = [Path(folder, f"{at}.formular") for at in range(6)]
        for at, each in enumerate(senders):
            bundled(each, paths[at]), pack_rules(each, paths[at + 3])
        for depot, sequence in ((one, range(6)), (two, order * 2), (senders[0], order)):
            for at in sequence:
                merged(depot, paths[at])
        assert contents(one) == contents(two) == contents(senders[0])
        assert limits.in_force(one, "wheelset") == limits.in_force(two, "wheelset")
        assert verifying.verify(two).findings == ()
