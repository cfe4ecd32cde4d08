"""The named rules that the wagon's passport uses."""

from formular.rules.evidence import Rules
from formular.standards.brake.passport import review_number
from formular.standards.wagon import passport

RULES = Rules(reviews=(review_number, passport.review_bogies), deadlines=(passport.next_repair,))
