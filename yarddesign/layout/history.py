"""Undo and redo. Layouts are immutable, so a step is just the layout before it."""

from .layout import Layout


class History:
    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.past: list[tuple[str, Layout]] = []
        self.future: list[tuple[str, Layout]] = []

    def commit(self, layout: Layout, label: str) -> bool:
        """An edit that changes nothing is no step."""
        if layout == self.layout:
            return False
        self.past.append((label, self.layout))
        self.future.clear()
        self.layout = layout
        return True

    def _step(self, source: list[tuple[str, Layout]], target: list[tuple[str, Layout]]) -> None:
        if source:
            label, layout = source.pop()
            target.append((label, self.layout))
            self.layout = layout

    def undo(self) -> None:
        self._step(self.past, self.future)

    def redo(self) -> None:
        self._step(self.future, self.past)
