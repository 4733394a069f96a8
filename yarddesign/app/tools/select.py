"""Selecting."""

from ...drawing import Box
from ..snaps import Cursor
from .tool import Tool

PICK_PIXELS = 7


class SelectTool(Tool):
    title, icon, shortcut = "Select", "cursor-default-outline", "V"

    def reset(self) -> None:
        super().reset()
        self.pressed: complex | None = None

    @property
    def snapping(self) -> bool:
        return False

    def prompt(self) -> str:
        if not self.layout.elements:
            return "Press T, or the Track button, to draw the first track."
        return "Click to select, Shift-click to add, drag a box. Wheel zooms; middle or right drag pans."

    def takes_text(self, text: str) -> bool:
        return False

    def pick(self, cursor: Cursor) -> str | None:
        """A turnout wins over the track that it lies in, and a flag stands for what is not solved."""
        reach = max(PICK_PIXELS * cursor.pixel, self.layout.gauge / 2)
        for problem in self.document.problems:
            flag = problem.where
            if (
                problem.rule == "unsolved"
                and flag is not None
                and abs(flag + 12j * cursor.pixel - cursor.raw) < 12 * cursor.pixel
            ):
                return problem.element
        near = self.scene.nearest(cursor.raw, reach)
        ties = [
            name
            for distance, name in near
            if distance <= near[0][0] + max(2 * cursor.pixel, self.layout.gauge / 4)
        ]
        return min(
            ties, key=lambda name: abs((self.scene.entries[name].box or Box(0, 0, 0, 0)).size), default=None
        )

    def move(self, cursor: Cursor) -> None:
        if self.pressed is not None and (
            self.band or abs(cursor.raw - self.pressed) > PICK_PIXELS * cursor.pixel
        ):
            self.band, self.hover = (self.pressed, cursor.raw), None
        else:
            self.hover = self.pick(cursor)

    def press(self, cursor: Cursor) -> None:
        self.pressed = cursor.raw

    def release(self, cursor: Cursor) -> None:
        if self.pressed is None:
            return
        selection = self.document.selection
        if self.band and (area := Box.around(self.band)):
            found = self.scene.boxed(area, whole=self.band[1].real >= self.band[0].real)
            self.document.select([*selection, *found] if cursor.shift else found)
        elif not cursor.shift:
            self.document.select([self.hover] if self.hover else [])
        elif self.hover:
            others = [name for name in selection if name != self.hover]
            self.document.select(others if self.hover in selection else [*others, self.hover])
        self.pressed = self.band = None

    def escape(self) -> None:
        if self.pressed is None:
            self.document.select([])
        self.reset()
