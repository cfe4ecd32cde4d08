"""One invented journal, written with any of the quirks that depots' journals have, in any format."""

import csv
import io
from datetime import date, timedelta
from decimal import Decimal
from html import escape
from zipfile import ZipFile

import xlwt
from openpyxl import Workbook

SIZES = {"flange_thickness": ("Толщина гребня", 28), "tread_diameter": ("Диаметр", 916)}
NUMBERS = [(29, 111222, 7), (5, 61234, 12), (56, 1234, 12)]
QUIRKS = (
    *("title", "numbered", "sections", "again", "footer", "months", "slash", "right-first", "typed"),
    *("split", "zeros", "three-rows", "capitals", "margin", "no-data", "unmerged"),
)
#: Cells that continue the one above and the one to the left.
UP, LEFT = "↑", "←"


def visits():
    """The number's parts, the day, the mileage, and each size's left and right, or None."""
    for month in (3, 9):
        for at, parts in enumerate(NUMBERS):
            worn = Decimal(at - month) / 2
            sizes = {
                key: (first + worn, first + worn + Decimal("0.5")) for key, (_name, first) in SIZES.items()
            }
            sizes["tread_diameter"] = None if at == 1 else sizes["tread_diameter"]
            yield parts, date(2025, month, 2) + timedelta(at), 10_000 * month + at, sizes


def expected():
    found = {}
    for (maker, serial, year), day, km, sizes in visits():
        readings = {
            f"{key}_{side}": (value,)
            for key, pair in sizes.items()
            for side, value in zip(("left", "right"), pair or (), strict=False)
        }
        found.setdefault(f"{maker:04}-{serial}-{year:02}", []).append((day, km, readings))
    return found


def written(quirks, form):
    sheets = _sheets(quirks if form != "csv" else {*quirks} - {"months"})
    if "margin" in quirks:
        sheets = {name: [[], *(["", *row] for row in rows)] for name, rows in sheets.items()}
    if "unmerged" in quirks or form == "csv":
        sheets = {
            name: [["" if cell in (UP, LEFT) else cell for cell in row] for row in rows]
            for name, rows in sheets.items()
        }
    return FORMS[form](sheets)


def _header(quirks):
    sides = ["прав.", "лев."] if "right-first" in quirks else ["лев.", "прав."]
    number = ["Клеймо завода", "Номер оси", "Год"] if "split" in quirks else ["№ КП"]
    first, names = ["№ п/п", "Дата", *number, "Пробег, км"], [name for name, _first in SIZES.values()]
    if "slash" in quirks:
        rows = [[f"{name} ({'/'.join(sides)}), мм" for name in names]]
    else:
        rows = [[cell for name in names for cell in (f"{name}, мм", LEFT)], sides * len(names)]
    if "three-rows" in quirks:
        rows.insert(0, ["Размеры колёс", *[LEFT] * (len(rows[0]) - 1)])
    rows = [[*first, *rows[0], "Подпись"], *([*[UP] * len(first), *row, UP] for row in rows[1:])]
    rows = [[cell.upper() for cell in row] for row in rows] if "capitals" in quirks else rows
    return rows + [list(range(1, len(rows[0]) + 1))] * ("numbered" in quirks)


def _row(quirks, count, parts, day, km, sizes):
    maker, serial, year = parts
    long = "zeros" in quirks and count % 2
    number = f"{maker}-{serial}-20{year:02}" if long else f"{maker:04}-{serial}-{year:02}"
    row = [count, f"{day:%d.%m.%y}" if "typed" in quirks else day]
    row += [*([maker, serial, 2000 * bool(long) + year] if "split" in quirks else [number]), km]
    blank = "н/д" if "no-data" in quirks else "—"
    for pair in sizes.values():
        pair = pair and pair[:: -1 if "right-first" in quirks else 1]
        if "slash" in quirks:
            row.append("/".join(map(_text, pair)) if pair else blank)
        else:
            row += pair or [blank] * 2
    return [*row, "Мастер" * (count % 2)]


def _sheets(quirks):
    header, sheets = _header(quirks), {}
    for count, visit in enumerate(visits(), 1):
        month = {3: "Март", 9: "Сентябрь"}[visit[1].month]
        rows = sheets.setdefault(month if "months" in quirks else "Журнал", [])
        if visit[0] == NUMBERS[0]:
            rows += [["Журнал учёта колёсных пар"], []] * ("title" in quirks and not rows)
            rows += header * (not rows[2:] or "again" in quirks)
            rows += [[f"{month} 2025", *[LEFT] * (len(header[0]) - 1)]] * ("sections" in quirks)
        rows.append(_row(quirks, count, *visit))
    footer = [["Итого:", "", "6 шт."], [], ["", "Мастер цеха", "________"]] * ("footer" in quirks)
    return {name: rows + footer for name, rows in sheets.items()}


