"""The list of problems."""

from PySide6.QtWidgets import QWidget

from ...tables.report import problems_table
from ..canvas import Canvas
from ..document import Document
from ..widgets import box
from .table_view import TableView


class Problems(QWidget):
    def __init__(self, document: Document, canvas: Canvas) -> None:
        super().__init__()
        self.document = document
        self.view = TableView()
        self.view.grid.horizontalHeader().setStretchLastSection(True)
        self.view.chosen.connect(canvas.reveal)
        self.setLayout(box(self.view))
        document.checked.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        table = problems_table(self.document.network, self.document.problems)
        self.view.show_table(table.note([] if table.rows else ["No problems."]))
