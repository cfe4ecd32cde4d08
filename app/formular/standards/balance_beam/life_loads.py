"""The dynamic load of annex А: the sums in the denominators of formulas А.1–А.4."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from operator import add

from formular.errors import InputError
from formular.rules.terms import PI, Term, named, sqrt
from formular.rules.working import Working
from formular.standards.balance_beam.life_inputs import (
    ANY_TRACK,
    FORCE,
    Inputs,
    Measure,
    Method,
    band_middle,
    band_name,
)
from formular.standards.balance_beam.life_stresses import ANY_BAND, Cell, count_record
from formular.text import BLANK, Text, _, join, unit_name

#: How far shares that must make up a whole may miss 1 through rounding.
_ROUNDING = 0.005
#: A fifth of what formula А.16 gives for a deflection of a metre: anything slower is a slip of units.
_SLOWEST_HZ = 0.2
_TRACKS = (_("track|any"), _("track|straight"), _("track|wide curves"), _("track|tight curves"))
_BAND = _("Speed band")
_FREQUENCY = _("Effective frequency")


@dataclass(frozen=True)
class Load:
    #: The sum over tracks, speeds and amplitudes.
    total: Term
    frequency: Term
    #: Each speed band's part of that sum.
    by_band: list[float]


class Loading:
    """Writes the working of one load. A cell's moment is its mean m-th power of amplitude, or of RMS."""

    def __init__(self, inputs: Inputs, measure: Measure, exponent: Term, working: Working) -> None:
        self.inputs, self.measure, self.m, self.working = inputs, measure, exponent, working
        self.bands = range(1, len(inputs.speeds.shares) + 1)

    def by(self, method: Method) -> Load:
        self.working.chapter(_("Dynamic load"))
        if method == "record":
            moments, frequency = self._record()
        else:
            frequency = self._frequency()
            moments = {"computed": self._computed, "rms": self._rms, "spectrum": self._spectrum}[method]()
        if frequency.value < _SLOWEST_HZ:
            self.working.withhold(
                "frequency",
                _FREQUENCY,
                "А.4",
                _("No wagon rides at {value} Hz. Is the time in seconds?", value=frequency.value),
            )
        key = self.measure.load_keys[method]
        total, by_band = self._sum(
            moments, key, self.measure.by_rms if method == "rms" else self.measure.by_amplitudes
        )
        if not total.value:
            raise InputError(key, _("there is no dynamic load, so no life can be found"))
        return Load(total, frequency, by_band)

    def _frequency(self) -> Term:
        if self.inputs.frequency_hz:
            return self.working.formula(
                "А.4", _FREQUENCY, "f_э", self.inputs.frequency_hz, "Hz", "frequency_hz"
            )
        natural = sqrt(named("g", 9.81) / named("f_1", self.inputs.needed("static_deflection_m")))
        return self.working.formula(
            "(А.16)", _FREQUENCY, "f_э", named("a", 2) / (2 * PI) * natural, "Hz", "frequency_hz"
        )

    def _computed(self) -> dict[Cell, float]:
        write, symbol = self.working.formula, self.measure.symbol
        static = named(f"{symbol}_ст", self.inputs.needed(self.measure.static_key))
        deflection = named("f_1", self.inputs.needed("static_deflection_m"))
        axles, a_1, b_1, v_0 = named("n", 3), named("A_1", 0.15), named("B_1", 0.00036), named("V_0", 15)
        b = write("(А.15)", _("Factor for the number of axles"), "b", (axles + 2) / (2 * axles))
        moments = {}
        for band in self.bands:
            v = named("V_j", band_middle(band))
            term = a_1 * v / v_0 if v.value <= v_0.value else a_1 + b_1 * (v - v_0) * b / deflection
            title = _("Dynamic factor in band {band}", band=band_name(band))
            factor = write("(А.14)", title, f"K_Д{band}", term)
            title = _("Amplitude in band {band}", band=band)
            amplitude = write(
                self.measure.amplitude_formula, title, f"{symbol}_a{band}", static * factor, self.measure.unit
            )
            moments[ANY_TRACK, band] = (amplitude**self.m).value
        self.working.remark(_("M_j is the band's amplitude to the power m."))
        return moments

    def _rms(self) -> dict[Cell, float]:
        moments: dict[Cell, float] = {}
        for track, key in ((ANY_TRACK, self.measure.rms_key), (2, "wide_curve_rms"), (3, "tight_curve_rms")):
            values = getattr(self.inputs, key)
            if values and len(values) != len(self.bands):
                raise InputError(
                    key,
                    _(
                        "table А.3 has {bands} speed bands at this design speed; values given: {given}",
                        bands=len(self.bands),
                        given=len(values),
                    ),
                )
            moments |= {(track, band): math.pow(value, self.m.value) for band, value in enumerate(values, 1)}
        self.working.remark(_("M_j is the band's RMS to the power m."))
        return moments

    def _spectrum(self) -> dict[Cell, float]:
        spectra: dict[Cell, list[tuple[float, float]]] = defaultdict(list)
        for at, level in enumerate(self.inputs.spectrum):
            if level.band not in self.bands:
                raise InputError(f"spectrum.{at}.band", _("table А.3 has no such band at this design speed"))
            spectra[level.track, level.band].append((level.amplitude, level.probability))
        for (track, band), levels in spectra.items():
            if abs((whole := sum(share for _amplitude, share in levels)) - 1) > _ROUNDING:
                raise InputError(
                    "spectrum",
                    _(
                        "band {band}, track {track}: the probabilities sum to {sum}, not 1",
                        band=band,
                        track=_TRACKS[track],
                        sum=whole,
                    ),
                )
        return self._moments(spectra)

    def _moments(self, spectra: Mapping[Cell, Sequence[tuple[float, float]]]) -> dict[Cell, float]:
        moments: dict[Cell, float] = defaultdict(float)
        rows = []
        for (track, band), levels in sorted(spectra.items()):
            whole = sum(weight for _amplitude, weight in levels)
            for amplitude, weight in levels:
                part = math.pow(amplitude, self.m.value) * weight / whole
                moments[track, band] += part
                rows.append((_TRACKS[track], band or "—", amplitude, weight / whole, part))
        symbol = f"{self.measure.symbol}_a"
        columns = (
            _("Kind of track"),
            _BAND,
            join([symbol, unit_name(self.measure.unit)], ", "),
            *_symbols("P_i", f"{symbol}^m · P_i"),
        )
        self.working.table(_("Amplitude spectra"), columns, rows)
        self.working.remark(_("M_j is the sum of the last column over the band's rows."))
        return dict(moments)

    def _record(self) -> tuple[dict[Cell, float], Term]:
        everything = count_record(
            self.inputs.record.table, self.m.value, "force" if self.measure is FORCE else "stress"
        )
        counted = {cell: each for cell, each in everything.items() if cell[1] <= len(self.bands)}
        if not counted:
            raise InputError("record", _("it holds no load cycles within the speeds of table А.3"))
        if len(counted) < len(everything):
            self.working.withhold(
                "record_speeds",
                _("The record lies within the speeds of table А.3"),
                "А.2",
                _(
                    "Cycles above the top speed band: {count}. The table gives them no share of "
                    "the time, so the life found is too long. Check the design speed.",
                    count=sum(each.cycles for cell, each in everything.items() if cell not in counted),
                ),
            )
        self.working.remark(
            _(
                "Columns are read as time, load, speed, track, in the units that the header names. Cycles "
                "are counted by rainflow, the residue as half cycles; an amplitude is half a range."
            )
        )
        cycles = named("n_ц", sum(each.cycles for each in counted.values()))
        seconds = named("t", sum(each.seconds for each in counted.values()))
        self.working.results["counted_cycles"] = cycles.value
        frequency = self.working.formula("А.4", _FREQUENCY, "f_э", cycles / seconds, "Hz", "frequency_hz")
        plain = self._moments({cell: each.levels for cell, each in counted.items()})
        rates = {cell: each.cycles / each.seconds / frequency.value for cell, each in counted.items()}
        moments = {cell: plain[cell] * rates[cell] for cell in counted}
        self.working.table(
            _("Each band's M_j, weighted by its own rate of cycles"),
            (
                _("Kind of track"),
                _BAND,
                *_symbols("n_j"),
                join(["t_j", unit_name("s")], ", "),
                *_symbols("M_j", "M_j · n_j / (t_j · f_э)"),
            ),
            (
                (_TRACKS[cell[0]], cell[1] or "—", each.cycles, each.seconds, plain[cell], moments[cell])
                for cell, each in counted.items()
            ),
        )
        if (ANY_TRACK, ANY_BAND) in moments:
            self.working.warn(
                _("The record has no speeds, so it is taken to stand for the whole of service.")
            )
            moments = {(ANY_TRACK, band): moments[ANY_TRACK, ANY_BAND] for band in self.bands}
        return moments, frequency

    def _sum(self, moments: Mapping[Cell, float], key: str, number: str) -> tuple[Term, list[float]]:
        write, title = self.working.formula, _("Sum over the speed bands")
        shares = self.inputs.track_shares
        if len(shares) != 3 or abs(sum(shares) - 1) > _ROUNDING:
            raise InputError("track_shares", _("expected three shares that sum to 1"))
        if any(track and not shares[track - 1] for track, _band in moments):
            why = _("A load is given for a kind of track whose share is 0.")
            self.working.dispute("track_shares", "А.2", why)
        if all(track == ANY_TRACK for track, _band in moments):
            self.working.remark(_("The three kinds of track see the same load, and their shares sum to 1."))
            parts = self._track(moments, ANY_TRACK, key)
            return write(number, title, "Σ", sum(parts), key="load_sum"), parts
        terms, by_band = [], [0.0] * len(self.bands)
        for track, share in enumerate(shares, 1):
            if share:
                parts = self._track(moments, track, key)
                terms.append(
                    named(f"K_уч{track}", share)
                    * write(number, join([title, _TRACKS[track]], ", "), f"Σ_{track}", sum(parts))
                )
                by_band = [before + share * part for before, part in zip(by_band, parts, strict=True)]
        return write(
            number, _("Sum over the kinds of track"), "Σ", reduce(add, terms), key="load_sum"
        ), by_band

    def _track(self, moments: Mapping[Cell, float], track: int, key: str) -> list[float]:
        rows = []
        for band, share in zip(self.bands, self.inputs.speeds.shares, strict=True):
            moment = moments.get((track, band), moments.get((ANY_TRACK, band)))
            if moment is None:
                moment = self._heaviest(
                    (each for cell, each in moments.items() if cell[1] == band), track, band, key
                )
            rows.append((band_name(band), share, moment, share * moment))
        title = join([_("Kind of track"), _TRACKS[track]], ": ") if track else BLANK
        self.working.table(title, (_BAND, *_symbols("P_v,j", "M_j", "P_v,j · M_j")), rows)
        return [row[-1] for row in rows]

    def _heaviest(self, measured: Iterable[float], track: int, band: int, key: str) -> float:
        if (moment := max(measured, default=None)) is None:
            raise InputError(key, _("no load is given for speed band {band}", band=band_name(band)))
        self.working.warn(
            _(
                "Where a band has no data for the track “{track}”, the heaviest load of that band is taken.",
                track=_TRACKS[track],
            )
        )
        return moment


def _symbols(*symbols: str) -> list[Text]:
    return [Text(symbol, symbol) for symbol in symbols]
