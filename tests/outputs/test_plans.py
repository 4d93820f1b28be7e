"""Tree files of version 3: plans, maps and the table of sites."""

import csv
import json
from itertools import pairwise
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import pytest

import dmlst
from dmlst.cli import main
from dmlst.graphs.labelled import Degrees
from dmlst.inputs import read_file
from dmlst.inputs.tree_files import stated_roles
from dmlst.outputs.trees import check_labels, write_tree
from tests.inputs.samples import graph_of
from tests.outputs import plans

EXTENSIONS = ["txt", "csv", "sites.csv", "graphml", "dot", "json", "geojson", "kml"]
KEPT = Path(__file__).parent / "trees"
ROLES = {"Hall": "root", "Hill": "relay", "Mill Lane": "relay", "Spare": "unused"}
ROLES |= dict.fromkeys(["Pier", "Farm", "=Quay", "Zürich"], "leaf") | {"Isle": "unreached"}


@pytest.mark.parametrize("extension", EXTENSIONS)
def test_version_3_is_what_is_written_and_read(tmp_path, extension):
    kept, result = KEPT / f"version-3.{extension}", plans.valley()
    write_tree(result, tmp_path / kept.name, plans.PLACES)
    assert (tmp_path / kept.name).read_bytes().splitlines() == kept.read_bytes().splitlines()
    file = read_file(kept)
    assert stated_roles(file.graph) == ROLES
    assert graph_of(file)[1] == set(result.arcs)


RING = list(nx.cycle_graph("abcdef").to_directed().edges)
QUESTIONS = {
    "gateways": (plans.LINKS, plans.QUESTION),
    "spare relays": (RING, {"root": "a", "survive": True}),
    "a sender that does not relay": (RING, {"senders": ["a", "d"], "forbidden": ["a"]}),
    "no relay and no arc": (RING, {"gateways": list("abcdef")}),
    "a free root": (RING, {"hops": 3, "optional": ["a"]}),
    "part of a plain graph": (plans.LINKS, {"root": "Hall", "reachable": True}),
}


@pytest.mark.parametrize("extension", EXTENSIONS)
@pytest.mark.parametrize("name", QUESTIONS)
def test_a_plan_is_read_back_to_verify_and_to_start_from(tmp_path, name, extension):
    (graph, question), path = QUESTIONS[name], tmp_path / f"plan.{extension}"
    result = dmlst.solve(graph, method="brute-force", **question)
    write_tree(result, path, plans.PLACES | {v: (i, 0) for i, v in enumerate("abcdef")})
    verdict = dmlst.verify(graph, path, **question)
    assert (verdict.valid, verdict.cost) == (True, result.cost), verdict.reason
    again = dmlst.solve(graph, method="brute-force", start=path, **question)
    assert (again.cost, again.notes) == (result.cost, result.notes)


def test_the_table_has_a_row_for_each_site():
    text = (KEPT / "version-3.sites.csv").read_text("utf-8")
    rows = {row.pop("site"): list(row.values()) for row in csv.DictReader(text.splitlines())}
    assert text.startswith("site,role,parent,hops,cost,duty,start,optional,longitude,latitude\n")
    assert len(rows) == len(ROLES)
    assert rows["Hall"] == ["root", "", "0", "2.0", "", "gateway", "", "8.0", "60.0"]
    assert rows["'=Quay"][:4] == ["leaf", "Hill", "2", "1.0"]
    assert rows["Hill"][:7] == ["relay", "Hall", "1", "10.0", "", "", "yes"]
    assert rows["Isle"][:3] == ["unreached", "", ""]


@pytest.mark.parametrize("extension", ["txt", "csv", "sites.csv", "kml"])
def test_a_file_that_is_cut_short_in_a_row_is_refused(tmp_path, extension):
    text, path = (KEPT / f"version-3.{extension}").read_bytes(), tmp_path / f"plan.{extension}"
    path.write_bytes(text[: text.rstrip().rindex(b"\n") + 4])
    with pytest.raises(dmlst.InputError, match="cut short"):
        read_file(path)


