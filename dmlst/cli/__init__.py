"""The `dmlst` command. Each subcommand is a module with `configure(parser)` and `run(args)`."""

import argparse
import importlib
import io
import os
import sys
from collections.abc import Sequence
from typing import Any, NoReturn

from dmlst import __version__
from dmlst.cli.status import ExitStatus
from dmlst.compiled import require_compiled
from dmlst.errors import InputError, MethodError, suggestion

COMMANDS = {
    "solve": "find the plan with the fewest or cheapest relays",
    "verify": "check a certificate, a tree or a plan against a graph file",
    "crosscheck": "match the answers of several methods",
    "bench": "compare methods on sets of instances",
    "export": "write a MILP or SAT model for another solver",
    "generate": "write a graph of a family",
    "measure": "recompute the paper's running-time analysis",
    "completion": "print a tab-completion script for a shell",
}
DESCRIPTION = "Find spanning trees with the most leaves in directed graphs, and prove them optimal."
EPILOG = """\
examples:
  dmlst solve network.csv --draw tree.svg
  dmlst solve network.csv --certificate network.cert
  dmlst verify network.csv network.cert

'dmlst COMMAND --help' lists a command's options.
"""
CLOSED_PIPE = 141  # what a shell reports for a process that SIGPIPE ended
_GIVEN = "options_given"


class _StoreLast(argparse.Action):
    """Keeps an option's last value, as is usual, but does not drop another in silence."""

    def __call__(
        self, parser: object, namespace: argparse.Namespace, values: object, _: str | None = None
    ) -> None:
        given = vars(namespace).setdefault(_GIVEN, set())
        if self.dest in given and (earlier := getattr(namespace, self.dest)) != values:
            option = self.option_strings[-1]
            _complain(f"warning: {option} is given again, so '{values}' replaces '{earlier}'")
        given.add(self.dest)
        setattr(namespace, self.dest, values)


class Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        for name in (None, "store"):
            self.register("action", name, _StoreLast)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see '{self.prog} --help')")


def main(argv: Sequence[str] | None = None) -> int:
    _prepare_streams()
    try:
        try:
            return _run(sys.argv[1:] if argv is None else list(argv))
        finally:
            sys.stdout.flush()
    except (InputError, MethodError) as error:
        _complain(str(error))
        return ExitStatus.BAD_INPUT if isinstance(error, InputError) else ExitStatus.NEGATIVE
    except KeyboardInterrupt:
        return ExitStatus.STOPPED
    except BrokenPipeError:
        _abandon_output()
        return CLOSED_PIPE
    except (OSError, MemoryError) as error:
        _complain(str(error) or "out of memory")
        _abandon_output()
        return ExitStatus.BAD_INPUT


def _run(words: list[str]) -> int:
    try:
        require_compiled()
    except ImportError as error:
        raise InputError(str(error)) from None
    if words and words[0] not in COMMANDS and not words[0].startswith("-"):
        hint = suggestion(words[0], COMMANDS) or f"; choose from {', '.join(COMMANDS)}"
        raise InputError(f"unknown command {words[0]!r}{hint}")
    args = build_parser(only=words[:1]).parse_args(words)
    vars(args).pop(_GIVEN, None)
    status: int = args.run(args)
    return status


def _prepare_streams() -> None:
    """Lets every label be printed: what the terminal's encoding lacks comes out escaped."""
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:  # closed by the caller
            setattr(sys, name, io.StringIO())
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def _complain(message: str) -> None:
    one_line = "".join(c if c.isprintable() else repr(c)[1:-1] for c in message)
    print(f"dmlst: {one_line}", file=sys.stderr)


def _abandon_output() -> None:
    """Keeps Python from failing again when it flushes standard output at exit."""
    if sys.stdout is sys.__stdout__:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)


def build_parser(only: Sequence[str] | None = None) -> Parser:
    """The parser; for a quick start, only the named commands are imported."""
    parser = Parser(
        prog="dmlst",
        description=DESCRIPTION,
        epilog=EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"dmlst {__version__}")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        command = commands.add_parser(
            name, help=summary, formatter_class=argparse.RawDescriptionHelpFormatter
        )
        if only is None or name in only:
            module = importlib.import_module(f"dmlst.cli.{name}")
            command.description = module.__doc__
            module.configure(command)
            command.set_defaults(run=module.run)
    return parser
