"""The entry point of the frozen executables."""

import os
import sys
from pathlib import Path

from formular.cli import main

if __name__ == "__main__":
    # A windowed executable on Windows starts with no standard streams.
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:
            setattr(sys, name, Path(os.devnull).open(mode, encoding="utf-8"))  # noqa: SIM115
    sys.exit(main())
