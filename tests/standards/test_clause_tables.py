"""The clause tables of docs/standards name exactly the checks and calculations that exist."""

import re

import pytest

from formular.resources import shipped
from formular.standards import catalog

CLAUSE = r"(?:\d+|[А-Я])(?:\.\d+)*"


def rows(kind):
    page = shipped("docs", "wagons.md" if kind == "wagon" else f"standards/{kind}.md").read_text(
        encoding="utf-8"
    )
    table = page.split("## Clauses")[1].split("\n## ")[0]
    cells = [line.strip("|").split("|") for line in table.splitlines() if line.startswith("|")]
    return [(row[0].strip(), "|".join(row[1:])) for row in cells[2:]]


#: Each page with its kind. The repair document has a page of its own.
PAGES = {kind: kind for kind in catalog.kinds()} | {"wheelset-repair": "wheelset"}


def checks(kind):
    return [check for key in catalog.checklist_keys(kind) for check in catalog.checklist(key).checks]


def citations(page):
    """Of the page's own document. A table's rows stand under the table."""
    for checklist in map(catalog.checklist, catalog.checklist_keys(PAGES[page])):
        for check in checklist.checks:
            for holder in (check, *check.limits):
                of_repair = bool(checklist.route or getattr(holder, "document", None))
                if of_repair == (page == "wheelset-repair"):
                    clause = re.sub(r"(table [^,;]+)[^;]*", r"\1", holder.clause)
                    yield from ((each, check.family) for each in re.findall(CLAUSE, clause))


def named(text):
    return set(re.findall(r"`([^`]+)`", text))


@pytest.mark.parametrize(("page", "kind"), PAGES.items())
def test_every_name_in_the_table_exists(page, kind):
    known = {check.family for check in checks(kind)} | catalog.passport_form(kind).titles.keys()
    known |= {*catalog.checklist_keys(kind), *catalog.calculation_names(kind)}
    assert {name for _, text in rows(page) for name in named(text)} - known == set()


@pytest.mark.parametrize("page", PAGES)
def test_every_check_stands_under_each_of_its_clauses(page):
    listed = {
        (clause, name)
        for cell, text in rows(page)
        for clause in re.findall(CLAUSE, cell)
        for name in named(text)
    }
    assert sorted(set(citations(page)) - listed) == []


@pytest.mark.parametrize("kind", catalog.kinds())
def test_every_calculation_is_listed_and_no_row_is_empty(kind):
    assert set(catalog.calculation_names(kind)) <= {name for _, text in rows(kind) for name in named(text)}
    assert [clause for clause, text in rows(kind) if not text.split("|")[-1].strip()] == []
