"""The registry of methods: the built-in ones, then the entry-point group `dmlst.methods`."""

import importlib
import os
import sys
from collections.abc import Callable, Collection, Mapping
from functools import partial
from typing import Any

from dmlst.errors import InputError, suggestion
from dmlst.siblings import claim
from dmlst.task import Outcome

Method = Callable[..., Outcome]
"""A function from a `Task`, and keyword options of its own, to an `Outcome`."""

ENTRY_POINT_GROUP = "dmlst.methods"
BUILT_IN = {
    "engine": "dmlst.engine:solve",
    "raible-fernau": "dmlst.raible_fernau:raible_fernau",
    "memoized": "dmlst.raible_fernau:memoized",
    "simple": "dmlst.raible_fernau:simple",
}
# What a method may name in its attribute `supports`, and what is said of one that does not.
FEATURES = {
    "costs": "knows nothing of costs, so it takes neither costs nor required vertices",
    "optional": "takes no optional vertices",
    "gateways": "takes no gateways",
    "senders": "takes no senders",
    "hops": "takes no hop limit",
    "survive": "makes no plans that survive a failure",
    "checkpoint": "takes no {dashes}checkpoint",
    "scheduler": "takes no {dashes}scheduler",
}
_RELEASED_FLAGS = {"takes_costs": ["costs"], "runs_long": ["checkpoint", "scheduler"]}


def method_names() -> list[str]:
    return list(BUILT_IN | _installed())


def find_method(name: str) -> Method:
    """The method registered under the name, or the function that `module:function` names."""
    target = name if ":" in name else BUILT_IN.get(name) or _installed().get(name)
    if target is None:
        names = method_names()
        hint = suggestion(name, names) or f"; choose from {', '.join(names)}"
        raise InputError(f"unknown method {name!r}{hint}")
    if ":" in name and (here := os.path.realpath(os.curdir)) not in sys.path:
        sys.path.append(here)  # last, so that it shadows no library
    module, _, function = target.partition(":")
    if module.startswith("baselines.") and module not in sys.modules:
        claim("baselines")
    try:
        method: Method = getattr(importlib.import_module(module), function)
    except (ImportError, AttributeError, ValueError, TypeError) as error:
        raise InputError(f"cannot load the method {name!r}: {error}") from error
    return method


def check_options(name: str, method: Method, options: Mapping[str, object]) -> None:
    if not options:
        return
    import inspect

    try:
        inspect.signature(method).bind(None, **options)
    except TypeError as error:
        raise InputError(f"the method {name!r} {error}") from None


def own_options(method: Method, names: Collection[str], later: Collection[str]) -> list[str]:
    """Those of `solve`'s keywords that a user's method has as options, and so takes itself.

    One with `**options` that declares nothing has always received the `later` ones.
    """
    import inspect

    try:
        parameters = list(inspect.signature(method).parameters.values())[1:]
    except (TypeError, ValueError):
        return []
    own = {parameter.name for parameter in parameters}
    takes_any = any(parameter.kind is parameter.VAR_KEYWORD for parameter in parameters)
    declared = _declared(method, "supports")
    if takes_any and declared is None:
        own.update(later)
    return [name for name in names if name in own and name not in (declared or ())]


def supports(method: Method) -> frozenset[str]:
    """What the method declares that it heeds, of the keys of `FEATURES`; a `partial` does too."""
    declared = set(_declared(method, "supports") or ())
    for flag, features in _RELEASED_FLAGS.items():
        declared.update(features if _declared(method, flag) else ())
    return frozenset(declared)


def check_supports(name: str, method: Method, features: Collection[str], dashes: str = "") -> None:
    """Refuses the first of the features that the method would ignore."""
    supported = supports(method) if features else frozenset()
    for feature in features:
        if feature not in supported:
            lack = FEATURES[feature].format(dashes=dashes)
            hint = "; the default method does" * (name != "engine")
            raise InputError(f"the method {name!r} {lack}{hint}")


def takes_costs(method: Method) -> bool:
    return "costs" in supports(method)


def _declared(method: Method, attribute: str) -> Any:
    while isinstance(method, partial) and not hasattr(method, attribute):
        method = method.func
    return getattr(method, attribute, None)


def _installed() -> dict[str, str]:
    from importlib.metadata import entry_points  # slow to import

    return {point.name: point.value for point in entry_points(group=ENTRY_POINT_GROUP)}
