"""The clause tables of docs/standards name exactly the checks and calculations that exist."""

import re

import pytest

from formular.resources import shipped
from formular.standards import catalog

CLAUSE = r"(?:\d+|[А-Я])(?:\.\d+)*"


def rows(kind):
    page = shipped("docs", "standards", f"{kind}.md").read_text(encoding="utf-8")
    table = page.split("## Clauses")[1].split("\n## ")[0]
    cells = [line.strip("|").split("|") for line in table.splitlines() if line.startswith("|")]
    return [(row[0].strip(), "|".join(row[1:])) for row in cells[2:]]


def checks(kind):
    return [check for key in catalog.checklist_keys(kind) for check in catalog.checklist(key).checks]


def named(text):
    return set(re.findall(r"`([^`]+)`", text))


@pytest.mark.parametrize("kind", catalog.kinds())
def test_every_name_in_the_table_exists(kind):
    known = {check.family for check in checks(kind)} | catalog.passport_form(kind).titles.keys()
    known |= {*catalog.checklist_keys(kind), *catalog.calculation_names(kind)}
    assert {name for _, text in rows(kind) for name in named(text)} - known == set()


@pytest.mark.parametrize("kind", catalog.kinds())
def test_every_check_stands_under_each_of_its_clauses(kind):
    listed = {
        (clause, name)
        for cell, text in rows(kind)
        for clause in re.findall(CLAUSE, cell)
        for name in named(text)
    }
    cited = {
        (clause, check.family)
        for check in checks(kind)
        for holder in (check, *check.limits)
        for clause in re.findall(CLAUSE, holder.clause)
    }
    assert sorted(cited - listed) == []


@pytest.mark.parametrize("kind", catalog.kinds())
def test_every_calculation_is_listed_and_no_row_is_empty(kind):
    assert set(catalog.calculation_names(kind)) <= {name for _, text in rows(kind) for name in named(text)}
    assert [clause for clause, text in rows(kind) if not text.split("|")[-1].strip()] == []
