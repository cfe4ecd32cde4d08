"""A damaged, altered or oversized bundle is refused in words, before anything is written."""

import json
import zipfile
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from formular.errors import Refusal
from formular.exchange.bundles import archive
from formular.exchange.bundles.checking import read_bundle
from formular.exchange.bundles.merging import plan_merge
from formular.exchange.bundles.packing import pack_rules
from formular.exchange.incoming.form import check_nesting
from formular.store import ledger
from formular.workshop.norms import checklists, instruments
from formular.workshop.parts import servicing
from formular.workshop.safekeeping import verifying
from tests.exchange.transfers import GAUGE, bundled, head, merged, quick_depot, set_rim
from tests.support.depot import approval, new_depot, signed


class Sample:
    """A sound bundle, from which altered ones are made with their checksums set right."""

    def __init__(self, path):
        self.path, self.out = path, path.with_stem("altered")
        with zipfile.ZipFile(path) as opened:
            self.members = {name: opened.read(name) for name in opened.namelist()}

    def entries(self):
        return [json.loads(line) for line in self.members["entries.jsonl"].splitlines()]

    def altered(self, entries=None, manifest=(), members=(), method=zipfile.ZIP_DEFLATED):
        entries = self.entries() if entries is None else entries
        lines = b"".join(
            json.dumps(each, ensure_ascii=False, separators=(",", ":")).encode() + b"\n" for each in entries
        )
        head = json.loads(self.members["bundle.json"]) | {
            "entries": len(entries),
            "sha256": sha256(lines).hexdigest(),
        }
        contents = (
            self.members
            | {"entries.jsonl": lines, "bundle.json": json.dumps(head | dict(manifest))}
            | dict(members)
        )
        with zipfile.ZipFile(self.out, "w", method) as opened:
            for name, content in contents.items():
                if content is not None:
                    opened.writestr(name, content)
        return self.out

    def with_value(self, kind, place, value):
        entries = self.entries()
        holder = [each for each in entries if each["event"]["type"] == kind][-1]
        *steps, last = (int(step) if step.isdigit() else step for step in place.split("."))
        for step in steps:
            holder = holder[step]
        holder[last] = value
        return self.altered(entries)


@pytest.fixture(scope="module")
def samples(tmp_path_factory):
    folder = tmp_path_factory.mktemp("bundles")
    with new_depot(folder / "a.db") as depot:
        record = signed(
            depot, None, instruments.save(depot, GAUGE, approval(depot)).id, back_to_back=["1400"] * 4
        )
        servicing.annul(depot, record.id, "образец", approval(depot))
        set_rim(depot, 22)
        steps = checklists.new_steps("Зазор", numeric=True)
        checklists.add_steps(depot, "wheelset-arrival", steps, "образец", approval(depot))
        pack_rules(depot, folder / "rules.formular")
        return Sample(bundled(depot, folder / "parts.formular")), Sample(folder / "rules.formular")


@pytest.fixture
def sample(samples):
    return samples[0]


def test_a_bundle_made_again_unaltered_is_taken(samples, depot):
    assert all(merged(depot, each.altered()).pending for each in samples)


@pytest.mark.parametrize(
    ("kind", "place", "value", "cause"),
    [
        ("passport", "event.changes.design_speed_kmh", [None, "fast"], "not a number"),
        ("passport", "event.changes.recorded_repress_left", [None, True], "does not fit"),
        ("passport", "event.changes.number", [None, None], "required"),
        ("passport", "event.kind", "../spring", "not one of"),
        ("passport", "subject", "shop", "not a tag code"),
        ("passport", "event.type", "future", "newer Formular"),
        ("passport", "tick", 2**70, "bad id, time"),
        ("passport", "id", "x", "bad id, time"),
        ("passport", "at", "2026-03-02T09:00:00", "bad id, time"),
        ("signed", "event.record.component", "1000000000000008", "not its own"),
        ("signed", "event.record.verdict", "pass", "contradicts"),
        ("signed", "event.record.signer", None, "contradicts"),
        ("signed", "event.record.purpose", "release", "contradicts"),
        ("signed", "event.record.outcomes.0.values", ["NaN"], "bad id, time or figure"),
        ("signed", "event.record.instruments", [], "its instruments"),
        ("annulled", "event.entry", "0" * 32, "entry that it lacks"),
        ("instrument", "event.instrument.valid_until", "2000-01-01", "before the day"),
        ("instrument", "event.instrument.id", "0" * 32, "not what this program"),
        ("limit", "event.limit.check", "flange_thickness", "not what this program"),
        ("limit", "event.limit.document", " ", "not what this program"),
        ("checklist", "event.steps.0.key", "rim_thickness_left", "not what this program"),
        ("checklist", "event.steps.0.drawing", "../../secret", "not what this program"),
        ("checklist", "event.kind", "spring", "not what this program"),
    ],
)
def test_an_altered_entry_is_refused(samples, kind, place, value, cause):
    with pytest.raises(Refusal, match=cause):
        read_bundle(samples[kind in ("limit", "checklist")].with_value(kind, place, value))


