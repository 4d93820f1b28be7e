import bz2
import csv
import gzip
import json
import lzma
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse

import dmlst
from dmlst.inputs import FORMATS, GraphFile, read_file
from dmlst.inputs.readers import graph6
from tests.inputs.samples import SAMPLES, both_ways, graph_of, read
from tests.outside import outside

WAYS_TO_SAVE = {
    "clean": str.encode,
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "code page": lambda text: text.encode("cp1252"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "no last line end": lambda text: text[:-1].encode(),
    "empty lines around": lambda text: f"\n{text}\n\n".encode(),
    "trailing blanks": lambda text: text.replace("\n", "  \n").encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode(), preset=0),
}


@pytest.mark.parametrize("name", SAMPLES)
def test_a_sample_gives_its_graph_however_it_is_saved(tmp_path, name):
    sample = SAMPLES[name]
    for way, save in WAYS_TO_SAVE.items():
        file = read(tmp_path, save(sample.text), name)
        assert (file.format, graph_of(file)) == (sample.format, sample.graph), way


@pytest.mark.parametrize("name", SAMPLES)
def test_content_alone_or_a_named_format_is_enough(tmp_path, name):
    sample = SAMPLES[name]
    assert graph_of(read(tmp_path, sample.text)) == sample.graph
    assert graph_of(read(tmp_path, sample.text, "wrong.gml", format=sample.format)) == sample.graph


def test_every_format_has_a_sample():
    assert {sample.format for sample in SAMPLES.values()} == FORMATS.keys() - {
        "adjlist",
        "workbook",
        "parquet",
        *["kml", "gpx", "wkt", "geopackage", "shapefile", "tsplib"],  # of sites
        "tree",  # in tests/outputs
    }


@pytest.mark.parametrize(
    "name",
    [
        "counted.txt",
        "snap.txt",
        "out.konect",
        "matrix.csv",
        "colour.col",
        "pace.gr",
        "weights.graph",
        "steiner.stp",
        "sparse.mtx",
        "igraph.graphml",
        "gephi.gexf",
        "lists.gml",
        "chains.dot",
        "d3.json",
    ],
)
def test_a_file_cut_short_is_refused_with_its_name_and_line(tmp_path, name):
    lines = SAMPLES[name].text.splitlines(keepends=True)
    text = "".join(lines[:-2] if name == "steiner.stp" else lines[:-1])
    with pytest.raises(dmlst.InputError, match=rf"{name}, line \d+: .*cut short"):
        read(tmp_path, text, name)


WRITERS = {
    "g.graphml": nx.write_graphml,
    "g.gml": nx.write_gml,
    "g.gexf": nx.write_gexf,
    "g.net": nx.write_pajek,
    "g.adjlist": nx.write_adjlist,
    "g.json": lambda graph, path: path.write_text(json.dumps(nx.node_link_data(graph))),
    "adjacency.json": lambda graph, path: path.write_text(json.dumps(nx.adjacency_data(graph))),
    "cytoscape.json": lambda graph, path: path.write_text(json.dumps(nx.cytoscape_data(graph))),
    "g.mtx": lambda graph, path: scipy.io.mmwrite(path, nx.to_scipy_sparse_array(graph)),
    "dense.mtx": lambda graph, path: scipy.io.mmwrite(path, nx.to_numpy_array(graph)),
    "matrix.txt": lambda graph, path: np.savetxt(path, nx.to_numpy_array(graph)),
}


@pytest.mark.parametrize("name", WRITERS)
@pytest.mark.parametrize("directed", [True, False])
def test_what_other_libraries_write(tmp_path, name, directed):
    for n in (3, 9, 45):
        graph = nx.gnm_random_graph(n, n, seed=n, directed=directed)
        graph = nx.relabel_nodes(graph, lambda v: str(v + 1))
        WRITERS[name](graph, tmp_path / name)
        file = read_file(tmp_path / name, undirected=name == "g.adjlist" and not directed)
        assert graph_of(file) == (set(graph), set(graph.to_directed().edges))


