from itertools import combinations

import pytest
from PIL import ImageChops

from formular.documents.ruler import ruler_pdf
from formular.documents.settings import TagLayout
from formular.documents.tags import tags_pdf
from formular.errors import InputError
from formular.workshop.ledger.codes import grouped
from formular.workshop.parts import servicing
from tests.documents import samples
from tests.documents.reading import boxes, image, lacking, pages, scanned, size_mm
from tests.support.depot import approval, signed


@pytest.fixture
def four(depot):
    """Awaiting, fit, in repair and scrapped."""
    codes = [samples.register(depot, "spring"), signed(depot).component, samples.worn(depot).component]
    codes.append(samples.register(depot, "cardan"))
    servicing.scrap(depot, codes[-1], "Трещина", approval(depot))
    return codes


@pytest.mark.parametrize("size", [(40, 25), (58, 40), (100, 50), (40, 80), (61.5, 33.3)])
def test_the_code_scans_at_203_dpi_and_is_printed_beneath(depot, four, size):
    pdf = tags_pdf(depot, four, "ru", TagLayout(*size))
    assert size_mm(pdf) == size
    for page, code in enumerate(four):
        assert scanned(pdf, page) == [code]
        assert grouped(code) in pages(pdf)[page]


@pytest.mark.parametrize("size", [(40, 25), (58, 40), (100, 50), (40, 80), (61.5, 33.3)])
def test_the_code_has_four_modules_of_white_around_it(depot, four, size, monkeypatch):
    places = []
    monkeypatch.setattr(
        "formular.documents.tags.draw_qr", lambda _canvas, _code, *place: places.append(place)
    )
    pdf = tags_pdf(depot, four, "ru", TagLayout(*size))
    for page, (left, top, module) in enumerate(places):
        bare, dots = image(pdf, page), 203 / 72
        x, y, step = left * dots, bare.height - top * dots, module * dots
        zone = [round(edge) for edge in (x - 4 * step, y - 4 * step, x + 25 * step, y + 25 * step)]
        assert bare.crop(zone).getextrema() == (255, 255)


def test_the_states_differ_in_words_and_in_black_and_white(depot, four):
    pdf = tags_pdf(depot, four, "ru")
    for page, words in zip(pages(pdf), ("ОЖИДАЕТ КОНТРОЛЯ", "ГОДЕН", "В РЕМОНТЕ", "БРАК"), strict=True):
        assert words in page
    # The left end of the band, where there are no words.
    ends = [image(pdf, page).crop((12, 12, 40, 80)) for page in range(4)]
    for one, other in combinations(ends, 2):
        assert ImageChops.difference(one, other).histogram()[255] > 0.04 * one.width * one.height


def test_a_sheet_starts_at_the_place_given(depot, four):
    pdf = tags_pdf(depot, four, "en", TagLayout(58, 40, sheet=True), start=20)
    assert size_mm(pdf) == (210, 297)
    assert [sorted(scanned(pdf, page)) for page in (0, 1)] == [sorted(four[:2]), sorted(four[2:])]
    # Three across and seven down, centred: place 20 is the middle of the last row.
    assert all(left > 76 and top < 48.5 for _, left, _, _, top in boxes(pdf))


def test_a_long_number_stays_on_the_tag(depot):
    number = "ҚТЖ <b>&" + "-0123456789" * 3
    whole, endless = (samples.register(depot, "spring", number=each) for each in (number, "7" * 4000))
    pdf = tags_pdf(depot, [whole, endless], "ru")
    assert number.replace(" ", "") in pages(pdf)[0].replace(" ", "") and "7…" in pages(pdf)[1]
    assert all(right < 57 and bottom > 1 for page in (0, 1) for _, _, bottom, right, _ in boxes(pdf, page))
    assert scanned(pdf, 1) == [endless]


@pytest.mark.parametrize(
    ("layout", "start", "key"),
    [
        (TagLayout(39.9, 25), 1, "size"),
        (TagLayout(40, 24.9), 1, "size"),
        (TagLayout(211, 40), 1, "size"),
        (TagLayout(gap=-1), 1, "gap"),
        (TagLayout(sheet=True), 22, "start"),
        (TagLayout(sheet=True), 0, "start"),
        (TagLayout(), 1, "code"),
    ],
)
def test_what_cannot_be_printed_is_refused(depot, layout, start, key):
    with pytest.raises(InputError) as raised:
        tags_pdf(depot, [], "ru", layout, start)
    assert raised.value.key == key


@pytest.mark.parametrize(("layout", "frame", "inset"), [(None, (190, 277), 10), (TagLayout(), (54, 36), 2)])
def test_the_test_page_measures_what_it_says(layout, frame, inset):
    pdf = ruler_pdf("en", layout)
    assert not lacking(pdf, f"{frame[0]}×{frame[1]} mm")
    edges = [dots / 10 for dots in ImageChops.invert(image(pdf, dpi=254)).getbbox()]
    assert edges == pytest.approx([inset, inset, inset + frame[0], inset + frame[1]], abs=0.25)
