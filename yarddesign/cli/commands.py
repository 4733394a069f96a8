"""What each command does."""

import dataclasses
import sys
from argparse import Namespace
from collections.abc import Sequence
from typing import Any

from .. import api, planner
from ..analysis.check import examine, tally
from ..analysis.rule_sets import read_rules
from ..formats.output import tables_as, write_plan, write_tables
from ..network import Network, Problem, solve
from ..records import fields_of, read_record
from ..tables import Table
from ..tables.proposals import proposals_table
from ..tables.report import report_record, report_tables
from ..tables.schedules import SCHEDULES, problems_table
from ..tables.stakeout import STAKEOUT_TABLES, stakeout_tables
from ..turnouts import TurnoutType
from ..units import FitError, InputError

TYPE_DATA = [
    f.name for f in fields_of(TurnoutType) if f.kind in ("frog", "length", "angle") or f.name == "measure"
]


def _form(options: Namespace) -> str:
    return str(options.output.suffix.lower()[1:] if options.output else options.format)


def _emit(options: Namespace, tables: Sequence[Table], project: str, data: Any = None) -> None:
    if options.output:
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
    chosen = options.table or ("points" if form in ("csv", "json") else "all")
    names = list(STAKEOUT_TABLES) if chosen == "all" else [chosen]
    try:
        tables = stakeout_tables(
            network, names, api.length("--offset-interval", options.offset_interval, network.layout.units)
        )
    except FitError as error:
        raise InputError(error.phrase.text(network.layout.units)) from None
    several = (
        {name: each.records() for name, each in zip(names, tables, strict=True)}
        if form == "json" and chosen == "all"
        else None
    )
    _emit(options, tables, network.layout.name, several)
    return _status(options, network, network.faults())


def export(options: Namespace) -> int:
    network = _network(options)
    write_plan(options.output, network, ties=options.ties)
    return _status(options, network, network.faults())


def check(options: Namespace) -> int:
    network = _network(options)
    problems = examine(network).problems
    table = problems_table(network, problems)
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
        _emit(options, [table], network.layout.name)
    return int(any(problem.severity == "error" for problem in problems))


def generate(options: Namespace) -> int:
    network = _network(options)
    given = {key: getattr(options, key) for key in ("on", "spacing", "ends", "use", "tracks", "usable")}
    given |= {"type": options.type[0], "other_types": options.type[1:]}
    brief = read_record(
        planner.Brief, {key: value for key, value in given.items() if value is not None}, network.layout.units
    )
    try:
        proposals = planner.generate(network, brief)
    except FitError as error:
        print(f"yarddesign: {options.file}: {error.phrase.text(network.layout.units)}", file=sys.stderr)
        return 1 if isinstance(error, planner.NothingFits) else 2
    api.save(proposals[0].layout, options.output)
    sys.stdout.write(tables_as(options.format, [proposals_table(proposals)]))
    return 0
