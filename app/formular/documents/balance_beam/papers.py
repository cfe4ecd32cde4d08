"""What is printed for a balance beam alone."""

from formular.documents.papers import Form, Papers
from formular.text import _

PAPERS = Papers(
    passport="passport.add_passport",
    forms={
        "lot": Form(
            _("Passport of the lot"),
            "lot_passport.lot_passport_pdf",
            exists=lambda part, _record: part.attributes.get("lot"),
            lacking=_("Its passport names no lot."),
        )
    },
)
