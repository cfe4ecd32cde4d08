"""Each way out, from the question of which file to the word that it is done."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from formular.errors import Refusal
from formular.store import components
from formular.text import Text, _, join
from formular.ui.common import files
from formular.ui.common.context import Context
from formular.ui.common.i18n import language, say, tr
from formular.ui.common.tasks import run_task
from formular.ui.common.widgets import message_box
from formular.workshop.ledger import history
from formular.workshop.ledger.depot import Depot
from formular.workshop.progress import Progress

if TYPE_CHECKING:
    from formular.exchange.bundles.packing import Packed
    from formular.exchange.lists import What
    from formular.exchange.lists.listing import Listing

LISTS: "dict[What, Text]" = {
    "passports": _("list|Passports"),
    "history": _("list|History of measurements"),
    "readings": _("list|Readings"),
    "instruments": _("list|Instruments"),
    "limits": _("list|Limits"),
}
BUNDLES = "Formular (*.formular)"


def save_template(context: Context, listing: "Listing") -> None:
    name, spoken = join([listing.title, _("template")], ", "), language()
    _save_table(context, name, lambda depot, path, _progress: listing.write_template(depot, path, spoken))


def export_list(context: Context, listing: "Listing", then: Callable[[], object] = lambda: None) -> None:
    spoken = language()
    _save_table(
        context,
        listing.title,
        lambda depot, path, progress: listing.export(depot, path, spoken, progress),
        then,
    )


def export_passports(context: Context, codes: Sequence[str]) -> None:
    """A table holds one kind, so each kind among them is asked a file of its own."""
    from formular.exchange.lists.passports import Passports

    _refuse_none(codes)
    by_kind = defaultdict(list)
    for code in dict.fromkeys(codes):
        by_kind[(components.get(context.depot.db, code) or history.load(context.depot, code)).kind].append(
            code
        )

    def export_next() -> None:
        if by_kind:
            kind = next(iter(by_kind))
            export_list(context, Passports(kind, by_kind.pop(kind)), export_next)

    export_next()


def export_bundle(context: Context, codes: Sequence[str]) -> None:
    from formular.exchange.bundles.packing import pack_components

    _refuse_none(codes)
    name = history.load(context.depot, codes[0]).number if len(codes) == 1 else say(LISTS["passports"])
    _save_bundle(context, name, lambda depot, path, progress: pack_components(depot, codes, path, progress))


def export_rules(context: Context) -> None:
    from formular.exchange.bundles.packing import pack_rules

    _save_bundle(context, tr("Limits and checklists"), lambda depot, path, _progress: pack_rules(depot, path))


def _refuse_none(codes: Sequence[str]) -> None:
    if not codes:
        raise Refusal(_("There is nothing to export."))


def _save_table(
    context: Context,
    name: Text,
    write: Callable[[Depot, Path, Progress], int],
    then: Callable[[], object] = lambda: None,
) -> None:
    title = tr("Export the list")
    if path := files.ask_save_path(context.window, title, f"{say(name)}.xlsx", files.SPREADSHEETS):

        def done(_rows: int) -> None:
            context.notify(tr("Saved: {path}", path=path))
            then()

        run_task(context, title, lambda depot, progress: write(depot, path, progress), done)


def _save_bundle(context: Context, name: str, pack: "Callable[[Depot, Path, Progress], Packed]") -> None:
    title = tr("Export a bundle")
    if path := files.ask_save_path(
        context.window, title, f"{name} {context.depot.today()}.formular", BUNDLES
    ):

        def done(packed: "Packed") -> None:
            context.notify(tr("Saved: {path}", path=path))
            if packed.warning:
                message_box(context.window, packed.warning).open()

        run_task(context, title, lambda depot, progress: pack(depot, path, progress), done)
