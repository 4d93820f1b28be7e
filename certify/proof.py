"""Follows a proof that a case has no solution."""

from array import array
from collections.abc import Sequence

from certify.budget import words_of_graph
from certify.case import Case
from certify.records import Records, pairs
from certify.steps.bound import bound
from certify.steps.closing import dead, part, parts
from certify.steps.dominance import dominated
from certify.steps.enumeration import enumerate_all
from certify.steps.paths import border, check_dominators, dominators
from certify.steps.roots import lift_roots, reroot
from certify.steps.rows import Row, arc_row, once_row, parent_row, rounded_row, vertex_row
from certify.steps.splitting import branch, orbit, split_roots
from certify.tree import Rejected, require

DEEPEST_PART = 32
WORDS_PER_CASE = 100
NOT_ALLOWED = "this step is not allowed here, or not with so many numbers"


class Proof:
    """The proof for one graph: the whole one or a part's. It has its own rows and open cases."""

    def __init__(self, records: Records, depth: int = 0) -> None:
        require(depth <= DEEPEST_PART, "the parts are nested too deeply")
        self._records, self._depth, self._budget = records, depth, records.budget
        self._rows: dict[int, Row] = {}
        self._waiting: list[tuple[Case, Sequence[int]]] = []

    def refute(self, case: Case) -> None:
        """Reads steps until the case, and each one that splits off it, is closed."""
        words_before = self._budget.words
        self._budget.hold(words_of_graph(case.graph.n, case.graph.m))
        self._close(case)
        while self._waiting:
            self._close(self._resume())
        self._budget.release(self._budget.words - words_before)

    def _close(self, case: Case) -> None:
        while True:
            case.settle_root()
            match self._records.next():
                case "DEAD", []:
                    return dead(case)
                case "ENUMERATE", []:
                    return enumerate_all(case)
                case "PARTS", parent:
                    return parts(case, self._cost_in_parts(case, parent))
                case name, numbers:
                    self._apply(case, name, numbers)

    def _apply(self, case: Case, name: str, numbers: Sequence[int]) -> None:
        """Takes a step that leaves the case open."""
        match name, numbers:
            case "VERTEX_ROW", [slot, witness, *others]:
                self._store(slot, vertex_row(case, witness, others))
            case "ARC_ROW", [slot, witness, *others]:
                self._store(slot, arc_row(case, witness, others))
            case "PARENT_ROW", [slot, v, u]:
                self._store(slot, parent_row(case, v, u))
            case "ONCE_ROW", [slot, v]:
                self._store(slot, once_row(case, v))
            case "ROUNDED_ROW", [slot, divisor, *weights]:
                self._store(slot, rounded_row(case, divisor, self._weighted_rows(weights)))
            case "BOUND", [scale, *multipliers]:
                bound(case, scale, self._weighted_rows(multipliers))
            case "GOAL", [goal]:
                case.goal = max(case.goal, goal)  # a higher goal only adds solutions
            case "BRANCH", [v]:
                self._postpone(branch(case, v))
            case "SPLIT_ROOTS", region:
                self._postpone(split_roots(case, region))
            case "ORBIT", [v, *permutations]:
                self._postpone(orbit(case, v, permutations))
            case "BORDER", members:
                border(case, set(members))
            case "DOMINATORS", parent:
                dominators(case, parent)
            case "DOMINATED", _:
                dominated(case, pairs(numbers))
            case "REROOT", [w]:
                reroot(case, w)
            case "LIFT_ROOTS", _:
                lift_roots(case, pairs(numbers))
            case _:
                raise Rejected(NOT_ALLOWED)

    def _cost_in_parts(self, case: Case, parent: Sequence[int]) -> int:
        """Reads disjoint parts with their proofs, and adds up what they prove."""
        ancestry, total = check_dominators(case, parent), 0
        taken: set[int] = set()
        while (record := self._records.next())[0] == "PART":
            require(len(record[1]) % 2 == 1, "each vertex of the part needs a number")
            least_cost, *numbers = record[1]
            half = len(numbers) // 2
            number = dict(zip(numbers[:half], numbers[half:], strict=True))
            require(len(number) == half, "the part repeats a vertex")
            require(taken.isdisjoint(number), "two parts share a vertex")
            taken.update(number)
            Proof(self._records, self._depth + 1).refute(part(case, ancestry, number, least_cost))
            total += least_cost
        require(record[0] == "DEAD" and not record[1], "expected a part, or the end of them")
        return total

    def _store(self, slot: int, row: Row) -> None:
        if slot in self._rows:
            self._budget.release(self._rows[slot].words)
        self._budget.hold(row.words)
        self._rows[slot] = row

    def _weighted_rows(self, numbers: Sequence[int]) -> list[tuple[Row, int]]:
        require(len(numbers) % 2 == 0, "the numbers do not come in pairs")
        return list(zip(map(self._rows.__getitem__, numbers[::2]), numbers[1::2], strict=True))

    def _postpone(self, case: Case) -> None:
        """A waiting case keeps its roots in an array, which takes far less memory than a set."""
        roots, case.roots = array("I", case.roots), set()
        self._budget.hold(_words_of_case(case, roots))
        self._budget.spend(_words_of_case(case, roots))
        self._waiting.append((case, roots))

    def _resume(self) -> Case:
        case, roots = self._waiting.pop()
        self._budget.release(_words_of_case(case, roots))
        case.roots = set(roots)
        return case


def _words_of_case(case: Case, roots: Sequence[int]) -> int:
    return WORDS_PER_CASE + case.graph.n // 4 + len(roots)
