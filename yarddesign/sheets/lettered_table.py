"""A table as lines and lettering, to stand on a drawing."""

import itertools
import textwrap

from ..drawing import Drawing, Polyline, Text
from ..drawing.labels import text_width
from ..geometry import Pose
from ..tables import Table

ROW = 2.1  # in heights of the lettering


def table_drawing(table: Table, corner: complex, height: float) -> tuple[Drawing, complex]:
    """From its upper left corner. Also gives its width and height."""
    table = table.without_empty_columns()
    rows = [[table.heading(column) for column in table.columns], *table.texts()]
    widths = [(max(text_width(row[i]) for row in rows) + 1.4) * height for i in range(len(table.columns))]
    edges, step = list(itertools.accumulate(widths, initial=0.0)), ROW * height

    def at(x: float, row: float) -> complex:
        return corner + complex(x, -row * step)

    drawing: Drawing = [Text("table", table.title, Pose(at(0, 0.4), 0.0), 1.2 * height, 0.0)]
    drawing += [Polyline("table", [at(0, row), at(edges[-1], row)]) for row in (1, 2, len(rows) + 1)]
    drawing += [Polyline("table", [at(x, 1), at(x, len(rows) + 1)]) for x in edges]
    for number, row in enumerate(rows):
        for (left, right), column, cell in zip(itertools.pairwise(edges), table.columns, row, strict=True):
            x, anchor = (left + 0.7 * height, 0.0) if column.kind == "text" else (right - 0.7 * height, 1.0)
            drawing += [Text("table", cell, Pose(at(x, number + 1.5), 0.0), height, anchor)] * bool(cell)
    notes = [
        line for note in table.notes for line in textwrap.wrap(note, max(int(edges[-1] / height / 0.68), 20))
    ]
    drawing += [
        Text("table", line, Pose(at(0, len(rows) + 1.6 + 0.75 * i), 0.0), 0.85 * height, 0.0)
        for i, line in enumerate(notes)
    ]
    return drawing, complex(edges[-1], (len(rows) + 1.5 + 0.75 * len(notes)) * step)
