"""The named rules that the cardan shaft's checklists and passport use."""

from formular.rules.evidence import Rules
from formular.standards.cardan import imbalance_norm, passport

RULES = Rules(
    limits={"support_imbalance": imbalance_norm.at_support},
    reviews=(
        passport.review_tube,
        passport.review_construction,
        passport.review_span,
        passport.review_dates,
        passport.review_life,
        passport.review_warranty_term,
        passport.review_warranty_run,
        passport.review_storage_term,
        passport.review_installation,
    ),
    deadlines=(passport.storage_warranty, passport.service_warranty),
)
