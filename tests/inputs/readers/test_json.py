"""The one rule for JSON, on the shapes that meshes and other programs export."""

import json

import pytest

from dmlst import InputError
from dmlst.inputs.vertex_tables import read_costs
from tests.inputs.samples import both_ways, graph_of, read

PAIRS = [("a", "b"), ("c", "b")]
NODES = [
    {"host": f"{v}.net", "node_id": v, "up": "b", "cost": i, "at": {"lat": 50 + i, "lon": 8}}
    for i, v in enumerate("abcd")
]


def links(tail, head, **others):
    return [{tail: u, head: v, **others} for u, v in PAIRS]


ZIGBEE = [
    {"source": {"ieeeAddr": u, "nwk": 1}, "target": {"ieeeAddr": v, "nwk": 2}, "routes": [{"x": 1}]}
    for u, v in PAIRS
]
MESHES = {
    "meshviewer": {
        "timestamp": "now",
        "nodes": NODES,
        "links": links("source", "target", source_tq=1),
    },
    "zigbee2mqtt": {"data": {"type": "raw", "value": {"nodes": NODES, "links": ZIGBEE}}},
    "NetJSON": {
        "type": "NetworkCollection",
        "collection": [
            {"type": "NetworkGraph", "nodes": NODES, "links": links("source", "target")}
        ],
    },
    "by place": {
        "batadv": {
            "directed": False,
            "nodes": [{"id": node["node_id"]} | node for node in NODES],
            "links": [{"source": 0, "target": 1}, {"source": 2, "target": 1}],
        }
    },
}
DIRECTED = {
    "other names": {"result": {"devices": NODES, "hops": links("from_id", "to_id")}},
    "no names": {"masts": NODES, "spans": links("near", "far", km=2)},
    "adjacency": {"graph": {"nodes": NODES, "adjacency": {"a": ["b"], "b": [], "c": ["b"]}}},
    "keyed adjacency": {"nodes": {n["node_id"]: n for n in NODES}, "adj": {"a": ["b"], "c": ["b"]}},
    "keyed": {"nodes": {n["node_id"]: n for n in NODES}, "edges": [list(pair) for pair in PAIRS]},
    "neighbours": [n | {"sees": [v for u, v in PAIRS if u == n["node_id"]]} for n in NODES],
    "neighbours as records": {
        "all": [n | {"sees": [{"snr": 1, "peer": "b"}] * (n["node_id"] in "ac")} for n in NODES]
    },
}


@pytest.mark.parametrize("name", MESHES | DIRECTED)
def test_vertices_go_by_the_field_that_links_use(tmp_path, name):
    file = read(tmp_path, json.dumps((MESHES | DIRECTED)[name]))
    assert graph_of(file) == (set("abcd"), both_ways(PAIRS) if name in MESHES else set(PAIRS))
    assert file.is_geographic and file.positions["c"] == (8, 52)
    assert file.graph.attribute("cost") == dict(zip("abcd", "0123", strict=True))
    assert not file.warnings


def test_a_vertex_may_be_named_as_a_list_is(tmp_path):
    nodes, arc = [{"id": "links"}, {"id": "nodes"}], {"source": "nodes", "target": "links"}
    file = read(tmp_path, json.dumps({"nodes": nodes, "links": [arc]}))
    assert graph_of(file)[1] == {("nodes", "links")} and not file.notes


@pytest.mark.parametrize(
    ("nodes", "ends", "arc"),
    [
        ([{"id": "a", "also": ["p"]}, {"id": "b", "up": "a"}], ("p", "b"), ("a", "b")),
        ([{"id": "a"}, {"id": "b", "radios": [{"at": "p"}]}], ("a", "p"), ("a", "b")),
        ([{"nid": 1, "name": "a"}, {"nid": 0, "name": "b"}], (0, 1), ("0", "1")),
        ([{"group": 1, "name": "a"}, {"group": 0, "name": "b"}], (0, 1), ("a", "b")),
        ([{"index": 0, "name": "a"}, {"index": 1, "name": "b"}], (0, 1), ("a", "b")),
    ],
)
def test_an_end_is_an_id_a_second_address_or_a_place(tmp_path, nodes, ends, arc):
    assert graph_of(read(tmp_path, json.dumps({"nodes": nodes, "links": [ends]})))[1] == {arc}


