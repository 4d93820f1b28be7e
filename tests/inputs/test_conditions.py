"""--links and --sites, in each format that has attributes."""

import io
import json

import networkx as nx
import pytest

import dmlst
from dmlst import InputError
from tests.inputs.samples import both_ways, graph_of, read

LINKS = [("1", "2", 5), ("2", "3", -19), ("3", "4", 2)]
SNDLIB = "?SNDlib native format\nNODES (\n1\n2\n3\n4\n)\nLINKS (\n§L ( {} {} ) {} 0 0 0 ( )§)\n"
TEMPLATES = {
    "from,to,weight\n§{},{},{}§Total,,-12\n": "weight",
    "from;to;snr\n§{};{};{},5§": "snr",
    "§{} {} {}§": "weight",
    "4 3\n§{} {} {}§": "weight",
    "§{} {} 1 {}§": "column4",
    "§{} {} {{'kind': 'a', 'snr': {}}}§": "snr",
    "% sym\n§{} {} {}§": "weight",
    "§{} -> {} {}.5§": "weight",
    "[\n§('{}', '{}', {{'snr': {}}}),§]": "snr",
    '§{{"from": {}, "to": {}, "radio": {{"snr": {}}}}}§': "snr",
    "| from | to | snr |\n|-|-|-|\n§| {} | {} | {} |§": "snr",
    "p sp 4 3\n§a {} {} {}§": "weight",
    "33D32945\nSECTION Graph\nNodes 4\n§E {} {} {}§END\n": "weight",
    "%%MatrixMarket matrix coordinate real general\n4 4 3\n§{} {} {}§": "weight",
    "*Vertices 4\n*Edges\n§{} {} {}§": "weight",
    "DL n=4 format=edgelist1\ndata:\n§{} {} {}§": "weight",
    "digraph {\nedge [snr=9]\n§{} -> {} [snr={}]§}": "snr",
    "edgedef>node1,node2,snr\n§{},{},{}§": "snr",
    "1\n2\n3\n4\n#\n§{} {} {}§": "label",
    "graph LR\n§{0} -->|{2}| {1}§": "label",
    "<NUMBER OF NODES> 4\n§{} {} {} ;§": "capacity",
    SNDLIB: "capacity",
}


def check(file):
    arcs = {("1", "2"), ("3", "4")}
    assert graph_of(file) == (
        set("1234"),
        arcs if file.direction == "directed" else both_ways(arcs),
    )


@pytest.mark.parametrize("template", TEMPLATES)
def test_a_weak_link_is_dropped_or_else_its_column_is_named(tmp_path, template):
    top, row, bottom = template.split("§")
    text, name = (
        top + "".join(row.format(*link) + "\n" for link in LINKS) + bottom,
        TEMPLATES[template],
    )
    check(read(tmp_path, text, links=f"{name}>=-7"))
    unused = read(tmp_path, text).summary().partition("did not use the links'")[2]
    assert f"{name}'" in unused


@pytest.mark.parametrize(
    "text",
    [
        "4 3 001\n2 5\n1 5 3 -19\n2 -19 4 2\n3 2\n",
        "0 5 0 0\n0 0 -19 0\n0 0 0 2\n0 0 0 0\n",
        '{"1": {"2": 5}, "2": {"3": {"weight": -19}}, "3": [["4", 2]]}',
    ],
)
def test_lists_and_matrices_have_weights(tmp_path, text):
    check(read(tmp_path, text, links="weight>=-7"))


def as_json(convert):
    return lambda graph, file: file.write(json.dumps(convert(graph)).encode())


@pytest.mark.parametrize(
    "write",
    [
        *[nx.write_graphml, nx.write_gexf, nx.write_gml],
        *map(as_json, [nx.node_link_data, nx.adjacency_data, nx.cytoscape_data]),
    ],
)
def test_links_and_sites_together(tmp_path, write):
    graph, file = nx.Graph(), io.BytesIO()
    graph.add_node("0", kind="gone", x=9, y=9)
    graph.add_nodes_from((v, {"kind": "mast", "x": int(v), "y": 0}) for v in "1234")
    graph.add_weighted_edges_from([("0", "1", 5), *LINKS], weight="snr")
    write(graph, file)
    kept = read(tmp_path, file.getvalue(), links=["snr>=-7", "snr<6"], sites="kind=mast")
    check(kept)
    assert kept.positions == {v: (int(v), 0) for v in "1234"}
    assert kept.graph.attribute("kind") == dict.fromkeys("1234", "mast")
    assert set(dmlst.read_graph(tmp_path / "graph", links="snr=2", sites="x>2").edges) == {
        ("3", "4")
    }


def test_no_shortcut_passes_the_condition_by(tmp_path):
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame({"from": range(3000), "to": range(1, 3001), "snr": [-9, 0, 1] * 1000})
    for content in (frame.to_csv(), frame.to_parquet()):
        tails = {int(u) for u, _ in graph_of(read(tmp_path, content, links="snr>=0"))[1]}
        assert tails == {v for v in range(3000) if v % 3}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"links": "rssi>0"}, "no attribute 'rssi'.* 'snr'"),
        ({"links": "snr>0"}, "compares numbers, but one snr is 'poor'"),
        ({"sites": "kind=mast"}, "the sites have no attribute 'kind'"),
        ({"links": "snr"}, "not a condition"),
        ({"links": 3}, "a condition is a text"),
    ],
)
def test_a_condition_that_cannot_be_told_is_refused(tmp_path, options, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, "from,to,snr\na,b,1\nb,c,poor\n", **options)
