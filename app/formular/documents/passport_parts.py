"""What all passports have: a name, a state, and the fields of their form."""

from collections.abc import Collection, Iterable, Mapping
from itertools import groupby

from formular.documents.examinations import add_examinations
from formular.documents.typesetting.paper import Paper, or_dash
from formular.rules.fields import describe_value
from formular.text import BLANK, Text, _, join, unit_name
from formular.workshop.ledger.component import Component
from formular.workshop.parts import passports

PASSPORT = _("paper|Passport")


def name_of(component: Component) -> Text:
    return join([component.form.title, _("No. {number}", number=component.number)], " ")


def attribute(component: Component, key: str) -> Text:
    """In words, without its unit. Blank where the passport does not give it."""
    field = next((field for field in component.form.fields if field.key == key), None)
    return describe_value(field, component.facts.get(key)) if field else BLANK


def captioned(component: Component, keys: Iterable[str]) -> list[tuple[Text, Text]]:
    fields = {field.key: field for field in component.form.fields}
    return [(fields[key].caption, attribute(component, key)) for key in keys]


def add_plain_passport(
    paper: Paper, component: Component, demanded: Mapping[Text, Collection[str]] | None = None
) -> None:
    """`demanded` are the fields, under their headings, that are printed even where they are blank."""
    demanded = demanded or {}
    paper.title(PASSPORT, name_of(component), component.form.document)
    add_state(paper, component)
    add_sections(paper, component, without=[key for keys in demanded.values() for key in keys])
    for heading, keys in demanded.items():
        paper.heading(heading, need=40)
        paper.facts((title, or_dash(value)) for title, value in captioned(component, keys))
    add_examinations(paper, component, _("Examinations and repairs"))


def add_state(paper: Paper, component: Component) -> None:
    paper.boxed(_("State: {state}", state=component.fitness.title))
    for reason in component.fitness.reasons:
        paper.text(reason.text, 8)
    mounting, mileage = component.mounting, component.mileage_km
    known: list[tuple[object, object]] = [
        (_("paper|Mounted on"), mounting and join([mounting.place, mounting.position], ", ")),
        (_("entry|Mileage"), mileage is not None and join([mileage, unit_name("km")], "\u00a0")),
        *((deadline.title, deadline.day) for deadline in component.deadlines),
    ]
    if rows := [(name, value) for name, value in known if value]:
        paper.facts(rows)


def add_sections(paper: Paper, component: Component, without: Collection[str] = ()) -> None:
    """The fields that are filled in, section by section."""
    lines = passports.lines(component.form, component.form.defaults | component.attributes)
    for section, members in groupby(
        (line for line in lines if line.key not in without), lambda line: line.section
    ):
        paper.heading(section, need=20)
        paper.table([50, 50], (), ((line.title, line.value) for line in members))