def test_olsr_is_its_topology_and_not_its_routes(tmp_path):
    document = {
        "links": [{"localIP": "a", "remoteIP": "b"}],
        "routes": [{"destination": v, "gateway": "b"} for v in ("b", "c", "0.0.0.0")],
        "topology": links("lastHopIP", "destinationIP", linkQuality=1),
    }
    for content in (document, {"data": [document]}, document["topology"]):
        assert graph_of(read(tmp_path, json.dumps(content))) == (set("abc"), both_ways(PAIRS))


def test_only_a_mesh_may_link_to_a_stranger(tmp_path):
    mesh = MESHES["meshviewer"] | {"nodes": NODES[1:]}
    assert "lacks: 'a'" in read(tmp_path, json.dumps(mesh)).warnings[0]
    with pytest.raises(InputError, match="undeclared vertex 'a'"):
        read(tmp_path, json.dumps(mesh | {"links": links("source", "target")}))


def test_a_mesh_names_its_vertices_without_a_place_and_takes_a_range(tmp_path):
    text = json.dumps(MESHES["meshviewer"] | {"nodes": [*NODES, {"node_id": "e", "at": {}}]})
    assert "without a place: 'e'" in read(tmp_path, text).summary()
    file = read(tmp_path, text, range="120km", sites="located=yes")
    assert graph_of(file)[1] == both_ways({("a", "b"), ("b", "c"), ("c", "d")})


@pytest.mark.parametrize(
    "document",
    [
        {"version": 2, "fields": [{"name": "lat"}], "a": {"b": {"stations": NODES}}},
        {"regions": [{"name": "north", "sites": NODES[:2]}, {"name": "south", "sites": NODES[2:]}]},
        {"nodes": {node["node_id"]: node for node in NODES}},
        {node["node_id"]: node["at"] for node in NODES},
        [{"name": n["node_id"], "coordinates": [8, n["at"]["lat"]]} for n in NODES],
        {
            "spatialReference": {"wkid": 4326},
            "features": [
                {"attributes": {"name": n["node_id"]}, "geometry": {"x": 8, "y": n["at"]["lat"]}}
                for n in NODES
            ],
        },
    ],
)
def test_sites_are_found_wherever_they_lie(tmp_path, document):
    file = read(tmp_path, json.dumps(document), range="120km")
    assert (file.positions["c"], file.graph.digraph.arc_count) == ((8, 52), 6)


@pytest.mark.parametrize(
    "document",
    [
        {"result": {"count": 2, "pages": 1}},
        {"Export": {"hosts": ["a", "b"]}},
        {"sites": ["a", "b"], "tags": ["x"]},
        {"north": [{"name": "a"}, {"name": "b"}], "south": [{"name": "c"}]},
        {"title": "x", "authors": [{"name": "a", "at": "p"}, {"name": "b", "at": "p"}]},
        {"status": {"ok": "yes"}},
        {"fees": {"a": 1, "b": 2}},
        {"radios": {"a": True, "b": True}},
        {"result": {"count": 1, "pages": 1}},
        {"of": "x", "heights_m": [["a", 2], ["b", 3]]},
        {"node": {"radio": {"wifi": ["a", "b"], "tunnel": ["c"]}}},
        {"graphs": [MESHES["meshviewer"]] * 2},
        {"links": PAIRS, "edges": PAIRS},
    ],
)
def test_the_keys_of_a_wrapper_are_no_vertices(tmp_path, document):
    with pytest.raises(InputError):
        pytest.fail(str(graph_of(read(tmp_path, json.dumps(document)))))


@pytest.mark.parametrize("mark", [1, 1.0, {}])
def test_one_key_over_bare_marks_is_a_star_with_a_warning(tmp_path, mark):
    for hub, a, b in [("hub", "a", "b"), ("0", "1", "2")]:
        for text in (json.dumps({hub: {a: mark, b: mark}}), str({hub: {a: mark, b: mark}})):
            file = read(tmp_path, text)
            assert graph_of(file)[1] == {(hub, a), (hub, b)} and "took each key" in file.warnings[0]


def test_costs_of_one_under_a_wrapper_are_still_costs(tmp_path):
    (tmp_path / "fees").write_text('{"fees": {"a": 1, "b": 1}}')
    assert read_costs(tmp_path / "fees") == {"a": "1", "b": "1"}
