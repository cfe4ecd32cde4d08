"""Readings of one shaft that cannot all be true."""

from formular.rules.evidence import Evidence
from formular.text import Text, _


def shorter_extended(evidence: Evidence) -> Text | None:
    if evidence.number("max_length") < evidence.number("min_length"):
        return _("the shaft is shorter extended than closed")
    return None


def weaker_than_proved(evidence: Evidence) -> Text | None:
    if evidence.number("ultimate_torque") < evidence.number("proof_torque"):
        return _("it is less than the torque of the test for permanent set")
    return None


def beyond_the_test(evidence: Evidence) -> Text | None:
    if evidence.number("transmission_torque") > evidence.number("proof_torque"):
        return _("it exceeds the torque that the shaft was tested with")
    return None


def beyond_the_joint(evidence: Evidence) -> Text | None:
    angles = zip(evidence.numbers("installation_angle"), evidence.numbers("joint_angle"), strict=True)
    if any(installed > greatest for installed, greatest in angles):
        return _("a joint is installed at more than its greatest angle")
    return None
