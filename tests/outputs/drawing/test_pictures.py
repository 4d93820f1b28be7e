import math
import pickle
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import dmlst
from dmlst.cli import main
from dmlst.graphs.labelled import Degrees
from tests.outputs import plans
from tests.outputs.test_writing import heap


def captions(path):
    texts = ElementTree.parse(path).iterfind(".//{*}text")
    return {text.text: (float(text.get("x", 0)), float(text.get("y", 0))) for text in texts}


def test_labels_stay_text(tmp_path):
    labels = ["=1+1", "<b>", "$x$", '"', "$\\oops{$", "a&b", "-->", "東京"]
    result = heap([*labels, "\x00"])
    dmlst.draw(result.arcs, result, tmp_path / "tree.svg")
    assert captions(tmp_path / "tree.svg").keys() >= {*labels, "root", "relay", "leaf"}


@pytest.mark.parametrize(("name", "magic"), [("t.png", b"\x89PNG"), ("t.PDF", b"%PDF")])
@pytest.mark.parametrize("labels", [["a"], ["a", "$\\oops{$", "東京"]])
def test_each_kind_of_picture(tmp_path, name, magic, labels):
    dmlst.draw(heap(labels).tree, heap(labels), tmp_path / name)
    assert (tmp_path / name).read_bytes().startswith(magic)


def test_a_graph_is_drawn_at_its_coordinates(tmp_path):
    result = heap(["west", "north", "east"])
    graph = nx.DiGraph(result.arcs)
    graph.add_node("far")
    places = {"west": (0, 0), "north": (5, 9), "east": (10, 0), "far": (5, -4)}
    nx.set_node_attributes(graph, places, "pos")
    dmlst.draw(graph, result, tmp_path / "tree.svg")
    at = captions(tmp_path / "tree.svg")
    assert at["west"][0] < at["north"][0] < at["east"][0]
    assert at["north"][1] < at["west"][1]
    assert "not reached" in at


def test_refusals(tmp_path):
    result = heap("abc")
    for graph, answer, name, message in [
        (result.arcs, result, "tree.bmp", "use .svg"),
        (result.arcs, dmlst.Result(method="engine"), "tree.svg", "no tree"),
        ([("a", "b")], result, "tree.html", "not a tree of this graph"),
        ([("a", "b"), ("b", "c")], result, "tree.svg", "not a tree of this graph"),
    ]:
        with pytest.raises(dmlst.InputError, match=message):
            dmlst.draw(graph, answer, tmp_path / name)
    assert not list(tmp_path.iterdir())


PLACES = {2: (0, 0), 0: (5, 9), 1: (10, 0)}
ARCS = [(2, 0), (2, 1)]


def drawn(graph, positions=None):
    """The axes, and the points of the root and the leaves."""
    ax = Figure().add_subplot()
    dmlst.draw(graph, dmlst.solve(graph), positions=positions, ax=ax)
    marked = [line for line in ax.lines if line.get_marker() in "*o"]
    return ax, [tuple(point) for line in marked for point in line.get_xydata()]


def with_attributes(make):
    graph = nx.DiGraph(ARCS)
    graph.add_nodes_from((v, make(x, y)) for v, (x, y) in PLACES.items())
    return graph


@pytest.mark.parametrize(
    ("graph", "positions"),
    [
        (ARCS, PLACES),
        (ARCS, {str(v): np.array(at) for v, at in PLACES.items()}),
        (ARCS, np.array([PLACES[v] for v in range(3)])),
        ([("c", "a"), ("c", "b")], list(PLACES.values())),
        (ARCS, pd.DataFrame(PLACES, index=["x", "y"]).T),
        (with_attributes(lambda x, y: {"x": x, "y": y}), None),
        (with_attributes(lambda x, y: {"Lat": str(y), "Lon": str(x)}), None),
        (with_attributes(lambda x, y: {"pos": f"{x},{y}!"}), None),
        (with_attributes(lambda x, y: {"pos": (y, x)}), PLACES),
    ],
)
def test_each_form_of_positions(graph, positions):
    assert drawn(graph, positions)[1] == list(PLACES.values())


@pytest.mark.parametrize(
    ("positions", "message"),
    [(np.zeros((2, 2)), "3 vertices, but 2 have"), ([1, 2, 3], "a row"), (7, "a mapping")],
)
def test_positions_of_another_form(positions, message):
    with pytest.raises(dmlst.InputError, match=message):
        drawn(ARCS, positions)


@pytest.mark.parametrize(
    ("positions", "remark"),
    [({2: (0, 0)}, "leave out 2 of"), (dict.fromkeys(PLACES, (1, 1)), "mostly coincide")],
)
def test_the_title_says_when_positions_are_set_aside(positions, remark):
    ax, points = drawn(ARCS, positions)
    assert remark in ax.get_title()
    assert len(set(points)) == 3


