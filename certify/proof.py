"""Follows a proof that every relaying set has at least so many vertices."""

from collections.abc import Sequence

from certify.bounds import Row, bound, enumerate_all
from certify.case import FREE, INTERNAL, LEAF, Case, Graph
from certify.records import Records
from certify.tree import require

MOST_NUMBERS_HELD, DEEPEST_PART = 20_000_000, 32


def refute(case: Case, records: Records, depth: int = 0) -> None:
    """Reads steps until the case, and each one that branches off it, is closed."""
    require(depth <= DEEPEST_PART, "the parts are nested too deeply")
    pending: list[Case] = []
    rows: dict[int, Row] = {}
    room = 64 * case.graph.n + min(1000 * case.graph.n**2, MOST_NUMBERS_HELD)
    while True:
        if len(case.roots) == 1:
            case.decide(min(case.roots), INTERNAL)
        require(room >= 0, "the proof needs too much memory")
        match records.next():
            case "GOAL", [goal]:
                case.goal = max(case.goal, goal)
            case "BRANCH", [v]:
                require(case.role[v] == FREE, "only a free vertex can be branched on")
                pending.append(case.copy())
                pending[-1].decide(v, LEAF)
                case.decide(v, INTERNAL)
                room -= pending[-1].size
            case "SPLIT_ROOTS", region:
                pending.append(case.copy())
                pending[-1].roots -= set(region)
                case.roots &= set(region)
                require(case.roots and pending[-1].roots, "one side has no possible root")
                room -= pending[-1].size
            case "BORDER", members:
                case.border(set(members))
            case "DOMINATORS", parent:
                case.dominators(parent)
                for v in set(parent) - {case.graph.n}:
                    case.decide(v, INTERNAL)
            case "DOMINATED", pairs:
                case.dominated(zip(pairs[::2], pairs[1::2], strict=True))
            case "REROOT", [w]:
                case.reroot(w)
            case ("VERTEX_ROW" | "ARC_ROW" | "PARENT_ROW") as kind, [slot, *named]:
                row = Row(case.graph, kind, named)
                room -= row.size - (rows[slot].size if slot in rows else 0)
                rows[slot] = row
            case "BOUND", [scale, *pairs]:
                bound(case, scale, zip(map(rows.__getitem__, pairs[::2]), pairs[1::2], strict=True))
            case ("DEAD" | "ENUMERATE" | "PARTS") as kind, numbers:
                in_parts = _add_up_parts(case, numbers, records, depth) if kind == "PARTS" else 0
                if kind == "ENUMERATE":
                    enumerate_all(case)
                elif case.roots and max(1, case.role.count(INTERNAL) + in_parts) < case.goal:
                    require(False, "the goal is not reached")
                if not pending:
                    return
                case = pending.pop()
                room += case.size
            case _:
                require(False, "this step is not allowed here")


def _add_up_parts(case: Case, parent: Sequence[int], records: Records, depth: int) -> int:
    below, total = case.dominators(parent), 0
    taken: set[int] = set()
    while (record := records.next())[0] == "PART":
        relays, *numbers = record[1]
        half = len(numbers) // 2
        number = dict(zip(numbers[:half], numbers[half:], strict=True))
        require(taken.isdisjoint(number), "two parts share a vertex")
        taken.update(number)
        refute(_quotient(case, number, below, relays), records, depth + 1)
        total += relays
    require(record[0] == "DEAD", "expected a part, or the end of them")
    return total


def _quotient(case: Case, number: dict[int, int], below: list[range], relays: int) -> Case:
    """The part's own case, in which vertex 0 is a relay that stands for all outside the part."""
    classes = set(number.values())
    require(classes == set(range(1, len(classes) + 1)), "the part is not numbered from 1")
    role = bytearray([INTERNAL] * (len(classes) + 1))
    into: list[set[int]] = [set() for _ in role]
    for v, i in number.items():
        require(i in classes or role[i] == case.role[v] == INTERNAL, "only relays can be merged")
        classes.discard(i)
        role[i] = case.role[v]
        tails = case.non_leaves(case.graph.into[v])
        into[i] |= {number.get(u, 0) for u in tails if below[u].start not in below[v]} - {i}
    own_roots = [i for v, i in number.items() if v in case.roots]
    into = [set(own_roots), *({0} if 0 in tails else tails for tails in into[1:])]
    roots = {*own_roots, 0} if len(own_roots) < len(case.roots) else {*own_roots}
    return Case(Graph(into), role, roots, role.count(INTERNAL) + relays)
