"""Standard output and error, written so that whatever reads them gets the words.

They are UTF-8, but for a pipe on Windows: PowerShell, `more` and `findstr` read one in the console's code
page, which is 866 on a Russian system.
"""

import codecs
import errno
import io
import json
import os
import re
import stat
import sys
import unicodedata
from typing import TextIO

_SPELL_OUT = "formular-spell-out"
_SPELLINGS = {
    **dict.fromkeys("‐‑‒–—―−", "-"),
    **dict.fromkeys("«»“”„″", '"'),
    **dict.fromkeys("’′", "'"),
    **dict.fromkeys("✓✔", "+"),
    **dict.fromkeys("×✕✖", "x"),
    **dict.fromkeys("µμ", "u"),
    "≤": "<=",
    "≥": ">=",
    "±": "+/-",
    "→": "->",
    "‰": "o/oo",
    "Ø": "D",
    "⚠": "!",
}


def prepare() -> None:
    codecs.register_error(_SPELL_OUT, _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=_encoding_for(stream), errors=_SPELL_OUT)


def as_json(text: str) -> str:
    """A script on Windows may read it in any code page, and escapes mean the same in all."""
    if sys.platform != "win32":
        return text
    return re.sub(r"[^\0-\x7f]+", lambda found: json.dumps(found[0])[1:-1], text)


def has_no_reader(error: OSError) -> bool:
    """The reader, such as `head`, has had enough. Windows calls that an invalid argument."""
    on_windows = sys.platform == "win32" and error.errno == errno.EINVAL and error.filename is None
    return isinstance(error, BrokenPipeError) or (on_windows and _is_pipe(sys.stdout))


def discard_output() -> None:
    """Or Python would try to write the rest as it exits."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _encoding_for(stream: TextIO) -> str:
    if sys.platform == "win32" and _is_pipe(stream):
        import ctypes

        try:
            return codecs.lookup(f"cp{ctypes.windll.kernel32.GetConsoleOutputCP()}").name
        except LookupError:  # There is no console.
            pass
    return "utf-8"


def _is_pipe(stream: TextIO) -> bool:
    try:
        return stat.S_ISFIFO(os.fstat(stream.fileno()).st_mode)
    except OSError:
        return False


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    """A limit must not lose its sign to a question mark."""
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(_spelling, error.object[error.start : error.end])), error.end


def _spelling(sign: str) -> str:
    if sign in _SPELLINGS:
        return _SPELLINGS[sign]
    if (name := unicodedata.name(sign, "")).startswith("GREEK"):
        return name.split()[-1].capitalize() if sign.isupper() else name.split()[-1].lower()
    simple = "".join(_SPELLINGS.get(each, each) for each in unicodedata.normalize("NFKD", sign))
    return "^" * name.startswith("SUPERSCRIPT") + (simple.encode("ascii", "ignore").decode() or "?")
