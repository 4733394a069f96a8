"""Writing a plan or tables to a file, in the format that its extension names."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..drawing import bounds
from ..drawing.plan import whole_plan
from ..drawing.symbols import lettered
from ..drawing.ties import close_detail
from ..network import Network
from ..progress import tracked
from ..records import Record, spec, write_atomic
from ..sheets import Sheet, detail_sheets, plan_sheets
from ..sheets.lettered_table import table_drawing
from ..sheets.page import LETTERS
from ..tables import Table
from ..tables.staking import stakeout_tables
from ..units import InputError
from .layer_map import read_layer_map
from .qt_check import require_qt
from .site_plan import site_plan
from .text import has_points, json_text, point_file, tables_csv, tables_text

POINT_FILES = ("pnezd", "penzd")
TEXT_HEIGHT = 0.6  # of the gauge: fits between the rails of neighboring tracks


def _unknown(path: Path, known: str) -> InputError:
    return InputError(f"{path}: the extension must be {known}")


def tables_as(form: str, tables: Sequence[Table], data: Any = None) -> str:
    """`data` stands for the tables in JSON, where they have a shape of their own."""
    if form == "json":
        return json_text(
            data if data is not None else [record for table in tables for record in table.records()]
        )
    if form in POINT_FILES:
        if not has_points(tables[0]):
            raise InputError(f"a {form.upper()} file is made from the stake-out's table of points")
        return point_file(tables[0], form)
    return tables_csv(tables) if form == "csv" else tables_text(tables)


def write_tables(path: Path, tables: Sequence[Table], project: str, data: Any = None) -> None:
    match path.suffix.lower():
        case ".pdf":
            require_qt(window=False)
            from .pdf import tables_pdf

            content = tables_pdf(tables, project)
        case ".csv":  # without the mark, Excel takes UTF-8 for the local code page
            content = tables_as("csv", tables).encode("utf-8-sig")
        case ".xlsx":
            from .xlsx import tables_xlsx

            content = tables_xlsx(tables, project)
        case ".pnezd" | ".penzd" as suffix:
            content = tables_as(suffix[1:], tables).encode()
        case ".json" | ".txt" as suffix:
            content = tables_as(suffix[1:], tables, data).encode()
        case _:
            raise _unknown(path, ".pdf, .xlsx, .csv, .json or .txt")
    write_atomic(path, content)


@dataclass(frozen=True, kw_only=True)
class DxfOptions(Record):
    version: str = spec(
        "choice", "Version", "r2018", choices=("r2018", "r2013", "r2010", "r2007", "r2004", "r2000")
    )
    ties: bool = spec("flag", "Ties and rail heads", False)
    tables: bool = spec("flag", "Turnout and curve tables", False)
    sheets: bool = spec("flag", "Sheets in paper space", False)
    layers: str = spec("text", "Layer map file", "", hint="your layers.toml, or ours")


def sheets_of(network: Network, turnout: str | None = None, *, full_size: bool = False) -> list[Sheet]:
    """The plan over its site plans, or one turnout."""
    if turnout:
        return detail_sheets(network, turnout, full_size=full_size)
    plans = [(site_plan(each), each) for each in network.layout.backgrounds]
    return plan_sheets(
        network, lambda box: [item for plan, each in plans for item in plan.drawing(box, each.hidden_layers)]
    )


def write_sheets(path: Path, sheets: Sequence[Sheet], project: str) -> list[Path]:
    """An SVG holds one sheet, so the second goes to NAME-2.svg, and so on."""
    if path.suffix.lower() == ".pdf":
        require_qt(window=False)
        from .pdf import sheets_pdf

        write_atomic(path, sheets_pdf(sheets, project))
        return [path]
    if path.suffix.lower() != ".svg":
        raise _unknown(path, ".pdf or .svg")
    from .svg import svg_bytes

    paths = [path, *(path.with_stem(f"{path.stem}-{number}") for number in range(2, len(sheets) + 1))]
    for each, sheet in zip(paths, tracked(sheets, "Writing"), strict=True):
        write_atomic(each, svg_bytes(sheet))
    return paths


def _dxf(network: Network, options: DxfOptions) -> bytes:
    from .dxf import dxf_bytes, dxf_document

    layout, drawing = network.layout, whole_plan(network)
    layers = read_layer_map(Path(options.layers) if options.layers else None)
    sheets = plan_sheets(network) if options.sheets else []
    height = LETTERS * sheets[0].millimeter if sheets else TEXT_HEIGHT * layout.gauge
    if options.ties:
        drawing += close_detail(network, layout.elements)
    plain = lettered(drawing, height, keep_all=True)
    if options.tables and (box := bounds(plain)):
        corner = complex(box.west, box.south - 20 * height)
        for table in (
            table for table in stakeout_tables(network, ("turnouts", "curves", "crossings")) if table.rows
        ):
            lines, size = table_drawing(table, corner, height)
            plain, corner = plain + lines, corner + size.real + 10 * height
    return dxf_bytes(dxf_document(plain, layout.units, height, layers, options.version, sheets))


def write_plan(path: Path, network: Network, options: DxfOptions | None = None) -> list[Path]:
    match path.suffix.lower():
        case ".pdf" | ".svg":
            return write_sheets(path, sheets_of(network), network.layout.name)
        case ".dxf":
            content = _dxf(network, options or DxfOptions())
        case ".xml":
            from .landxml import landxml_bytes

            content = landxml_bytes(network)
        case ".ifc":
            from .ifc import ifc_bytes

            content = ifc_bytes(network)
        case _:
            raise _unknown(path, ".dxf, .pdf, .svg, .xml or .ifc")
    write_atomic(path, content)
    return [path]
