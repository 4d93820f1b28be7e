"""Graph files in, trees out."""

from dmlst.formats.detection import FORMATS
from dmlst.formats.reading import GraphFile, read_file, read_graph

__all__ = ["FORMATS", "GraphFile", "read_file", "read_graph"]
