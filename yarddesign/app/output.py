"""Asking for files and printers, and saying so when they fail."""

import contextlib
import os
import re
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from PySide6.QtGui import QPageLayout
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QFileDialog, QWidget

from ..formats import pdf
from ..formats.output import write_tables
from ..formats.text import has_points
from ..progress import Cancelled
from ..tables import Table
from ..units import InputError
from .settings import settings
from .widgets import ask, sentence
from .work import run_long

TABLE_FILES = ("PDF (*.pdf)", "Excel (*.xlsx)", "CSV (*.csv)", "Text (*.txt)", "JSON (*.json)")
POINT_FILES = ("Point, north, east, Z, description (*.pnezd)", "Point, east, north, Z, description (*.penzd)")


@contextlib.contextmanager
def reporting(parent: QWidget, units: str = "m") -> Iterator[None]:
    try:
        yield
    except InputError as error:
        text = error.text(units)
        ask(parent, text if os.sep in text.partition(" ")[0] else sentence(text))
    except Cancelled:
        pass


def _folder() -> Path:
    return Path(str(settings().value("folder", str(Path.cwd()))))


def _file_name(title: str) -> str:
    return " ".join(re.sub(r'[\\/:*?"<>|.]', " ", title).split())


def choose_file(
    parent: QWidget, title: str, filters: Sequence[str], save_as: str | None = None
) -> Path | None:
    """A file to open or, with a suggested name, to save; the chosen filter gives the extension."""
    dialog = QFileDialog(parent, title, str(_folder()))
    dialog.setNameFilters(list(filters))
    if save_as is None:
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    else:

        def use_suffix(chosen: str) -> None:
            dialog.setDefaultSuffix(re.findall(r"\*\.(\w+)", chosen)[0])

        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.filterSelected.connect(use_suffix)
        use_suffix(filters[0])
        dialog.selectFile(_file_name(save_as))
    accepted = dialog.exec()
    dialog.deleteLater()
    if not accepted:
        return None
    path = Path(dialog.selectedFiles()[0])
    settings().setValue("folder", str(path.parent))
    return path


def save_tables(parent: QWidget, tables: Sequence[Table], project: str, what: str = "") -> None:
    name = f"{project} {(what or (tables[0].title if len(tables) == 1 else 'tables')).lower()}"
    if not (
        path := choose_file(parent, "Save table", TABLE_FILES + POINT_FILES * has_points(tables[0]), name)
    ):
        return
    # A file of bare rows has no place for the warning.
    bare = path.suffix.lower() not in (".pdf", ".xlsx", ".txt")
    warning = next((note for table in tables for note in table.notes if note.startswith("NOT FOR")), "")
    if not (bare and warning) or ask(parent, warning, choices=("Save it anyway", "Cancel")) != "Cancel":
        with reporting(parent):
            run_long("Saving", lambda: write_tables(path, tables, project))


def send_to_printer(parent: QWidget, name: str, page: QPageLayout, paint: Callable[[QPrinter], None]) -> None:
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setDocName(name)
    if printer.outputFormat() == QPrinter.OutputFormat.PdfFormat:  # there is no printer
        printer.setOutputFileName(str(_folder() / f"{_file_name(name)}.pdf"))
    printer.setFullPage(page.mode() == QPageLayout.Mode.FullPageMode)
    printer.setPageLayout(page)
    if QPrintDialog(printer, parent).exec():
        with reporting(parent):
            run_long("Printing", lambda: paint(printer))


def print_tables(parent: QWidget, tables: Sequence[Table], project: str) -> None:
    send_to_printer(
        parent,
        project,
        pdf.page_layout(tables[0].units),
        lambda printer: pdf.print_tables(printer, tables, project),
    )
