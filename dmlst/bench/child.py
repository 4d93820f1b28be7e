"""The process in which a Python method runs. Its one argument is the folder of the run.

The answer goes to a file in the folder, so a method may print what it likes.
"""

import gc
import json
import pickle
import sys
import time
from pathlib import Path
from typing import Any

from dmlst.errors import InputError, MethodError
from dmlst.inputs import read_file
from dmlst.methods import Method, check_supports, find_method, supports
from dmlst.question import Question, pose
from dmlst.solving import solve
from dmlst.task import Outcome, Task


def answer(name: str, method: Method, question: Question, **keywords: Any) -> dict[str, object]:
    """The JSON of `dmlst solve`, or a `failure` and its `detail`."""
    returned = False

    def the_method(task: Task) -> Outcome:
        nonlocal returned
        outcome = method(task)
        returned = True
        return outcome

    vars(the_method)["supports"] = supports(method)
    try:
        check_supports(name, method, question.parts)
        started = cpu_seconds()
        result = solve(question, method=the_method, **keywords)
        spent = cpu_seconds() - started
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
    figures = "status", "leaf_count", "upper_bound", "cost", "cost_bound", "nodes", "seconds"
    fields = {figure: getattr(result, figure) for figure in figures} | {"cpu_seconds": spent}
    if question.has_plan_parts:
        return fields | {"relays": list(result.relays)}
    return fields | {"root": result.root, "arcs": list(result.arcs)}


def cpu_seconds() -> float:
    """Of all threads, and of the processes that have been waited for."""
    seconds = time.process_time()
    if sys.platform != "win32":
        import resource

        children = resource.getrusage(resource.RUSAGE_CHILDREN)
        seconds += children.ru_utime + children.ru_stime
    return seconds


def main(folder: Path) -> None:
    sys.path.append(str(Path.cwd()))  # `module:function` may name a file in the current folder
    name, file, reading, parts, keywords = pickle.loads((folder / "order").read_bytes())
    try:
        method = find_method(name)
    except InputError as error:
        (folder / "unloadable").write_text(str(error), encoding="utf-8", errors="replace")
        return
    # It reads the graph itself, so that its wall time can be held against a command's.
    question = Question(read_file(file, **reading).graph, *parts)
    # No method is called for a single arc, but what `solve` imports on first use is loaded.
    answer(name, method, pose([(0, 1)], cost=question.costs and float), **keywords)
    gc.freeze()  # the method must not pay for collections over what the imports left
    (folder / "ready").touch()
    fields = answer(name, method, question, **keywords)
    (folder / "modules").write_text(json.dumps(list(sys.modules)))
    (folder / "answer").write_text(json.dumps(fields, default=int))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
