"""The lists of records in nested data, wherever they lie, each flattened into columns."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from typing import Any

from dmlst.inputs.parsed import Malformed, check_depth
from dmlst.inputs.tables import names
from dmlst.inputs.tables.cells import cell_text
from dmlst.inputs.tables.table import ListedTable, Table

Object = dict[str, Any]
NODE_LISTS, LINK_LISTS = {"nodes", "vertices"}, {"links", "edges", "arcs", "topology"}
ENVELOPES = {"data", "attributes", "metadata", "properties"}  # add nothing to a field's name
RAREST_FIELD = 0.01  # nested fields that fewer records have are keys of a lookup, not columns
# Fields that only the exports of meshviewer, zigbee2mqtt and OLSR have. Their links run both ways.
MESH_FIELDS = {"source_tq", "sourceIeeeAddr", "source.ieeeAddr", "lastHopIP"}


class Records:
    """
    Attributes
    ----------
    path, context
        The keys that lead to the list, with dots between, and the objects around it, merged.
    columns
        Each field's values by the record's place. A nested field goes by its path.
    parent, owners
        If the list is joined from one in each of some other records: those, and each one's place.
    """

    def __init__(self, path: str, items: list[Any], context: Object) -> None:
        self.path, self.items, self.context = path, items, context
        self.name = path.rpartition(".")[2].lower()
        self.parent: Records | None = None
        self.owners: list[int] = []
        self.columns: dict[str, dict[int, Any]] = defaultdict(dict)
        for place, item in enumerate(items):
            if type(item) is list and self.name not in NODE_LISTS:
                ends = dict(zip(("source", "target", "weight"), item, strict=False))
                item = (
                    ends | {"data": ends.pop("weight")}
                    if type(ends.get("weight")) is dict
                    else ends
                )
            self._add(place, item if type(item) is dict else {"id": item}, "", 0)
        fewest = RAREST_FIELD * len(items)
        self.columns = {k: c for k, c in self.columns.items() if "." not in k or len(c) > fewest}

    def _add(self, place: int, record: Object, prefix: str, depth: int) -> None:
        for key, value in record.items():
            if type(value) is dict:
                check_depth(depth, None)
                self._add(
                    place, value, prefix if key in ENVELOPES else f"{prefix}{key}.", depth + 1
                )
            elif value is None:
                self.columns.setdefault(prefix + key, {})
            elif not depth or place not in self.columns[prefix + key]:  # the outer field wins
                self.columns[prefix + key][place] = value

    def texts(self, field: str) -> dict[int, str]:
        return {place: cell_text(value) for place, value in self.columns[field].items()}

    @cached_property
    def lists(self) -> list[str]:
        """The fields that hold lists, but for two or three numbers, which may be a place."""
        return [
            field
            for field, column in self.columns.items()
            if any(type(value) is list and not _is_point(value) for value in column.values())
        ]

    @cached_property
    def ends(self) -> list[tuple[str, str, bool]]:
        """The fields that are named as a tail and a head, and whether beyond doubt."""
        fields = [field for field, column in self.columns.items() if column]
        return [(fields[e.tail], fields[e.head], e.is_certain) for e in names.named_ends(fields)]

    @property
    def are_features(self) -> bool:
        return bool(self.items) and all(
            type(x) is dict and x.get("type") == "Feature" for x in self.items
        )

    @property
    def is_mesh(self) -> bool:
        return self.context.get("type") == "NetworkGraph" or not MESH_FIELDS.isdisjoint(
            self.columns
        )

    def table(self) -> Table:
        rows = ([column.get(i) for column in self.columns.values()] for i in range(len(self.items)))
        table = ListedTable(enumerate([list(self.columns), *rows]), has_header=True)
        table.is_undirected = self.context.get("directed", not self.is_mesh) is False
        system = self.context.get("spatialReference")  # as Esri's JSON states it
        table.crs = (
            f"EPSG:{system.get('latestWkid') or system.get('wkid')}"
            if isinstance(system, dict)
            else None
        )
        return table


def _is_point(values: list[Any]) -> bool:
    return 2 <= len(values) <= 3 and not any(isinstance(v, list | dict | None) for v in values)


def find(value: Any, path: str = "", context: Object | None = None) -> Iterator[Records]:
    context, name = context or {}, path.rpartition(".")[2].lower()
    if isinstance(value, dict) and _is_keyed(value, name):
        keyed = ((key, item if isinstance(item, dict) else {}) for key, item in value.items())
        value = [{"key" if "id" in item else "id": key} | item for key, item in keyed]
    elif isinstance(value, list) and len(value) == 1 and isinstance(value[0], dict):
        inner = list(find(value[0], path, context))
        if any(records.name in LINK_LISTS and records.ends for records in inner):
            yield from inner  # a list of one graph
            return
    if isinstance(value, dict):
        context = context | value
        for key, child in value.items():
            yield from find(child, f"{path}.{key}".removeprefix("."), context)
    elif isinstance(value, list):
        yield from _with_inner_lists(Records(path, value, context))


def _is_keyed(document: Object, name: str) -> bool:
    """Whether the values are records, each under its name."""
    if name in NODE_LISTS:
        return not any(isinstance(value, list) for value in document.values())
    values = list(document.values())
    are_objects = len(values) > 1 and all(isinstance(value, dict) for value in values)
    return are_objects and not values[0].keys().isdisjoint(values[1])


def _with_inner_lists(records: Records) -> Iterator[Records]:
    ids, sources = (records.columns.get(field, {}).keys() for field in ("id", "source"))
    is_mixed = 0 < len(sources) < len(records.items) == len(ids | sources)
    if (
        is_mixed
        and not records.are_features
        and sources == records.columns.get("target", {}).keys()
    ):  # Cytoscape's elements
        for name, is_link in [("nodes", False), ("links", True)]:
            items = [item for i, item in enumerate(records.items) if (i in sources) == is_link]
            yield Records(name, items, records.context)
        return
    yield records
    if records.are_features:
        return
    lists = {f: c for f, c in records.columns.items() if any(type(v) is list for v in c.values())}
    if NODE_LISTS & lists.keys() and LINK_LISTS & lists.keys() and len(records.items) > 1:
        raise Malformed("the file holds more than one graph")
    for field, column in lists.items():
        entries = [
            (i, item) for i, value in column.items() if type(value) is list for item in value
        ]
        if entries and not isinstance(records.items[0], list):
            inner = Records(
                f"{records.path}.{field}".removeprefix("."),
                [x for _, x in entries],
                records.context,
            )
            inner.parent, inner.owners = records, [place for place, _ in entries]
            yield from _with_inner_lists(inner)
