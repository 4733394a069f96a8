"""New, open, save, export and print."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from ..folders import RESOURCES
from ..formats.output import write_plan
from ..layout import load, save
from ..network import solve
from ..tables import Table
from ..tables.stakeout import stakeout_tables
from .dialogs.new_layout import NewLayout
from .document import Document
from .output import choose_file, print_tables, reporting, save_tables
from .settings import remember_list, remembered_list
from .widgets import ask
from .work import run_long

LAYOUT_FILES = ("Layouts (*.yard)", "Backups (*.bak)")
EXAMPLES = RESOURCES / "examples"
MOST_RECENT = 8


def examples() -> list[Path]:
    return sorted(EXAMPLES.glob("*.yard"))


def example_title(path: Path) -> str:
    return path.stem.replace("-", " ").capitalize()


def _stamp(path: Path) -> tuple[int, int] | None:
    try:
        return path.stat().st_mtime_ns, path.stat().st_size
    except OSError:
        return None


class Filing(QObject):
    said = Signal(str)
    saving = Signal()  # a last chance to enter what is typed

    def __init__(self, document: Document, window: QWidget) -> None:
        super().__init__(window)
        self.document, self.window = document, window
        self._seen: tuple[Path, tuple[int, int] | None] | None = None  # the file, as last read or written

    def recent(self) -> list[Path]:
        return [path for path in map(Path, remembered_list("recent") or []) if path.is_file()]

    def _remember(self, path: Path) -> None:
        self._seen = path, _stamp(path)
        remember_list("recent", [str(each) for each in dict.fromkeys([path, *self.recent()])][:MOST_RECENT])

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
        if self.may_leave() and (chosen := path or choose_file(self.window, "Open", LAYOUT_FILES)):
            chosen, catalog = chosen.absolute(), self.document.catalog
            with reporting(self.window):
                network = run_long("Opening", lambda: solve(load(chosen, catalog), catalog=catalog))
                # An example or a backup is a starting point, never to be saved over.
                own = chosen.suffix != ".bak" and chosen.parent != EXAMPLES
                self.document.begin(network.layout, chosen if own else None, network=network)
                if own:
                    self._remember(chosen)

    def save(self) -> bool:
        if not (path := self.document.path):
            return self.save_as()
        if self._seen and self._seen[0] == path and _stamp(path) not in (None, self._seen[1]):
            question = f"{path} has been changed by something else since it was opened."
            answer = ask(self.window, question, choices=("Save as…", "Overwrite", "Cancel"))
            if answer != "Overwrite":
                return answer != "Cancel" and self.save_as()
        return self._save(path)

    def save_as(self) -> bool:
        path = choose_file(self.window, "Save as", LAYOUT_FILES[:1], self.document.title)
        return path is not None and self._save(path)

    def _save(self, path: Path) -> bool:
        self.saving.emit()
        with reporting(self.window):
            run_long("Saving", lambda: save(self.document.layout, path, self.document.catalog))
            self.document.mark_saved(path)
            self._remember(path)
            self.said.emit(f"Saved {path}")
            return True
        return False

    def export(self) -> None:
        self.saving.emit()
        if path := choose_file(self.window, "Export the plan", ["DXF (*.dxf)"], self.document.title):
            run_long("Exporting", lambda: write_plan(path, self.document.network))
            self.said.emit(f"Exported {path}")

    def _stakeout(self) -> list[Table]:
        self.saving.emit()
        return run_long("Making the tables", lambda: stakeout_tables(self.document.network))

    def save_stakeout(self) -> None:
        save_tables(self.window, self._stakeout(), self.document.title)

    def print_stakeout(self) -> None:
        print_tables(self.window, self._stakeout(), self.document.title)
