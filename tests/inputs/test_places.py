"""What bears on a place is understood or refused, and each hint works."""

import pytest
from pyproj import Transformer

import dmlst
from dmlst import InputError
from dmlst.graphs.labelled import Degrees
from dmlst.inputs.objects import labelled
from dmlst.inputs.vertex_tables import read_positions
from tests.inputs.samples import both_ways, graph_of, read

WEST, SOUTH = -(70 + 15 / 60 + 36 / 3600), -(33 + 30 / 60 + 18 / 3600)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("lat;lon", "33 30 18 S;70 15 36 W"),
        ("lat;lon", "S33°30.3';W070°15.6'"),
        ("lat;lon", "-33:30:18;-70:15:36"),
        ("lat;lon", "33d30m18s S;70d15m36s W"),
        ("lat;lon", "33-30-18.0S;070-15-36.0W"),
        ("lat;lon", "333018S;0701536W"),
        ("lat;lon", "33 deg 30' 18\" South;70 deg 15' 36\" West"),
        ("lat;lon", "33,505° s;70,26° w"),
        ("lat;lon", "−33.505;289.74"),
        ("lat;lon", "70.26 W;33.505 S"),
        ("x;y", "70°15′36″W;33°30′18″S"),
        ("Latitude (S);Longitude (W)", "33.505;70.26"),
        ("lat;N/S;lon;E/W", "33.505;S;70.26;W"),
        ("lat;lon;North/South;East/West", "3.3505E+01;7.026E+01;S;W"),
        ("Lat;Minuten;Lon;Minuten", "-33;30,3;-70;15,6"),
        ("lat;;lon;", "3330.3;S;07015.6;W"),
        ("ns;lat;ew;lon", "S;33.505;W;70.26"),
        ("lat;lon;lat_dir;lon_dir", "33.505;70.26;South;West"),
        ("GPSLatitude;GPSLatitudeRef;GPSLongitude;GPSLongitudeRef", "33.505;S;70.26;W"),
        ("LatD;LatM;LatS;NS;LonD;LonM;LonS;EW", "33;30;18;S;70;15;36;W"),
        ("lat_deg;lon_deg;lat_min;lon_min", "-33;-70;30.3;15.6"),
        ("Latitude;;;Longitude;;", "-33;30;18;-70;15;36"),
        ("lat;lon;minutes;wing", "-33.505;-70.26;12;E"),
        ("lat_lon", "-33.505, -70.26"),
        ("lon/lat", "(-70.26 -33.505)"),
        ("location", "-33.505,-70.26"),
        ("gps", "33°30'18\"S 70°15'36\"W"),
        ("shape", "POINT Z (-70.26 -33.505 12)"),
        ("x;y;epsg", "-70.26;-33.505;4326"),
    ],
)
def test_one_place_in_many_spellings(tmp_path, header, row):
    file = read(tmp_path, f"name;{header}\na;{row}\nb;{row}\n", range="1km")
    assert file.is_geographic and file.positions["a"] == pytest.approx((WEST, SOUTH))


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("n,x_km,y_km\na,1,5\nb,2.4,5\nc,4,5\n", {}),
        ("n,X (ft),Y (ft)\na,1,5\nb,4900,5\nc,9900,5\n", {}),
        ("n,easting,northing\n,mi,mi\na,1,5\nb,1.9,5\nc,2.9,5\n", {}),
        ("n,x,y\na,1,5\nb,2.4,5\nc,4,5\n", {"crs": "km"}),
        (
            'n,easting,northing\na,"384,000","401,350"\nb,"385,400","401,350"\nc,"387,000","401,350"\n',
            {},
        ),
        ("n;easting;northing\na;384.000;5.401.350\nb;385.400;5.401.350\nc;387.000;5.401.350\n", {}),
        ("n;easting;northing\na;384 000;401 350\nb;385 400;401 350\nc;387 000;401 350\n", {}),
        ("n\tx_m\ty_m\na\t\t1\t5\nb\t1400\t\t5\nc\t3000\t5\n", {}),
        ("n,x,y\na,7,0.5\nb,7.013,0.5\nc,7.03,0.5\n", {"crs": "EPSG:4326"}),
        ("n,x,y\na,7,0.5\nb,7.013,0.5\nc,7.03,0.5\n", {"columns": "y,x"}),
        # Web Mercator doubles each length at 60° north.
        ("n,x,y\na,0,8399738\nb,2800,8399738\nc,6000,8399738\n", {"crs": 3857}),
        ("POINT (1 5)\nMULTIPOINT ((2.4 5), (4 5))\n", {"crs": "km"}),
    ],
)
def test_a_range_is_a_length_on_the_ground(tmp_path, text, options):
    file = read(tmp_path, text, range="1.5km", **options)
    assert graph_of(file)[1] == both_ways({tuple(file.graph.labels[:2])})
    assert len(file.graph.labels) == 3


