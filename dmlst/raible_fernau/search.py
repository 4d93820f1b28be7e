"""The search over roots and branches, on a stack of its own."""

import time
from collections import Counter
from contextlib import suppress

from dmlst.graphs import reachability
from dmlst.raible_fernau.algorithms import HALTING_RULES, Algorithm
from dmlst.raible_fernau.branchings import Branching
from dmlst.raible_fernau.state import WORK_BETWEEN_POLLS, State
from dmlst.raible_fernau.table import MemoTable
from dmlst.raible_fernau.trace import Trace, TracedNode
from dmlst.task import Outcome, Task

SECONDS_BETWEEN_REPORTS = 0.1


class Stopped(Exception):
    """Time is up, or there is a tree with the leaves asked for."""


class Count:
    """A number that is raised in place."""

    value: int


class BranchingSearch:
    """One run of an algorithm. No bound prunes it: the best tree so far is only remembered.

    The branching whose cases are the nodes of depth d is `_levels[d]`.
    """

    def __init__(
        self,
        task: Task,
        algorithm: type[Algorithm],
        table: MemoTable | None = None,
        trace: Trace | None = None,
        work_between_polls: int = WORK_BETWEEN_POLLS,
    ) -> None:
        self._task, self._table, self._trace = task, table, trace
        self._state = State(task.graph, work_between_polls)
        on_reduction = None if trace is None else trace.reduced
        self._algorithm, self._filler = algorithm(on_reduction), Algorithm(on_reduction)
        self._at_least = task.at_least or 0
        self._is_answered = False
        self._levels: list[Branching] = []
        self._roots = _possible_roots(task)[::-1]
        self._best: list[int] | None = None
        self._best_entry: list[int] | None = None  # the best since the last miss of the table
        self._nodes = self._made_leaves = 0
        self._counts: dict[str, Count] = {}
        self._next_report = 0.0

    def run(self) -> Outcome:
        state = self._state
        state.poll = self._poll
        with suppress(Stopped):
            while self._roots:
                state.undo_to(0)
                self._level(0).at_root(state, self._roots.pop())
                self._explore(self._algorithm, 0)
        state.poll = None
        # With every vertex allowed to relay, an early stop still gives a tree.
        relays = self._task.graph.vertices if self._best is None else sorted(self._best)
        return Outcome(relays, self._upper_bound(), self._nodes, self._statistics())

    def _level(self, depth: int) -> Branching:
        if depth == len(self._levels):
            self._levels.append(Branching())
        return self._levels[depth]

    def _explore(self, algorithm: Algorithm, top: int) -> None:
        """Visits all that lies below the branching of that depth."""
        depth = top
        while depth >= top:
            level = self._level(depth)
            if level.done == level.count:
                depth -= 1
            else:
                # A case stays open during its visit, so that a stop still counts it in the bound.
                depth += self._visit(algorithm, level, depth)
                level.done += 1
                if self._is_answered:
                    raise Stopped

    def _visit(self, algorithm: Algorithm, above: Branching, depth: int) -> bool:
        """Visits the next case of a branching. Says whether it has children, one level down."""
        state = self._state
        state.spend(state.words)
        if self._trace is None:
            self._made_leaves += above.enter(state, above.done)
        else:
            branch = above.spelled_out(state, above.done)
            self._made_leaves += above.enter(state, above.done)
            self._trace.begin(branch, state)
        halt = algorithm.simplify(state)
        if halt is not None:
            self._record(depth, halt, -1, state.relay_count() if state.spans() else 0)
            if state.spans():
                self._offer(None)
            return False
        if self._at_least and state.count(state.ln, state.bn) >= self._at_least:
            self._finish_with_k_leaves(depth)
        if self._table is not None and algorithm is not self._filler and self._table.covers(state):
            self._consult(depth)
            return False
        below = self._level(depth + 1)
        rule = algorithm.branch(state, below)
        self._record(depth, rule, below.v, 0)
        below.number = self._nodes
        return True

    def _finish_with_k_leaves(self, depth: int) -> None:
        """While every vertex is within reach, T extends to a spanning tree and loses no leaf."""
        state = self._state
        state.extend(-1)
        more = [state.queue[i] for i in range(state.enqueue(state.parents))]
        self._record(depth, "k leaves", -1, state.relay_count() + len(more))
        self._offer(more)
        raise Stopped

    def _consult(self, depth: int) -> None:
        assert self._table is not None
        state = self._state
        entry = self._table.look_up(state)
        if entry is not None:
            self._record(depth, "table hit", -1, state.relay_count() + len(entry))
            self._offer(entry)
        else:
            self._record(depth, "table miss", -1, 0)
            self._fill_in(depth)

    def _fill_in(self, depth: int) -> None:
        """Has Algorithm 1 compute the table's entry for the state."""
        assert self._table is not None
        state = self._state
        below = self._level(depth + 1)
        below.unchanged(state)
        below.number, self._best_entry = self._nodes, None
        self._explore(self._filler, depth + 1)
        state.undo_to(below.trail_size)
        assert self._best_entry is not None, "by H3, the state has an extension"
        self._table.store(state, self._best_entry)

    def _offer(self, more: list[int] | None) -> None:
        """Takes note of the tree whose relays are the state's, and these."""
        size = self._state.relay_count() + (0 if more is None else len(more))
        if self._best_entry is None or size < len(self._best_entry):
            self._best_entry = self._state.relays() + (more or [])
            if self._best is None or size < len(self._best):
                self._best = self._best_entry
        self._is_answered = 0 < self._at_least <= self._state.n - size

    def _record(self, depth: int, rule: str, vertex: int, relay_count: int) -> None:
        """Counts and traces a node, with its vertex or -1, and the relays of its tree or 0."""
        if self._trace is not None:
            parent = self._level(depth).number if depth else None
            leaf_count = self._state.n - relay_count if relay_count else None
            at = None if vertex < 0 else vertex
            self._trace.add(TracedNode(self._nodes + 1, parent, depth, rule, at, leaf_count))
        self._nodes += 1
        count = self._counts.get(rule)
        if count is None:
            count = self._counts[rule] = Count()
        count.value += 1

    def _poll(self) -> None:
        if self._task.should_stop():
            raise Stopped
        if time.monotonic() >= self._next_report:
            leaves = None if self._best is None else self._state.n - len(self._best)
            self._task.report(leaves, self._upper_bound(), self._nodes)
            self._next_report = time.monotonic() + SECONDS_BETWEEN_REPORTS

    def _upper_bound(self) -> int:
        """A tree is either no better than the best so far, or keeps an open case's relays."""
        sizes = [1] if self._roots else []
        for depth in range(len(self._levels)):
            level = self._level(depth)
            if level.done < level.count:
                sizes.append(max(1, level.relay_count))
                break  # the deeper ones have more
        if self._best is not None:
            sizes.append(len(self._best))
        return self._state.n - min(sizes)

    def _statistics(self) -> dict[str, int]:
        """How often each rule fired, in the paper's order, zeros included."""
        used = [self._algorithm] if self._table is None else [self._filler, self._algorithm]
        names = [*HALTING_RULES, *used[0].reduction_rules]
        names += [name for each in used for name in each.branching_rules]
        if "B3b" in names:
            names.append("makeleaves")
        if self._task.at_least is not None:
            names.append("k leaves")
        counts = Counter({rule: count.value for rule, count in self._counts.items()})
        counts["makeleaves"] = self._made_leaves
        for rule in range(1, 7):
            counts[f"R{rule}"] = self._algorithm.applied[rule] + self._filler.applied[rule]
        if self._table is not None:
            names += ["table hit", "table miss", "table entries"]
            counts["table entries"] = len(self._table)
        return {name: counts[name] for name in names}


def _possible_roots(task: Task) -> list[int]:
    """The fixed root, or each vertex that reaches all others."""
    if task.root is not None:
        return [task.root]
    one_root, _ = reachability.grow_tree(task.graph, None, task.graph.vertices)
    return reachability.ancestors(task.graph, one_root)
