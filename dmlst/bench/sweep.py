"""A sweep: every solver on every instance, apart from the runs that the results hold."""

from collections import deque
from collections.abc import Collection, Iterator, Sequence
from itertools import product
from random import Random
from typing import Any, NamedTuple

from dmlst.bench.executors import Executor
from dmlst.bench.instances import InstanceFile, key_of, read_bytes
from dmlst.bench.options import Asker
from dmlst.bench.results import Repeat, Run
from dmlst.bench.rewriting import renumbered
from dmlst.bench.running import Handout, Job, RunLost
from dmlst.bench.solvers import Limits, Solver
from dmlst.errors import InputError


class Planned(NamedTuple):
    instance: InstanceFile
    solver: Solver
    limits: Limits
    repeat: Repeat

    def job(self, ask: Asker) -> Job:
        key, path, options = self.instance
        question, reading = ask(path, options)
        if key_of(path, options, question)[1:] != key[1:]:
            raise InputError(f"{path}, or a file of its question, changed during the sweep")
        source = Handout(path.name, read_bytes(path), options, reading)
        if self.repeat.numbering == 1:
            return Job(key, question, source, self.solver, self.limits, self.repeat)
        order = list(question.graph.digraph.vertices)
        Random(f"{key.sha256} {self.repeat.numbering}").shuffle(order)
        return Job(key, renumbered(question, order), None, self.solver, self.limits, self.repeat)


def missing_runs(
    instances: Sequence[InstanceFile],
    repeats: Sequence[Repeat],
    solvers: Sequence[Solver],
    limits: Limits,
    recorded: Sequence[Run],
    rerun: Collection[str] = (),
) -> list[Planned]:
    """Instance by instance, so that a change in the machine's load meets all solvers alike."""
    done = {run.key for run in recorded if run.method not in rerun}
    setting = limits.seconds, limits.memory_mib, limits.threads
    return [
        Planned(instance, solver, limits, repeat)
        for instance, repeat, solver in product(instances, repeats, solvers)
        if (instance.key, repeat, solver.name, *setting) not in done
    ]


def carry_out(plan: Sequence[Planned], executor: Executor, ask: Asker) -> Iterator[Run | RunLost]:
    """Yields each run as it ends."""
    waiting = deque(plan)
    pending: dict[Any, Planned] = {}
    while waiting or pending:
        for _ in range(min(len(waiting), executor.capacity() - len(pending))):
            planned = waiting.popleft()
            pending[executor.submit(planned.job(ask))] = planned
        for future in executor.wait(list(pending)):
            instance, solver, *_ = pending.pop(future)
            try:
                yield executor.result(future)
            except RunLost as error:
                yield RunLost(f"lost the run of {solver.name} on {instance.key.name}: {error}")
