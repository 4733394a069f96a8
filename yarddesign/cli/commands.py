"""What each command does."""

import dataclasses
import sys
from argparse import Namespace
from collections.abc import Sequence
from typing import Any, TypeVar

from .. import api, planner
from ..analysis.check import examine, tally
from ..analysis.rule_sets import read_rules
from ..formats.importing import ImportOptions, import_file, survey_points
from ..formats.layer_map import layer_map_text
from ..formats.output import (
    POINT_FILES,
    DxfOptions,
    sheets_of,
    tables_as,
    write_plan,
    write_sheets,
    write_tables,
)
from ..layout import Sheets
from ..network import Network, Problem, solve
from ..records import Record, fields_of, read_record, read_values, write_atomic
from ..records.files import naming
from ..studies import read_studies
from ..tables import Table
from ..tables.comparison import MEASURED, MOVED, measured_table, moved_table
from ..tables.proposals import proposals_table
from ..tables.report import report_record, report_tables
from ..tables.schedules import SCHEDULES, problems_table
from ..tables.staking import Staking, all_tables, stakeout_tables
from ..turnouts import TurnoutType, load_catalog
from ..units import FitError, InputError
from ..units.messages import speaking

TYPE_DATA = [
    f.name for f in fields_of(TurnoutType) if f.kind in ("frog", "length", "angle") or f.name == "measure"
]


R = TypeVar("R", bound=Record)


def _given(record: type[Record], options: Namespace) -> dict[str, Any]:
    """The options that are named as the record's fields."""
    return {
        field.key: value
        for field in fields_of(record)
        if (value := getattr(options, field.key, None)) is not None
    }


def _record(record: type[R], options: Namespace, units: str) -> R:
    return read_record(record, _given(record, options), units)


def _form(options: Namespace) -> str:
    if options.format in POINT_FILES or not options.output:
        return str(options.format)
    return str(options.output.suffix.lower()[1:])


def _emit(options: Namespace, tables: Sequence[Table], project: str, data: Any = None) -> None:
    if options.output and options.format in POINT_FILES:
        write_atomic(options.output, tables_as(options.format, tables).encode())
    elif options.output:
        write_tables(options.output, tables, project, data)
    else:
        sys.stdout.write(tables_as(options.format, tables, data))


def _type_options(options: Namespace) -> dict[str, Any]:
    given = {key: getattr(options, key, None) for key in (*TYPE_DATA, "units", "interval", "stock")}
    return {**given, "catalogs": options.catalog}


def _network(options: Namespace) -> Network:
    layout = api.load(options.file, catalogs=options.catalog)
    if rules := getattr(options, "rules", None):
        read_rules(rules)
        layout = dataclasses.replace(layout, rules=rules)
    named = layout.name or ("" if options.run is generate else options.file.stem)
    return solve(dataclasses.replace(layout, units=options.units or layout.units, name=named))


def _status(options: Namespace, network: Network, problems: Sequence[Problem]) -> int:
    """Names each cause once; what only waits for it is left to the report."""
    errors = [problem for problem in problems if problem.severity == "error"]
    for problem in errors:
        if problem.rule != "waiting":
            print(f"yarddesign: {options.file}: {network.message(problem)}", file=sys.stderr)
    return 1 if errors else 0


def turnout(options: Namespace) -> int:
    if not options.type and options.frog is None and options.frog_angle is None:
        raise InputError("give a type, such as webb/9, or --frog with the turnout's data")
    tables, record = api.solved_turnout(options.type, **_type_options(options))
    _emit(options, tables, "Turnout", record)
    return 0


def table(options: Namespace) -> int:
    extra = {key: getattr(options, key) for key in ("kind", "frogs", "spacings")}
    _emit(
        options,
        [api.solved_table(options.family, **extra, **_type_options(options))],
        "Standard turnout table",
    )
    return 0


def report(options: Namespace) -> int:
    network = _network(options)
    problems = examine(network).problems
    if options.table:
        _emit(options, [SCHEDULES[options.table](network)], network.layout.name)
    elif _form(options) == "json":
        _emit(options, [], "", report_record(network, problems))
    else:
        _emit(options, report_tables(network, problems), network.layout.name)
    return _status(options, network, network.faults())


