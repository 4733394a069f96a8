"""Tables as a workbook: numbers as numbers, and text that can never be taken for a formula."""

import io
import re
from collections.abc import Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

from ..progress import tracked
from ..tables import Table
from ..units import is_imperial
from ..units.printing import DECIMALS
from .text import spreadsheet_heading
from .xml_text import UNFIT


def _format(kind: str, units: str) -> str:
    length = "0." + "0" * DECIMALS[units]
    if kind == "station" and units not in ("mm", "in"):
        return "0\\+00.000" if is_imperial(units) else "0\\+000.000"
    formats = {"length": length, "station": length, "angle": "0.000000", "bearing": "0.000000"}
    return (formats | {"money": "#,##0.00", "speed": "0.0", "grade": "0.000"}).get(kind, "General")


def _cell(sheet: Any, value: Any, **style: Any) -> Any:
    cell = WriteOnlyCell(sheet, UNFIT.sub(" ", value) if isinstance(value, str) else value)
    if isinstance(value, str):
        cell.data_type = "s"
    for key, each in style.items():
        setattr(cell, key, each)
    return cell


def _add(book: Workbook, table: Table, project: str) -> None:
    sheet: Any = book.create_sheet(
        re.sub(r"[\\/*?:\[\]']", " ", UNFIT.sub(" ", table.title))[:28].strip() or "Table"
    )
    headings = [spreadsheet_heading(table, column) for column in table.columns]
    sample = Table("", table.units, table.columns, table.rows[:200]).texts()
    for index, heading in enumerate(headings):
        widest = max([len(row[index]) for row in sample] + [len(word) for word in heading.split()])
        sheet.column_dimensions[get_column_letter(index + 1)].width = min(widest, 70) + 3
    sheet.freeze_panes, sheet.print_title_rows = "A2", "1:1"
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.oddHeader.left.text = UNFIT.sub(" ", f"{project}: {table.title}").replace("&", "&&")
    sheet.oddFooter.right.text = "Page &P of &N"
    head = {
        "font": Font(bold=True),
        "fill": PatternFill("solid", fgColor="DFE4EA"),
        "alignment": Alignment(wrap_text=True),
    }
    sheet.append([_cell(sheet, heading, **head) for heading in headings])
    for row in tracked(table.rows, "Writing the workbook"):
        cells = []
        for cell, column in zip(row, table.columns, strict=True):
            kind, value = (
                cell.kind if column.kind == "mixed" and cell else column.kind,
                table.value(cell, column.kind),
            )
            shown = _format(kind, table.units)
            if column.kind == "mixed" and (unit := "°" if kind in ("angle", "bearing") else table.unit(kind)):
                shown += f' "{unit}"'
            cells.append(
                _cell(
                    sheet,
                    table.text(cell, column.kind) if isinstance(value, list) else value,
                    number_format=shown,
                )
            )
        sheet.append(cells)
    for note in ["", *table.notes] if table.notes else ():
        sheet.append([_cell(sheet, note or None)])


def tables_xlsx(tables: Sequence[Table], project: str) -> bytes:
    book, stream = Workbook(write_only=True), io.BytesIO()
    book.properties.title, book.properties.creator = UNFIT.sub(" ", project), "yarddesign"
    for table in tables:
        _add(book, table, project)
    book.save(stream)
    return stream.getvalue()
