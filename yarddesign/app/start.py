"""Starting the program."""

import sys
from pathlib import Path

from PySide6.QtWidgets import QApplication

from ..layout import load
from .filing import EXAMPLES
from .settings import settings
from .window import Window


def run(path: Path | None) -> int:
    if path:
        load(path)  # a bad file is told of where the command was typed
    application = QApplication(sys.argv[:1])
    application.setApplicationName("yarddesign")
    window = Window()
    window.show()
    if path or not settings().contains("started"):
        window.filing.open(path or EXAMPLES / "industrial-spur.yard")
    settings().setValue("started", True)
    return application.exec()
