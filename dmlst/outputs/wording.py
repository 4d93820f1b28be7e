"""What a picture, a page or a map says about the answer and its question."""

from collections.abc import Hashable, Iterable, Iterator
from typing import NamedTuple

from dmlst.errors import counted
from dmlst.outputs.content import asks_reachable, fixed_roots
from dmlst.result import Result
from dmlst.units import shown

MOST_NAMES_IN_BRIEF = 3
LONGEST_NAME_IN_BRIEF = 32


class Condition(NamedTuple):
    """A part of the question, and the vertices that it is about."""

    words: str
    names: tuple[str, ...] = ()

    @property
    def is_cut_short(self) -> bool:
        is_long = any(len(name) > LONGEST_NAME_IN_BRIEF for name in self.names)
        return is_long or len(self.names) > MOST_NAMES_IN_BRIEF

    @property
    def listed(self) -> str:
        """A number is quoted so as not to be read as a count, and so is a name with a comma."""
        return ", ".join(f"“{n}”" if n.isdigit() or "," in n else n for n in self.names)

    @property
    def brief(self) -> str:
        """
        >>> Condition("required", ("a", "7")).brief, Condition("required", tuple("abcd")).brief
        ('required: a, “7”', 'required: 4 vertices')
        """
        count = counted(len(self.names), "vertex", "vertices")
        listed = count if self.is_cut_short else self.listed
        return f"{self.words}: {listed}" if self.names else self.words


class Wording(NamedTuple):
    figures: str
    is_proved: bool
    verdict: str
    conditions: list[Condition]
    aim: str


def wording_of(result: Result) -> Wording:
    is_proved = result.status == "optimal"
    verdict = "optimal" if is_proved else f"not proved optimal; {_bound(result)}"
    aim = "as few relays as possible" if result.costs is None else "relays at the least cost"
    return Wording(_figures(result), is_proved, verdict, [*_conditions(result)], aim)


def _figures(result: Result) -> str:
    figures = [f"cost {shown(result.cost or 0)}"] * (result.costs is not None)
    figures.append(counted(len(result.relays), "relay"))
    if not result.has_plan_parts:
        figures.append(counted(result.leaf_count or 0, "leaf", "leaves"))
    elif result.hops is not None:
        figures.append(counted(result.hops, "hop"))
    if result.unreached:
        figures.append(f"{len(result.unreached)} not reached")
    return ", ".join(figures)


def _bound(result: Result) -> str:
    least = result.cost_bound or 0
    if result.costs is None:
        return f"no plan has fewer than {counted(int(least), 'relay')}"
    return f"no plan costs less than {shown(least)}"


def _conditions(result: Result) -> Iterator[Condition]:
    def about(words: str, vertices: Iterable[Hashable]) -> Iterator[Condition]:
        if names := tuple(sorted(map(str, vertices))):
            yield Condition(words, names)

    yield from about("root", fixed_roots(result))
    yield from about("gateways", result.gateways)
    yield from about("senders", result.senders)
    yield from about("required", result.required)
    yield from about("forbidden", result.forbidden)
    yield from about("optional", result.optional)
    if result.hop_limit is not None:
        yield Condition(f"at most {counted(result.hop_limit, 'hop')}")
    if result.survive:
        yield Condition("survives the failure of any one relay")
    if asks_reachable(result):
        yield Condition("only what can be reached")
