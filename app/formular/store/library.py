"""sqlite-utils, without the numpy and pandas that it would load only to recognise their number types.

The store never passes it such numbers, and loading them slows every command that writes.
"""

import sys
import threading


class _Hiding:
    """From this thread only: another may be loading numpy for itself."""

    thread = threading.get_ident()

    def find_spec(self, name: str, *_where: object) -> None:
        if name in ("numpy", "pandas") and threading.get_ident() == self.thread:
            raise ModuleNotFoundError(name)


sys.meta_path = [_Hiding(), *sys.meta_path]
try:
    import sqlite_utils
finally:
    sys.meta_path = [each for each in sys.meta_path if not isinstance(each, _Hiding)]

__all__ = ["sqlite_utils"]
