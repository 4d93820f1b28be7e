"""What files say about vertices: attributes, costs, positions and lists."""

import pytest

import dmlst
from dmlst import InputError
from dmlst.inputs.vertex_tables import read_costs, read_labels, read_positions
from tests.inputs.samples import read

GRAPHML = (
    '<graphml><key id="d" for="node" attr.name="weight"><default>7</default></key><graph>'
    '<node id="1"><data key="d"> 0.10 </data></node><node id="2"/></graph></graphml>'
)
GEXF = (
    '<gexf><graph><attributes class="node"><attribute id="0" title="weight"><default>7</default>'
    '</attribute></attributes><attributes class="edge"><attribute id="0" title="other"/>'
    '</attributes><nodes><node id="1"><attvalues><attvalue for="0" value="0.10"/></attvalues>'
    '</node><node id="2"/></nodes></graph></gexf>'
)


@pytest.mark.parametrize(
    "text",
    [
        "p edge 2 1\nv 1 0.10\nv 2 7\ne 1 2\n",
        "p edge 2 1\ne 1 2\nn 2 7\nn 1 0.10\n",
        "2 1 010\n0.10 2\n7 1\n",
        "2 1 111 2\n5 0.10 6 2 1\n5 7 6 1 1\n",
        "33D32945\nSECTION Graph\nNodes 2\nEND\nSECTION NodeWeights\nNW 0.10\nNW 7\nEND\n",
        "33D32945\nSECTION Graph\nNodes 2\nEND\nSECTION Terminals\nTP 2 7\nT 1 0.10\nEND\n",
        GRAPHML,
        GEXF,
        "graph [ node [ id 1 weight 0.10 ] node [ id 2 Weight 7 ] ]",
        "graph { 1 [weight=0.10]; { node [weight=9] }; node [weight=7]; 1 -- 2 [weight=3] }",
        '{"nodes": [{"id": 1, "weight": 0.10}, {"id": 2, "weight": 7.0}], "links": []}',
        "*Vertices 2\n1 1 0 0 box weight 0.10\n2 2 0 0 0 weight 7\n*Edges\n",
        "*Vertices 2\n*Edges\n*Vector weight.vec\n*Vertices 2\n0.10\n7\n",
        "nodedef>name,weight DOUBLE default 7\n1,0.10\n2,\nedgedef>node1,node2\n",
    ],
)
def test_attributes_stay_exact(tmp_path, text):
    assert read(tmp_path, text).graph.attribute("weight") == {"1": "0.10", "2": "7"}
    assert dict(dmlst.read_graph(tmp_path / "graph").nodes("weight")) == {"1": 0.1, "2": 7}


def test_a_missing_attribute_names_those_on_offer(tmp_path):
    with pytest.raises(InputError, match="no attribute 'cost'; they have 'weight'"):
        read(tmp_path, GRAPHML).graph.attribute("cost")


def test_latitude_and_longitude_place_the_vertices(tmp_path):
    file = read(tmp_path, 'graph [ node [ id 1 label "a" Latitude 51.5 Longitude -3 ] ]')
    assert (file.positions, file.is_geographic) == ({"a": (-3, 51.5)}, True)


def side_file(folder, reader, text):
    graph = read(folder, '*Vertices 3\n1 a\n2 "Mill Lane"\n3 Zürich\n*Arcs\n')
    (folder / "side").write_text(text, encoding="utf-8")
    return reader(folder / "side", graph)


@pytest.mark.parametrize(
    "text",
    [
        "a,1.5\nMill Lane,1200\n",
        "a;1,5\nMill Lane;1.200\n",
        "a 1,5\nMill Lane 1200\n",
        "a: 1.5\nMill Lane: 1200\n",
        'vertex,cost\na,1.5\nMill Lane,"1,200"\n',
        "Kosten;Ort\n1,5 €;a\n1 200 €;Mill Lane\n",
        "Costs, 2024;;\n;;\nsite;height;price\n;m;EUR\na;3;1,5\nMill Lane;4;1200\nTotal;;1201,5\n",
        ",name,value\n0,a,1.5\n1,Mill Lane,1200\n",
        ",0\na,1.5\nMill Lane,1200\n",
        '"cost"\n"a" 1.5\n"Mill Lane" 1200\n',
        '"site" "cost"\n"1" "a" 1.5\n"2" "Mill Lane" 1200\n',
        "id\tfee\n1.0\t1.5\n2.0\t1200\n3.0\t\n",
        '{"a": 1.5, "Mill Lane": 1200}',
        '[{"cost": 1.5, "name": "a"}, {"cost": 1200, "name": "Mill Lane"}]',
        "| site | cost |\n|---|---|\n| a | 1.5 |\n| Mill Lane | 1200 |\n",
    ],
)
def test_costs_as_people_save_them(tmp_path, text):
    assert side_file(tmp_path, read_costs, text) == {"a": "1.5", "Mill Lane": "1200"}


def test_what_is_wrong_with_one_vertex_is_left_to_the_solver_to_name(tmp_path):
    costs = side_file(tmp_path, read_costs, "a,free\nx,2\nZu\u0308rich,-1\n")
    assert costs == {"a": "free", "x": "2", "Zürich": "-1"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a,1\na,2\n", "line 2: 'a' comes twice"),
        ("site,p,q\na,1,2\n", "may be 'p', 'q'"),
        ("site,cost\na,1,5\n", "line 2: 3 fields"),
        ("a;1.200\nZürich;950\n", "decimals or thousands"),
        ("a\nZürich\n", "a vertex and a number"),
    ],
)
def test_unclear_costs_are_refused(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        side_file(tmp_path, read_costs, text)


@pytest.mark.parametrize(
    "text",
    [
        "a 1.5 2\nZürich 3 -4\n",
        "Y;X;name\n2;1,5;a\n-4;3;Zürich\n",
        "site,lat,lon,cost\na,2°N,1°30'E,7\nZürich,4°S,3,7\n",
        '{"a": [1.5, 2], "Zürich": [3, -4]}',
        'graph { a [pos="1.5,2"]; Zürich [pos="3,-4"] }',
    ],
)
def test_positions(tmp_path, text):
    assert side_file(tmp_path, read_positions, text) == {"a": (1.5, 2), "Zürich": (3, -4)}


@pytest.mark.parametrize(
    "text",
    [
        "a\n\nMill Lane\n",
        "# masts\n a \r\n2",
        'a, "Mill Lane"\n',
        "vertex\na\nMill Lane\n",
        "site,why\na,mast\nMill Lane,roof\n",
        '["a", "Mill Lane"]',
    ],
)
def test_lists_of_labels(tmp_path, text):
    assert side_file(tmp_path, read_labels, text) == ["a", "Mill Lane"]


def test_a_list_may_be_empty_and_keeps_a_mistyped_name(tmp_path):
    assert side_file(tmp_path, read_labels, "\n") == []
    assert side_file(tmp_path, read_labels, "Mill Lan\na\n") == ["Mill Lan", "a"]
