"""New, open, save, export and print."""

import dataclasses
import json
from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QDialog, QWidget

from ..folders import RESOURCES
from ..formats.importing import KINDS
from ..formats.layer_map import layer_map_text
from ..formats.output import DxfOptions, write_plan
from ..layout import load, save
from ..network import solve
from ..records import read_record, record_table, write_atomic
from ..records.files import stamp
from ..tables.staking import stakeout_tables
from .dialogs.new_layout import NewLayout
from .dialogs.options import ask_options
from .document import Document
from .output import choose_file, print_tables, reporting
from .settings import remember_list, remembered_list, settings
from .widgets import ask
from .work import run_long

LAYOUT_FILES = ("Layouts (*.yard)", "Backups (*.bak)")
PLAN_FILES = ("DXF (*.dxf)", "PDF sheets (*.pdf)", "SVG sheets (*.svg)", "LandXML (*.xml)", "IFC (*.ifc)")
SURVEY_FILES = ("Survey points (*.csv *.txt *.xlsx *.tsv *.pnezd *.penzd)",)
SOURCE_FILES = ("LandXML, site plans and survey points (" + " ".join(f"*{suffix}" for suffix in KINDS) + ")",)
EXAMPLES = RESOURCES / "examples"
MOST_RECENT = 8


def examples() -> list[Path]:
    return sorted(EXAMPLES.glob("*.yard"))


def example_title(path: Path) -> str:
    return path.stem.replace("-", " ").capitalize()


class Filing(QObject):
    said = Signal(str)
    saving = Signal()  # a last chance to enter what is typed

    def __init__(self, document: Document, window: QWidget) -> None:
        super().__init__(window)
        self.document, self.window = document, window
        self._seen: tuple[Path, tuple[int, int] | None] | None = None  # the file, as last read or written
        try:
            self._dxf = read_record(DxfOptions, json.loads(str(settings().value("dxf", "{}"))), "m")
        except ValueError:  # a damaged settings file
            self._dxf = DxfOptions()

    def recent(self) -> list[Path]:
        return [path for path in map(Path, remembered_list("recent") or []) if path.is_file()]

    def _remember(self, path: Path) -> None:
        self._seen = path, stamp(path)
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
        if self._seen and self._seen[0] == path and stamp(path) not in (None, self._seen[1]):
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
        if path := choose_file(self.window, "Export the plan", PLAN_FILES, self.document.title):
            network = self.document.titled
            paths = run_long("Exporting", lambda: write_plan(path, network, self._dxf))
            self.said.emit(f"Exported {path}" + f" and {len(paths) - 1} more sheets" * (len(paths) > 1))

    def dxf_options(self) -> None:
        about = "For File > Export plan. File > Save a layer map writes a file of layer names to change."
        if chosen := ask_options(self.window, "DXF options", self._dxf, "m", about):
            self._dxf = chosen
            settings().setValue("dxf", json.dumps(record_table(chosen, "m")))

    def save_layer_map(self) -> None:
        if path := choose_file(self.window, "Save a layer map", ["Layer map (*.toml)"], "layers"):
            write_atomic(path, layer_map_text().encode())
            self._dxf = dataclasses.replace(self._dxf, layers=str(path))
            settings().setValue("dxf", json.dumps(record_table(self._dxf, "m")))
            ask(self.window, f"Change {path} in any text editor. DXF exports use it from now on.", plain=True)

    def with_file(
        self, dialog: Callable[[Document, QWidget, Path], QDialog], title: str, filters: Sequence[str]
    ) -> bool:
        self.saving.emit()
        if not (path := choose_file(self.window, title, filters)):
            return False
        shown = dialog(self.document, self.window, path)
        taken = shown.exec()
        shown.deleteLater()
        return bool(taken)

    def print_stakeout(self) -> None:
        self.saving.emit()
        tables = run_long(
            "Making the tables", lambda: stakeout_tables(self.document.network, None, self.document.staking)
        )
        print_tables(self.window, tables, self.document.title)
