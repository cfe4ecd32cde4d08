"""Invented readings of a sound freight wheelset on its way through a repair. None of them is a norm."""

from formular.rules.checklist import Step
from formular.rules.fields import NOTHING

#: By step, or by the key that twins share: one reading for every point, or a list of them.
_ORDINARY: dict[str, object] = {
    "came_from": "wagon",
    "origin": "57550188",
    "medium_repair_on": "06.2024",
    "stored": "ran",
    "turnings_since_medium": "0",
    "vibration": "normal",
    "back_to_back": ["1440.2", "1440.5", "1440.1", "1440.4"],
    "tread_diameter": "920.0",
    "rim_thickness": "50.0",
    "flange_thickness": "29.5",
    "tread_wear": "3.0",
    "uneven_wear": "0",
    "tread_ovality": "0.3",
    "rim_width": "130.5",
    "size_c": "198.0",
    "eccentricity": "0.3",
    "open_seat": "194.0",
    "middle_shape": "cylindrical",
    "middle_diameter": "172.0",
    "owner_code": "20",
    "profile": "30",
    "profile_gap": "0.2",
    "flange_top_gap": "0.4",
    "dressing_done": "—",
    "middle_ground": False,
    "surface_method": "magnetic",
    "end_opened": False,
    "cover_off": False,
    "end_bolts": "m20",
    "end_torque": "235",
    "cover_torque": "196",
    "lid_torque": "22",
    "cassette_clearance": "0.20",
    "bearings": "cylindrical",
    "bearing_state": "repaired",
    "twin_maker": "harp",
    "cassette_maker": "skf",
    "for_adapter": False,
    "roller_diameters": "0.003",
    "roller_lengths": "0.008",
    "clearance_ring": "own",
    "radial_clearance": ["0.140", "0.150"],
    "bearing_axial_clearance": "0.10",
    "journal_diameter": "130.040",
    "journal_relief_depth": "0.30",
    "journal_relief_start": "32",
    "dust_guard_seat": "165.15",
    "inner_ring_bore": "129.985",
    "labyrinth_bore": "165.05",
    "ring_fit": "pressed",
    "ring_force": "270",
    "box_seat": "250.05",
    "box_width": "327",
    "box_guides": "165",
    "grease_laid": "buksol",
    "grease_mass": "0.80",
    "wheels": "new",
    "fitted_maker": "5",
    "fitted_year": "2025",
    "fitted_heat": "52114",
    "fitted_steel": "2",
    "wheel_design": "7.1",
    "web_thickness": "20.0",
    "hub_length": "195",
    "hub_wall": ["34.0", "35.0"],
    "bore_roughness": "20",
    "seat_length": "255",
    "straightness": "0.01",
    "journal_runout": "0.10",
    "hub_bore": ["193.85", "193.85", "193.84", "193.84", "193.83", "193.84"],
    "wheel_seat": "194.01",
    "axle_temperature": "18",
    "wheel_temperature": "20",
    "repressed": False,
    "final_force": "925",
    "engagement_length": "172",
}
_NEW_WHEELS = {
    "tread_diameter": "957.0",
    "rim_thickness": "75.0",
    "flange_thickness": "33.0",
    "tread_wear": "0",
}
#: The figures that our copy of the repair document lost, as (least, greatest).
LOST = {
    "rim_width": ("126", "136"),
    "journal_relief_depth": ("", "0.5"),
    "journal_relief_start": ("", "35"),
    "used_labyrinth_bore": ("", "165.1"),
    "box_seat": ("", "250.2"),
    "box_width": ("320", ""),
    "box_guides": ("", "168"),
    "cut_depth": ("", "6"),
}


def ordinary(checklist: str, step: Step) -> object:
    """With which the step passes. A flag that is not listed is answered yes, and a name is made up."""
    new = _NEW_WHEELS if checklist in ("freight-wheelset-pressing", "freight-wheelset-capital") else {}
    family = step.family
    if step.kind == "flag":
        return _ORDINARY.get(family) is not False
    if step.kind == "text" and family not in _ORDINARY:
        return str((20_000 if checklist == "freight-wheelset-mounting" else 10_000) + sum(step.key.encode()))
    return NOTHING if step.kind == "set" else {**_ORDINARY, **new}[family]
