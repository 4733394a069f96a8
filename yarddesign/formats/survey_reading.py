"""Survey points from CSV, TXT and XLSX, however they were saved."""

import csv
import io
import re
import unicodedata
import zipfile
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ..layout import SurveyPoint
from ..records.files import LARGEST_FILE, decode, read_bytes
from ..units import InputError, to_meters
from .guessing import guess_encoding

MOST_POINTS = 200_000
ORDERS = ("pnezd", "penzd", "pned", "pend", "nezd", "enzd", "ne", "en")
# X and Y are not here: surveyors in much of the world call north X, and CAD programs call it Y.
_WORDS = {
    "n": "n north northing northings nord nordwert hoch hochwert norte norting север 北 北坐标 北座標",
    "e": "e east easting eastings ost ostwert rechts rechtswert este est восток 东 东坐标 東 東座標",
    "z": "z h elev elevation el level height rl höhe hohe cota altitude отметка 高程 標高",
    "p": "p pt pnt point points no nr num number id name punkt punktnummer pkt punto точка 点号 点名",
    "d": "d desc description code remark remarks note comment beschreibung codigo código код 编码 備考",
}
_MEANING = {word: letter for letter, words in _WORDS.items() for word in words.split()}
_UNIT = re.compile(r"\b(us-?ft|ft|feet|mm|m)\b")
_NUMERIC = re.compile(r"[-+]?[\d.,' ]*\d[\d.,]*(e[-+]?\d+)?", re.IGNORECASE)
Row = tuple[int, list[Any]]  # its line, and its cells


class NeedsOrder(InputError):
    """Which column is north and which is east has to be said."""


class Points(NamedTuple):
    points: list[SurveyPoint]
    units: str
    notes: list[str]


def _tidy(cell: Any) -> Any:
    if isinstance(cell, int | float):
        return cell
    text = str(cell or "").strip().strip("\ufeff\u200b")
    plain = unicodedata.normalize("NFKC", text).replace("−", "-").replace("’", "'")
    return plain if _NUMERIC.fullmatch(plain) else text


def _numeric(cell: Any) -> bool:
    return isinstance(cell, int | float) or bool(_NUMERIC.fullmatch(cell))


def _is_data(cells: Sequence[Any]) -> bool:
    return sum(map(_numeric, cells)) >= 2


def _split(lines: list[str], mark: str) -> list[list[Any]]:
    """Line by line, so that a stray quote cannot swallow the lines after it."""
    if mark == " ":
        lines = [" ".join(line.split()) for line in lines]
    return [
        [_tidy(cell) for cell in next(csv.reader([line], delimiter=mark, skipinitialspace=True), [])]
        for line in lines
    ]


def _workbook_rows(data: bytes, notes: list[str]) -> list[list[Any]]:
    from openpyxl import load_workbook

    try:
        if sum(each.file_size for each in zipfile.ZipFile(io.BytesIO(data)).infolist()) > LARGEST_FILE:
            raise InputError(f"unpacks to more than the limit of {LARGEST_FILE >> 20} MB")
        book = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        sheets = [
            (sheet.title, [list(map(_tidy, row)) for row in sheet.iter_rows(values_only=True)])
            for sheet in book
        ]
    except InputError:
        raise
    except Exception as error:  # a damaged file can fail anywhere in the library
        raise InputError(f"is not a workbook that can be read: {error}") from None
    sheets = [(title, rows) for title, rows in sheets if any(map(_is_data, rows))]
    notes += [
        f'Left out: the sheet "{title}". Only the first with points is read.' for title, _ in sheets[1:]
    ]
    return sheets[0][1] if sheets else []


def read_rows(path: Path, encoding: str = "") -> tuple[list[Row], list[str]]:
    """The rows that have anything in them, less the columns that never have."""
    data, notes = read_bytes(path), list[str]()
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("is an old Excel workbook; save it as XLSX or CSV")
    if data.startswith(b"PK\x03\x04"):
        table = _workbook_rows(data, notes)
    else:
        try:
            text = decode(data, encoding or "utf-8")
        except LookupError:
            raise InputError(
                f'"{encoding}" is not an encoding; try cp1252, cp1251, gb18030 or cp932'
            ) from None
        except InputError:
            loose = data.decode(errors="replace")
            if encoding or sum(letter > "~" for letter in loose) > 4 * loose.count(
                "\ufffd"
            ):  # UTF-8 with a bad byte
                raise
            text = decode(data, encoding := guess_encoding(data))
            notes.append(
                f"The text is not Unicode, and is taken to be {encoding}."
                " If names look wrong, give the encoding."
            )
        lines = text.replace("\0", "").split("\n")
        try:
            # On a tie the earlier wins: a comma may be a decimal mark, and a space may be within a name.
            scores = {mark: sum(map(_is_data, _split(lines[:300], mark))) for mark in "\t;|, "}
            scores[","] *= (
                not all(
                    len(re.findall(r"\d,\d+\s+-?\d+,\d", line))
                    for line in lines[:300]
                    if _is_data(line.split())
                )
                or not scores[" "]
            )
            table = _split(lines, max(scores, key=lambda mark: scores[mark] * (1.0 if mark in ", " else 1.5)))
        except csv.Error as error:
            raise InputError(f"is not a table of points: {error}") from None
    rows = [(number, cells) for number, cells in enumerate(table, 1) if any(cell != "" for cell in cells)]
    if len(rows) > MOST_POINTS:
        raise InputError(f"has more than the limit of {MOST_POINTS:,} points")
    first = min((next(i for i, cell in enumerate(cells) if cell != "") for _, cells in rows), default=0)
    return [(number, cells[first:]) for number, cells in rows], notes


