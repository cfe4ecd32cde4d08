"""Asking a command's user for a PIN."""

import getpass
import sys

from formular.cli.call import Call
from formular.errors import InputError, Refusal
from formular.text import _, join
from formular.workshop import people
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.record import ROLES, Role


def ask_approval(call: Call, depot: Depot, *roles: Role) -> people.Approval:
    """Of the one whom `--person` names."""
    able = [each.person for each in people.active(depot, *roles)]
    named = [each for each in able if call.arguments.person in (each.name, each.id)]
    if not able:
        needed = join((ROLES[role] for role in roles), " / ")
        raise Refusal(_("Nobody here has the role: {role}. Add people in the window first.", role=needed))
    if len(named) != 1:
        known = join(f"{each.name} ({each.id})" for each in able)
        raise InputError("--person", _("give one of these names or ids: {people}", people=known))
    try:
        pin = (
            getpass.getpass(f"{_('PIN')(call.language)}: ") if sys.stdin.isatty() else sys.stdin.readline(100)
        )
    except (EOFError, UnicodeError):
        pin = ""
    if not (pin := pin.strip().lstrip("\ufeff")):
        raise InputError("pin", _("type it at the prompt, or give it on standard input"))
    return people.approve(depot, named[0].id, pin)