def test_people_pins_the_shop_and_limits_never_come_in_with_components(samples, depot):
    parts, rules = samples
    own = [json.loads(ledger.unpack(link.packed)) for link in ledger.links(depot.db)]
    assert {each["event"]["type"] for each in own} >= {"shop", "person", "pin"}
    for sample, foreign in ((parts, rules), (rules, parts)):
        for entry in [*own, foreign.entries()[0]]:
            with pytest.raises(Refusal, match="cannot come in"):
                read_bundle(sample.altered([*sample.entries(), entry]))


def test_the_same_id_with_other_content_is_refused(sample, depot):
    merged(depot, sample.path)
    before = head(depot)
    with pytest.raises(Refusal, match="other content"):
        merged(depot, sample.with_value("annulled", "event.reason", "другое"))
    assert head(depot) == before


def test_files_must_be_whole_named_and_present(sample):
    name = next(each for each in sample.members if each.startswith("files/"))
    for members in ({name: b"{}"}, {name: None}, {"../outside.txt": b"x"}, {"entries.jsonl": b"{}\n"}):
        with pytest.raises(Refusal, match="damaged or altered"):
            read_bundle(sample.altered(members=members))
    assert not (sample.path.parent.parent / "outside.txt").exists()


def test_another_format_is_refused(sample, tmp_path):
    with pytest.raises(Refusal, match="newer Formular"):
        read_bundle(sample.altered(manifest={"format": 99, "contents": "whatever"}))
    (tmp_path / "table.formular").write_text("number\n1\n")
    for path in (tmp_path / "table.formular", sample.altered(method=zipfile.ZIP_BZIP2)):
        with pytest.raises(Refusal, match="not a Formular bundle"):
            read_bundle(path)


def test_nesting_is_limited_and_text_does_not_count():
    check_nesting(b"[" * 31 + b'{"a":"[[[\\"{{"}' + b"]" * 31)
    with pytest.raises(Refusal, match="nested over 32"):
        check_nesting(b"[" * 33 + b"]" * 33)


@pytest.mark.parametrize(
    "name",
    ["MAX_BYTES", "MAX_UNPACKED_BYTES", "MAX_ENTRIES", "MAX_ENTRY_BYTES", "MAX_FILES", "MAX_FILE_BYTES"],
)
def test_each_limit_holds_for_reading_and_for_writing(sample, depot, tmp_path, monkeypatch, name):
    merged(depot, sample.path)
    monkeypatch.setattr(archive, name, 0 if name == "MAX_FILES" else 3)
    with pytest.raises(Refusal, match="large"):
        read_bundle(sample.path)
    with pytest.raises(Refusal, match="large"):
        bundled(depot, tmp_path / "large.formular")
    assert not list(tmp_path.glob("*formular*"))


@given(st.data())
def test_a_damaged_file_is_refused_or_reads_the_same(samples, data):
    sample = samples[0]
    content = bytearray(sample.path.read_bytes())
    # Most of what can go wrong is in the directory at the end.
    at = data.draw(st.integers(0, len(content) - 1) | st.integers(len(content) - 300, len(content) - 1))
    content[at : at + data.draw(st.integers(0, 3))] = data.draw(st.binary(max_size=3))
    sample.out.write_bytes(content)
    try:
        subjects = read_bundle(sample.out).subjects
    except Refusal:
        return
    assert subjects == read_bundle(sample.path).subjects


def places(value, path=""):
    if isinstance(value, dict | list):
        for key, each in list(value.items() if isinstance(value, dict) else enumerate(value[:1])):
            yield f"{path}{key}"
            yield from places(each, f"{path}{key}.")


@settings(max_examples=60)
@given(st.data())
def test_any_altered_value_is_refused_or_merges_into_a_sound_depot(samples, data):
    sample = data.draw(st.sampled_from(samples))
    entry = data.draw(st.sampled_from(sample.entries()))
    value = data.draw(st.sampled_from([None, "", "x", "NaN", "1e999999", -1, 10**30, True, [], {}]))
    path = sample.with_value(entry["event"]["type"], data.draw(st.sampled_from(list(places(entry)))), value)
    with suppress(Refusal):
        bundle = read_bundle(path)
        with TemporaryDirectory() as folder, quick_depot(Path(folder, "b.db")) as depot:
            plan_merge(depot, bundle).apply(depot, approval(depot))
            assert verifying.verify(depot).findings == ()
