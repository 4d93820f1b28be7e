"""Parquet, through PyArrow."""

from collections.abc import Sequence
from typing import Any

from dmlst.inputs.parsed import Malformed, check_size
from dmlst.inputs.tables import names
from dmlst.inputs.tables.cells import cell_text
from dmlst.inputs.tables.coded import CodedTable
from dmlst.inputs.text import streams


def parse(data: bytes) -> CodedTable:
    try:
        import pyarrow
        import pyarrow.parquet
    except ImportError:
        raise Malformed("reading Parquet needs PyArrow: pip install 'dmlst[parquet]'") from None
    try:
        file = pyarrow.parquet.ParquetFile(pyarrow.BufferReader(data))
        check_size(arcs=file.metadata.num_rows)
        groups = map(file.metadata.row_group, range(file.num_row_groups))
        streams.check_bytes(sum(group.total_byte_size for group in groups))
        return _ArrowTable(file.read())
    except (pyarrow.ArrowException, OSError) as error:
        raise Malformed(f"cannot open it as Parquet: {' '.join(str(error).split())}") from None


class _ArrowTable(CodedTable):
    def __init__(self, table: Any) -> None:
        given = table.column_names  # pandas stores its index last
        order = sorted(range(len(given)), key=lambda column: not names.is_index(given[column]))
        self._columns = [table.column(column) for column in order]
        super().__init__(["" if names.is_index(given[c]) else given[c] for c in order], len(table))

    def values(self, start: int, stop: int) -> Sequence[Sequence[object]]:
        return list(zip(*(_values(column[start:stop]) for column in self._columns), strict=True))

    def encoded(self, column: int) -> tuple[Any, Sequence[object]]:
        import pyarrow

        try:
            coded = self._columns[column].combine_chunks().dictionary_encode()
        except pyarrow.ArrowException:  # as for lists and UUIDs
            coded = pyarrow.array(
                map(cell_text, _values(self._columns[column]))
            ).dictionary_encode()
        return coded.indices.cast("int32").fill_null(-1).to_numpy(), _values(coded.dictionary)


def _values(column: Any) -> list[object]:
    """Python cannot hold every time that Arrow can, such as one after the year 9999."""
    try:
        return list(column.to_pylist())
    except (OverflowError, ValueError):
        if len(column) > 1:
            return _values(column[: len(column) // 2]) + _values(column[len(column) // 2 :])
        return [f"time {getattr(column[0], 'value', '')}"]