@pytest.mark.parametrize(
    ("text", "options", "message", "cure"),
    [
        ("n,x,y\na,7.1,46.2\n", {}, "--crs EPSG:4326", {"crs": "EPSG:4326"}),
        ("n,x,y\na,710,4620\n", {}, "--crs m", {"crs": "m"}),
        ("n,x,y,r_km\na,7.1,46,1\nb,7.2,46,1\n", {"range": "r_km"}, "no known unit", {"crs": 4326}),
        ("n,easting,northing\na,7.1,46\nb,7.2,46\n", {}, "no known unit", {"crs": 4326}),
        ("n,x,y\na,7.1,46\n", {"crs": 27700}, "use --crs EPSG:4326", {"crs": 4326}),
        ("n,lat,lon\na,7.1,46\n", {"crs": "m"}, "look like degrees", {"crs": None}),
        ("n,lat,lon,r\na,1,2,3\nb,1,2,\n", {"range": "r km"}, "--sites 'r!='", {"sites": "r!="}),
        ("n,lat,lon\na,120,40\n", {}, "--columns LAT,LON", {"columns": "lon,lat"}),
        ("n,lat,lon\na,401350,384790\n", {}, "or else --crs", {"crs": 27700}),
        ("a,46.2,7.1\nb,46.3,7.1\n", {}, "--columns LAT,LON", {"columns": "2,3"}),
        ("n,lat,lon\nz,?,?\na,1,2\n", {}, "'z' .*located=yes", {"sites": "located=yes"}),
        ("n,lat,lon\nz,tbd,tbd\na,1,2\n", {}, "'z'", {"sites": ["n!=z"]}),
        ("n,x,y\na,1,2\n", {"crs": "EPSG:1"}, "unknown coordinate system", None),
        ("n,lat,lon\na,1 N,2 S\n", {}, "not a latitude and a longitude", None),
        ("n,lat,lon\na,1°75',2\n", {}, "expected a number", None),
        ("n,x_m,y_ft\na,1,2\n", {}, "different units", None),
        ("n,easting,northing,zone\na,5e5,5e6,32U\nb,5e5,5e6,33U\n", {}, "several grids", None),
        ("n;easting;northing\na;384.790;401.350\n", {}, "decimals or thousands", None),
    ],
)
def test_what_is_unclear_is_refused_and_the_hint_works(tmp_path, text, options, message, cure):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text, **{"range": "1km"} | options)
    assert not cure or read(tmp_path, text, **{"range": "1km"} | options | cure).positions


@pytest.mark.parametrize(
    ("text", "options", "doubt"),
    [
        ("n,lat,lon\na,0,0\nb,50,8\n", {}, "0,0 often stands for no place"),
        ("n,x,y\na,0,0\nb,0,0\nc,5,5\n", {"range": 1}, "'a', 'b'"),
        ('n,location\na,"50,8"\n', {}, "name it 'lon_lat'"),
        ("n,lat,u,lon,v\na,8,1,50,2\nb,8,3,50,4\nc,8,5,50,6\n", {}, "whole degrees"),
        ("n,x,y\na,8,50\n", {"columns": "x,y"}, "took 'x' for the latitude"),
        ("n,x,y,r_m\na,800,500,9\n", {"range": "r_m"}, "the unit of 'r_m'"),
        ("n,x,y\na,5400000,500000\n", {"crs": 25832}, "outside the area"),
    ],
)
def test_a_guess_at_a_place_is_a_warning(tmp_path, text, options, doubt):
    [warning] = read(tmp_path, text, **{"range": "1km"} | options).warnings
    assert doubt in warning


def test_a_system_places_any_graph_in_wgs84(tmp_path):
    east, north = Transformer.from_crs(4326, 27700, always_xy=True).transform(-2.2, 53.5)
    for text in [
        f'{{"nodes": [{{"id": "a", "x": {east}, "y": {north}}}], "links": []}}',
        f"*Vertices 1\n1 a {east} {north}\n*Arcs\n",
        f'graph {{ a [pos="{east},{north}"] }}',
    ]:
        file = read(tmp_path, text, crs="EPSG:27700")
        assert file.positions == {"a": pytest.approx((-2.2, 53.5))}
    (tmp_path / "at").write_text(f"a {east} {north}\n")
    for positions in (
        file.positions,
        read_positions(tmp_path / "at", file),
        labelled(dmlst.read_graph(tmp_path / "graph", crs=27700)).positions,
    ):
        assert isinstance(positions, Degrees) and positions == file.positions


@pytest.mark.parametrize(
    "text",
    ["n,first,last\na,1700000000,1700000500\n", "a 1700000000 1700000500\n", "n,age,load\na,3,4\n"],
)
def test_other_numbers_are_no_positions(tmp_path, text):
    (tmp_path / "at").write_text(text)
    with pytest.raises(InputError, match="name two columns 'x' and 'y'"):
        read_positions(tmp_path / "at", read(tmp_path, "a b\n"))


@pytest.mark.parametrize(
    ("prices", "cost"),
    [("950,1.200", None), ("€ 2.450,€ 1.200", None), ("2,1.250", 1.25), ("950.5,1.200", 1.2)],
)
def test_a_price_that_may_have_thousands_is_not_used(tmp_path, prices, cost):
    first, second = prices.split(",")
    graph = read(tmp_path, f"n,x,y,price\na,1,1,{first}\nb,1,2,{second}\n", range=1).graph
    if cost is None:
        with pytest.raises(InputError, match="decimals or thousands"):
            dmlst.solve(graph, cost="price")
    else:
        assert dmlst.solve(graph, cost="price").cost == pytest.approx(cost)
