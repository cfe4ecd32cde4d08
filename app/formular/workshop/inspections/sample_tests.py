"""The inspection of a part that was drawn from a lot."""

from formular.text import Language, join
from formular.workshop.inspections import inspection
from formular.workshop.inspections.inspection import Inspection
from formular.workshop.ledger.depot import Depot
from formular.workshop.lots.draws import describe_draw, open_test
from formular.workshop.lots.lot import Lot


def begin_test(depot: Depot, lot: Lot, code: str, language: Language) -> Inspection:
    """The unfinished test of a sampled part, or a new one whose protocol says how the part was drawn."""
    with depot.transaction():
        if row := open_test(depot, lot, code):
            return Inspection(depot, row.id)
        drawn = next(entry for entry in reversed(lot.draws) if code in entry.event.sample)
        begun = inspection.start(depot, code, lot.plan.checklist)
        how = join([lot.name, describe_draw(drawn.event)], ": ")
        begun.set_particulars({"sampling": how(language), "sampled_on": drawn.at.date()})
        return begun
