"""The commands."""

import io
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from ..units import InputError
from .arguments import command_parser


def _window(arguments: Sequence[str]) -> int:
    from ..formats.qt_check import require_qt

    require_qt(window=True)
    from ..app.start import run

    return run(Path(arguments[0]) if arguments else None)


def main(argv: Sequence[str] | None = None) -> int:
    """Exit status: 0, 1 where the layout has errors, 2 for bad input."""
    arguments = list(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # names and ° must survive a pipe on Windows
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    parser, commands = command_parser()
    try:
        first = arguments[0] if arguments else ""
        is_file = (
            first not in commands and not first.startswith("-") and ("." in first or os.path.isfile(first))
        )
        if not arguments or (is_file and len(arguments) == 1):
            return _window(arguments)
        options = parser.parse_args(arguments)
        return int(options.run(options))
    except InputError as error:
        print(f"yarddesign: {error}", file=sys.stderr)
        return 2
    except BrokenPipeError:  # the reader, such as head, has all that it wants
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
