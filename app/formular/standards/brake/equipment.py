"""Tables 2–7: the figures of standard equipment, under the keys of the calculation's inputs."""

from decimal import Decimal

#: Table 4: the least and the greatest pressure, kPa, by the distributor's mode.
MANUAL_PRESSURES = {"empty": (140, 180), "medium": (300, 340), "loaded": (400, 450)}
#: Tables 5 and 6: the same for an empty wagon, after the greatest tare on one bogie in t.
_EMPTY_PRESSURES = {
    "medium": ((13.5, 130, 160), (16, 150, 170), (18, 180, 200), (22.5, 210, 230)),
    "loaded": ((13.5, 160, 200),),
}


def cylinder(diameter_mm: Decimal, travel_mm: Decimal, adapters: bool) -> dict[str, str]:
    """Table 2; empty for a cylinder that it does not list."""
    if diameter_mm not in (254, 356, 402):
        return {}
    preload, rate = ("0.883", "2.30") if diameter_mm == 254 else ("1.560", "6.45")
    figures = {"efficiency": "0.98", "spring_preload_kn": preload, "spring_rate_kn_per_m": rate}
    if travel_mm == 240:
        return figures | {"stroke_min_m": "0.050", "stroke_max_m": "0.100"}
    if diameter_mm == 254 and travel_mm == 125:
        return figures | {"stroke_min_m": "0.025", "stroke_max_m": "0.075" if adapters else "0.065"}
    return figures


def adjuster(separate: bool, axles: int) -> dict[str, str]:
    """Table 3."""
    if separate:
        return {"spring_preload_kn": "0.883", "spring_rate_kn_per_m": "20.8", "compression_m": "0.010"}
    compression = "0.015" if axles == 4 else "0.020"
    return {"spring_preload_kn": "1.657", "spring_rate_kn_per_m": "22.7", "compression_m": compression}


def valve_pressures(mode: str, bogie_tare_t: Decimal) -> dict[str, int]:
    """Tables 5 and 6; empty where the maker sets the pressures."""
    loaded_min, loaded_max = MANUAL_PRESSURES[mode]
    for top, least, most in _EMPTY_PRESSURES[mode]:
        if bogie_tare_t <= top:
            return {"empty_min": least, "empty_max": most, "loaded_min": loaded_min, "loaded_max": loaded_max}
    return {}


def rigging_efficiency(disc: bool, separate: bool, axles: int) -> str:
    """Table 7."""
    if disc or axles == 4:
        return "0.95"
    return "0.90" if separate else "0.80"