def test_a_few_vertices_without_a_place_do_not_cost_the_map():
    ax, points = drawn(ARCS, {2: (0, 0), 1: (10, 0)})
    assert "1 vertex without a place: put beside a neighbour" in ax.get_title()
    assert points[::2] == [(0, 0), (10, 0)] and 0 < math.hypot(*points[1]) < 5


def test_degrees_of_longitude_shrink_towards_the_poles(tmp_path):
    (tmp_path / "places.csv").write_text("site,lat,lon\n2,59,0\n0,61,1\n1,60,2\n")
    graph = with_attributes(lambda x, y: {"lon": x, "lat": 55.5 + y})
    for ax, _ in [drawn(graph), drawn(ARCS, tmp_path / "places.csv")]:
        assert math.isclose(ax.get_aspect(), 2)


def test_positions_from_the_command_line(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "arcs.txt").write_text("a b\na c\n")
    (tmp_path / "places.csv").write_text("vertex,x,y\nb,0,0\nc,5,1\na,9,0\n")
    assert main(["solve", "arcs.txt", "--positions", "places.csv", "--draw", "tree.svg"]) == 0
    at = captions(tmp_path / "tree.svg")
    assert at["b"][0] < at["c"][0] < at["a"][0]


def test_costs_required_relays_and_undirected_arcs(tmp_path):
    arcs = [("b", "a"), ("c", "a")]
    result = dmlst.solve(arcs, "a", undirected=True, required=["b"], cost=lambda v: 2)
    dmlst.draw(arcs, result, tmp_path / "tree.svg")
    title = {"cost 4, 2 relays, 2 leaves: optimal", "root: a; required: b"}
    assert title <= captions(tmp_path / "tree.svg").keys()


@pytest.mark.parametrize("positions", [plans.PLACES, None])
def test_a_plan_shows_its_question_and_each_kind_of_site(positions):
    ax = Figure().add_subplot()
    dmlst.draw(plans.LINKS, plans.valley(), ax, positions)
    assert " ".join(ax.get_title().split()) == (
        "cost 12.5, 3 relays, 3 hops, 1 not reached: optimal gateways: Hall, Pier;"
        " forbidden: Farm; optional: Hill, Spare; at most 3 hops; only what can be reached"
    )
    assert [text.get_text() for text in ax.get_legend().get_texts()][:7] == [
        "gateway that relays",
        "idle gateway",
        "relay",
        "relay at an optional site",
        "leaf",
        "not reached",
        "unused optional site",
    ]
    assert {text.get_text() for text in ax.texts} == plans.PLACES.keys()


@pytest.mark.parametrize(
    ("question", "words"),
    [
        ({"gateways": range(6)}, {"idle gateway"}),
        ({"senders": [0, 3], "forbidden": [0]}, {"sender", "sender that relays", "relay"}),
        ({"senders": range(6)}, {"relay", "leaf"}),
    ],
)
def test_plans_with_no_arc_and_with_senders(question, words):
    ax, graph = Figure().add_subplot(), nx.cycle_graph(6)
    dmlst.draw(graph, dmlst.solve(graph, method="brute-force", **question), ax)
    assert words <= {text.get_text() for text in ax.get_legend().get_texts()}


@pytest.mark.parametrize(
    ("longitudes", "width"), [([178, -179], 3), ([*range(-175, 180, 25)], 350)]
)
def test_no_arc_goes_the_long_way_round_the_earth(longitudes, width):
    places = Degrees({x: (x, i) for i, x in enumerate(longitudes)})
    ax, points = drawn(nx.complete_graph(longitudes), places)
    steps = [np.diff(line.get_xdata()) for line in ax.lines if line.get_marker() == "None"]
    assert np.nanmax(abs(np.concatenate(steps))) <= 180
    assert np.ptp([x for x, _ in points]) <= width


def test_names_in_the_title_stay_text(tmp_path):
    arcs = [("$\\oops{$\x00", "b")]
    dmlst.draw(arcs, dmlst.solve(arcs, arcs[0][0]), tmp_path / "tree.svg")
    assert "root: $\\oops{$\ufffd" in captions(tmp_path / "tree.svg")


def test_a_result_shows_itself_in_a_notebook():
    result = dmlst.solve([("<b>", "c"), ("<b>", "d")])
    for shown in (result, pickle.loads(pickle.dumps(result))):
        assert "&lt;b&gt;" in shown._repr_html_()
        assert '<img alt="the tree"' in shown._repr_html_()
    assert dmlst.solve([(1, 2), (3, 4)])._repr_html_().startswith("<p>infeasible")