@pytest.mark.parametrize("extension", ["csv", "sites.csv"])
@pytest.mark.parametrize(
    "dialect", [{"delimiter": ";"}, {"delimiter": "\t", "quoting": csv.QUOTE_ALL}]
)
def test_a_table_that_a_spreadsheet_saved_anew_keeps_its_roles(tmp_path, extension, dialect):
    rows = csv.reader((KEPT / f"version-3.{extension}").read_text("utf-8").splitlines())
    with (tmp_path / "plan.csv").open("w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file, **dialect).writerows(rows)
    assert stated_roles(read_file(tmp_path / "plan.csv").graph) == ROLES


@pytest.mark.parametrize("role", ["leaf", "repeater"])
def test_a_role_that_is_contradicted_or_unknown_is_refused(tmp_path, role):
    text = (KEPT / "version-3.csv").read_text("utf-8").replace("root,relay", f"root,{role}")
    (tmp_path / "plan.csv").write_text(text, "utf-8")
    with pytest.raises(dmlst.InputError, match="'Hill' must have one role"):
        read_file(tmp_path / "plan.csv")


FIJI = Degrees({"Suva": (178, -18), "Lau": (-179, -21), "Niue": (190, -19), "Edge": (180, -16)})


def test_geojson_is_cut_at_the_antimeridian(tmp_path):
    arcs, path = list(pairwise(FIJI)), tmp_path / "tree.geojson"
    write_tree(dmlst.solve(arcs), path, FIJI)
    collection = json.loads(path.read_text())
    assert "crs" not in collection
    assert [tuple(feature["geometry"].values()) for feature in collection["features"][2:]] == [
        ("Point", [-170, -19]),
        ("Point", [180, -16]),
        ("MultiLineString", [[[178, -18], [180, -20]], [[-180, -20], [-179, -21]]]),
        ("LineString", [[-179, -21], [-170, -19]]),
        ("LineString", [[-170, -19], [-180, -16]]),
    ]
    assert graph_of(read_file(path))[1] == set(arcs)


def test_kml_has_a_folder_for_each_role_and_is_cut_too(tmp_path):
    write_tree(dmlst.solve(list(pairwise(FIJI))), tmp_path / "tree.kml", FIJI)
    space = {"": "http://www.opengis.net/kml/2.2"}
    document = ElementTree.parse(tmp_path / "tree.kml").find("Document", space)
    folders = [name.text for name in document.iterfind("Folder/name", space)]
    assert folders == ["roots", "relays", "leaves", "backbone", "arcs to leaves"]
    styles = {f"#{style.get('id')}" for style in document.iterfind("Style", space)}
    assert {url.text for url in document.iterfind(".//styleUrl", space)} <= styles
    cut = document.iterfind(".//MultiGeometry/LineString/coordinates", space)
    assert [line.text.replace(".0000000", "") for line in cut] == [
        "178,-18 180,-20",
        "-180,-20 -179,-21",
    ]


@pytest.mark.parametrize("name", ["tree.geojson", "tree.kml"])
def test_a_map_takes_only_degrees(name):
    assert check_labels(name, FIJI, FIJI) == []
    assert "takes x and y as longitude and latitude" in check_labels(name, FIJI, dict(FIJI))[0]
    with pytest.raises(dmlst.InputError, match=r"'a' is at 530000, 180000; --crs"):
        check_labels(name, "a", {"a": (530_000, 180_000)})


@pytest.mark.parametrize("name", ["tree.geojson", "tree.kml"])
def test_a_map_keeps_a_vertex_that_has_no_place(tmp_path, name):
    places = Degrees({site: at for site, at in plans.PLACES.items() if site != "Hill"})
    (doubt,) = check_labels(name, plans.PLACES, places)
    assert doubt.endswith("1 vertex without a position: 'Hill'")
    write_tree(plans.valley(), tmp_path / name, places)
    file = read_file(tmp_path / name)
    assert (stated_roles(file.graph), graph_of(file)[1]) == (ROLES, set(plans.valley().arcs))


def test_a_national_grid_comes_out_in_degrees(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("sites.csv").write_text("site,x,y\nTower,651409.9,313177.3\nBeach,651900,313200\n")
    call = ["solve", "sites.csv", "--range", "600", "--root", "Tower", "--output", "tree.geojson"]
    assert main(call) == 2 and "--crs" in capsys.readouterr().err
    assert main([*call, "--crs", "EPSG:27700"]) == 0
    tower = json.loads(Path("tree.geojson").read_text())["features"][0]
    assert tower["geometry"]["coordinates"] == pytest.approx([1.716, 52.658], abs=1e-3)
