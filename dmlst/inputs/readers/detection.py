"""Which format a file is in: content decides first, then the extension."""

import re
from contextlib import suppress
from itertools import islice

from dmlst.inputs import tree_files
from dmlst.inputs.parsed import Malformed, is_number, is_whole
from dmlst.inputs.readers import arc_list, sif, tgf, typed_syntax
from dmlst.inputs.readers.registry import FORMATS, Found, parse_as
from dmlst.inputs.tables.delimiters import find_delimiter
from dmlst.inputs.text import archives
from dmlst.inputs.text.lines import split_lines

TOP = 1 << 16  # characters in which a format shows itself

_GAP = r"(?:\s|//.*+|#.*+|/\*(?s:.*?)\*/)*+"
_XML_PROLOG = r"\s*+(?:(?><\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*+(?:\[.*?\]\s*)?>)\s*+)*+"
_PROBLEM = r"(?:\s|[c#%].*+)*+p[ \t]+[A-Za-z][\w-]*[ \t]+\d+[ \t]+\d+.*+(?:\s|c.*+)*+"
_GML_PAIR = r'(?:#.*+|\s|(?!graph\b)[A-Za-z]\w*+[ \t]++(?:"[^"]*+"|[-+.\d]++))*+'
_DOT_NAME = r'(?:"(?:[^"\\]|\\.)*+"|[^\s{]*+)'
_BRACE = r"\{(?!\}\n.|')"  # not the attributes in an arc list that NetworkX wrote
_STP_SECTION = r"SECTION[ \t]+(?:Comments?|Graph)\s+(?:Nodes|Name|Creator|Remark|Problem|END)\b"
_FLOWCHART = (
    r"(?:\s|%%.*+|---\n(?s:.*?)\n---)*+(?:flowchart|graph)(?:-elk)?"
    r"(?:[ \t]+(?:TB|TD|BT|RL|LR))?[ \t]*[;\n](?s:.*?)(?:--|==|-\.)"
)
_RULE = r"(?=.*[-=─═].*[-=─═])(?=.*[|+┼╪╇])[-=─-╿|+: \t]++(?:\n|\Z)"
# Each pattern is tried only if the top of the file holds the word before it, in lower case.
# A keyword alone is never enough: "graph digraph" and "p q" are arcs.
SIGNATURES = [
    ("mtx", "%matrixmarket", r"(?i)\s*%%?MatrixMarket"),
    *[(f, f, rf"(?s){_XML_PROLOG}<(?:\w+:)?{f}[\s>]") for f in ("graphml", "gexf", "kml", "gpx")],
    ("sndlib", "sndlib", rf"(?s)(?:\s|#[^\n]*+)*+\?SNDlib|{_XML_PROLOG}<network\s"),
    ("tsplib", "dimension", r"(?:\s*[A-Z_]+\s*:.*+)*?\s*DIMENSION\s*:\s*\d(?s:.*)_SECTION"),
    ("wkt", "point", r"(?i)\s*(?:multi)?point ?z?m? ?\((?:[^()\n]|\([^()]*\))*\)[ \t]*(?:\n|\Z)"),
    ("tntp", "<number of", r"(?im)(?:\s|[~<].*+)*?^[ \t]*<NUMBER OF (?:NODES|LINKS)>"),
    ("graphml", "<", r"(?i)\s*<(?:\?xml\s|!DOCTYPE\s|html[\s>])"),
    ("json", '"', r'\s*(?:\{\s*"(?:[^"\\\n]|\\.)*+"\s*:|\[\s*\{\s*")'),
    ("json", "[", r"\s*\[\s*\["),
    ("dot", "{", rf"(?i){_GAP}(?:strict\b{_GAP})?(?:di)?graph\b{_GAP}{_DOT_NAME}{_GAP}{_BRACE}"),
    ("gml", "[", rf"{_GML_PAIR}graph\s*\["),
    ("pajek", "*vertices", r"(?im)(?:.*+\n){0,50}?[ \t]*\*vertices[ \t]+\d+"),
    ("stp", "section", rf"(?i)(?:\s|#.*+)*+(?:33D32945|{_STP_SECTION})"),
    ("pace", "p", rf"{_PROBLEM}\d"),
    ("dimacs", "p", rf"{_PROBLEM}(?:[aenv][ \t]|\Z)"),
    ("gdf", "def>", r"(?i)(?:\s|#.*+)*+(?:node|edge)def>"),
    ("dl", "dl", r"(?is)\s*dl[\s,]++(?:n[rcm]?|format)\b.*?\bdata\b"),
    ("mermaid", "graph", _FLOWCHART),
    ("mermaid", "flowchart", _FLOWCHART),
    ("mermaid", "mermaid", r"(?m)(?:.*+\n)*?[ \t]*(?:```|~~~)[ \t]*mermaid"),
    ("mermaid", "-->|", r"(?:.*+\n)*?[^|\n]*-->\|[^|\n]*\|"),
    ("markdown", "|", rf"(?:.*+\n)*?.*\|.*\n{_RULE}"),
    ("markdown", "│", rf"(?:.*+\n)*?.*│.*\n{_RULE}"),
    ("digraph6", "", r"\s*(?:>>digraph6<<|&[?-~]+\s*\Z)"),
    ("sparse6", "", r"\s*(?:>>sparse6<<|:[?-~]+\s*\Z)"),
    ("graph6", "", r"\s*>>graph6<<"),
]
_UNREAD = ", which dmlst does not read"
# What we know and refuse, with a word and a pattern as above, and its extensions.
UNREAD = [
    ("a tree decomposition", "td", r"(?:\s|[c#%].*+)*+s[ \t]+td(?:[ \t]+\d+){3}", ""),
    ("N-Triples", "<", r"(?:\s|#.*+)*+(?:<\S+>|_:\S+)[ \t]+<\S+>[ \t]+\S.*\.", "nt nq"),
    ("Turtle", "prefix", r"(?i)(?:\s|#.*+|@base.*+)*+@?prefix[ \t]+\S*:[ \t]*<", "ttl"),
    ("LGL", "#", r"(?:(?:#[ \t]*\S+[ \t]*\n)++(?:[^\s#]+[ \t]*\n)++){2}", "lgl"),
    ("VNA", "*", r"(?i)\s*\*(?:node|tie)[ \t]+(?:data|properties)", "vna"),
    ("a LEDA graph", "leda.graph", r"(?:\s|#.*+)*+LEDA\.GRAPH", ""),
    ("a Tulip graph", "(tlp", r"\s*\(tlp\s", "tlp"),
    ("a TNTP table of trips", "<total od flow>", r"\s*[<~]", ""),
    ("a Mermaid diagram", "diagram", r"(?:\s|%%.*+)*+[a-z]+Diagram(?:-v2)?\s*\n", ""),
]
UNREAD_BINARIES = {
    b"\x28\xb5\x2f\xfd": "compressed with zstd; use gzip, bzip2 or xz",
    b"7z\xbc\xaf": "a 7z archive; unpack it",
    b"Rar!\x1a": "a RAR archive; unpack it",
    b"version https://git-lfs": "a Git LFS pointer; run 'git lfs pull'",
    b"\x93NUMPY": "a NumPy array; pass numpy.load(path) to dmlst.solve",
    b"ARROW1\0": f"Feather{_UNREAD}; save it as Parquet",
    b"\x89HDF": f"HDF5{_UNREAD}",
    b"MATLAB 5.0": f"a MATLAB file{_UNREAD}",
    b"SQLite format 3\0": "an SQLite database; export the table as CSV",
    b"%PDF-": "a PDF document",
}


