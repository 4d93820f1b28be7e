"""The formats. A new one is a module here, a line in `FORMATS` and, if it has one, a signature."""

import importlib
from collections.abc import Mapping
from typing import NamedTuple, TypeAlias

from dmlst.errors import InputError, suggestion
from dmlst.inputs.parsed import Parsed
from dmlst.inputs.tables.table import Table

# What a reader finds: a graph, a table that is still to be understood, or several such by name.
Found: TypeAlias = Parsed | Table | Mapping[str, Parsed | Table]


class Format(NamedTuple):
    title: str
    parser: str  # module.function in this package, imported when it is needed
    extensions: str = ""
    is_binary: bool = False  # the parser takes bytes, not text


FORMATS = {
    "arcs": Format("arc list", "arc_list.parse_plain"),
    "counted": Format("arc list under 'n m'", "arc_list.parse_counted"),
    "csv": Format("CSV", "arc_list.parse_csv"),
    "tsv": Format("TSV", "arc_list.parse_tsv"),
    "tree": Format("dmlst tree", "own_trees.parse"),
    "markdown": Format("Markdown table", "markdown.parse"),
    "workbook": Format("workbook", "workbook.parse", is_binary=True),
    "parquet": Format("Parquet", "parquet.parse", is_binary=True),
    "matrix": Format("adjacency matrix", "arc_list.parse_matrix"),
    "adjlist": Format("adjacency list", "arc_list.parse_adjacency", "adjlist"),
    "typed": Format("typed list", "typed_lists.parse"),
    "python": Format("Python data", "literals.parse"),
    "json": Format("JSON", "json_text.parse", "json jsonl ndjson geojson"),
    "dimacs": Format("DIMACS", "dimacs.parse", "dimacs col clq"),
    "pace": Format("PACE", "dimacs.parse"),
    "metis": Format("METIS", "metis.parse", "metis graph"),
    "stp": Format("SteinLib STP", "stp.parse", "stp"),
    "mtx": Format("Matrix Market", "matrix_market.parse", "mtx"),
    "graphml": Format("GraphML", "graphml.parse", "graphml"),
    "gml": Format("GML", "gml.parse", "gml"),
    "gexf": Format("GEXF", "gexf.parse", "gexf"),
    "pajek": Format("Pajek", "pajek.parse", "paj pajek"),
    "dot": Format("DOT", "dot.parse", "dot gv"),
    "mermaid": Format("Mermaid flowchart", "mermaid.parse", "mmd mermaid"),
    "sif": Format("SIF", "sif.parse", "sif"),
    "tgf": Format("TGF", "tgf.parse", "tgf"),
    "gdf": Format("GDF", "gdf.parse", "gdf"),
    "dl": Format("UCINET DL", "ucinet.parse", "dl"),
    "tntp": Format("TNTP", "tntp.parse"),
    "sndlib": Format("SNDlib", "sndlib.parse"),
    "tsplib": Format("TSPLIB", "tsplib.parse", "tsp"),
    "kml": Format("KML", "maps.parse_xml", "kml"),
    "gpx": Format("GPX", "maps.parse_xml", "gpx"),
    "wkt": Format("well-known text", "maps.parse_wkt"),
    "geopackage": Format("GeoPackage", "maps.parse_files", is_binary=True),
    "shapefile": Format("shapefile", "maps.parse_files", is_binary=True),
    "graph6": Format("graph6", "graph6.parse", "g6 graph6"),
    "sparse6": Format("sparse6", "graph6.parse", "s6 sparse6"),
    "digraph6": Format("digraph6", "graph6.parse", "d6 digraph6"),
}


def check_format(format: str | None) -> None:
    if format is not None and format not in FORMATS:
        hint = suggestion(str(format), FORMATS) or f"; choose from {', '.join(FORMATS)}"
        raise InputError(f"unknown format {format!r}{hint}")


def parse_as(format: str, content: str | bytes | dict[str, bytes]) -> Found:
    module, function = FORMATS[format].parser.split(".")
    reader = importlib.import_module(f"dmlst.inputs.readers.{module}")
    found: Found = getattr(reader, function)(content)
    return found
