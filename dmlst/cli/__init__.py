"""The `dmlst` command. Each subcommand is a module with `configure(parser)` and `run(args)`."""

import argparse
import importlib
import sys
from collections.abc import Sequence
from typing import NoReturn

from dmlst import __version__
from dmlst.cli.status import ExitStatus
from dmlst.errors import InputError, MethodError

COMMANDS = {
    "solve": "find an out-branching with the most leaves",
    "verify": "check a certificate against a graph file",
    "crosscheck": "match the answers of several methods",
    "bench": "compare methods on sets of instances",
    "export": "write a MILP or SAT model for another solver",
    "generate": "write a seeded graph of a family",
    "measure": "recompute the paper's running-time analysis",
}


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see '{self.prog} --help')")


def main(argv: Sequence[str] | None = None) -> int:
    words = sys.argv[1:] if argv is None else list(argv)
    try:
        args = build_parser(only=words[:1]).parse_args(words)
        status: int = args.run(args)
    except (InputError, MethodError) as error:
        print(f"dmlst: {error}", file=sys.stderr)
        return ExitStatus.BAD_INPUT if isinstance(error, InputError) else ExitStatus.NEGATIVE
    except KeyboardInterrupt:
        return ExitStatus.STOPPED
    return status


def build_parser(only: Sequence[str] | None = None) -> Parser:
    """The parser; for a quick start, only the named commands are imported."""
    parser = Parser(prog="dmlst", description="Exact maximum leaf out-branchings.")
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