def binary_format(data: bytes) -> str | None:
    """The format of content that is no text. A zip file that has come this far is a workbook."""
    if data.startswith(b"SQLite format 3\0") and data[68:70] == b"GP":
        return "geopackage"
    if data.startswith(b"\0\0\x27\x0a"):
        return "shapefile"
    for magic, kind in UNREAD_BINARIES.items():
        if data.startswith(magic):
            raise Malformed(f"the file is {kind}")
    if data.startswith(b"PAR1") and b"\0" in data[:TOP]:
        return "parquet"
    return "workbook" if archives.is_zip(data) or data.startswith(b"\xd0\xcf\x11\xe0") else None


def parse(text: str, path: str, format: str | None, is_table: bool) -> tuple[str, Found]:
    """The format, found if it is not given, and the content. `is_table` rules out mere lists."""
    extension = re.sub(r"(\.(gz|bz2|xz))+$", "", path.lower()).partition(".")[2].rpartition(".")[2]
    format = format or _by_signature(text, extension, is_table)
    if format is not None:
        return format, parse_as(format, text)
    format = next((key for key, f in FORMATS.items() if extension in f.extensions.split()), None)
    if format is None:
        return _parse_unmarked(text, extension, is_table)
    try:
        return format, parse_as(format, text)
    except Malformed as fault:
        hint = f"read as {FORMATS[format].title} for its extension; see --format"
        raise type(fault)(f"{fault} ({hint})", fault.line) from None