def stakeout(options: Namespace) -> int:
    network, form = _network(options), _form(options)
    how = _record(Staking, options, network.layout.units)
    one = "polar" if how.instrument else "baseline" if how.baseline else "points"
    chosen = options.table or ("points" if form in POINT_FILES else one if form in ("csv", "json") else "all")
    names = all_tables(how) if chosen == "all" else [chosen]
    with speaking(network.layout.units):
        tables = stakeout_tables(network, names, how)
    several = (
        {name: each.records() for name, each in zip(names, tables, strict=True)}
        if form == "json" and chosen == "all"
        else None
    )
    _emit(options, tables, network.layout.name, several)
    return _status(options, network, network.faults())


def export(options: Namespace) -> int:
    network = _network(options)
    layout = network.layout
    if changes := read_values(Sheets, _given(Sheets, options), layout.units):
        network = solve(
            dataclasses.replace(layout, sheets=dataclasses.replace(layout.sheets or Sheets(), **changes)),
            network,
        )
    if options.full_size and not options.turnout:
        raise InputError("--full-size needs --turnout")
    if options.turnout:
        paths = write_sheets(
            options.output, sheets_of(network, options.turnout, full_size=options.full_size), layout.name
        )
    else:
        paths = write_plan(options.output, network, _record(DxfOptions, options, layout.units))
    if len(paths) > 1:
        print(f"{len(paths)} sheets: {paths[0]} to {paths[-1]}")
    return _status(options, network, network.faults())


def layers(options: Namespace) -> int:
    sys.stdout.write(layer_map_text())
    return 0


def import_(options: Namespace) -> int:
    into = api.load(options.into, catalogs=options.catalog) if options.into else None
    if options.output.suffix.lower() != ".yard":
        raise InputError(f"{options.output}: the extension must be .yard")
    layout, notes, tables = import_file(
        options.source, into, _record(ImportOptions, options, options.units or (into.units if into else "m"))
    )
    api.save(
        dataclasses.replace(layout, gauge=api.length("--gauge", options.gauge, layout.units) or layout.gauge),
        options.output,
    )
    print(*notes, sep="\n")
    sys.stdout.write(tables_as("text", tables))
    return 0


def _limits(options: Namespace, units: str, usual: float) -> tuple[float, float | None]:
    return api.length("--tolerance", options.tolerance, units) or usual, api.length(
        "--interval", options.interval, units
    )


def compare(options: Namespace) -> int:
    network, old = _network(options), solve(api.load(options.old, catalogs=options.catalog))
    with speaking(network.layout.units):
        _emit(
            options,
            [moved_table(old, network, *_limits(options, network.layout.units, MOVED))],
            network.layout.name,
        )
    return _status(options, network, network.faults())


def measured(options: Namespace) -> int:
    network = _network(options)
    units = network.layout.units
    points, _, notes = survey_points(options.points, units, _record(ImportOptions, options, units))
    with speaking(units):
        table = measured_table(network, points, *_limits(options, units, MEASURED)).note(notes)
    _emit(options, [table], network.layout.name)
    return _status(options, network, network.faults())


def check(options: Namespace) -> int:
    network = _network(options)
    problems = examine(network).problems
    if _form(options) in ("text", "txt") and not options.output:
        for problem in problems:
            kind = "waived" if problem.waived else problem.severity
            notes = "".join(
                f" [{note}]"
                for note in (problem.source, problem.waived and f"Waived: {problem.waived}")
                if note
            )
            print(f"{kind}: {problem.rule}: {network.message(problem)}{notes}")
        print(tally(problems) + ("" if network.layout.rules else "; the layout names no rule set") + ".")
    else:
        _emit(options, [problems_table(network, problems)], network.layout.name)
    return int(any(problem.severity == "error" for problem in problems))


def generate(options: Namespace) -> int:
    network = _network(options)
    given = _given(planner.Brief, options) | {"type": options.type[0], "other_types": options.type[1:]}
    brief = read_record(planner.Brief, given, network.layout.units)
    try:
        proposals = planner.generate(network, brief)
    except FitError as error:
        print(f"yarddesign: {options.file}: {error.text(network.layout.units)}", file=sys.stderr)
        return 1 if isinstance(error, planner.NothingFits) else 2
    api.save(proposals[0].layout, options.output)
    sys.stdout.write(tables_as(options.format, [proposals_table(proposals)]))
    return 0


def study(options: Namespace) -> int:
    layout = read_studies(options.file, catalog := load_catalog(options.catalog))
    network = solve(dataclasses.replace(layout, units=options.units or layout.units), catalog=catalog)
    with naming(options.file):
        worked = api.worked_studies(network)
    tables = [table for each in worked for table in each.tables]
    _emit(options, tables, layout.name or options.file.stem, [each.record() for each in worked])
    return _status(options, network, network.faults())
