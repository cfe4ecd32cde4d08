"""The register of instruments as a table."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

import msgspec

from formular.errors import InputError, Refusal
from formular.exchange.lists.listing import Listing, Seen, Values, refuse_repeat, watched
from formular.exchange.lists.source import Source
from formular.exchange.plan import Item, change
from formular.exchange.tables.columns import Row
from formular.exchange.tables.words import is_nothing, plain_words
from formular.rules.fields import Field, describe_value, parse_value
from formular.rules.search import fold
from formular.text import Text, _, join
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.record import Instrument
from formular.workshop.norms import instruments
from formular.workshop.progress import Progress

_UNNUMBERED = re.compile("б ?/? ?(н|no)|без номера|нет|none|no number")
ID = re.compile("[0-9a-f]{32}")


class Instruments(Listing):
    title = _("Instruments")
    role = "metrologist"
    usual = {
        "name": r"наименование( си| прибора| средства измерени[йя])?|средство измерени[йя]|прибор",
        "serial": r"(зав\w*|серийный) (no|номер)|serial( no)?",
        "certificate": r"((no|номер) )?(свидетельств|сертификат)\w*( о поверке)?",
        "verified_on": r"дата( последней)? поверки",
        "valid_until": r"(дата )?(след|очередн)\w* поверк[аи]|годен до|срок поверки",
    }

    def __init__(self) -> None:
        self.fields = (*instruments.fields(), Field(key="id", title=_("Register code"), kind="text"))

    def stored(self, depot: Depot, progress: Progress) -> list[Values]:
        return list(map(values_of, instruments.by_name(depot)))

    def name_of(self, row: Row) -> str:
        return " ".join(filter(None, map(row.values.get, ("name", "serial"))))

    def survey(self, depot: Depot, rows: Sequence[Row], source: Source, progress: Progress) -> Iterator[Item]:
        known = instruments.everything(depot)
        by_serial = defaultdict(list)
        for each in known.values():
            by_serial[_identity(each.kind, each.name, each.serial, each.certificate)].append(each)
        lines: Seen = {}
        for row in watched(rows, progress):
            try:
                given = dict(row.values)
                id = given.pop("id", "")
                kind = given.get("kind") and parse_value(self.by_key["kind"], given["kind"], "kind")
                identity = _identity(
                    kind or "", *(given.get(key, "") for key in ("name", "serial", "certificate"))
                )
                if id and id not in known and (not ID.fullmatch(id) or depot.entries(id)):
                    raise InputError("id", _("it is not an instrument's; clear this cell"))
                if not id and len(by_serial[identity]) > 1:
                    raise InputError("serial", _("several instruments have it; give the register code"))
                old = known.get(id) if id else next(iter(by_serial[identity]), None)
                id = old.id if old else id
                refuse_repeat(lines, id or identity, row)
                held = {key: value for key, value in values_of(old).items() if key != "id"} if old else {}
                yield _item(row, old, instruments.parse(held | given, id))
            except Refusal as refusal:
                yield self.refused(row, refusal)


def values_of(instrument: Instrument) -> dict[str, object]:
    return {"state": instrument.state, **msgspec.to_builtins(instrument)}


def _differences(old: Instrument, new: Instrument) -> Text:
    before, after = values_of(old), values_of(new)
    return join(
        change(
            each.title, describe_value(each, before.get(each.key)), describe_value(each, after.get(each.key))
        )
        for each in instruments.fields()
        if getattr(old, each.key) != getattr(new, each.key)
    )


def _certificate(instrument: Instrument) -> Text:
    return join([instrument.certificate, join([instrument.verified_on, instrument.valid_until], " – ")], ", ")


def _item(row: Row, old: Instrument | None, new: Instrument) -> Item:
    if old == new:
        return Item("unchanged", new.describe(), line=row.line, sheet=row.sheet)
    return Item(
        "changed" if old else "new",
        new.describe(),
        _differences(old, new) if old else _certificate(new),
        line=row.line,
        sheet=row.sheet,
        write=lambda depot, by: instruments.put(depot, new, by),
    )


def _identity(kind: str, name: str, serial: str, certificate: str) -> tuple[str, str, str]:
    """Instruments without a serial number are told apart by their certificates."""
    unnumbered = is_nothing(serial) or _UNNUMBERED.fullmatch(plain_words(serial))
    return kind, fold(name), f"/{fold(certificate)}" if unnumbered else fold(serial)
