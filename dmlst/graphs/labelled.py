"""A graph in the user's own labels: the one place where they are dropped."""

from array import array
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

from dmlst.errors import InputError, suggestion
from dmlst.graphs.digraph import Digraph

MOST_LABELS_TO_SUGGEST_FROM = 20_000
MOST_NAMES_TO_OFFER = 30
_TEXTS = str, bytes


class Degrees(dict[Hashable, tuple[float, float]]):
    """Positions by label that are longitude and latitude, in WGS 84."""


class Plane(dict[Hashable, tuple[float, float]]):
    """Positions by label that are x and y, in a unit of so many `metres` if that is known."""

    metres: float | None = None


def attribute_among(name: str, names: Iterable[object], owners: str) -> str:
    """The one of the names that is meant, in whatever case, and with or without its path."""
    offered = [key for key in names if isinstance(key, str)]
    matches = [name] if name in offered else [k for k in offered if k.lower() == name.lower()]
    matches = matches or [k for k in offered if k.endswith(f".{name}") or name.endswith(f".{k}")]
    if len(matches) != 1:
        listed = ", ".join(map(repr, offered[:MOST_NAMES_TO_OFFER]))
        listed += f" and {len(offered) - MOST_NAMES_TO_OFFER} more" * bool(
            offered[MOST_NAMES_TO_OFFER:]
        )
        hint = suggestion(name, offered)
        known = f"{' They' if hint else '; they'} have {listed or 'none'}"
        raise InputError(f"the {owners} have no attribute {name!r}{hint}{known}")
    return matches[0]


class LabelledGraph:
    """An integer graph whose vertex i stands for `labels[i]`.

    Attributes
    ----------
    attributes
        For each vertex attribute's name, its values by vertex number; see `attribute`.
    positions
        Coordinates by label, for the vertices that have them.
    """

    def __init__(self, labels: Sequence[Hashable], digraph: Digraph) -> None:
        self.labels = labels
        self.digraph = digraph
        self.attributes: Mapping[Any, Mapping[int, Any]] = {}
        self.positions: dict[Hashable, tuple[float, float]] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        """Another process needs no attributes, and a user's own objects may not pickle."""
        return LabelledGraph, (self.labels, self.digraph)

    def attribute(self, name: str) -> dict[Hashable, Any]:
        """One attribute's values by label, at the vertices that have it."""
        return {self.labels[v]: value for v, value in self.values_of(name).items()}

    def values_of(self, name: str) -> Mapping[int, Any]:
        """One attribute's values by vertex number."""
        offered = (key for key, values in self.attributes.items() if values)
        return self.attributes[attribute_among(name, offered, "vertices")]

    @classmethod
    def from_arcs(
        cls, arcs: Iterable[Any], vertices: Iterable[Hashable] = (), undirected: bool = False
    ) -> "LabelledGraph":
        """Numbers the vertices in order of first appearance."""
        number = {label: i for i, label in enumerate(vertices)}
        tails, heads = array("i"), array("i")
        for arc in arcs:
            try:
                tail, head = [arc] if isinstance(arc, _TEXTS) else arc
                tails.append(number.setdefault(tail, len(number)))
                heads.append(number.setdefault(head, len(number)))
            except (TypeError, ValueError):
                raise InputError(f"an arc is a pair of hashable vertices, not {arc!r}") from None
        if undirected:
            tails, heads = tails + heads, heads + tails
        return cls(list(number), Digraph(len(number), tails, heads))

    def number_of(self, root: Hashable) -> int:
        try:
            return self.labels.index(root)
        except ValueError:
            names = [v for v in self.labels[:MOST_LABELS_TO_SUGGEST_FROM] if isinstance(v, str)]
            hint = suggestion(root, names) if isinstance(root, str) else ""
            if not isinstance(root, str) and str(root) in self.labels:
                hint = f"; did you mean the string {str(root)!r}?"
            raise InputError(f"the root {root!r} is not a vertex of the graph{hint}") from None
