"""The profile of one track, tied to the plan: drag a point, double-click to add one, right-click to drop
one.
"""

import dataclasses

from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from ...analysis import analyze
from ...drawing import Drawing, Label, Polyline
from ...formats.painter import Style, View, paint_drawing
from ...geometry import Pose
from ...geometry.vertical import Break, Vertical
from ...layout import GradePoint, Profile
from ...network import LaidTrack
from ...sheets.plots import Axes, plot_axes, plot_drawing
from ...tables import Column, Table
from ...tables.table import Plot, Series
from ...units import InputError, format_grade, format_length, format_station, round_step, round_to
from ..canvas import Canvas
from ..document import Document
from ..form import Choice
from ..overlay import paint_grips
from ..theme import theme
from ..widgets import box, button, label

LETTERS, PICK_PIXELS = 8.5, 8
_HELP = (
    "Drag a point; double-click adds one; right-click drops one. Exact values and curves are in Properties."
)


class _Graph(QWidget):
    def __init__(self, panel: "ProfilePanel") -> None:
        super().__init__()
        self.panel, self.document = panel, panel.document
        self.axes: Axes | None = None
        self.held: int | None = None
        self.dragged: list[Break] | None = None
        self.station: float | None = None  # under the cursor, here or on the plan
        self.setMouseTracking(True)
        self.setMinimumHeight(130)

    @property
    def view(self) -> View:
        return View(complex(self.width(), self.height()) / 2, 1.0, self.width(), self.height())

    def _handles(self) -> list[complex]:
        axes = self.axes
        return [axes.place(*each[:2]) for each in self.dragged or self.panel.breaks] if axes else []

    def _drawing(self, track: LaidTrack, vertical: Vertical) -> Drawing:
        low, high = (
            min(track.station, vertical.breaks[0].station),
            max(track.end_station, vertical.breaks[-1].station),
        )
        stations = sorted(
            {*(low + (high - low) * i / 300 for i in range(301)), *(each.station for each in vertical.breaks)}
        )
        marks = tuple((claim.low, claim.part.name) for claim in self.document.network.claims(track.name))
        lines = [Series("", [(s, vertical.elevation(s)) for s in stations])]
        plot = Plot(Column("station", "", "station"), Column("elevation", "Elevation"), lines, marks)
        if self.held is None:  # the axes stay while a point is in hand
            corners = plot._replace(series=[*lines, Series("", [each[:2] for each in vertical.breaks])])
            self.axes = plot_axes(corners, complex(self.width(), self.height()), LETTERS, (high - low) / 100)
        assert self.axes
        drawing = plot_drawing(Table("", self.document.layout.units, []), plot, self.axes, LETTERS)
        corners_at = [self.axes.place(*each[:2]) for each in vertical.breaks]
        drawing.append(Polyline("stations", corners_at))
        for a, b, grade in zip(corners_at, corners_at[1:], vertical.grades, strict=False):
            drawing.append(Label("names", format_grade(grade), Pose((a + b) / 2, 0.0), 1, 3.0, abs(b - a)))
        if self.station is not None and low <= self.station <= high:
            x = self.axes.place(self.station, 0).real
            drawing.append(
                Polyline("switch", [complex(x, self.axes.frame.south), complex(x, self.axes.frame.north)])
            )
        return drawing

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme().canvas))
            vertical = Vertical(self.dragged) if self.dragged else self.panel.vertical
            if self.panel.track and vertical:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                paint_drawing(
                    painter,
                    self.view,
                    self._drawing(self.panel.track, vertical),
                    Style(theme().dark),
                    LETTERS,
                )
                paint_grips(painter, self.view, self._handles(), None)

    def _handle_at(self, position: QPointF) -> int | None:
        near = [(abs(each - self.view.ground(position)), index) for index, each in enumerate(self._handles())]
        return min(near)[1] if near and min(near)[0] < PICK_PIXELS else None

    def _value(self, position: QPointF) -> Break:
        """As round as the picture can tell apart."""
        assert self.axes
        units, at = self.document.layout.units, self.view.ground(position)
        value, pixel = self.axes.value(at), self.axes.value(at + 1 + 1j) - self.axes.value(at)
        return Break(
            round_to(value.real, round_step(pixel.real, units), units),
            round_to(value.imag, round_step(pixel.imag, units), units),
        )

    def mousePressEvent(self, event: QMouseEvent) -> None:
        index = self._handle_at(event.position())
        if event.button() == Qt.MouseButton.LeftButton:
            self.held = index
        elif index is not None and len(self.panel.breaks) > 2:
            self.panel.change(index, None)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self.panel.breaks and self._handle_at(event.position()) is None:
            self.panel.change(None, self._value(event.position()))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not self.axes or not self.panel.vertical:
            return
        value, breaks = self._value(event.position()), self.panel.breaks
        if (index := self.held) is not None:
            own, gap = breaks[index], self.axes.values.size.real / 500
            if 0 < index < len(breaks) - 1:
                low, high = (
                    other.station + way * ((other.curve + own.curve) / 2 + gap)
                    for other, way in ((breaks[index - 1], 1), (breaks[index + 1], -1))
                )
                own = own._replace(station=min(max(value.station, low), high) if low < high else own.station)
            self.dragged = [*breaks[:index], own._replace(elevation=value.elevation), *breaks[index + 1 :]]
        self.panel.point_at(value.station, on_plan=True)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        held, dragged, self.held, self.dragged = self.held, self.dragged, None, None
        if held is not None and dragged:
            self.panel.change(held, dragged[held])
        elif held is not None and self.panel.profile:
            self.document.select([self.panel.profile.name])

    def leaveEvent(self, event: QEvent) -> None:
        self.panel.point_at(None, on_plan=True)