def _heading(cells: Sequence[Any]) -> str:
    """A letter for each column, and - for one that means nothing here."""
    letters = ""
    for cell in cells:
        words = re.findall(
            r"[^\W\d_]+", re.sub(r"[(\[].*", "", unicodedata.normalize("NFKC", str(cell)).lower())
        )
        found = [_MEANING[word] for word in ["".join(words), *words] if word in _MEANING]
        letter = next((each for each in "nezdp" if each in found), "-")
        letters += "-" if letter in letters else letter
    return letters


def _decimal_mark(cells: Sequence[tuple[int, str]], given: str) -> str:
    marks = Counter[str]()
    for _, cell in cells:
        if (last := re.search(r"[.,](?=\d*(e[-+]?\d+)?$)", cell.lower())) and cell.count(last[0]) == 1:
            doubtful = re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", cell)
            marks["?" if doubtful else last[0]] += 1
    if given or not (marks["?"] and not marks[","] and not marks["."]):
        return given or ("," if marks[","] > marks["."] else ".")
    line, cell = next(each for each in cells if "," in each[1])
    raise InputError(
        f'line {line}: "{cell}" could have a decimal comma or a thousands comma; give the decimal mark'
    )


def _value(cell: Any, mark: str) -> float:
    if isinstance(cell, str):
        group = "[,' ]" if mark == "." else "[.' ]"
        if not re.fullmatch(rf"[-+]?(\d*|\d{{1,3}}({group}\d{{3}})+)(\{mark}\d*)?([eE][-+]?\d+)?", cell):
            raise ValueError(cell)
        cell = re.sub(group, "", cell).replace(",", ".")
    if not abs(value := float(cell)) < 1e9:
        raise ValueError(cell)
    return value


def _text(cell: Any) -> str:
    return " ".join((f"{cell:.15g}" if isinstance(cell, float) else str(cell)).split())


def read_points(
    path: Path,
    usual: str,
    *,
    units: str | None = None,
    order: str = "",
    encoding: str = "",
    decimal: str = "",
) -> Points:
    """`order` has a letter for each column: P point, N north, E east, Z elevation, D description, - none."""
    rows, notes = read_rows(path, encoding)
    heads = [
        index
        for index, (_, cells) in enumerate(rows[:50])
        if not _is_data(cells) and {"n", "e"} <= set(_heading(cells))
    ]
    order, first = order.strip().lower(), heads[0] + 1 if heads else 0
    head = rows[first - 1][1] if heads else []
    if not any(_is_data(cells) for _, cells in rows):
        raise InputError("has no row with two coordinates")
    if order and not (re.fullmatch(r"[pnezd-]+", order) and order.count("n") == order.count("e") == 1):
        raise InputError(
            f'"{order}" is not an order of columns; write it like PNEZD or PENZD, with - for a column to skip'
        )
    if not order and not heads:
        raise NeedsOrder(
            "nothing in it says which column is north and which east (X and Y mean either);"
            " give the order, such as PNEZD or PENZD"
        )
    order = order or _heading(head)
    if heads and [order.index(letter) for letter in "ne"] != [
        _heading(head).index(letter) for letter in "ne"
    ]:
        notes.append("The order given is used, though the headings say otherwise.")
    said = _UNIT.search(str(head[_heading(head).index("n")]).lower().replace("_", " ")) if heads else None
    taken = units or (said and {"feet": "ft", "usft": "us-ft"}.get(said[1], said[1])) or usual
    notes.insert(
        0,
        f"Columns are read as {order.upper()}, in {taken}"
        + ("." if units or said else ", which is assumed."),
    )
    table = [(line, dict(zip(order, cells, strict=False)), cells) for line, cells in rows[first:]]
    mark = _decimal_mark(
        [
            (line, row[k])
            for line, row, _ in table
            for k in "nez"
            if isinstance(row.get(k), str) and _numeric(row[k])
        ],
        decimal,
    )
    points, skipped = list[SurveyPoint](), [line for line, _ in rows[: max(first - 1, 0)]]
    for line, row, cells in table:
        try:
            east, north = (to_meters(_value(row.get(letter, ""), mark), taken) for letter in "en")
        except ValueError:
            if (points or heads) and any(_numeric(row.get(letter, "")) for letter in "en"):
                raise InputError(
                    f'line {line}: north "{row.get("n", "")}" and east'
                    f' "{row.get("e", "")}" must both be numbers'
                ) from None
            skipped.append(line)
            continue
        try:
            elevation = to_meters(_value(row["z"], mark), taken) if row.get("z", "") != "" else None
        except ValueError:
            elevation = None
            notes += [f'Left out: the elevation "{row["z"]}" on line {line}, which is not a number.'] * (
                len(notes) < 20
            )
        code = cells[order.index("d") :] if order.endswith("d") and not heads else [row.get("d", "")]
        points.append(
            SurveyPoint(
                name=_text(row.get("p", len(points) + 1)),
                point=complex(east, north),
                elevation=elevation,
                code=_text(" ".join(map(_text, code))),
            )
        )
    if not points:
        raise InputError(f"has no row with numbers in the columns that {order.upper()} makes north and east")
    if skipped:
        notes.append(
            f"Left out, with no coordinates: line {', '.join(map(str, skipped[:20]))}"
            f"{'…' * (len(skipped) > 20)}."
        )
    notes += [
        f'Left out: the column "{cell}".'
        for cell, letter in zip(head, order, strict=False)
        if letter == "-" and cell != ""
    ]
    return Points(points, taken, notes)
