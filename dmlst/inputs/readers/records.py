"""The lists of records in nested data, wherever they lie, each flattened into columns."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from typing import Any

from dmlst.inputs.parsed import Malformed
from dmlst.inputs.places import find_axes
from dmlst.inputs.tables import names
from dmlst.inputs.tables.cells import cell_text
from dmlst.inputs.tables.table import ListedTable, Table

Object = dict[str, Any]
NODE_LISTS, LINK_LISTS = {"nodes", "vertices"}, {"links", "edges", "arcs", "topology"}
ENVELOPES = {"data", "attributes", "metadata", "properties"}  # add nothing to a field's name
RAREST_FIELD = 0.01  # nested fields that fewer records have are keys of a lookup, not columns
# Fields that only the exports of meshviewer, zigbee2mqtt and OLSR have. Their links run both ways.
MESH_FIELDS = {"source_tq", "sourceIeeeAddr", "source.ieeeAddr", "lastHopIP", "localIP"}


class Records:
    """A list under the keys `path`, within objects that are merged into `context`."""

    def __init__(self, path: str, items: list[Any], context: Object) -> None:
        self.path, self.items, self.context = path.removeprefix("."), items, context
        self.name = path.rpartition(".")[2].lower()
        self.parent: Records | None = None  # if each of its records has a part of this list
        self.owners: list[int] = []  # and then, for each item, the place of that record
        self.columns: dict[str, dict[int, Any]] = defaultdict(dict)  # by path, then by place
        for place, item in enumerate(items):
            if type(item) is list and self.name not in NODE_LISTS:
                third = "data" if type(item[-1:] and item[-1]) is dict else "weight"
                item = dict(zip(("source", "target", third), item, strict=False))
            self._add(place, item if type(item) is dict else {"id": item}, "", False)
        fewest = RAREST_FIELD * len(items)
        self.columns = {k: c for k, c in self.columns.items() if "." not in k or len(c) > fewest}

    def _add(self, place: int, record: Object, path: str, is_inner: bool) -> None:
        for key, value in record.items():
            if type(value) is dict:
                self._add(place, value, path if key in ENVELOPES else f"{path}{key}.", True)
            else:
                column = self.columns[path + key]
                if value is not None and not (is_inner and place in column):
                    column[place] = value

    def texts(self, field: str) -> dict[int, str]:
        column = self.columns[field]
        if {*map(type, column.values())} == {str}:
            return column
        return {place: cell_text(value) for place, value in column.items()}

    def cells(self) -> dict[str, dict[int, str]]:
        """The columns as text, without lists that are no place and no vertex."""
        return {
            field: {
                i: cell_text(v) for i, v in column.items() if type(v) is not list or _is_flat(v)
            }
            for field, column in self.columns.items()
        }

    @cached_property
    def ends(self) -> list[tuple[str, str, bool]]:
        """The fields that are named as a tail and a head, and whether beyond doubt."""
        fields = [field for field, column in self.columns.items() if column]
        return [(fields[e.tail], fields[e.head], e.is_certain) for e in names.named_ends(fields)]

    @property
    def are_links(self) -> bool:
        return are_all(self.items, dict) and any(is_certain for _, _, is_certain in self.ends)

    @property
    def is_telling(self) -> bool:
        """Whether the fields are those of links or of sites, so that inner lists are details."""
        return bool(self.ends or find_axes(list(self.columns)))

    @property
    def are_features(self) -> bool:
        return are_all(self.items, dict) and all(map(_is_feature, self.items))

    @property
    def is_mesh(self) -> bool:
        is_netjson = "networkgraph" in cell_text(self.context.get("type")).lower()
        return is_netjson or not MESH_FIELDS.isdisjoint(self.columns)

    def table(self) -> Table:
        columns, places = self.cells().values(), range(len(self.items))
        table = ListedTable.under([*self.columns], ([c.get(i) for c in columns] for i in places))
        table.is_undirected = self.context.get("directed", not self.is_mesh) is False
        table.needs_evidence = bool(self.path)
        if isinstance(system := self.context.get("spatialReference"), dict):  # Esri's
            table.crs = f"EPSG:{system.get('latestWkid') or system.get('wkid')}"
        return table


def _is_feature(record: Object) -> bool:
    return record.get("type") == "Feature" or {"geometry", "properties"} <= record.keys()


def _is_flat(values: list[Any]) -> bool:
    return 2 <= len(values) <= 3 and not any(isinstance(value, list | dict) for value in values)


def are_all(items: Any, kind: type) -> bool:
    return isinstance(items, list) and {*map(type, items)} == {kind}


def find(value: Any, path: str, context: Object) -> Iterator[Records]:
    if isinstance(value, dict) and _is_keyed(value, path.rpartition(".")[2]):
        keyed = ((key, item if isinstance(item, dict) else {}) for key, item in value.items())
        value = [{"key" if "id" in item else "id": key} | item for key, item in keyed]
    elif are_all(value, dict) and len(value) == 1:
        inner = list(find(value[0], path, context))
        if any(records.name in LINK_LISTS and records.ends for records in inner):  # one graph
            yield from inner
            return
    if isinstance(value, dict):
        context = context | value
        for key, child in value.items():
            yield from find(child, f"{path}.{key}", context)
    elif isinstance(value, list):
        yield from _with_inner_lists(Records(path, value, context))


def _is_keyed(document: Object, name: str) -> bool:
    """Whether the values are records, each under its name."""
    values = list(document.values())
    if name in NODE_LISTS:
        return not any(isinstance(value, list) for value in values)
    return are_all(values, dict) and len(values) > 1 and not values[0].keys().isdisjoint(values[1])


def _with_inner_lists(records: Records) -> Iterator[Records]:
    ids, tails, heads = (records.columns.get(f, {}).keys() for f in ("id", "source", "target"))
    if not are_all(records.items, dict) or records.are_features:
        yield records
    elif tails == heads and 0 < len(tails) < len(records.items) == len(ids | tails):  # Cytoscape
        for name, is_link in [("nodes", False), ("links", True)]:
            items = [item for i, item in enumerate(records.items) if (i in tails) == is_link]
            yield Records(name, items, records.context)
    elif sum(bool(NODE_LISTS & {*x} and LINK_LISTS & {*x}) for x in records.items[:2]) > 1:
        raise Malformed("the file holds more than one graph")
    else:
        yield records
        for field, column in records.columns.items():
            if entries := [(i, x) for i, own in column.items() if type(own) is list for x in own]:
                inner = Records(f"{records.path}.{field}", [x for _, x in entries], records.context)
                inner.parent, inner.owners = records, [place for place, _ in entries]
                yield from _with_inner_lists(inner)
