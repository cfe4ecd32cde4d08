"""The manual holds together: its links lead somewhere, and nothing in it is out of reach."""

import re
from pathlib import Path

import pytest

from formular.ui.guide import GUIDES, LINK, anchor_of

ROOT = Path(__file__).resolve().parents[1]
PAGES = sorted([*ROOT.glob("README*.md"), *ROOT.glob("docs/**/*.md")])


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)


def headings(page):
    return re.findall(r"^(#+) (.+)", prose(page), flags=re.MULTILINE)


def links(page):
    return [
        ((page.parent / (link["page"] or page.name)).resolve(), link["anchor"])
        for link in LINK.finditer(prose(page))
        if "://" not in link["page"]
    ]


def test_every_link_leads_to_a_file_and_its_heading():
    broken = [
        (page.name, target.name, anchor)
        for page in PAGES
        for target, anchor in links(page)
        if not target.is_file()
        or (anchor and anchor not in {anchor_of(text) for _, text in headings(target)})
    ]
    assert broken == []


def test_every_page_and_picture_is_linked_from_another_page():
    linked = {target for page in PAGES for target, _ in links(page) if target != page}
    assert {*PAGES, *ROOT.glob("docs/images/*")} - linked == set()


@pytest.mark.parametrize("name", GUIDES)
def test_a_guide_has_the_same_sections_in_both_languages(name):
    english, russian = (headings(ROOT / "docs" / f"{name}.{language}.md") for language in ("en", "ru"))
    assert [level for level, _ in english] == [level for level, _ in russian]
