"""What a repair needs and why, and what is stamped when it ends. These structures are stored."""

from collections.abc import Iterable
from datetime import date
from typing import Literal, NamedTuple, get_args

from msgspec import Struct
from msgspec.structs import replace

from formular.rules.conditions import Attributes
from formular.rules.limits import cite
from formular.text import BLANK, Text, _, join

#: The lightest first.
Kind = Literal["current", "medium", "capital", "scrap"]
KINDS: dict[Kind, Text] = {
    "current": _("repair|Current repair"),
    "medium": _("repair|Medium repair"),
    "capital": _("repair|Capital repair"),
    "scrap": _("repair|Scrap"),
}
#: What a repair of any kind may include.
Work = Literal["", "turning", "dressing"]


def weight(kind: str) -> int:
    return get_args(Kind).index(kind)


class Reason(Struct, frozen=True, omit_defaults=True):
    kind: Kind
    text: Text
    clause: str = ""
    #: The defect's code, where the document has one.
    code: str = ""
    work: Work = ""

    def describe(self) -> Text:
        where = self.clause and join(["(", cite(self.clause), ")"], "")
        return join([self.code, self.text, where], " ")


class Need(Struct, frozen=True, omit_defaults=True):
    """The heaviest repair that any finding calls for."""

    #: The heaviest first.
    reasons: tuple[Reason, ...] = ()
    #: What is not known yet, and could raise it.
    unknown: tuple[Text, ...] = ()
    warning: Text = BLANK

    @classmethod
    def of(cls, reasons: Iterable[Reason], unknown: Iterable[Text] = ()) -> "Need":
        ordered = sorted(dict.fromkeys(reasons), key=lambda each: -weight(each.kind))
        return cls(tuple(ordered), tuple(dict.fromkeys(unknown)))

    @property
    def kind(self) -> Kind:
        return self.reasons[0].kind if self.reasons else "current"

    @property
    def work(self) -> frozenset[str]:
        return frozenset(each.work for each in self.reasons if each.work and self.kind != "scrap")

    @property
    def turning(self) -> bool:
        return "turning" in self.work

    @property
    def settled(self) -> bool:
        return self.kind == "scrap" or not self.unknown

    @property
    def codes(self) -> list[str]:
        """Of the defects that call for the most work: only those are registered (RD 23.4.4)."""
        coded = [each for each in self.reasons if each.code]
        return list(dict.fromkeys(each.code for each in coded if each.kind == coded[0].kind))

    @property
    def cautions(self) -> list[Text]:
        """For the signer."""
        scrap = self.kind == "scrap" and _("Signing this scraps the part.")
        return [each for each in (scrap, self.warning) if each]

    def without_turning(self) -> "Need":
        """For wheels that are to be replaced."""
        return replace(self, reasons=tuple(each for each in self.reasons if each.work != "turning"))

    def describe(self) -> Text:
        if self.turning:
            return _("{repair} with turning", repair=KINDS[self.kind])
        return (
            _("{repair} without turning", repair=KINDS[self.kind])
            if weight(self.kind) < 2
            else KINDS[self.kind]
        )


class Owed(NamedTuple):
    """What an earlier repair needed when it ended without a release."""

    reasons: tuple[Reason, ...]
    since: date
    #: The passport at its arrival.
    passport: Attributes


class Stamp(Struct, frozen=True):
    """What to stamp or paint in one place."""

    shape: Literal["axle-end", "washer", "tag", "cover"]
    place: Text
    lines: tuple[str, ...]
    clause: str
