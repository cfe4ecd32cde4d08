"""This workstation's choices about paper. Light to import: nothing here draws."""

from typing import Literal

from msgspec import Struct

from formular.errors import InputError
from formular.text import Language, _
from formular.workshop.ledger.depot import Depot

LANGUAGE, TAGS = "document-language", "tag-layout"
ROLL_SIZES = ((58, 40), (100, 50))
#: Width and height in millimetres.
SMALLEST_TAG, SHEET = (40, 25), (210, 297)
Medium = Literal["documents", "tags"]


class TagLayout(Struct, frozen=True):
    """In millimetres."""

    width: float = ROLL_SIZES[0][0]
    height: float = ROLL_SIZES[0][1]
    #: Many on an A4 sheet, centred, rather than one a page.
    sheet: bool = False
    gap: float = 0

    @property
    def grid(self) -> tuple[int, int]:
        """The columns and rows of a page."""
        if not self.sheet:
            return 1, 1
        across, down = (
            int((page + self.gap) / (side + self.gap) + 1e-9)
            for page, side in zip(SHEET, (self.width, self.height), strict=True)
        )
        return across, down

    @property
    def per_page(self) -> int:
        return self.grid[0] * self.grid[1]

    def check(self, start: int = 1) -> None:
        if not (SMALLEST_TAG[0] <= self.width <= SHEET[0] and SMALLEST_TAG[1] <= self.height <= SHEET[1]):
            least, most = ("{}×{}".format(*size) for size in (SMALLEST_TAG, SHEET))
            raise InputError("size", _("a tag is from {least} to {most} mm", least=least, most=most))
        if not 0 <= self.gap <= 30:
            raise InputError("gap", _("a gap is from 0 to 30 mm"))
        if not 1 <= start <= self.per_page:
            raise InputError("start", _("a page has places from 1 to {last}", last=self.per_page))


class Printer(Struct, frozen=True):
    """A blank name is the system's default. The offsets move the print right and down, in millimetres."""

    name: str = ""
    right: float = 0
    down: float = 0


def document_language(depot: Depot) -> Language:
    default: Language = "ru"
    return depot.setting(LANGUAGE, Language, default)


def tag_layout(depot: Depot) -> TagLayout:
    return depot.setting(TAGS, TagLayout, TagLayout())


def printer(depot: Depot, medium: Medium) -> Printer:
    return depot.setting(f"printer-{medium}", Printer, Printer())


def set_printer(depot: Depot, medium: Medium, chosen: Printer) -> None:
    depot.set_setting(f"printer-{medium}", chosen)
