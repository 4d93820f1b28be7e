import json
import random
from itertools import permutations

import pytest
from pyproj import Geod

import dmlst
from dmlst import InputError
from dmlst.inputs import limits, read_file
from dmlst.outputs.trees import write_tree
from tests.inputs.samples import both_ways, graph_of, read


@pytest.mark.parametrize("middle", [(0, 51), (180, -17), (30, 89)])
def test_geodesics_also_across_the_date_line_and_near_a_pole(tmp_path, middle):
    rng = random.Random(0)
    at = {
        f"s{i}": (
            (middle[0] + rng.uniform(-1, 1) + 180) % 360 - 180,
            middle[1] + rng.uniform(-1, 1),
        )
        for i in range(40)
    }
    reach = {site: rng.uniform(10, 60) for site in at}
    rows = (f"{site},{at[site][1]},{at[site][0]},{reach[site]}\n" for site in at)
    text = "site,Latitude,Longitude,range_km\n" + "".join(rows)
    metres = {(u, v): Geod(ellps="WGS84").inv(*at[u], *at[v])[2] for u, v in permutations(at, 2)}
    for given, limit in [("40km", 40_000), ("40000 m", 40_000), ("25mi", 40_233.6)]:
        file = read(tmp_path, text, range=given)
        assert graph_of(file) == (set(at), {arc for arc in metres if metres[arc] <= limit})
        assert (file.direction, file.positions) == ("undirected", at)
    file = read(tmp_path, text, range="range_km")
    assert graph_of(file)[1] == {arc for arc in metres if metres[arc] <= 1000 * reach[arc[0]]}


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("id,x,y\na,0.1,0\nb,0.4,0\nc,0.8,0\n", {"range": 0.3}),
        ("Masts\n\nY;X;Name\nm;m;\n0;0,1;a\n0;0,4;b\n0;0,8;c\n", {"range": "0,3"}),
        (",name,x (km),y (km)\n0,a,0.1,0\n1,b,0.4,0\n2,c,0.8,0\n", {"range": "300m"}),
        ("a 0.1 0\nb 0.4 0\nc 0.8 0\n", {"range": "0.3", "columns": "2,3"}),
        ("n,p,q\na,0,1\nb,0,4\nc,0,9\n", {"range": "400km", "columns": ("p", "q")}),
        ("n,lat,lon,radio\na,0,1,400\nb,0,4,400\nc,0,9,1\n", {"range": "radio km"}),
        ("WKT,n\nPOINT (1 0),a\nPOINT (4 0),b\nPOINT (9 0),c\n", {"range": "400km"}),
    ],
)
def test_sites_as_people_list_them(tmp_path, text, options):
    assert graph_of(read(tmp_path, text, **options)) == (set("abc"), both_ways({("a", "b")}))


@pytest.mark.parametrize(
    ("text", "reach", "message"),
    [
        ("n,lat,lon\na,1,2\nb,1,3\n", None, "table of sites.*--range"),
        ("n,lat,lon\na,1,2\n", "5", "needs m, km or mi"),
        ("n,lat,lon,r\na,1,2,3\n", "r", "--range 'r km'"),
        ("n,x,y\na,1,2\n", "5km", "no known unit"),
        ("n,x,y\na,1,2\n", "-5", "0 or more"),
        ("n,x,y,radio\na,1,2,3\n", "radi", "did you mean 'radio'"),
        ("n,x,y\na,1,2\nb,,3\n", "5", "line 3: expected a number as 'x'"),
        ("n,lat,lon\na,120,2\n", "5km", "line 2: 120 is no latitude"),
        ("a,1,2\nb,1,3\n", "5", "--columns"),
        ("graph { a -- b }", "5", "a graph already"),
    ],
)
def test_unclear_sites_are_refused(tmp_path, text, reach, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text, range=reach)


def test_too_many_links_are_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MOST_ARCS", 100)
    with pytest.raises(InputError, match="over the limit of 100"):
        read(tmp_path, "x,y\n" + "1,1\n" * 30, range=0)


def test_geojson_points_in_and_a_tree_out(tmp_path):
    features = [
        {
            "type": "Feature",
            "properties": {"name": name, "fee": fee, "lat": 0},
            "geometry": {"type": "Point", "coordinates": [east, 50.5, 12]},
        }
        for name, fee, east in [("a", 1, 7.0), ("b", 0.25, 7.01), ("c", 1, 7.02)]
    ]
    file = read(
        tmp_path, json.dumps({"type": "FeatureCollection", "features": features}), range="1km"
    )
    result = dmlst.solve(file.graph, cost="fee", method="brute-force")
    assert (result.relays, result.cost) == ({"b"}, 0.25)
    write_tree(result, tmp_path / "tree.geojson", file.positions)
    written = json.loads((tmp_path / "tree.geojson").read_text())["features"]
    assert written[0]["properties"] == {"id": "b", "role": "root", "hops": 0, "cost": 0.25}
    assert written[3]["geometry"]["coordinates"] == [[7.01, 50.5], [7.0, 50.5]]
    back = read_file(tmp_path / "tree.geojson")
    assert (graph_of(back)[1], back.positions) == (set(result.arcs), file.positions)
    with pytest.raises(InputError, match="'b' has none"):
        write_tree(result, tmp_path / "tree.geojson")


@pytest.mark.parametrize(("last", "count"), [("Total,,", 2), ("Total,3,7", 2), ("Total,2,2", 3)])
def test_a_row_of_totals_is_no_site(tmp_path, last, count):
    file = read(tmp_path, f"name,x,y\na,1,3\nb,2,4\n{last}\n", range=5)
    assert len(file.graph.labels) == count
