"""Writing a plan or tables to a file, in the format that its extension names."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ..drawing.plan import whole_plan
from ..network import Network
from ..records import write_atomic
from ..tables import Table
from ..units import InputError
from .qt_check import require_qt
from .text import json_text, tables_csv, tables_text

TEXT_HEIGHT = 0.6  # of the gauge: fits between the rails of neighboring tracks


def _unknown(path: Path, known: str) -> InputError:
    return InputError(f"{path}: the extension must be {known}")


def tables_as(form: str, tables: Sequence[Table], data: Any = None) -> str:
    """`data` stands for the tables in JSON, where they have a shape of their own."""
    if form == "json":
        return json_text(
            data if data is not None else [record for table in tables for record in table.records()]
        )
    return tables_csv(tables) if form == "csv" else tables_text(tables)


def write_tables(path: Path, tables: Sequence[Table], project: str, data: Any = None) -> None:
    match path.suffix.lower():
        case ".pdf":
            require_qt(window=False)
            from .pdf import tables_pdf

            content = tables_pdf(tables, project)
        case ".csv":  # without the mark, Excel takes UTF-8 for the local code page
            content = tables_as("csv", tables).encode("utf-8-sig")
        case ".json" | ".txt" as suffix:
            content = tables_as(suffix[1:], tables, data).encode()
        case _:
            raise _unknown(path, ".pdf, .csv, .json or .txt")
    write_atomic(path, content)


def write_plan(path: Path, network: Network, *, ties: bool = False) -> None:
    if path.suffix.lower() != ".dxf":
        raise _unknown(path, ".dxf")
    from .dxf import dxf_bytes

    layout, drawing = network.layout, whole_plan(network)
    if ties:
        from ..drawing.ties import close_detail

        drawing += close_detail(network, layout.elements)
    write_atomic(path, dxf_bytes(drawing, layout.units, TEXT_HEIGHT * layout.gauge))
