"""The main window."""

from collections.abc import Callable

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QCloseEvent, QKeySequence
from PySide6.QtWidgets import QDialog, QDockWidget, QMainWindow, QMenu, QSizePolicy, QToolBar, QWidget

from ..editing.explode import explode
from ..turnouts import load_catalog
from ..units import format_length
from .actions import Action, declare
from .canvas import Canvas
from .dialogs.new_layout import blank_layout
from .document import Document
from .filing import Filing
from .icons import icon
from .output import reporting
from .panels.problems import Problems
from .panels.properties import Properties
from .panels.tables import Tables
from .theme import LIGHT, apply_theme
from .widgets import label

Area = Qt.DockWidgetArea


class Window(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        apply_theme(LIGHT)
        catalog = load_catalog()
        self.document = document = Document(blank_layout(catalog), catalog)
        self.canvas = canvas = Canvas(document)
        self.filing = Filing(document, self)
        self.setCentralWidget(canvas)
        self.properties, self.tables, self.problems = (
            Properties(document, canvas),
            Tables(document, canvas),
            Problems(document, canvas),
        )
        self.setCorner(Qt.Corner.BottomRightCorner, Area.RightDockWidgetArea)
        self.docks: dict[str, QDockWidget] = {}
        self._dock("Properties", self.properties, Area.RightDockWidgetArea)
        self._dock("Tables", self.tables, Area.BottomDockWidgetArea)
        self._dock("Problems", self.problems, Area.BottomDockWidgetArea)
        self.tabifyDockWidget(self.docks["Tables"], self.docks["Problems"])
        self.docks["Tables"].raise_()
        self.prompt, self.place = label(), label(role="muted")
        self.prompt.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.statusBar().addWidget(self.prompt, 1)
        self.statusBar().addPermanentWidget(self.place)
        self.commands: dict[str, tuple[Action, QAction]] = {}
        self._build_menus()
        self.filing.said.connect(lambda text: self.statusBar().showMessage(text, 4000))
        self.filing.saving.connect(self.properties.form.flush)
        for signal in (document.changed, document.selected, canvas.tool_changed):
            signal.connect(self._update)
        canvas.cursor_moved.connect(self._show_cursor)
        self.resize(1340, 740)
        self.resizeDocks([self.docks["Tables"]], [200], Qt.Orientation.Vertical)
        self._update()
        canvas.setFocus()

    def _dock(self, title: str, widget: QWidget, area: Area) -> None:
        self.docks[title] = dock = QDockWidget(title, self)
        dock.setObjectName(title)
        dock.setWidget(widget)
        if area == Area.BottomDockWidgetArea:  # height is what a small screen lacks
            dock.setFeatures(dock.features() | QDockWidget.DockWidgetFeature.DockWidgetVerticalTitleBar)
        self.addDockWidget(area, dock)

    def _build_menus(self) -> None:
        menus: dict[str, QMenu] = {}
        bars = {name: QToolBar(name) for name in ("Main", "Tools")}
        for name, bar in bars.items():
            bar.setObjectName(name)
            bar.setIconSize(QSize(22, 22))
            bar.setMovable(False)
            self.addToolBar(bar)
        for declared in declare(self):
            top, _, sub = declared.menu.partition("/")
            if top not in menus:
                menus[top] = self.menuBar().addMenu("&" + top)
            if declared.menu not in menus:
                menus[declared.menu] = menus[top].addMenu(sub)
            action = QAction(
                icon(declared.icon), declared.label, self, checkable=declared.checked is not None
            )
            keys = [QKeySequence(key) for key in declared.shortcut.split("|") if key]
            action.setShortcuts(keys)
            action.setToolTip(declared.label.rstrip("…") + (f"  ({keys[0].toString()})" if keys else ""))
            action.triggered.connect(lambda _=False, run=declared.run: self._run(run))
            holders: list[QMenu | QToolBar] = [menus[declared.menu]]
            for holder in [*holders, bars[declared.bar]] if declared.bar else holders:
                if declared.group and holder.actions():
                    holder.addSeparator()
                holder.addAction(action)
            self.commands[declared.label] = declared, action

    def _run(self, run: Callable[[], object]) -> None:
        run()
        self._update()

    def _update(self) -> None:
        document = self.document
        self.setWindowTitle(f"{document.title.replace('[*]', '[*][*]')}[*] — yarddesign")
        self.setWindowModified(document.modified)
        for declared, action in self.commands.values():
            action.setEnabled(bool(declared.enabled()) if declared.enabled else True)
            action.setChecked(bool(declared.checked and declared.checked()))
        self._show_cursor()

    def _show_cursor(self) -> None:
        point, units = self.canvas.pointer.point, self.document.layout.units
        self.prompt.setText(self.canvas.tool.prompt())
        self.place.setText(
            f"E {format_length(point.real, units)}   N {format_length(point.imag, units)} {units}"
        )

    def run_dialog(self, kind: Callable[[Document, QWidget], QDialog]) -> None:
        dialog = kind(self.document, self)
        dialog.exec()
        dialog.deleteLater()

    def delete(self) -> None:
        self.document.commit(self.document.layout.remove(self.document.selection), "Delete")

    def explode(self) -> None:
        with reporting(self):
            self.document.commit(explode(self.document.network, self.document.selection), "Explode")

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(self.filing.may_leave())
