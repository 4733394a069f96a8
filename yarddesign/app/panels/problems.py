"""The list of problems, with their one-click fixes."""

import dataclasses

from PySide6.QtWidgets import QWidget

from ...layout import Crossing
from ...network import Problem
from ...tables.report import problems_table
from ..canvas import Canvas
from ..document import Document
from ..widgets import box, button
from .table_view import TableView


class Problems(QWidget):
    def __init__(self, document: Document, canvas: Canvas) -> None:
        super().__init__()
        self.document = document
        self.view = TableView()
        self.view.grid.horizontalHeader().setStretchLastSection(True)
        self.view.chosen.connect(canvas.reveal)
        self.view.grid.selectionModel().selectionChanged.connect(self._show_buttons)
        self.fixes = [
            button("Add crossing", lambda: self._fix("diamond")),
            button("Passes over", lambda: self._fix("over")),
        ]
        self.setLayout(box(self.view, box(*self.fixes, None, margin=4), across=True, grow=0))
        document.checked.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        table = problems_table(self.document.network, self.document.problems)
        self.view.show_table(table.note([] if table.rows else ["No problems."]))
        self._show_buttons()

    def _chosen(self) -> list[Problem]:
        problems = self.document.problems
        return [problems[row] for row in self.view.selected_rows() if row < len(problems)]

    def _fixable(self) -> list[Crossing]:
        """The fixes of the selected problems or, with none selected, of the first that has one."""
        problems = self._chosen() or [problem for problem in self.document.problems if problem.fix][:1]
        return [problem.fix for problem in problems if isinstance(problem.fix, Crossing)]

    def _show_buttons(self) -> None:
        for each in self.fixes:
            each.setVisible(bool(self._fixable()))

    def _fix(self, form: str) -> None:
        layout = self.document.layout
        for fix in self._fixable():
            layout = layout.add(dataclasses.replace(fix, name=layout.free_name("D"), form=form))
        self.document.commit(layout, "Add crossing")
