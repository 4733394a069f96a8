"""A study's inputs, working and results, kept as they are worked out."""

import functools
from typing import Any, TypeVar

from ..analysis import Analysis, analyze
from ..layout import Study
from ..network import Network
from ..records import Record, fields_of
from ..tables import Column, Quantity, Table
from ..tables.stakeout import fault_warning
from ..tables.table import Plot, texts
from ..units import InputError
from ..units.measures import MEASURES

T = TypeVar("T")
_VALUE = Column("value", "Value", "mixed")


class Working:
    def __init__(self, study: Study, analysis: Analysis) -> None:
        self.study, self.analysis, self.layout, units = (
            study,
            analysis,
            analysis.layout,
            analysis.layout.units,
        )
        self.results = Table(study.name, units, [*texts("quantity"), _VALUE])
        self.inputs = Table("Inputs", units, [*texts("quantity"), _VALUE, *texts("source")])
        self.steps = Table("Working", units, [*texts("quantity", "formula"), _VALUE])
        self.more: list[Table] = []
        self._results: dict[str, Quantity] = {}
        self._list(study, "")

    def _list(self, record: Record, heading: str) -> None:
        for field in fields_of(type(record)):
            value = getattr(record, field.name)
            if isinstance(value, Record):
                self._list(value, f"{field.label}: ")
            elif value not in (None, "", (), False) and field.name not in ("name", *record.hidden()):
                kind: str = field.kind if field.kind in (*MEASURES, "length", "lengths", "angle") else "text"
                kind = "fine number" if field.kind in ("number", "count") else kind
                value = (
                    "; ".join(f"{100 * g:g}%" for g in value)
                    if field.kind == "grades"
                    else "yes"
                    if value is True
                    else value
                )
                self.inputs.add(
                    heading + field.label,
                    Quantity(value, kind),
                    "usual" if value == field.default else "given",
                )

    def taken(self, name: str, value: T, kind: str, source: str) -> T:
        """An input that comes from somewhere other than the study's own fields."""
        self.inputs.add(name, Quantity(value, kind), source)
        return value

    def either(self, given: float | None, name: str, other: float | None, kind: str, source: str) -> float:
        if given is None and other is None:
            raise InputError(f"{name.lower()} is needed")
        return self.taken(name, other or 0.0, kind, source) if given is None else given

    def step(self, name: str, formula: str, value: T, kind: str) -> T:
        self.steps.add(name, formula, Quantity(value, kind))
        return value

    def result(self, key: str, name: str, formula: str, value: T, kind: str) -> T:
        self._results[key] = Quantity(value, kind)
        if value is not None:
            self.results.add(name, self._results[key])
        return self.step(name, formula, value, kind) if formula else value

    def plot(self, plot: Plot) -> None:
        self.results.plot = plot

    def note(self, text: str) -> None:
        self.results.note([text])

    @property
    def tables(self) -> list[Table]:
        return [table for table in (self.results, *self.more, self.steps, self.inputs) if table.rows]

    def record(self) -> dict[str, Any]:
        """As plain data, unrounded."""
        results = self._results
        return {
            "name": self.study.name,
            "study": self.study.kind,
            "results": {key: self.results.value(*cell) for key, cell in results.items()},
            "units": {key: unit for key, cell in results.items() if (unit := self.results.unit(cell.kind))},
            "inputs": self.inputs.records(),
            "working": self.steps.records(),
            "tables": {table.title: table.records() for table in self.more},
            "notes": self.results.notes,
        }


@functools.singledispatch
def work(study: Study, sheet: Working) -> None:
    """Each kind of study registers its working here."""
    raise NotImplementedError(study.kind)


def worked(study: Study, network: Network) -> Working:
    sheet = Working(study, analyze(network))
    sheet.note(fault_warning(network).replace("NOT FOR STAKING", "NOT FOR USE"))
    try:
        work(study, sheet)
    except InputError as error:
        why = error.text(network.layout.units)
        raise InputError(f'{study.noun()} "{study.name}": {why}') from None
    return sheet
