"""The models as files for other solvers.

Labels never enter a model: its variables are numbered, and a JSON file maps them to vertices.
"""

import json
import os
import shutil
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import IO, Any

from baselines import greedy
from baselines.plans.network import Network
from baselines.problem import Problem
from dmlst.errors import InputError
from dmlst.question import Instance
from dmlst.runtime.atomic import atomic_write
from dmlst.task import Task

FORMATS = ("lp", "mps", "cnf", "wcnf")

Variables = dict[int, str] | dict[int, int]
Model = tuple[Callable[[IO[bytes]], None], Variables, Variables]
"""How to write it, and by vertex the variables that say "internal" and "root"."""


def export(
    instance: Instance,
    format: str,
    model_path: str | os.PathLike[str],
    map_path: str | os.PathLike[str],
    at_least: int | None = None,
) -> None:
    """Writes both files or neither."""
    task = Task.of(instance)
    problem = Problem(task.graph, task.root, task.costs, task.forbidden)
    network = Network(task) if task.has_plan_parts else None
    labels, n = instance.graph.labels, len(instance.graph.labels)
    if format == "cnf" and at_least is None:
        raise InputError("a CNF asks for a number of leaves: give --at-least K, or write WCNF")
    if at_least is not None and not 1 <= at_least <= n:
        raise InputError(f"the leaves asked for must be from 1 to {n}, not {at_least}")
    most_relays = None if at_least is None else n - at_least
    build = _milp if format in ("lp", "mps") else _clauses
    write, internal, root = build(problem, network, format, most_relays)
    description: dict[str, Any] = {
        "format": "dmlst-model-map",
        "version": 3 if network else 2 if problem.has_costs else 1,
        "model": format,
        "vertex_count": n,
        "at_least": at_least,
        "internal": {name: str(labels[v]) for v, name in internal.items()},
        "root": {name: str(labels[v]) for v, name in root.items()},
    }
    if problem.has_costs:
        description["cost_decimals"] = instance.units.decimals
        description["cost_offset"] = instance.units.paid
        description["required"] = [str(labels[v]) for v in instance.required]
    if network:
        description["unreached"] = [str(labels[v]) for v in instance.unreached]
    with atomic_write(model_path) as model_file, atomic_write(map_path) as map_file:
        write(model_file)
        model_file.flush()
        map_file.write(f"{json.dumps(description, indent=1)}\n".encode())


def _milp(problem: Problem, network: Network | None, format: str, most_relays: int | None) -> Model:
    from baselines.linear import PlanModel, flow_model

    if network is None:
        model = flow_model(problem, greedy.relaying_set(problem))
    else:
        model = PlanModel(problem, network)
    if most_relays is not None:
        model.limit_relays(most_relays)

    def write(file: IO[bytes]) -> None:
        with tempfile.TemporaryDirectory(prefix="dmlst-") as folder:  # PuLP wants a path
            draft = Path(folder, f"model.{format}")
            (model.lp.writeLP if format == "lp" else model.lp.writeMPS)(str(draft))
            with draft.open("rb") as source:
                shutil.copyfileobj(source, file)

    internal = {v: str(x.name) for v, x in enumerate(model.relay)}
    return write, internal, {v: str(r.name) for v, r in model.root.items()}


def _clauses(
    problem: Problem, network: Network | None, format: str, most_relays: int | None
) -> Model:
    from baselines.cnf import Formula, PlanFormula

    internal = {v: v + 1 for v in problem.graph.vertices}
    if network is not None:
        plans = PlanFormula(problem, network)
        return plans.write_wcnf, internal, plans.root
    if most_relays is None:
        formula = Formula(
            problem, problem.most_relays(problem.cost_of(greedy.relaying_set(problem)))
        )
    else:
        formula = Formula(problem, most_relays)
        formula.limit_relays()
    write = formula.write_cnf if format == "cnf" else formula.write_wcnf
    return write, internal, formula.root
