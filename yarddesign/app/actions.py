"""Every action, declared once. Menus and tool bars are built from this list."""

import functools
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, NamedTuple

from .dialogs.designer import Designer
from .dialogs.standard_tables import StandardTables
from .filing import EXAMPLES
from .tools.select import SelectTool
from .tools.tool import Tool
from .tools.track import ParallelTool, TrackTool
from .tools.trackwork import ConnectionTool, CrossingTool, CrossoverTool, LadderTool, SidingTool
from .tools.turnout import BufferStopTool, DerailTool, EquilateralTool, ThreeWayTool, TurnoutTool

if TYPE_CHECKING:
    from .window import Window


DRAWING_TOOLS: tuple[tuple[type[Tool], ...], ...] = (
    (TrackTool, ParallelTool, ConnectionTool),
    (TurnoutTool, EquilateralTool, ThreeWayTool),
    (SidingTool, CrossoverTool, CrossingTool, LadderTool),
    (BufferStopTool, DerailTool),
)


class Action(NamedTuple):
    menu: str  # "File", or "View/Layers" for a submenu
    label: str
    run: Callable[[], object]
    shortcut: str = ""  # several are parted by |
    icon: str = ""
    enabled: Callable[[], object] | None = None
    checked: Callable[[], object] | None = None
    bar: str = ""  # the tool bar that shows it
    group: bool = False  # a line goes before it


def _tool(window: "Window", menu: str, kind: type[Tool], *, group: bool = False) -> Action:
    return Action(
        menu, kind.title, functools.partial(window.canvas.use, kind), kind.shortcut, kind.icon,
        checked=lambda: type(window.canvas.tool) is kind, bar="Tools", group=group,
    )  # fmt: skip


def declare(window: "Window") -> Iterator[Action]:
    document, canvas, filing = window.document, window.canvas, window.filing

    def selection() -> object:
        return document.selection

    yield Action("File", "New…", filing.new, "Ctrl+N", "file-outline", bar="Main")
    yield Action("File", "Open…", filing.open, "Ctrl+O", "folder-open-outline", bar="Main")
    for path in sorted(EXAMPLES.glob("*.yard")):
        yield Action(
            "File/Examples", path.stem.replace("-", " ").capitalize(), functools.partial(filing.open, path)
        )
    yield Action("File", "Save", filing.save, "Ctrl+S", "content-save-outline", bar="Main")
    yield Action("File", "Save as…", filing.save_as, "Ctrl+Shift+S")
    yield Action("File", "Export plan…", filing.export, "Ctrl+E", "export", bar="Main", group=True)
    yield Action("File", "Export stake-out…", filing.save_stakeout)
    yield Action("File", "Print stake-out…", filing.print_stakeout, "Ctrl+P", "printer-outline", bar="Main")
    yield Action("File", "Quit", window.close, "Ctrl+Q", group=True)

    yield Action(
        "Edit", "Undo", document.undo, "Ctrl+Z", "undo", lambda: document.history.past, bar="Main", group=True
    )
    yield Action(
        "Edit",
        "Redo",
        document.redo,
        "Ctrl+Y|Ctrl+Shift+Z",
        "redo",
        lambda: document.history.future,
        bar="Main",
    )
    yield Action("Edit", "Delete", window.delete, "Del", "trash-can-outline", selection, group=True)

    yield Action("Edit", "Explode", window.explode, "", "call-split", selection)

    yield _tool(window, "Draw", SelectTool)
    for kinds in DRAWING_TOOLS:
        yield from (_tool(window, "Draw", kind, group=kind is kinds[0]) for kind in kinds)
    yield Action("Draw", "Flip hand, facing or answer", canvas.flip, "F", group=True)

    yield Action(
        "Turnouts",
        "Turnout designer…",
        lambda: window.run_dialog(Designer),
        "Ctrl+D",
        "ruler-square-compass",
        bar="Main",
        group=True,
    )
    yield Action(
        "Turnouts", "Standard tables…", lambda: window.run_dialog(StandardTables), "", "table", bar="Main"
    )

    yield Action(
        "View",
        "Zoom to fit",
        canvas.zoom_to_fit,
        "Home|Ctrl+0",
        "fit-to-screen-outline",
        bar="Main",
        group=True,
    )
    yield Action("View", "Zoom in", lambda: canvas.zoom(1.5), "Ctrl++|Ctrl+=")
    yield Action("View", "Zoom out", lambda: canvas.zoom(1 / 1.5), "Ctrl+-")
