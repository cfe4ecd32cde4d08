"""sqlite-utils, without the numpy and pandas that it would load only to recognise their number types.

The store never passes it such numbers, and loading them slows every start.
"""

import sys

_HIDDEN = [name for name in ("numpy", "pandas") if name not in sys.modules]
sys.modules.update(dict.fromkeys(_HIDDEN))  # type: ignore[arg-type]  # None makes an import fail.
try:
    import sqlite_utils
finally:
    for _name in _HIDDEN:
        del sys.modules[_name]

__all__ = ["sqlite_utils"]
