"""Reading a PDF back as a person or a scanner would."""

import pypdfium2
import zxingcpp

MM = 72 / 25.4


def pages(pdf):
    """The text of each page, with every run of white space as one space."""
    with pypdfium2.PdfDocument(pdf) as document:
        texts = [page.get_textpage().get_text_range() for page in document]
    # PDFium marks a hyphen at the end of a line with a character of its own.
    return [" ".join(each.replace("\ufffe", "-").split()) for each in texts]


def text(pdf):
    return " ".join(pages(pdf))


def lacking(pdf, *expected):
    found = text(pdf)
    return [each for each in expected if each not in found]


def image(pdf, page=0, dpi=203):
    """In black and white, as a thermal head prints it."""
    with pypdfium2.PdfDocument(pdf) as document:
        grey = document[page].render(scale=dpi / 72).to_pil().convert("L")
    return grey.point(lambda level: 255 * (level > 127))


def scanned(pdf, page=0):
    return [each.text for each in zxingcpp.read_barcodes(image(pdf, page), zxingcpp.BarcodeFormat.QRCode)]


def size_mm(pdf):
    with pypdfium2.PdfDocument(pdf) as document:
        return tuple(round(side / MM, 1) for side in document.get_page_size(0))


def boxes(pdf, page=0):
    """Each letter with its left, bottom, right and top, in millimetres."""
    with pypdfium2.PdfDocument(pdf) as document:
        letters = document[page].get_textpage()
        found = [
            (letters.get_text_range(at, 1), letters.get_charbox(at)) for at in range(letters.count_chars())
        ]
    return [(letter, *(edge / MM for edge in box)) for letter, box in found if letter.strip()]