def _text(cell):
    return (
        f"{cell:%d.%m.%Y}"
        if isinstance(cell, date)
        else str(cell).replace(".", "," if isinstance(cell, Decimal) else ".")
    )


def _cells(row_at, rows):
    """Each cell's column, value, and how many rows and columns it spans; None for a covered one."""
    row = rows[row_at]
    for at, cell in enumerate(row):
        below = [each[at] if at < len(each) else "" for each in rows[row_at + 1 :]]
        down, across = (
            next(n for n, each in enumerate([*rest, ""], 1) if each != mark)
            for rest, mark in ((below, UP), (row[at + 1 :], LEFT))
        )
        yield (at, None, 1, 1) if cell in (UP, LEFT) else (at, cell, down, across)


def _csv(sheets):
    file = io.StringIO()
    csv.writer(file, delimiter=";").writerows(map(_text, row) for rows in sheets.values() for row in rows)
    return file.getvalue().encode("cp1251")


def _saved(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def _xlsx(sheets):
    book = Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for line in range(1, len(rows) + 1):
            for at, cell, down, across in _cells(line - 1, rows):
                if cell:
                    sheet.cell(line, at + 1, cell)
                if down * across > 1:
                    sheet.merge_cells(None, line, at + 1, line + down - 1, at + across)
    return _saved(book)


def _xls(sheets):
    book, dated = xlwt.Workbook(), xlwt.easyxf(num_format_str="DD.MM.YYYY")
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for line in range(len(rows)):
            for at, cell, down, across in _cells(line, rows):
                if down * across > 1:
                    sheet.write_merge(line, line + down - 1, at, at + across - 1, cell)
                elif cell:
                    sheet.write(line, at, cell, *[dated] * isinstance(cell, date))
    return _saved(book)


def _markup(sheets, table, row, cell):
    return "".join(
        table.format(
            name,
            "".join(row.format("".join(cell(*each) for each in _cells(at, rows))) for at in range(len(rows))),
        )
        for name, rows in sheets.items()
    )


def _html(sheets):
    def cell(_at, value, down, across):
        return (
            ""
            if value is None
            else f"<td rowspan={down} colspan={across}><b>{escape(_text(value)) or '&nbsp;'}</b>"
        )

    tables = _markup(sheets, "<h1>{}</h1><table>{}</table>", "<tr>{}", cell)
    return f'<html><meta charset="windows-1251">{tables}</html>'.encode("cp1251")


def _xml(sheets):
    def cell(at, value, down, across):
        kind = "DateTime" if isinstance(value, date) else "String" if isinstance(value, str) else "Number"
        place = f'ss:Index="{at + 1}" ss:MergeDown="{down - 1}" ss:MergeAcross="{across - 1}"'
        time = "T00:00:00.000" * (kind == "DateTime")
        return f'<Cell {place}><Data ss:Type="{kind}">{value}{time}</Data></Cell>' if value else ""

    tables = _markup(sheets, '<Worksheet ss:Name="{}"><Table>{}</Table></Worksheet>', "<Row>{}</Row>", cell)
    return f'<?xml version="1.0"?><Workbook><Styles><Style ss:ID="a"/></Styles>{tables}</Workbook>'.encode()


def _ods(sheets):
    def cell(_at, value, down, across):
        if not value:
            return "<table:covered-table-cell/>" if value is None else "<table:table-cell/>"
        kind = "date" if isinstance(value, date) else "string" if isinstance(value, str) else "float"
        stored = {"date": f'office:date-value="{value}"', "float": f'office:value="{value}"'}.get(kind, "")
        spans = f'table:number-rows-spanned="{down}" table:number-columns-spanned="{across}"'
        shown = f"<text:p>{value}</text:p>"
        return f'<table:table-cell office:value-type="{kind}" {stored} {spans}>{shown}</table:table-cell>'

    tables = _markup(
        sheets, '<table:table table:name="{}">{}</table:table>', "<table:table-row>{}</table:table-row>", cell
    )
    file = io.BytesIO()
    with ZipFile(file, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f"<office:spreadsheet>{tables}</office:spreadsheet>")
    return file.getvalue()


FORMS = {"csv": _csv, "xlsx": _xlsx, "xls": _xls, "ods": _ods, "html": _html, "xml": _xml}
