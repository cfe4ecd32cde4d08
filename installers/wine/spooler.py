"""Run under Wine: `spooler.py NAME PPD FILE` adds a default printer that writes PostScript to a file."""

import ctypes
import sys

if sys.platform == "win32":
    name, description, output = sys.argv[1:]
    spooler, driver = ctypes.WinDLL("winspool.drv"), "wineps.drv"

    def record(*values: str | int | None) -> ctypes.Array[ctypes.c_wchar_p]:
        """A structure of pointers, with zeros for the numbers at its end."""
        return (ctypes.c_wchar_p * 32)(*values)

    driver_info_2 = record(3, name, None, driver, description, driver)
    printer_info_2 = record(None, name, None, output, name, None, None, None, None, "WinPrint", "RAW")
    if not (
        spooler.AddPrinterDriverExW(None, 2, driver_info_2, 0x14)  # All files, from where they are.
        and spooler.AddPrinterW(None, 2, printer_info_2)
        and spooler.SetDefaultPrinterW(name)
    ):
        raise ctypes.WinError()