def _by_signature(text: str, extension: str, is_table: bool) -> str | None:
    if text[:1] in '#<sS" ' and not is_table and re.match(tree_files.SIGNATURE, text):
        return "tree"
    top = text[:TOP]
    if top[0].isdigit() and not top.startswith("33D3"):  # no need to compile any pattern
        return "pajek" if "\n*vertices" in top.lower() else None
    folded = top.lower()
    for format, word, mark in SIGNATURES:
        if word in folded and re.match(mark, top):
            return format
    for kind, word, mark, extensions in UNREAD:
        if extension in extensions.split() or (word in folded and re.match(mark, top)):
            raise Malformed(f"the file is {kind}{_UNREAD}")
    return None


def _parse_unmarked(text: str, extension: str, is_table: bool) -> tuple[str, Found]:
    """Formats without a signature. Some check themselves, so they can be tried."""
    if typed_syntax.is_literal(text):
        return "python", parse_as("python", text)
    if not is_table:
        for format, is_likely in SELF_CHECKING:
            if is_likely(text):
                with suppress(Malformed):
                    return format, parse_as(format, text)
        if _may_be_lgl(text):
            raise Malformed(f"the file is LGL{_UNREAD} (or see --format arcs)")
        for format, is_plainly in [("typed", typed_syntax.find_link), ("sif", sif.is_likely)]:
            if is_plainly(text):
                return format, parse_as(format, text)
    table = arc_list.ArcList(text, find_delimiter(text, extension), is_unmarked=True)
    return {None: "arcs", "\t": "tsv"}.get(table.delimiter, "csv"), table


def _may_be_metis(text: str) -> bool:
    top = [words for _, words in islice(split_lines(text, ("%",)), 1000)]
    if not top or not 2 <= len(top[0]) <= 4 or not all(map(is_whole, top[0])):
        return False
    n, m = int(top[0][0]), int(top[0][1])
    is_small_ring = 3 < m == len(top) - 1  # rows of two are otherwise an arc list
    has_odd_rows = len(top[0]) > 2 or any(len(words) != 2 for words in top[1:])
    return n <= text.count("\n") and (is_small_ring or has_odd_rows)


def _may_be_lgl(text: str) -> bool:
    """Lines '# vertex', each above its neighbours, which stand alone or before a weight."""
    if not text.startswith("#"):
        return False
    top = [words for _, words in islice(split_lines(text), 1000)]
    tails = [words for words in top if words[0] == "#"]
    heads = [words for words in top if words[0] != "#"]
    if len(tails) < 2 or any(len(words) != 2 for words in tails):
        return False
    if not all(len(words) == 1 or (len(words) == 2 and is_number(words[1])) for words in heads):
        return False
    return not {words[1] for words in tails}.isdisjoint(words[0] for words in heads[1:]) and any(
        len(words) == 1 or not is_whole(words[1]) or not is_whole(words[0]) for words in heads
    )


def _may_be_graph6(text: str) -> bool:
    return "?" <= text[0] <= "~" and len(text[:TOP].split()) == 1


SELF_CHECKING = [("metis", _may_be_metis), ("graph6", _may_be_graph6), ("tgf", tgf.is_likely)]
