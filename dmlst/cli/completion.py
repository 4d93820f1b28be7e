"""Print a tab-completion script for a shell."""

import argparse

from dmlst.cli import build_parser
from dmlst.cli.status import ExitStatus
from dmlst.errors import InputError

EPILOG = """\
examples:
  eval "$(dmlst completion bash)"
  dmlst completion zsh > "${fpath[1]}/_dmlst"
  dmlst completion fish > ~/.config/fish/completions/dmlst.fish
"""
PATH_METAVARS = "FILE PATH TREE PICTURE OUT CERTIFICATE MODEL RESULTS CSV PAGE PREFIX FOLDER"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = EPILOG
    parser.add_argument("shell", choices=["bash", "zsh", "fish", "tcsh"])


def run(args: argparse.Namespace) -> int:
    import shtab

    if args.shell not in shtab.SUPPORTED_SHELLS:
        raise InputError(f"completion for {args.shell} needs a newer shtab")
    parser = build_parser()
    _add_candidates(parser, shtab.FILE)
    print(shtab.complete(parser, args.shell))
    return ExitStatus.ANSWERED


def _add_candidates(parser: argparse.ArgumentParser, files: object) -> None:
    """Tells each argument what completes it. Doing so here keeps that work off a normal start."""
    from dmlst.inputs import FORMATS
    from dmlst.methods import method_names

    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for command in action.choices.values():
                _add_candidates(command, files)
        elif action.choices is not None:
            continue
        elif action.dest in ("method", "methods"):
            action.choices = method_names()
        elif action.dest == "format":
            action.choices = list(FORMATS)
        elif action.metavar in PATH_METAVARS.split():
            action.complete = files  # type: ignore[attr-defined]
