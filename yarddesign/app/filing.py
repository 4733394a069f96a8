"""New, open, save, export and print."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from ..folders import RESOURCES
from ..formats.output import write_plan
from ..layout import load, save
from ..tables.stakeout import stakeout_tables
from .dialogs.new_layout import NewLayout
from .document import Document
from .output import choose_file, print_tables, reporting, save_tables
from .widgets import ask

LAYOUT_FILES = ("Layouts (*.yard)", "Backups (*.bak)")
EXAMPLES = RESOURCES / "examples"


class Filing(QObject):
    said = Signal(str)
    saving = Signal()  # a last chance to enter what is typed

    def __init__(self, document: Document, window: QWidget) -> None:
        super().__init__(window)
        self.document, self.window = document, window

    def may_leave(self) -> bool:
        """Asks about unsaved work."""
        self.saving.emit()
        if not self.document.modified:
            return True
        answer = ask(
            self.window, f"Save the changes to {self.document.title}?", choices=("Save", "Discard", "Cancel")
        )
        return self.save() if answer == "Save" else answer == "Discard"

    def new(self) -> None:
        if self.may_leave():
            dialog = NewLayout(self.document.catalog, self.window)
            if dialog.exec():
                self.document.begin(dialog.made)
            dialog.deleteLater()

    def open(self, path: Path | None = None) -> None:
        if self.may_leave() and (path := path or choose_file(self.window, "Open", LAYOUT_FILES)):
            with reporting(self.window):
                # An example or a backup is a starting point, never to be saved over.
                own = path.suffix != ".bak" and path.parent != EXAMPLES
                self.document.begin(load(path, self.document.catalog), path.absolute() if own else None)

    def save(self) -> bool:
        return self._save(self.document.path) if self.document.path else self.save_as()

    def save_as(self) -> bool:
        path = choose_file(self.window, "Save as", LAYOUT_FILES[:1], self.document.title)
        return path is not None and self._save(path)

    def _save(self, path: Path) -> bool:
        self.saving.emit()
        with reporting(self.window):
            save(self.document.layout, path, self.document.catalog)
            self.document.mark_saved(path)
            self.said.emit(f"Saved {path}")
            return True
        return False

    def export(self) -> None:
        if path := choose_file(self.window, "Export the plan", ["DXF (*.dxf)"], self.document.title):
            with reporting(self.window):
                write_plan(path, self.document.network)
                self.said.emit(f"Exported {path}")

    def save_stakeout(self) -> None:
        save_tables(self.window, stakeout_tables(self.document.network), self.document.title)

    def print_stakeout(self) -> None:
        print_tables(self.window, stakeout_tables(self.document.network), self.document.title)
