"""Checks the arguments of `solve` and `solutions` that are not the question."""

import os
from collections.abc import Callable, Mapping
from functools import partial, wraps
from numbers import Real
from typing import Any, NamedTuple, TypeVar, cast

from dmlst.errors import InputError
from dmlst.methods import BUILT_IN, Method, check_options, check_supports, find_method, own_options
from dmlst.solving.running import Settings

# These came after the first release, whose methods were free to have options of the same names.
LATER_KEYWORDS = "optional", "gateways", "senders", "hops", "survive", "proof", "seed", "log"
LARGEST_SEED = 2**63 - 1

_Function = TypeVar("_Function", bound=Callable[..., Any])


def passing_own_options(*released: str) -> Callable[[_Function], _Function]:
    """Lets a user's own method take the keywords that it has options for.

    This must come before the call, in which a keyword that is left out looks like its default.
    """

    def decorate(function: _Function) -> _Function:
        @wraps(function)
        def call(*ordered: Any, **keywords: Any) -> Any:
            method = ordered[2] if len(ordered) > 2 else keywords.get("method", "engine")
            if isinstance(method, str) and method in BUILT_IN:
                return function(*ordered, **keywords)
            names = [name for name in released if not _is_default(keywords.get(name))]
            names += [name for name in LATER_KEYWORDS if name in keywords]
            name, found = _named(method)
            if own := names and own_options(found, names, LATER_KEYWORDS):
                found = partial(found, **{option: keywords.pop(option) for option in own})
            keywords.pop("method", None)
            if len(ordered) > 2:
                return function(*ordered[:2], _Named(name, found), *ordered[3:], **keywords)
            return function(*ordered, method=_Named(name, found), **keywords)

        return cast(_Function, call)

    return decorate


class _Named(NamedTuple):
    """A method that has been looked up."""

    name: str
    method: Method


def _named(method: Any) -> tuple[str, Method]:
    if isinstance(method, _Named):
        return method
    name = method if isinstance(method, str) else getattr(method, "__name__", repr(method))
    return name, method if callable(method) else find_method(name)


def _is_default(value: object) -> bool:
    return value is None or value is False or (isinstance(value, tuple) and not value)


def settings_of(
    method: str | Method, options: Mapping[str, object], threads: int | None, **fields: Any
) -> Settings:
    name, function = _named(method)
    check_options(name, function, options)
    check_limits(None, ("threads", threads, 1), ("seed", fields["seed"], 0))
    fields["seed"] = 1 if fields["seed"] is None else int(fields["seed"]) & LARGEST_SEED
    if not (fields["log"] is None or callable(fields["log"])):
        raise InputError(f"the log must be a function, such as print, not {fields['log']!r}")
    settings = Settings(name, function, options, threads or cores(), **fields)
    if not (settings.checkpoint is settings.scheduler is None and settings.proof):
        _check_long_run(settings)
    return settings


def _check_long_run(settings: Settings) -> None:
    path, certificate = settings.checkpoint, settings.certificate
    asked = ["checkpoint"] * (path is not None) + ["scheduler"] * (settings.scheduler is not None)
    check_supports(settings.name, settings.method, asked)
    if certificate is not None and not settings.proof:
        raise InputError("a certificate is a proof, so it cannot go with proof=False")
    if path is None:
        return
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"the checkpoint must be a file's path, not {path!r}")
    if certificate is not None and os.path.realpath(certificate) == os.path.realpath(path):
        raise InputError(f"the certificate would overwrite the checkpoint, {path}")


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def check_limits(time_limit: Any, *counts: tuple[str, Any, int]) -> None:
    """Each count is given as its name, its value and its least value."""
    if time_limit is not None and not (isinstance(time_limit, Real) and float(time_limit) >= 0):
        raise InputError(f"the time limit must be 0 or more seconds, not {time_limit!r}")
    for what, value, least in counts:
        if value is not None and not (hasattr(value, "__index__") and value >= least):
            raise InputError(f"the {what} must be a whole number from {least}, not {value!r}")


def as_share(gap: object) -> float | None:
    """
    >>> as_share("1%"), as_share("0.25"), as_share(0)
    (0.01, 0.25, 0.0)
    """
    if gap is None:
        return None
    text = str(float(gap) if isinstance(gap, Real) else gap).strip()
    try:
        share = float(f"{text[:-1].rstrip()}e-2" if text.endswith("%") else text)
    except ValueError:
        share = -1.0
    if not 0 <= share <= 1:
        raise InputError(f"the gap is a share from 0 to 1, such as 0.01 or 1%, not {gap!r}")
    return share