@pytest.mark.parametrize("encode", [nx.to_graph6_bytes, nx.to_sparse6_bytes])
def test_six_bit_formats_at_the_sizes_where_padding_and_counts_change(tmp_path, encode):
    for n in (1, 2, 3, 4, 8, 16, 17, 62, 63, 64, 100):
        for seed in range(6):
            graph = nx.gnm_random_graph(n, seed * n // 4, seed=seed)
            arcs = both_ways({(str(u), str(v)) for u, v in graph.edges})
            file = read(tmp_path, encode(graph, header=seed % 2))
            assert graph_of(file) == (set(map(str, graph)), arcs)


def test_six_bit_graphs_stream_line_by_line():
    lines = iter([">>graph6<<A_\r\n", "\n", "&AO\n", ":An\n", "A\n"])
    graphs = (
        (line, code, GraphFile("", "graph6", graph6.decode(code, line), False).graph.digraph)
        for line, code in graph6.codes(lines)
    )
    found = [(line, code, set(g.arcs())) for line, code, g in (next(graphs) for _ in range(3))]
    assert found == [
        (1, "A_", {(0, 1), (1, 0)}),
        (3, "&AO", {(0, 1)}),
        (4, ":An", {(0, 1), (1, 0)}),
    ]
    with pytest.raises(dmlst.InputError, match="cut short") as fault:
        next(graphs)
    assert fault.value.line == 5


def test_read_graph_gives_direction_positions_and_lone_vertices(tmp_path):
    for name, sample in SAMPLES.items():
        (tmp_path / name).write_text(sample.text, encoding="utf-8")
        graph = dmlst.read_graph(tmp_path / name)
        assert graph.is_directed() == sample.directed
        assert (set(graph), set(graph.to_directed().edges)) == sample.graph
    for name, label in [("gephi.gexf", "Depot"), ("lists.gml", "Depot"), ("chains.dot", "Alone")]:
        assert dmlst.read_graph(tmp_path / name).nodes[label]["pos"] == (1, 4)


KINDS = Path(__file__).parent / "kinds"
REFUSALS = {
    "node_table.csv": "a table of vertices",
    "weights_then_edges.txt": "vertex weights and then edges",
    "decomposition.td": "a tree decomposition",
}


@pytest.mark.parametrize(
    "row",
    list(csv.DictReader((KINDS / "expected.csv").read_text().splitlines())),
    ids=lambda row: row["file"],
)
def test_each_kind_of_saved_file_has_its_known_optimum(row):
    path = KINDS / row["file"]
    if path.suffix == ".parquet":
        pytest.importorskip("pyarrow")
    if row["vertex_count"] == "refuse":
        with pytest.raises(dmlst.InputError, match=REFUSALS[path.name]):
            read_file(path)
    else:
        digraph = read_file(path).graph.digraph
        found = digraph.vertex_count, digraph.arc_count, dmlst.solve(path).leaf_count
        assert found == tuple(int(row[key]) for key in ("vertex_count", "arc_count", "leaf_count"))


def test_outside_files_have_their_known_sizes():
    for row in csv.DictReader(outside("files/expected.csv").read_text().splitlines()):
        digraph = read_file(outside("files") / row["file"]).graph.digraph
        sizes = int(row["vertex_count"]), int(row["arc_count"])
        assert (digraph.vertex_count, digraph.arc_count) == sizes, row["file"]


def test_outside_instances_are_counted_and_refused_when_cut(tmp_path):
    arc_lists = [
        path
        for name in ("bobl", "ieee", "lucena", "roads")
        for path in outside(f"instances/{name}").iterdir()
    ]
    assert arc_lists
    for path in sorted(arc_lists):
        with (gzip.open if path.suffix == ".gz" else open)(path, "rt") as text:
            lines = text.read().strip().splitlines()
        file = read_file(path)
        assert (file.format, len(file.graph.labels)) == ("counted", int(lines[0].split()[0]))
        for kept in (len(lines) - 1, len(lines) * 2 // 3):
            with pytest.raises(dmlst.InputError, match="cut short"):
                read(tmp_path, "\n".join(lines[:kept]))


@pytest.mark.parametrize(
    ("text", "arc"),
    [
        ("digraph { nodes -> edge1 [label=<<b>x<!-- <i> --></b>>] }", ("nodes", "edge1")),
        ('digraph { "a\\"\\\nb" -> <<i>c</i>> }', ('a"b', "<i>c</i>")),
        ("array([[0 1]], dtype=int32)", ("0", "1")),
        ("roads = {Mill Lane: ['a\\'b']}.", ("Mill Lane", "a'b")),
    ],
)
def test_names_in_a_grammar(tmp_path, text, arc):
    assert graph_of(read(tmp_path, text))[1] == {arc}
