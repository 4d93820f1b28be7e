"""Archives, workbooks and compression, and the limits inside them."""

import bz2
import gzip
import io
import lzma
import sys
import tarfile
import uuid
import zipfile
from itertools import pairwise

import pytest

from dmlst import InputError
from dmlst.inputs import limits, read_file
from dmlst.inputs.text import streams
from tests.inputs.samples import graph_of, read

ARCS = {("a", "b"), ("b", "c")}
LIST = b"a b\nb c\n"


def zipped(members):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return data.getvalue()


def tarred(members):
    data = io.BytesIO()
    with tarfile.open(fileobj=data, mode="w:bz2") as archive:
        for name, content in members.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return data.getvalue()


@pytest.mark.parametrize("pack", [zipped, tarred])
@pytest.mark.parametrize(
    "members",
    [
        {"./net/g.txt": LIST, "net/README": b"two words\n", "__MACOSX/._g.txt": b"x y\n"},
        {"g.txt.gz": gzip.compress(LIST), "LICENSE.txt": b"MIT licence\n"},
        {"edges.csv": b"to,from\nb,a\nc,b\n", "nodes.csv": b"a,x\nb,y\n"},
        {
            "g.dot": b"digraph {a->b->c}",
            "g.txt": b"This graph is from a survey.\nCite it.\nThanks\n",
        },
        {"k/out.k": LIST, "k/meta.k": b"name: k\n", "k/ent.k.name": b"x y\n"},
    ],
)
def test_the_one_graph_in_an_archive(tmp_path, pack, members):
    file = read(tmp_path, pack(members))
    assert graph_of(file)[1] == ARCS
    assert f"read the file {next(iter(members))!r}" in file.summary()


@pytest.mark.parametrize("pack", [zipped, tarred])
@pytest.mark.parametrize(
    ("members", "message"),
    [
        ({"one.txt": LIST, "two.txt": LIST}, "more than one file .* 'one.txt', 'two.txt'"),
        ({"README.md": LIST}, "no graph file"),
        ({"edges.txt": b"a b\nc\n", "other.txt": LIST}, "file 'edges.txt', line 2: expected two"),
        ({"inner.zip": zipped({"g": LIST})}, "archive inside an archive"),
    ],
)
def test_an_archive_without_one_graph(tmp_path, pack, members, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, pack(members))


PACKERS = [gzip.compress, bz2.compress, lzma.compress]
PACKERS += [lambda data: zipped({"g": data}), lambda data: tarred({"g": data})]
PACKERS += [lambda data: zipped({"g.gz": gzip.compress(data)})]


@pytest.mark.parametrize("pack", PACKERS)
def test_the_limit_on_size_holds_inside(tmp_path, monkeypatch, pack):
    monkeypatch.setattr(streams, "USUAL_SIZE", 100)
    content = pack(LIST * 3000)
    assert graph_of(read(tmp_path, content))[1] == ARCS
    monkeypatch.setattr(limits, "MOST_BYTES", 20_000)
    with pytest.raises(InputError, match="over the limit of 20,000 bytes"):
        read(tmp_path, content)


@pytest.mark.parametrize("pack", [gzip.compress, lzma.compress])
def test_a_declared_size_is_refused_before_any_unpacking(tmp_path, monkeypatch, pack):
    monkeypatch.setattr(limits, "MOST_BYTES", 20_000)
    monkeypatch.setattr(streams, "_expanded", None)
    with pytest.raises(InputError, match="over the limit"):
        read(tmp_path, pack(LIST * 3000))


@pytest.mark.parametrize(
    "top", ["p ds 9000000 60000000", "20000000 40000000", "# Nodes: 5 Edges: 60000000"]
)
def test_a_header_that_declares_too_much_is_refused_from_the_first_block(
    tmp_path, monkeypatch, top
):
    monkeypatch.setattr(streams, "BLOCK", 1000)
    text = top + "\n" + "".join(f"{v} {v + 1}\n" for v in range(1, 9000))
    cut_short = gzip.compress(text.encode())[:-20] + bytes(4)
    with pytest.raises(InputError, match=r"line 1: .* over the limit"):
        read(tmp_path, cut_short)


def workbook(path, sheets):
    pandas = pytest.importorskip("pandas")
    pytest.importorskip("odf" if path.suffix == ".ods" else "openpyxl")
    with pandas.ExcelWriter(str(path)) as writer:
        for name, rows in sheets.items():
            width = max(map(len, rows), default=0)
            frame = pandas.DataFrame([row + [None] * (width - len(row)) for row in rows])
            frame.to_excel(writer, sheet_name=name, header=False, index=False, startcol=1)
    return path.read_bytes()


