"""What a tree file says, whatever its format."""

from collections.abc import Hashable, Mapping

from dmlst.result import Result

Positions = Mapping[Hashable, tuple[float, float]]


class Content:
    """A result's tree, with its vertices as text.

    Attributes
    ----------
    roles, duties, costs
        By label: "root", "relay" or "leaf"; "required" or "forbidden"; and the cost of relaying.
    columns
        Those of the three that hold anything, by their names in a file.
    version
        1 if there are only roles, so that every release reads the file, and else 2.
    """

    def __init__(self, result: Result, positions: Positions) -> None:
        self.positions = positions
        self.vertices = [result.root, *(child for _, child in result.arcs)]
        self.arcs = [(str(parent), str(child)) for parent, child in result.arcs]
        relays = {parent for parent, _ in self.arcs}
        self.roles = {str(result.root): "root"}
        self.roles |= {child: "relay" if child in relays else "leaf" for _, child in self.arcs}
        self.duties = {
            str(vertex): duty
            for duty, bound in [("required", result.required), ("forbidden", result.forbidden)]
            for vertex in filter(bound.__contains__, self.vertices)
        }
        costs = result.costs or {}
        self.costs = {str(vertex): costs[vertex] for vertex in self.vertices if vertex in costs}
        columns: dict[str, Mapping[str, object]]
        columns = {"role": self.roles, "duty": self.duties, "cost": self.costs}
        self.columns = {name: values for name, values in columns.items() if values}
        self.version = 1 if len(self.columns) == 1 else 2
        facts = ["status", "leaf_count", "upper_bound", "root", "method"]
        facts += ["cost", "cost_bound"] * (self.version > 1)
        self.facts = {fact: getattr(result, fact) for fact in facts} | {"root": str(result.root)}

    def values(self, label: str) -> dict[str, object]:
        return {name: column[label] for name, column in self.columns.items() if label in column}

    def arcs_or_loop(self) -> list[tuple[str, str]]:
        """A list of arcs can name a lone vertex only by a loop."""
        return self.arcs or [(root, root) for root in self.roles]
