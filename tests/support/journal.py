"""A row of a wheelset journal, without a file."""

from decimal import Decimal

from formular.workshop.ledger import codes, history
from formular.workshop.ledger.entries import Measured
from formular.workshop.parts import passports


def journalled(depot, part, day=None, **sizes):
    """`part` is a tag code, or a number to register. A size without a side is of both. Returns the code."""
    code = part if codes.target_of(part) else passports.register(depot, "wheelset", {"number": part}).code
    readings = {
        step: (Decimal(value),)
        for key, value in sizes.items()
        for step in ([key] if key.endswith(("left", "right")) else [f"{key}_left", f"{key}_right"])
    }
    history.write(
        depot, code, Measured(day=day or depot.today(), readings=readings, source="журнал.xlsx", batch="1")
    )
    return code
