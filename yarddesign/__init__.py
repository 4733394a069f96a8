"""Turnout and yard design. The names in __all__ are the public API; all else may change."""

from .api import (
    add,
    check,
    export,
    generate,
    import_file,
    load,
    new,
    report,
    save,
    stakeout,
    study,
    table,
    turnout,
)
from .layout import Layout
from .units import InputError

__version__ = "0.1.0"
__all__ = [
    "InputError",
    "Layout",
    "add",
    "check",
    "export",
    "generate",
    "import_file",
    "load",
    "new",
    "report",
    "save",
    "stakeout",
    "study",
    "table",
    "turnout",
]
