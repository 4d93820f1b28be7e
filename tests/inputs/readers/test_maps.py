"""The formats of maps and of network design."""

import struct
import sys

import numpy as np
import pytest
from pyproj import Transformer

from dmlst import InputError
from dmlst.inputs import read_file
from tests.inputs.samples import both_ways, each, graph_of, read
from tests.inputs.test_containers import zipped

SITES = [("a", -2.2, 53.5), ("Zürich", -2.19, 53.5), ("c", -2.1, 53.5)]
MARK = (
    "<Placemark><name>{}</name><ExtendedData><Data name='fee'><value>3</value></Data>"
    "</ExtendedData><Point><coordinates>{},{},9</coordinates></Point></Placemark>"
)
KML = (
    '<?xml version="1.0" encoding="UTF-8"?>\n<kml xmlns="http://www.opengis.net/kml/2.2"><Document>'
    f"<Folder><name>masts</name>{each(MARK, SITES[:2])}</Folder>"
    f"<Folder><name>homes</name>{each(MARK, SITES[2:])}<Placemark><LineString>"
    "<coordinates>0,0 1,1</coordinates></LineString></Placemark></Folder></Document></kml>\n"
)
GPX = (
    '<gpx version="1.1" creator="x">\n'
    + each('<wpt lat="{2}" lon="{1}"><name>{0}</name></wpt>', SITES)
    + '<trk><trkseg><trkpt lat="1" lon="1"/><trkpt lat="2" lon="1"/></trkseg></trk></gpx>\n'
)


def check(file):
    assert graph_of(file)[1] == both_ways({("a", "Zürich")}) and not file.warnings
    assert file.positions == {name: pytest.approx(tuple(at)) for name, *at in SITES}


def test_kml_kmz_and_gpx(tmp_path):
    pytest.importorskip("pyogrio")
    for content in (KML, KML.encode("utf-16"), zipped({"doc.kml": KML, "files/pin.png": "x"}), GPX):
        check(read(tmp_path, content, range="1km"))
    masts = read(tmp_path, KML, range="1km", sites="layer=masts")
    assert masts.graph.attribute("fee") == {"a": "3", "Zürich": "3"}
    for content, message in [(KML, "sites.*--range"), (KML[:-30], "line 5: .*cut short")]:
        with pytest.raises(InputError, match=message):
            read(tmp_path, content)


@pytest.mark.parametrize("name", ["sites.shp", "sites.gpkg"])
def test_a_layer_brings_its_coordinate_system(tmp_path, name):
    to_grid = Transformer.from_crs(4326, 27700, always_xy=True).transform
    points = np.array([struct.pack("<BI2d", 1, 1, *to_grid(*at)) for _, *at in SITES], object)
    names = np.array([site[0] for site in SITES], object)
    path = tmp_path / name
    pytest.importorskip("pyogrio.raw").write(
        str(path), points, [names], ["name"], geometry_type="Point", crs="EPSG:27700"
    )
    check(read_file(path, range="1km"))
    parts = {f"map/{part.name}": part.read_bytes() for part in tmp_path.iterdir()}
    check(read(tmp_path, zipped(parts), range=1000))
    if name.endswith("shp"):
        path.with_suffix(".prj").unlink()
        with pytest.raises(InputError, match="--crs"):
            read_file(path, range="1km")
        check(read_file(path, range="1km", crs="EPSG:27700"))
    path.write_bytes(path.read_bytes()[:110])
    with pytest.raises(InputError):
        read_file(path, range="1km")


def test_a_map_without_its_library_names_the_extra(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyogrio", None)
    with pytest.raises(InputError, match=r"dmlst\[maps\]"):
        read(tmp_path, KML, range="1km")


def test_tsplib(tmp_path):
    text = "NAME: x\nDIMENSION : 2\nEDGE_WEIGHT_TYPE: {}\n"
    text += "NODE_COORD_SECTION\n 1 38.24 -0.30\n2 3.9e1 1\nEOF\n"
    assert read(tmp_path, text.format("EUC_2D"), range=2).positions == {
        "1": (38.24, -0.3),
        "2": (39, 1),
    }
    assert read(tmp_path, text.format("GEO"), range="2km").positions["1"] == (-0.5, 38.4)
    for content, message in [
        (text.format("MAN_2D"), "MAN_2D"),
        (text.format("GEO")[:-14], "cut short"),
    ]:
        with pytest.raises(InputError, match=message):
            read(tmp_path, content, range=2)


def test_sndlib_as_xml(tmp_path):
    node = '<node id="{}"><coordinates><x>{}</x><y>{}</y></coordinates></node>'
    text = (
        '<network xmlns="http://sndlib.zib.de/network"><networkStructure>'
        f'<nodes coordinatesType="geographical">{each(node, SITES)}</nodes><links>'
        '<link id="L"><source>a</source><target>Zürich</target></link></links></networkStructure>'
        '<demands><demand id="D"><source>a</source><target>c</target></demand></demands></network>'
    )
    check(read(tmp_path, text))
