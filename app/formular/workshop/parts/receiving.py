"""Taking a part in for repair by its number alone: the depot's usual types stand in for a whole passport."""

from collections.abc import Mapping
from typing import Any

import msgspec

from formular.rules.checklist import Head
from formular.rules.conditions import may_hold
from formular.rules.fields import Preset, required_text
from formular.standards import catalog
from formular.text import _, plain
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.depot import Depot
from formular.workshop.parts import passports

_Saved = dict[str, dict[str, Any]]
#: The name under which the last part's type is kept.
_LAST = ""


def arrival() -> Head:
    """The checklist that opens a repair."""
    heads = (head for kind in catalog.kinds() for head in catalog.checklist_heads(kind))
    return next(head for head in heads if head.purpose == "intake")


def templates(depot: Depot) -> list[Preset]:
    """The last one's type, then the saved ones, then the standard's that the arrival is for."""
    head, saved = arrival(), _saved(depot)
    own = [Preset(title=plain(name) or _("Like the last one"), values=saved[name]) for name in sorted(saved)]
    form = catalog.passport_form(head.kind)
    return own + [each for each in form.presets if may_hold(head.when, form.parse(each.values))]


def save_template(depot: Depot, name: str, part: Component) -> None:
    """A template of the same name is replaced."""
    depot.set_setting(_key(), _saved(depot) | {required_text(name, "name"): _type_of(part)})


def drop_template(depot: Depot, name: str) -> None:
    depot.set_setting(_key(), {key: values for key, values in _saved(depot).items() if key != name})


def is_saved(depot: Depot, name: str) -> bool:
    return name != _LAST and name in _saved(depot)


def register(depot: Depot, given: Mapping[str, object]) -> Component:
    with depot.transaction():
        part = passports.register(depot, arrival().kind, given)
        depot.set_setting(_key(), _saved(depot) | {_LAST: _type_of(part)})
    return part


def _type_of(part: Component) -> dict[str, Any]:
    """What parts of one type share. Nothing that lengthens a period or names one part is copied."""
    head = arrival()
    asked = head.route.asks if head.route else ()
    shared = (
        each.key for each in part.form.fields if each.essential or each.key in asked or each.role == "drawing"
    )
    return {
        key: msgspec.to_builtins(part.attributes[key])
        for key in shared
        if key in part.attributes.keys() - {"number"}
    }


def _key() -> str:
    return f"templates/{arrival().kind}"


def _saved(depot: Depot) -> _Saved:
    return depot.setting(_key(), _Saved, {})
