"""The process in which a Python method runs. Its arguments are those of `main`.

The answer goes to a file in the folder, so a method may print what it likes.
"""

import gc
import json
import sys
from pathlib import Path

from dmlst.errors import InputError, MethodError
from dmlst.graphs.labelled import LabelledGraph
from dmlst.inputs import read_file
from dmlst.methods import Method, check_takes_costs, find_method
from dmlst.solving import solve
from dmlst.task import Outcome, Task


def answer(
    name: str, method: Method, graph: LabelledGraph, costs: str, limit: float, threads: int
) -> dict[str, object]:
    """The JSON of `dmlst solve`, or a `failure` and its `detail`."""
    returned = False

    def the_method(task: Task) -> Outcome:
        nonlocal returned
        outcome = method(task)
        returned = True
        return outcome

    the_method.takes_costs = True  # type: ignore[attr-defined]
    try:
        if costs:
            check_takes_costs(name, method)
        result = solve(graph, None, the_method, limit, threads=threads, cost=costs or None)
    except MemoryError:
        return {"failure": "memory", "detail": "MemoryError"}
    except InputError as error:
        return {"failure": "refused", "detail": str(error)}
    except Exception as error:
        if not returned:
            raise
        if isinstance(error, MethodError):
            return {"failure": "wrong", "detail": str(error).removeprefix("the_method ")}
        return {"failure": "garbled", "detail": f"returned no usable Outcome: {error}"}
    return {
        "status": result.status,
        "leaf_count": result.leaf_count,
        "upper_bound": result.upper_bound,
        "cost": result.cost,
        "cost_bound": result.cost_bound,
        "root": None if result.root is None else str(result.root),
        "arcs": [(str(parent), str(child)) for parent, child in result.arcs],
        "nodes": result.nodes,
        "seconds": result.seconds,
    }


def main(
    name: str, file: str, undirected: str, costs: str, limit: str, threads: str, folder: str
) -> None:
    sys.path.append(str(Path.cwd()))  # `module:function` may name a file in the current folder
    try:
        method = find_method(name)
    except InputError as error:
        Path(folder, "unloadable").write_text(str(error), encoding="utf-8", errors="replace")
        return
    graph = read_file(file, undirected=undirected == "1").graph
    gc.freeze()  # the method must not pay for collections over what the imports left
    Path(folder, "ready").touch()
    fields = answer(name, method, graph, costs, float(limit), int(threads))
    Path(folder, "modules").write_text(json.dumps(list(sys.modules)))
    Path(folder, "answer").write_text(json.dumps(fields, default=int))


if __name__ == "__main__":
    main(*sys.argv[1:])