@pytest.mark.parametrize("name", ["book.xlsx", "book.ods"])
def test_the_one_sheet_of_arcs_in_a_workbook(tmp_path, name):
    roads = [
        ["The roads"],
        [],
        ["To", "From", "km"],
        [2, 1.0, 0.5],
        [" x ", 2, 1],
        ["Total", None, 1.5],
    ]
    sheets = {"Cover": [["Made in March"]], "Towns": [["town", "people"], [1, 40], [2, 70]]}
    content = workbook(tmp_path / name, sheets | {"Roads": roads})
    assert graph_of(read(tmp_path, content))[1] == {("1", "2"), ("2", "x")}
    assert graph_of(read(tmp_path, content, columns="to,from"))[1] == {("2", "1"), ("x", "2")}
    with pytest.raises(InputError, match="more than one sheet"):
        read(tmp_path, workbook(tmp_path / name, {"2023": roads, "2024": roads}))
    with pytest.raises(InputError, match="cut short"):
        read(tmp_path, content[:-100])


def test_parquet_without_its_library_names_the_extra(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    with pytest.raises(InputError, match=r"dmlst\[parquet\]"):
        read(tmp_path, b"PAR1\0\0PAR1")


@pytest.mark.parametrize("name", ["book.xlsx", "book.ods"])
def test_a_stray_cell_counts_towards_the_limit(tmp_path, monkeypatch, name):
    book = workbook(tmp_path / name, {"arcs": [["a", "b"], ["b", "c", *[None] * 7, "stray"]]})
    monkeypatch.setattr(limits, "MOST_CELLS", 22)
    assert len(read(tmp_path, book).graph.labels) == 3
    monkeypatch.setattr(limits, "MOST_CELLS", 15)
    with pytest.raises(InputError, match=r"2 rows and 1[01] columns is over the limit"):
        read(tmp_path, book)


@pytest.mark.parametrize("name", ["book.xlsx", "book.ods"])
def test_a_merged_cell_holds_for_each_of_its_rows(tmp_path, name):
    pandas = pytest.importorskip("pandas")
    index = pandas.MultiIndex.from_tuples(["ab", "ac", "ad", "bc", "be"], names=["from", "to"])
    pandas.DataFrame({"km": 1}, index).to_excel(str(tmp_path / name))
    assert (b"content.xml" in (tmp_path / name).read_bytes()) == name.endswith("ods")
    assert graph_of(read_file(tmp_path / name))[1] == set(map(tuple, index))


def test_a_hidden_sheet_is_skipped_and_a_failed_formula_is_told(tmp_path):
    book = pytest.importorskip("openpyxl").Workbook()
    hidden, shown = book.active, book.create_sheet("Roads")
    for row in [["From", "To", "km"], [None, None, "#N/A"], ["a", "b", 1], ["b", "#REF!", 2]]:
        hidden.append(row)
        shown.append(row if row[0] else [])
    shown.merge_cells("A1:A2")
    shown.merge_cells("B1:B2")
    hidden.sheet_state = "hidden"
    book.save(tmp_path / "book.xlsx")
    file = read_file(tmp_path / "book.xlsx")
    assert graph_of(file)[1] == {("a", "b")} and "skipped the hidden 'Sheet'" in file.summary()
    assert file.warnings == ["failed formulas count as empty cells: '#REF! in B4'"]


def test_a_failed_formula_in_open_document(tmp_path):
    sheets = {"arcs": [["from", "to", "km"], ["a", "b", "#REF!"]]}
    with zipfile.ZipFile(io.BytesIO(workbook(tmp_path / "book.ods", sheets))) as book:
        parts = {name: book.read(name) for name in book.namelist()}
    marked = b' calcext:value-type="error"><text:p>#REF!'  # as LibreOffice saves it
    parts["content.xml"] = parts["content.xml"].replace(b"><text:p>#REF!", marked)
    assert "'#REF! in row 2'" in read(tmp_path, zipped(parts)).warnings[0]


def test_parquet_with_uuids_and_a_far_date(tmp_path):
    arrow, parquet = pytest.importorskip("pyarrow"), pytest.importorskip("pyarrow.parquet")
    ids = [uuid.UUID(int=v * 2**100 + 255) for v in range(3001)]
    is_typed = hasattr(arrow, "uuid")
    column = arrow.array([v.bytes for v in ids], arrow.uuid() if is_typed else arrow.binary(16))
    far = arrow.array([0] * 2999 + [2**62], arrow.timestamp("us"))
    table = arrow.table({"from": column[:-1], "to": column[1:], "until": far})
    parquet.write_table(table, tmp_path / "links")
    labels = [str(v) if is_typed else v.hex for v in ids]
    assert graph_of(read_file(tmp_path / "links"))[1] == set(pairwise(labels))
