"""A PDF's pages as images."""

import threading

import pypdfium2
from PySide6.QtGui import QImage

#: PDFium may be entered by one thread at a time, and a preview is repainted while its pages print.
_PDFIUM = threading.Lock()


class Pages:
    """Nothing of PDFium's outlives a call, so no finaliser can enter it behind the lock's back."""

    def __init__(self, pdf: bytes) -> None:
        self._pdf = pdf
        with _PDFIUM:
            document = pypdfium2.PdfDocument(pdf)
            self.count = len(document)
            #: In points. All pages of a document are alike.
            self.size: tuple[float, float] = document.get_page_size(0)
            document.close()

    def image(self, index: int, dpi: float, smooth: bool = True) -> QImage:
        with _PDFIUM:
            document = pypdfium2.PdfDocument(self._pdf)
            try:
                bitmap = document[index].render(
                    scale=dpi / 72, rev_byteorder=True, no_smoothtext=not smooth, no_smoothpath=not smooth
                )
                shape = bitmap.width, bitmap.height, bitmap.stride
                pixels = bytes(bitmap.buffer)
                bitmap.close()
            finally:
                document.close()
        return QImage(pixels, *shape, QImage.Format.Format_RGB888).copy()
