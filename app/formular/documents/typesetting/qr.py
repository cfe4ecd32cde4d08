"""QR codes as vector squares."""

from itertools import groupby

from qrcode.constants import ERROR_CORRECT_Q
from qrcode.main import QRCode
from reportlab.pdfgen.canvas import Canvas

#: Any code of up to 27 digits makes the smallest symbol.
MODULES = 21
#: The modules of white that ISO/IEC 18004 asks for on every side.
QUIET = 4
#: One dot of a 203 dpi label printer, in points.
DOT = 72 / 203


def draw_qr(canvas: Canvas, digits: str, left: float, top: float, module: float) -> None:
    """The caller leaves QUIET modules of white around it."""
    symbol = QRCode(version=1, error_correction=ERROR_CORRECT_Q, border=0)
    symbol.add_data(digits)
    symbol.make(fit=False)
    runs = []
    for row, modules in enumerate(symbol.get_matrix()):
        column = 0
        for dark, run in groupby(modules):
            length = len(list(run))
            if dark:
                runs.append(f"{column} {row} {length} 1 re")
            column += length
    canvas.saveState()
    canvas.transform(module, 0, 0, -module, left, top)
    canvas.setFillGray(0)
    canvas.addLiteral(" ".join([*runs, "f"]))
    canvas.restoreState()
