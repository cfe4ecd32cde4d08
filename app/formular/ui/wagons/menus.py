"""The two menus of a wagon's page."""

from collections.abc import Iterator
from functools import partial

from formular.standards.wagon.passport import KIND
from formular.ui import paper, transfer
from formular.ui.common.context import Context
from formular.ui.common.i18n import tr
from formular.ui.common.widgets import Action
from formular.ui.passports import actions as part_actions
from formular.ui.wagons import actions
from formular.workshop.wagons import release
from formular.workshop.wagons.wagon import Wagon

_Items = Iterator[tuple[object, Action]]


def edit(context: Context, carrier: Wagon, field: str = "number") -> None:
    from formular.ui.passports.passport_dialog import PassportDialog

    PassportDialog(context, KIND, carrier.component, field).open()


def more(context: Context, carrier: Wagon) -> _Items:
    part = carrier.component
    yield tr("Edit the passport…"), partial(edit, context, carrier)
    if part.unapproved:
        yield tr("Approve the change…"), partial(part_actions.approve, context, part)
    if carrier.repair:
        yield tr("Change the kind of repair…"), partial(actions.take_in, context, carrier)
    yield f"{tr('Record mileage')}…", partial(actions.note_mileage, context, carrier)
    if part.mileage_km is not None:
        yield f"{tr('Annul the last mileage')}…", partial(actions.annul_mileage, context, carrier)
    yield f"{tr('Attach a photo or a file')}…", partial(part_actions.attach, context, part.code)
    yield f"{tr('Withdraw the passport')}…", partial(transfer.withdraw_passports, context, [part.code])
    codes = [part.code, *(each.code for each in carrier.parts)]
    yield tr("Send with its parts…"), partial(transfer.export_bundle, context, codes)


def papers(context: Context, carrier: Wagon) -> _Items:
    yield release.PARTS, partial(actions.show_list, context, carrier)
    if carrier.release:
        yield tr("Protocol of the release"), partial(paper.show_protocol, context, carrier.release.id)
    yield tr("Tag"), partial(paper.show_tags, context, [carrier.code])
    yield tr("Passport"), partial(paper.show_passport, context, carrier.code)
