"""Imports a large package a piece at a time, for one that may not be imported on another thread."""

import builtins
import sys
from collections.abc import Iterator
from importlib.util import find_spec, module_from_spec
from types import ModuleType
from typing import Any


class _Pause(BaseException):
    """No `Exception`, so that the package's own handlers let it pass."""


def import_in_pieces(name: str) -> Iterator[None]:
    """Runs the package's `__init__` again and again, each time up to the first import that loads something.

    So it suits a package that can be reloaded. Nothing else may import it until the iterator ends.
    """
    if name in sys.modules or not (spec := find_spec(name)) or not spec.loader:
        return
    package = sys.modules[name] = module_from_spec(spec)
    own = vars(package)["__builtins__"] = vars(builtins) | {"__import__": _import_and_pause}
    while True:
        try:
            spec.loader.exec_module(package)
            break
        except _Pause:
            yield
        except BaseException:
            del sys.modules[name]
            raise
    own["__import__"] = __import__  # The package's functions keep these builtins.


def _import_and_pause(*arguments: Any) -> ModuleType:
    loaded = len(sys.modules)
    module = __import__(*arguments)
    if len(sys.modules) > loaded:
        raise _Pause
    return module
