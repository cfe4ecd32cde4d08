"""Sample records of every kind, to print."""

from decimal import Decimal

from formular.documents import papers
from formular.exchange.inputs import load_named_files
from formular.rules.depot_limits import DepotLimit
from formular.rules.limits import Bounds
from formular.standards import catalog
from formular.workshop.inspections import calculations, inspection, signing
from formular.workshop.ledger import history
from formular.workshop.norms import instruments, limits
from formular.workshop.parts import passports
from tests.support.depot import WHEELSET, approval

GAUGE = {
    "kind": "other",
    "name": "Нутромер (образец)",
    "serial": "00412",
    "certificate": "С-2026/17",
    "verified_on": "12.01.2026",
    "valid_until": "11.01.2027",
    "unit": "mm",
    "range_min": 160,
    "range_max": 250,
    "error": "0,01",
}
BEAM = {
    "lot": "П-17",
    "heat_number": "4-0815",
    "steel_grade": "20GL",
    "made_year": 2026,
    "made_month": 2,
    "drawing": "000.01.002",
    "maker": "Литейный завод (образец)",
    "maker_details": "Заводская ул., 2",
    "country": "Казахстан",
    "certificate": "Серия 00 № 000123",
    "certificate_until": "01.06.2029",
    "accepted_by": "Инспекция (образец)",
    "consignee": "Депо-получатель",
    "service_life_years": 32,
    "disposal": "Переплавка",
    "circulation_mark": True,
    "heat_treatments": 2,
    "zone_repairs": "Зона Б, у проёма",
    "heat_carbon": "0.19",
    "heat_yield_strength": 311,
}


def gauge(depot, **changed):
    return instruments.save(depot, GAUGE | changed, approval(depot)).id


def register(depot, kind, **given):
    base = {"wheelset": WHEELSET, "balance-beam": BEAM}.get(kind, {})
    return passports.register(depot, kind, {**base, "number": "0042", **given}).code


def opened(depot, checklist, code=None, instrument="", **given):
    """An inspection with every step answered: as given, else with anything that the step takes."""
    started = inspection.start(depot, code or register(depot, catalog.checklist(checklist).kind), checklist)
    readings = [
        (step, position, value)
        for step in started.judgement.steps
        for position, value in enumerate(given.get(step.key, [_any(step)] * (started.basis.count(step) or 0)))
    ]
    started.enter_many(readings, instrument)
    return started


def sign(started):
    return signing.sign(started, started.judgement.verdict, approval(started.depot))


def set_limit(depot, check, **bounds):
    limit = DepotLimit(check=check, bounds=Bounds(**bounds), document="Образец инструкции", clause="3.1")
    limits.enter(depot, "wheelset", limit, "Образец", approval(depot))


def worn(depot, code=None):
    """The signed record of a wheelset that has come in with its left rim too thin."""
    set_limit(depot, "rim_thickness", min=Decimal(22))
    sizes = {"rim_thickness_left": ["21.5"], "rim_thickness_right": ["30"], "tread_diameter_right": ["903.5"]}
    sound = {"tread_wear": ["2"], "uneven_wear": ["0"], "flange_undercut": ["0"], "tread_defects": [False]}
    sizes |= {f"{key}_{side}": value for key, value in sound.items() for side in ("left", "right")}
    started = inspection.start(depot, code or register(depot, "wheelset"), "wheelset-arrival")
    while step := next(filter(started.awaits, started.judgement.steps), None):
        values = sizes.get(step.key, [_any(step)] * started.basis.count(step))
        started.enter_many([(step, *each) for each in enumerate(values)], "")
    return sign(started)


def form(depot, name, code, language="en", record=""):
    return papers.form_pdf(name, papers.Request(depot, history.load(depot, code), language, record))


def example(name):
    calculation = catalog.calculation(name)
    return calculation(_example_inputs(calculation.form))


def analyse_diagram(started):
    """Answer the left wheel's diagram from the sample record."""
    step = started.checklist.step("press_diagram_left")
    curve = _example_inputs(catalog.calculation_form("press-fit"))["curve"]
    calculations.answer_step(started, step, calculations.step_inputs(started, step) | {"curve": curve})
    return step


def _example_inputs(form):
    return load_named_files(form.fields, form.example, catalog.folder(form.kind) / "calculations")


def _any(step):
    if step.numeric:
        edges = step.plausible.edges or step.range.edges or (1,)
        middle = sum(edges) / 2 if len(edges) > 1 else edges[0] + (1 if step.range.high is None else 0)
        return int(middle) if step.kind == "integer" else middle
    return next(
        iter(step.choices), {"flag": True, "text": "Образец записи", "date": "02.03.2026"}.get(step.kind)
    )
