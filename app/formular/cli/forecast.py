"""`forecast`: the wear that will reach a limit."""

from typing import TYPE_CHECKING

from formular.cli.call import DONE, Call, Commands, add_command
from formular.text import Text, _, join, unit_name

if TYPE_CHECKING:
    from formular.workshop.trends.forecast import Forecast


def register(commands: Commands) -> None:
    add_command(commands, "forecast", forecast, "wear that will reach a limit, soonest first")


def forecast(call: Call) -> int:
    from formular.workshop.trends.forecast import of_shop

    with call.depot() as depot:
        found = of_shop(depot)
    answer = {
        "items": [
            _item(each)
            | {"date": each.day, "earliest": each.earliest, "latest": each.latest, "readings": each.readings}
            for each in found
            if each.day
        ],
        "past_limit": [_item(each) for each in found if not each.day],
    }
    call.answer(answer, list(map(_line, found)) or [_("No part's readings show wear that nears a limit.")])
    return DONE


def _item(each: "Forecast") -> dict[str, object]:
    return {
        "code": each.code,
        "kind": each.kind,
        "number": each.number,
        "check": each.check,
        "limit": each.limit,
        "unit": each.unit,
        "source": each.source,
        "value": each.value,
        "measured": each.measured,
    }


def _line(each: "Forecast") -> Text:
    when = join([each.day, join([each.earliest, each.latest], " … ")], "\t") or _("past the limit")
    wear = join([each.value, "→", each.limit, unit_name(each.unit)], " ")
    return join([each.code, each.number, each.title, wear, when], "\t")
