"""`due`: the lines of Today."""

from formular.cli.call import DONE, Call, Commands, add_command
from formular.text import join


def register(commands: Commands) -> None:
    add_command(commands, "due", due, "what is due or overdue")


def due(call: Call) -> int:
    from formular.workshop.due import reminders
    from formular.workshop.reminder import TOPICS

    with call.depot() as depot:
        found = reminders(depot)
    items = [
        {
            "topic": each.topic,
            "text": each.text,
            "date": each.day,
            "overdue": each.overdue,
            "opens": each.opens,
        }
        for each in found
    ]
    call.answer({"items": items}, (join([TOPICS[each.topic], each.text, each.day], "\t") for each in found))
    return DONE