class ProfilePanel(QWidget):
    def __init__(self, document: Document, canvas: Canvas) -> None:
        super().__init__()
        self.document, self.canvas = document, canvas
        self.track: LaidTrack | None = None
        self.profile: Profile | None = None
        self.vertical: Vertical | None = None
        self.tracks, self.about, self.graph = Choice(), label(role="muted"), _Graph(self)
        self.tracks.setMinimumContentsLength(12)
        self.about.setMinimumWidth(1)
        self.start = button("Give it a profile", self._start)
        self.tracks.activated.connect(lambda: self.refresh(self.tracks.currentText()))
        self.setLayout(
            box(box(self.tracks, self.start, self.about, across=True, margin=3, grow=2), self.graph, grow=1)
        )
        self._shown: object = None
        document.selected.connect(self._follow)
        canvas.cursor_moved.connect(self._follow_cursor)

    @property
    def breaks(self) -> list[Break]:
        """Those that can be dragged."""
        return self.vertical.breaks if self.vertical and self.profile else []

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._shown != (self.document.network, self.document.selection):
            self._follow()

    def _follow(self) -> None:
        document = self.document
        if self.visibleRegion().isEmpty():
            return
        self._shown = document.network, document.selection
        names = [
            each.on
            for name in document.selection
            if isinstance(each := document.layout.elements[name], Profile)
        ]
        names += [track.name for name in document.selection for track in document.network.solved[name].tracks]
        current = self.track.name if self.track else ""
        self.refresh(current if current in names or not names else names[0])

    def refresh(self, name: str) -> None:
        network = self.document.network
        levels = analyze(network).levels
        self.track = network.tracks.get(name) or next(
            (t for solved in network.parts() for t in solved.tracks), None
        )
        name = self.track.name if self.track else ""
        self.vertical, self.profile = levels.of.get(name), levels.profiles.get(name)
        self.tracks.clear()
        self.tracks.addItems(sorted({name, *list(network.tracks)[:500]}))
        self.tracks.setCurrentText(name)
        has_one = any(
            isinstance(each, Profile) and each.on == name for each in network.layout.elements.values()
        )
        self.start.setVisible(bool(self.track) and not has_one)
        self.point_at(None)

    def point_at(self, station: float | None, *, on_plan: bool = False) -> None:
        units, self.graph.station = self.document.layout.units, station
        if station is not None and self.vertical:
            elevation, grade = (Vertical(self.graph.dragged) if self.graph.dragged else self.vertical).at(
                station
            )
            self.about.setText(
                f"{format_station(station, units)}   elevation {format_length(elevation, units)}"
                f"   grade {format_grade(grade)}"
            )
        else:
            self.about.setText(
                _HELP
                if self.breaks
                else "It takes its level from its host."
                if self.vertical
                else "It has no level yet."
            )
        if on_plan:
            self.canvas.mark(self.track.pose(station).point if self.track and station is not None else None)
        self.graph.update()

    def _follow_cursor(self) -> None:
        if self.track and not self.visibleRegion().isEmpty():
            near = any(track.name == self.track.name for track in self.canvas.pointer.tracks[:1])
            self.point_at(self.track.locate(self.canvas.pointer.raw)[0] if near else None)

    def _start(self) -> None:
        """From what it has now, still tied to its host at the start."""
        assert self.track
        track, layout = self.track, self.document.layout
        if self.vertical:
            line = self.vertical.between(track.station, track.end_station)
            points = [
                GradePoint(at=track.station),
                *(
                    GradePoint(at=b.station, grade=g, curve=b.curve)
                    for b, g in zip(line.breaks[1:], line.grades, strict=True)
                ),
            ]
        else:
            points = [GradePoint(at=at, elevation=0.0) for at in (track.station, track.end_station)]
        profile = Profile(name=layout.name_like(f"{track.name} profile"), on=track.name, points=tuple(points))
        self.document.commit(layout.add(profile), "Add profile", [profile.name])

    def change(self, index: int | None, to: Break | None) -> None:
        """Move, add or drop one point. The others stay where they are."""
        assert self.profile
        fixed = analyze(self.document.network).levels.fixed(self.profile).points
        points = [
            own if own.grade is None else pinned
            for own, pinned in zip(self.profile.points, fixed, strict=True)
        ]
        points = [each for number, each in enumerate(points) if number != index]
        points = sorted(
            points + ([GradePoint(at=to.station, elevation=to.elevation, curve=to.curve)] if to else []),
            key=lambda each: each.at,
        )
        points[0], points[-1] = (dataclasses.replace(end, curve=0.0) for end in (points[0], points[-1]))
        try:
            changed = dataclasses.replace(self.profile, points=tuple(points))
        except InputError as error:
            self.about.setText(str(error))
        else:
            self.document.commit(self.document.layout.replace(changed), "Change profile", [changed.name])
