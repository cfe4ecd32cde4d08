"""`sync`: exchange with the depot's hub, join one, or leave it."""

import sys

from formular.cli.call import DONE, NOT_PASSED, Call, Commands, add_command
from formular.text import BLANK, _, join


def register(commands: Commands) -> None:
    parser = add_command(commands, "sync", sync, "exchange with the depot's other workstations")
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument(
        "--hub", metavar="URL", help="postgresql://account:password@server/database; it is remembered"
    )
    choice.add_argument("--leave", action="store_true", help="forget the hub, and work alone")
    parser.add_argument("--person", help="who approves joining or leaving; the PIN is then asked for")


def sync(call: Call) -> int:
    from formular.cli.approving import ask_approval
    from formular.exchange.hub import membership, session
    from formular.store import outbox
    from formular.store.hub.address import Address
    from formular.store.hub.connection import Unreachable
    from formular.workshop import link, people

    address = None if call.arguments.hub is None else Address.parse(call.arguments.hub)
    tally, problem = session.Tally(), BLANK
    with call.depot(syncing=True) as depot:
        if call.arguments.leave:
            link.required(depot)
            membership.leave(
                depot, None if people.is_new_post(depot) else ask_approval(call, depot, *people.MANAGERS)
            )
            call.answer({"left": True}, [_("The workstation left the hub.")])
            return DONE
        try:
            if address:
                asked = membership.needs_approval(depot, address)
                membership.join_hub(
                    depot, address, ask_approval(call, depot, *people.MANAGERS) if asked else None
                )
            session.sync(depot, tally=tally)
        except Unreachable as failure:
            problem = failure.message
        known, waiting = link.link_of(depot), outbox.count(depot.db)
    aside = known.aside if known else ()
    problem = join([link.rewound_words() if tally.rewound else "", problem], " ")
    call.answer(
        {
            "sent": tally.sent,
            "received": tally.received,
            "waiting": waiting,
            "set_aside": [
                {"row": each.seq, "subject": each.subject, "reason": each.reason} for each in aside
            ],
            "problem": problem or None,
        },
        [
            _(
                "Sent: {sent}. Received: {received}. Waiting: {waiting}.",
                sent=tally.sent,
                received=tally.received,
                waiting=waiting,
            ),
            *(
                _("Row {number} of the hub was set aside: {reason}", number=each.seq, reason=each.reason)
                for each in aside
            ),
        ],
    )
    if problem:
        print(f"formular: {problem(call.language)}", file=sys.stderr)
    return NOT_PASSED if problem else DONE
