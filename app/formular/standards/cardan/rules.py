"""The named rules that the cardan shaft's checklists and passport use."""

from formular.rules.evidence import Rules
from formular.standards.cardan import imbalance_norm, objections, passport

RULES = Rules(
    limits={"support_imbalance": imbalance_norm.at_support},
    objections={
        "imbalance": [passport.review_span],
        "date_marked": [passport.review_dates],
        "max_length": [objections.shorter_extended],
        "ultimate_torque": [objections.weaker_than_proved],
        "transmission_torque": [objections.beyond_the_test],
        "installation_angle": [objections.beyond_the_joint],
    },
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
