"""The options of reading and of the question as one value, for commands that take many files."""

import argparse
from functools import cache
from pathlib import Path

from dmlst.bench.options import InstanceOptions, Posed
from dmlst.cli import Parser, inputs, question
from dmlst.errors import InputError
from dmlst.inputs import read_file


def add_arguments(parser: argparse.ArgumentParser) -> None:
    inputs.add_reading_options(parser)
    question.add_question_arguments(parser)


@cache
def _parser() -> Parser:
    parser = Parser(prog="dmlst bench", add_help=False, allow_abbrev=False)
    add_arguments(parser)
    return parser


def options_in(args: argparse.Namespace) -> InstanceOptions:
    """Those of `add_arguments` that were given."""
    words = []
    for action in _parser()._actions:
        flag, value = action.option_strings[0], getattr(args, action.dest)
        if value is not None and value != action.default:
            values = value if isinstance(value, list) else [value]
            words += [flag if one is True else f"{flag}={one}" for one in values]
    return InstanceOptions.of(words)


def ask(path: Path, options: InstanceOptions) -> Posed:
    """The question that the options put to the file."""
    args = _parser().parse_args(options.words)
    reading = inputs.reading_options(args)
    file = read_file(path, **reading)
    try:
        return Posed(question.read_question(args, file), reading)
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None
