"""SteinLib's STP: sections, of which Graph, Coordinates and the weights matter here."""

from dmlst.inputs.parsed import Malformed, Parsed, check_count, link_total, shown
from dmlst.inputs.text.lines import split_lines


def parse(text: str) -> Parsed:
    parsed = Parsed(directed=False)
    section, has_graph, line = "", False, 1
    totals: list[tuple[int, int]] = []
    for line, words in split_lines(text, ("#",)):
        key = words[0].lower()
        if key == "section":
            section = " ".join(words[1:]).lower()
            if section == "graph" and has_graph:
                raise Malformed("the file holds more than one graph", line)
            has_graph = has_graph or section == "graph"
        elif key == "end":
            section = ""
        elif section == "graph":
            _read_graph_line(parsed, words, line, totals)
        elif section == "coordinates" and key.startswith("dd") and len(words) > 3:
            parsed.place(parsed.numbered(words[1], line), words[2], words[3])
        elif (key == "nw" and len(words) > 1) or (
            section == "terminals" and key in ("t", "tp") and len(words) == 3
        ):
            _read_weight(parsed, words[1:], line)
        elif section == "terminals" and key == "terminals":
            parsed.note("ignored the terminals")
    if section:
        raise Malformed(f"the section {shown(section)} has no END; is the file cut short?", line)
    if not has_graph:
        raise Malformed("there is no 'SECTION Graph'", line)
    if totals:
        check_count("edges", sum(total for _, total in totals), parsed.link_count, totals[0][0])
    return parsed


def _read_weight(parsed: Parsed, words: list[str], line: int) -> None:
    """A vertex and its weight or, as the section NodeWeights has it, the next vertex's weight."""
    weights = parsed.attributes["weight"]
    vertex = words[0] if len(words) > 1 else str(len(weights) + 1)
    weights[parsed.numbered(vertex, line)] = words[-1]


def _read_graph_line(
    parsed: Parsed, words: list[str], line: int, totals: list[tuple[int, int]]
) -> None:
    key = words[0].lower()
    if key in ("e", "a", "aa") and len(words) > 2:  # AA: an arc each way
        parsed.link_numbered(words[1:], line, key == "a")
    elif key == "nodes" and len(words) > 1 and not parsed.vertex_count:
        parsed.declare_numbered(words[1], line)
    elif key in ("edges", "arcs") and len(words) > 1:
        totals.append((line, link_total(words[1], line)))
    elif key != "obstacles":
        raise Malformed(f"expected an edge or an arc, not {shown(' '.join(words))}", line)
