import csv
import json
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from dmlst import InputError, Result
from dmlst.inputs import read_file
from dmlst.outputs.trees import write_tree
from tests.inputs.samples import graph_of

EXTENSIONS = ["txt", "csv", "graphml", "dot", "json"]
AWKWARD = [
    "=1+1",
    "<b>",
    "$x$",
    '"',
    "a b",
    "#c",
    "%d",
    "'",
    "\\",
    "\\N",
    "&lt;",
    "-1",
    "@x",
    "007",
]
KEYWORDS = [
    "source",
    "target",
    "from",
    "to",
    "graph",
    "{",
    "p",
    "3",
    "2",
    "n0",
    "",
    " ",
    "a\nb",
    "//",
]
LABELS = st.lists(
    st.sampled_from(AWKWARD + KEYWORDS)
    | st.text(max_size=5)
    | st.text("a,;\t\"\\'\n #", max_size=4),
    min_size=1,
    max_size=7,
    unique=True,
)


def heap(labels, **question):
    """A result whose tree is a binary heap of the labels."""
    arcs = [(labels[(i - 1) // 2], labels[i]) for i in range(1, len(labels))]
    leaves = len(labels) - len(labels) // 2
    answer = {"root": labels[0], "arcs": arcs, "leaf_count": leaves, "upper_bound": leaves}
    return Result(method="engine", **answer, **question)


@pytest.mark.parametrize("extension", [*EXTENSIONS, "sites.csv", "kml"])
@settings(max_examples=50)
@given(labels=LABELS, hop_limit=st.sampled_from([None, 9]))
@example(labels=AWKWARD + KEYWORDS, hop_limit=None)
@example(labels=AWKWARD + KEYWORDS, hop_limit=9)
@example(labels=["3", "2", "1"], hop_limit=None)
def test_labels_survive_writing_and_reading(tmp_path, extension, labels, hop_limit):
    path = tmp_path / f"tree.{extension}"
    try:
        write_tree(heap(labels, hop_limit=hop_limit), path, dict.fromkeys(labels, (0, 0)))
    except InputError:
        assert extension not in ("txt", "json")
        assert not all(label.replace("\n", "").replace("\t", "").isprintable() for label in labels)
    else:
        assert graph_of(read_file(path)) == (set(labels), set(heap(labels).arcs))


@pytest.mark.parametrize("extension", EXTENSIONS)
def test_version_1_is_what_is_written_and_read(tmp_path, extension):
    kept = Path(__file__).parent / "trees" / f"version-1.{extension}"
    result = heap(["Depot", "Mill Lane", "=1+1", "Zürich"])
    write_tree(result, tmp_path / kept.name)
    assert (tmp_path / kept.name).read_bytes().splitlines() == kept.read_bytes().splitlines()
    assert graph_of(read_file(kept))[1] == set(result.arcs)


def test_no_cell_is_a_formula(tmp_path):
    write_tree(heap(["=1+1", "+a", "-a", "@a", " =1", "a;=1"]), tmp_path / "tree.csv")
    rows = list(csv.reader((tmp_path / "tree.csv").read_text().splitlines()))
    assert rows[1] == ["'=1+1", "'+a", "root", "relay"]
    assert not [cell for row in rows for cell in row if cell.strip()[0] in "=+-@"]


def test_networkx_reads_the_roles(tmp_path):
    for name in ("tree.graphml", "tree.json"):
        write_tree(heap(["<b>", '"', "&", "a\nb"]), tmp_path / name)
    from_json = {n["id"]: n["role"] for n in json.loads((tmp_path / name).read_text())["nodes"]}
    from_xml = dict(nx.read_graphml(tmp_path / "tree.graphml").nodes(data="role"))
    assert from_xml == from_json == {"<b>": "root", '"': "relay", "&": "leaf", "a\nb": "leaf"}


@pytest.mark.skipif(not shutil.which("dot"), reason="needs Graphviz")
def test_graphviz_shows_labels_as_they_are(tmp_path):
    write_tree(heap(AWKWARD), tmp_path / "tree.dot")
    svg = subprocess.run(["dot", "-Tsvg", tmp_path / "tree.dot"], capture_output=True, check=True)
    texts = ElementTree.fromstring(svg.stdout).iterfind(".//{*}text")
    assert {text.text for text in texts} == set(AWKWARD)


def test_a_label_that_cannot_be_spelled_leaves_the_old_file(tmp_path):
    path = tmp_path / "tree.graphml"
    path.write_text("old")
    with pytest.raises(InputError, match="cannot hold"):
        write_tree(heap(["a", "\x1b"]), path)
    assert path.read_text() == "old"


@pytest.mark.parametrize("extension", ["txt", "csv", "graphml", "dot", "json", "geojson"])
def test_version_2_shows_costs_and_duties_and_stays_as_it_is(tmp_path, extension):
    arcs = [("Depot", "Mill Lane"), ("Mill Lane", "Quay"), ("Depot", "Farm")]
    costs = {"Depot": 2, "Mill Lane": 0.5, "Quay": 7, "Farm": 1}
    question = {"costs": costs, "required": ["Farm"], "forbidden": ["Quay"]}
    answer = {"leaf_count": 2, "upper_bound": 2, "cost": 3.5, "cost_bound": 3.5}
    result = Result(method="engine", root="Depot", arcs=arcs, **question, **answer)
    kept = Path(__file__).parent / "trees" / f"version-2.{extension}"
    if extension != "geojson":  # which is now always of version 3
        write_tree(result, tmp_path / kept.name)
        assert (tmp_path / kept.name).read_text() == kept.read_text()
    file = read_file(kept)
    assert graph_of(file) == (set(costs), set(arcs))
    if extension not in ("txt", "csv"):
        assert file.graph.attribute("duty") == {"Farm": "required", "Quay": "forbidden"}
        assert file.graph.attribute("cost") == {v: str(cost) for v, cost in costs.items()}
