"""The steps of an arrival that a wheelset's passport and history can answer."""

from formular.rules.conditions import Attributes

MILEAGE, TURNINGS = "mileage_since_medium_km", "turnings_since_medium"


def offers(passport: Attributes, removed_from: str | None) -> dict[str, object]:
    return {
        "came_from": "wagon" if removed_from else None,
        "origin": removed_from,
        "unused_since": passport.get("stored_since"),
    }
