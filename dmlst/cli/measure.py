"""Recompute the Measure & Conquer analysis of Raible and Fernau's algorithms.

From the weights of the measure it derives the branching vectors of every rule, and prints the
worst of each with its branching number. The largest is the base of the running time of
raible-fernau. From that and alpha follow the time and space of memoized.

examples:
  dmlst measure
  dmlst measure --optimize
  dmlst measure --weight fl=0.25 --weight bn2=0.75 --alpha 0.1 --all
"""

import argparse
import json
import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from dmlst.cli.status import ExitStatus
from dmlst.errors import InputError

if TYPE_CHECKING:
    from dmlst.raible_fernau.weights import Weights

PRINTED_IN_THE_PAPER = {"base": 1.9043, "time": 1.8139, "space": 1.6563}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--weight",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="replace one of the paper's weights: fl, bn1, bn2, free1 or free2",
    )
    parser.add_argument(
        "--alpha",
        type=float,
        metavar="A",
        help="the share of the vertices left to the table (default: 0.141)",
    )
    parser.add_argument(
        "--optimize", action="store_true", help="search for better weights, and the best alpha"
    )
    parser.add_argument("--all", action="store_true", help="list every vector of every rule")
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def run(args: argparse.Namespace) -> int:
    if args.alpha is not None and not 0 <= args.alpha <= 1:
        raise InputError(f"alpha must be a number from 0 to 1, not {args.alpha}")
    report = _analyse(_weights(args.weight), args.alpha, args.optimize, args.all)
    print(json.dumps(report) if args.json else "\n".join(_lines(report)))
    return ExitStatus.ANSWERED


def _weights(settings: list[str]) -> "Weights":
    from dmlst.raible_fernau.weights import PAPER_WEIGHTS

    weights = PAPER_WEIGHTS
    for setting in settings:
        name, _, value = setting.partition("=")
        if name not in weights._fields:
            raise InputError(f"unknown weight {name!r}; choose from {', '.join(weights._fields)}")
        try:
            weights = weights._replace(**{name: float(value)})
        except ValueError:
            raise InputError(f"the weight {name} must be a number, not {value!r}") from None
    if not all(margin > -1e-12 for margin in weights.margins()):
        raise InputError(
            "the weights must satisfy 0 <= fl <= free1, 0 <= bn1 <= bn2 <= free1"
            " and free1 >= free2 - free1 >= 1 - free2 >= 0"
        )
    return weights


def _analyse(weights: "Weights", alpha: float | None, optimize: bool, every: bool) -> Any:
    from dmlst.raible_fernau import analysis
    from dmlst.raible_fernau.weights import PAPER_ALPHA

    if optimize:
        weights = analysis.optimized(weights)
    rated = analysis.rated_cases(weights)
    base, worst = max(rated)
    if math.isinf(base):
        raise InputError(f"these weights give no bound: a branch of {worst.rule} has no drop")
    if alpha is None:
        alpha = analysis.best_alpha(base) if optimize else PAPER_ALPHA
    bases = analysis.memoized_bases(alpha, base)
    listed = rated if every else analysis.worst_of_each_rule(rated)
    return {
        "version": 1,
        "weights": weights._asdict(),
        "eta": weights.eta,
        "cases": [{**case._asdict(), "branching_number": number} for number, case in listed],
        "worst_rule": worst.rule,
        "base": base,
        "memoized": {"alpha": alpha, "time": bases.time, **bases._asdict()},
    }


def _lines(report: Any) -> Iterator[str]:
    weights = report["weights"] | {"eta": report["eta"]}
    yield "weights: " + "  ".join(f"{name}={value:.6g}" for name, value in weights.items())
    yield f"\n{'rule':6}{'number':10}{'vector':34}situation"
    for case in report["cases"]:
        vector = f"({', '.join(f'{drop:.4f}' for drop in case['vector'])})"
        yield f"{case['rule']:6}{case['branching_number']:<10.4f}{vector:34}{case['situation']}"
    memoized = report["memoized"]
    yield f"\nworst rule: {report['worst_rule']}"
    yield f"raible-fernau: time {_bound(report, 'base')}"
    yield f"memoized, alpha {memoized['alpha']:.6g}:"
    yield f"  time  {_bound(memoized, 'time')}"
    yield f"        search {memoized['search']:.6f}, filling the table {memoized['filling']:.6f}"
    yield f"  space {_bound(memoized, 'space')}"


def _bound(bases: Any, key: str) -> str:
    """Rounded up, so that what is printed is still a bound."""
    rounded = math.ceil(bases[key] * 1e6) / 1e6
    return f"O*({rounded:.6f}^n)  (the paper prints {PRINTED_IN_THE_PAPER[key]})"
