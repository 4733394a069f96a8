"""The .yard file."""

import dataclasses
import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any, TypeVar

from ..progress import tracked
from ..records import (
    Record,
    build,
    read_record,
    read_values,
    record_table,
    sections,
    toml_text,
    write_atomic,
)
from ..records.comments import Comments, comments_in
from ..records.files import decode, naming, parse_toml, read_bytes
from ..turnouts import Catalog, TurnoutType, load_catalog
from ..units import UNITS, InputError
from .elements import KINDS, Element
from .layout import ELEMENT, Layout

FORMAT = 1
_TYPE = "turnout_type"
R = TypeVar("R", bound=Record)


def _records(record: type[R], key: str, content: dict[str, Any], units: str) -> Iterator[R]:
    for number, table in enumerate(tracked(sections(content, key), "Reading"), 1):
        place = f'"{table["name"]}"' if "name" in table else f"number {number}"
        yield read_record(record, table, units, f"{key} {place}")


def layout_from(content: dict[str, Any]) -> Layout:
    version = content.get("format")
    if isinstance(version, int | float) and version > FORMAT:
        raise InputError(
            f"is in format {version}, from a newer yarddesign; this one reads format {FORMAT}, so upgrade"
        )
    units = str(content.get("units")).strip().lower()
    head = read_values(Layout, content, units if units in UNITS else "m", ("format", _TYPE, *KINDS))
    if version != FORMAT or isinstance(version, bool):
        raise InputError(f"is not a layout: it must begin with format = {FORMAT}")
    layout = build(Layout, head)
    for kind in _records(TurnoutType, _TYPE, content, layout.units):
        if kind.name in layout.types:
            raise InputError(f'turnout_type "{kind.name}": another type already has that name')
        layout = layout.with_type(kind)
    elements = (
        e for key in content if key in KINDS for e in _records(KINDS[key], key, content, layout.units)
    )
    return layout.add(*elements).require_unique_turnouts()


def _comments_key(section: str, name: str) -> tuple[str, str]:
    """Elements share one set of names, whatever their kind."""
    return ELEMENT if section in KINDS else section, name


def layout_text(layout: Layout) -> str:
    def comments(key: str, name: str) -> Comments:
        return layout.comments.get(_comments_key(key, name), {})

    records: list[tuple[str, TurnoutType | Element]] = [(_TYPE, kind) for kind in layout.types.values()]
    records += [(element.kind, element) for element in layout.elements.values()]
    return toml_text([
        ("", {"format": FORMAT, **record_table(layout, layout.units)}, comments("", "")),
        *(
            (key, record_table(record, layout.units), comments(key, record.name))
            for key, record in tracked(records, "Writing")
        ),
    ])  # fmt: skip


def _read(text: str) -> Layout:
    layout, kept = layout_from(parse_toml(text)), {}
    names = {"": [""], _TYPE: list(layout.types)}
    for element in layout.elements.values():
        names.setdefault(element.kind, []).append(element.name)
    for (key, index), comments in comments_in(text, {_TYPE, *KINDS}).items():
        kept[_comments_key(key, names[key][index])] = comments
    return dataclasses.replace(layout, comments=kept)


def load(path: Path, catalog: Catalog | None = None) -> Layout:
    with naming(path):
        layout = _read(decode(read_bytes(path))).pinned(catalog or load_catalog())
        return layout.with_files(lambda name: os.path.abspath(path.parent / name))


def save(layout: Layout, path: Path, catalog: Catalog | None = None, *, backup: bool = True) -> None:
    def relative(name: str) -> str:
        """So that a project's folder can be moved as a whole."""
        try:
            return Path(os.path.relpath(name, path.parent)).as_posix()
        except ValueError:  # on another drive
            return name

    layout = layout.with_files(relative)
    write_atomic(path, layout_text(layout.pinned(catalog or load_catalog())).encode(), backup=backup)
