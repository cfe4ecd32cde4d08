"""Finds the shipped data in a checkout, a wheel or a frozen bundle."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_ROOT = _PACKAGE / "_data" if (_PACKAGE / "_data").is_dir() else _PACKAGE.parents[1]


def shipped(*parts: str) -> Path:
    """A path below the project's top level, such as ``shipped("resources", "fonts")``."""
    return _ROOT.joinpath(*parts)
