"""A check's norm, result and assessment as the cells of a table."""

from formular.documents.typesetting.paper import or_dash
from formular.documents.typesetting.table import Cell
from formular.rules.limits import cite
from formular.rules.outcome import Outcome
from formular.text import BLANK, Text, _, join

PARAMETER = _("column|Parameter")
NORM = _("column|Requirement")
SOURCE = _("column|Source")
RESULT = _("column|Result")
ASSESSMENT = _("column|Assessment")
NUMBER = _("column|No.")


def source_of(outcome: Outcome, document: Text) -> Text:
    """The clause alone where the limit is from the paper's own document."""
    source = outcome.limit.source if outcome.limit else outcome.source
    return cite(source.clause) if source.document == document and source.clause else source.describe()


def clause_note(document: Text) -> Text:
    return _("A clause given without a document is of: {document}.", document=document)


def judged_cells(outcome: Outcome, document: Text, result: Text = BLANK) -> list[Cell]:
    """Requirement, source, result and assessment. Anything but a pass stands out."""
    failed, open_ = outcome.status == "fail", outcome.status in ("missing", "no-limit")
    return [
        Cell(or_dash(outcome.describe_norm()), align="centre"),
        Cell(or_dash(source_of(outcome, document)), align="centre"),
        Cell(or_dash(result or outcome.describe_result()), failed, "centre", shaded=failed),
        Cell(outcome.describe_status(), failed or open_, "centre", shaded=failed),
    ]


def titled(outcome: Outcome) -> Text:
    return join([outcome.title, outcome.note and join(["(", outcome.note, ")"], "")], "\n")


def finding(outcome: Outcome) -> Text:
    """A failure in one line."""
    return _(
        "{title}: {result} (required: {norm})",
        title=outcome.title,
        result=outcome.describe_result(),
        norm=outcome.describe_norm(),
    )
