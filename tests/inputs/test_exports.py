"""Files as planners hold them, each read with its options through the command line."""

import csv
import json
import shlex
from pathlib import Path

import pytest

from dmlst.cli import main

FOLDER = Path(__file__).parent / "exports"
CAUSES = {
    "first-site-taken-for-units.csv": "'Inchmoor'",
    "zero-zero-for-no-position.csv": "'Eyot', 'Furze', 'Garth', 'Holt', 'Inchmoor'",
    "point-groups-in-prices.csv": "1.200 (decimals or thousands?)",
    "wrapper-keys-as-vertices.json": "a table of vertices",
}


@pytest.mark.parametrize(
    "row",
    list(csv.DictReader((FOLDER / "expected.csv").read_text().splitlines())),
    ids=lambda row: row["file"],
)
def test_each_kind_has_its_size_and_its_fewest_relays(row, capsys):
    if row["file"].endswith(".kml"):
        pytest.importorskip("pyogrio")
    options = shlex.split(row["options"])
    status = main(["solve", str(FOLDER / row["file"]), *options, "--reachable", "--json"])
    out, err = capsys.readouterr()
    if row["vertices"] == "refuse":
        assert status == 2 and CAUSES[row["file"]] in err
    else:
        assert f"{row['vertices']} vertices, {row['arcs']} arcs" in err
        assert len(json.loads(out)["relays"]) == int(row["relays"])


@pytest.mark.parametrize(
    ("name", "count"), [("first-site-taken-for-units.csv", 7), ("zero-zero-for-no-position.csv", 4)]
)
def test_the_hint_for_sites_without_a_place_works(name, count, capsys):
    call = ["solve", str(FOLDER / name), "--range", "5km"]
    assert main(call) == 2 and "--sites located=yes" in capsys.readouterr().err
    assert main([*call, "--sites", "located=yes"]) == 0
    assert f"{count} vertices" in capsys.readouterr().err
