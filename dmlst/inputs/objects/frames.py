"""Graphs from pandas DataFrames, by the same rule as for tables in files."""

import warnings
from collections.abc import Sequence
from typing import Any

from dmlst.errors import InputError
from dmlst.graphs.labelled import LabelledGraph
from dmlst.inputs.objects import arrays
from dmlst.inputs.parsed import Malformed, warnings_in
from dmlst.inputs.reading import GraphFile
from dmlst.inputs.tables import arcs, matrix_shape
from dmlst.inputs.tables.cells import cell_text
from dmlst.inputs.tables.coded import CodedTable


class _FrameTable(CodedTable):
    """The levels of the index come first, as when the frame is saved."""

    def __init__(self, frame: Any) -> None:
        levels = [frame.index.get_level_values(i) for i in range(frame.index.nlevels)]
        self._columns = [level.to_series() for level in levels]
        self._columns += [frame.iloc[:, column] for column in range(frame.shape[1])]
        super().__init__(list(map(cell_text, [*frame.index.names, *frame.columns])), len(frame))

    def values(self, start: int, stop: int) -> Sequence[Sequence[object]]:
        parts = (column.iloc[start:stop].astype(object) for column in self._columns)
        return list(zip(*(part.where(part.notna(), None) for part in parts), strict=True))

    def encoded(self, column: int) -> tuple[Any, Sequence[object]]:
        try:
            codes, values = self._columns[column].factorize()
        except TypeError:
            raise Malformed(f"column {self.names[column]!r} holds lists, not vertices") from None
        return codes, values.tolist()


def from_frame(frame: Any) -> LabelledGraph:
    """The vertices are the frame's own values."""
    try:
        table = _FrameTable(frame)
        if frame.shape[0] == frame.shape[1] and matrix_shape.find_shape(table):
            return _from_matrix(frame, table)
        parsed, _, pair = arcs.read_arcs(table, table.sample, None)
        columns = [table.encoded(column.place)[1] for column in (pair.head, pair.tail)]
    except Malformed as fault:
        cause = str(fault).replace(
            "name them with --columns TAIL,HEAD", "name them source and target"
        )
        raise InputError(f"the DataFrame: {cause}") from None
    graph = GraphFile("DataFrame", "csv", parsed, undirected=False).graph
    if sum(map(bool, table.names)) > 2 and "share their values" in parsed.notes[0]:
        parsed.warn(parsed.notes[0])
    for doubt in warnings_in(parsed.notes):
        warnings.warn(f"the DataFrame: {doubt}", stacklevel=2)
    own = {cell_text(value): value for values in columns for value in values}
    graph.labels = [_whole_if_possible(own[str(text)]) for text in graph.labels]
    return graph


def _whole_if_possible(value: Any) -> Any:
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _from_matrix(frame: Any, table: _FrameTable) -> LabelledGraph:
    """Columns go with the rows of the same name or, if the rows are only numbered, in order."""
    rows, columns = list(map(cell_text, frame.index)), table.names[-frame.shape[1] :]
    labels = frame.index.tolist()
    if len(set(rows)) == len(rows) and set(rows) == set(columns):
        place = {name: column for column, name in enumerate(columns)}
        frame = frame.iloc[:, [place[name] for name in rows]]
    elif rows == list(map(str, range(len(rows)))):
        labels = frame.columns.tolist()
    else:
        raise Malformed("the rows and the columns of a matrix must have the same labels")
    try:
        entries = frame.to_numpy(dtype=float, na_value=0.0)
    except (TypeError, ValueError):
        raise Malformed("an adjacency matrix holds numbers") from None
    return LabelledGraph(labels, arrays.from_matrix(entries).digraph)
