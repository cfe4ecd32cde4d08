"""From a text file's bytes to its characters."""

import codecs
import re

from formular.errors import Refusal
from formular.exchange.tables.table_limits import ChoiceNeeded
from formular.rules.table import at_line
from formular.text import Text, _

ENCODINGS = ("utf-8", "cp1251", "cp866")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BINARY = re.compile(r"[\x00-\x08]")
_HIGH_BYTE = re.compile(rb"[\x80-\xff]")
#: What Russian text does not hold, and text in the wrong code page does.
_UNLIKELY = re.compile(
    r"[^\x00-\x7fА-яЁё№«»–—“”„’…°±·µ‰§\xa0]"
    r"|(?<![А-яЁё])[ъыьЪЫЬ]"
    r"|(?<=[a-z])[а-яё]|[а-яё](?=[a-z])"
    r"|(?<=[A-Za-z])[№°·](?=[a-z]{2})"
    r"|[а-яё](?=[А-ЯЁ]{2}|Ё)"
    r"|(?<=\d)[ая](?=\d{3})"
)
_SAMPLE_BYTES = 20_000


def decode(content: bytes, encoding: str | None = None) -> str:
    encoding = encoding_of(content, encoding)
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        raise Refusal(at_line(content.count(b"\n", 0, error.start) + 1, undecodable(encoding))) from None
    except (LookupError, ValueError):
        message = _("unknown encoding “{encoding}”", encoding=encoding)
        raise ChoiceNeeded(message, "encoding", ENCODINGS) from None
    # DOS programs end a file with Ctrl-Z, and recorders pad it with zeros.
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if binary := _BINARY.search(text):
        line = text.count("\n", 0, binary.start()) + 1
        raise Refusal(at_line(line, _("holds a character that cannot be printed")))
    return text


def encoding_of(content: bytes, named: str | None = None) -> str:
    """A byte-order mark decides, then `named`, then the text itself."""
    return (
        next((name for mark, name in _MARKS if content.startswith(mark)), None) or named or _detect(content)
    )


def undecodable(encoding: str) -> Text:
    return _("the text is not in {encoding}; save the file as CSV UTF-8", encoding=encoding)


def not_a_table() -> Refusal:
    return Refusal(_("this is not a table; give CSV, xlsx, xls or ods"))


def _detect(content: bytes) -> str:
    head = content[:4096].rstrip(b"\0")
    if head.count(0) > 1:
        # In UTF-16 every other byte of Latin and Cyrillic text is 0 or 4.
        for name, high in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
            if high.count(0) + high.count(4) > 0.8 * len(high):
                return name
        raise not_a_table()
    try:
        content.decode("utf-8")
    except UnicodeDecodeError as error:
        return _code_page(content, error.start)
    return "utf-8"


def _code_page(content: bytes, first: int) -> str:
    """The one Russian code page in which the text reads as Russian."""
    start = max(content.rfind(b"\n", 0, first) + 1, first - 40)
    sample = b"\n".join(line for line in content.splitlines() if not line.isascii())[:_SAMPLE_BYTES]
    (fewest, best), (most, _other) = sorted(
        (len(_UNLIKELY.findall(sample.decode(name, "replace"))), name) for name in ("cp1251", "cp866")
    )
    if fewest < most and fewest * 10 <= len(_HIGH_BYTE.findall(sample)):
        return best
    shown = content[start : first + 30].splitlines()[0]
    reason = _(
        "the encoding is unclear: “{windows}” in cp1251, “{dos}” in cp866; name it, or save"
        " the file as CSV UTF-8",
        windows=shown.decode("cp1251", "replace"),
        dos=shown.decode("cp866"),
    )
    raise ChoiceNeeded(at_line(content.count(b"\n", 0, first) + 1, reason), "encoding", ENCODINGS)
