"""The act on the results of periodic tests: GOST 33669 5.7.7 and form Д.2."""

from collections.abc import Sequence
from datetime import date

from formular.documents import record_words, results
from formular.documents.typesetting.paper import GAP, Paper, approval, or_dash
from formular.documents.typesetting.table import Cell
from formular.errors import InputError, Refusal
from formular.text import Language, _, join
from formular.workshop.inspections.signing import Protocol
from formular.workshop.ledger.record import Author, Record

TITLE = _("Act on periodic tests")


def act_pdf(
    protocols: Sequence[Protocol], language: Language, day: date, number: str = "", until: str = ""
) -> bytes:
    """`until` is the month and year to which the results extend. What is not given is left for a pen."""
    tested = _signed_records(protocols)
    passed = all(record.verdict == "pass" for record in tested)
    title = _("ACT No. {number} of {day}", number=number.strip() or GAP, day=day)
    paper = Paper(language, join([title, tested[0].kind_title], " · "), code=tested[0].id)
    paper.letterhead(tested[-1].shop, approval(Author(), None))
    paper.title(title, _("on the results of periodic tests"))
    faults = [
        join([_("No. {number}", number=record.component_number), results.finding(outcome)], " — ")
        for record in tested
        for outcome in record.failures
    ]
    result = _("act|Positive") if passed else _("Negative. Defects found:")
    conclusion = (
        _("The products have passed the periodic tests")
        if passed
        else _("The products have NOT passed the periodic tests")
    )
    items = (
        (_("Product tested"), join(dict.fromkeys(map(record_words.product, tested)), "\n")),
        (record_words.MAKER, or_dash(join(dict.fromkeys(map(record_words.maker, tested)), "\n"))),
        (_("Test results"), join([result, *faults], "\n")),
        (_("paper|Conclusion"), Cell(conclusion, bold=True)),
        (_("Drawn up from the protocols"), join(map(record_words.reference, tested), "\n")),
    )
    paper.table(
        [32, 68], (), ((join([at, name], "\u00a0"), value) for at, (name, value) in enumerate(items, 1)), 8.5
    )
    paper.space(3)
    if passed:
        paper.text(
            _(
                "These results extend to products made until {month} (month, year).",
                month=until.strip() or GAP * 2,
            )
        )
    paper.signatures([(_("Drawn up by"), Author(), None)])
    return paper.pdf()


def _signed_records(protocols: Sequence[Protocol]) -> list[Record]:
    if not protocols:
        raise InputError("inspection", _("a value is required"))
    for protocol in protocols:
        name = record_words.reference(protocol.record)
        if protocol.status != "signed":
            raise Refusal(
                _("An act needs signed protocols. The protocol {name} is unsigned or annulled.", name=name)
            )
        if not protocol.record.is_periodic:
            raise Refusal(_("The protocol {name} is not of a periodic test.", name=name))
    if len({protocol.record.kind for protocol in protocols}) > 1:
        raise Refusal(_("One act covers one kind of component."))
    return list({protocol.record.id: protocol.record for protocol in protocols}.values())
