"""TNTP road networks: metadata in angle brackets, then one directed link a line."""

import re

from dmlst.inputs.parsed import Malformed, Parsed, check_count, check_size, shown, whole_number
from dmlst.inputs.tables import counts
from dmlst.inputs.text.lines import numbered_lines

FIELDS = ["capacity", "length", "free_flow_time", "b", "power", "speed", "toll", "link_type"]


def parse(text: str) -> Parsed:
    parsed = Parsed(directed=True)
    declared: dict[str, tuple[int, int]] = {}  # each number, and its line
    for line, content in numbered_lines(text):
        if tag := re.match(r"(?i)\s*<NUMBER OF (NODES|LINKS)>\s*([^\s~;]*)", content):
            number = whole_number(tag[2], "a count", line)
            declared[tag[1].upper()] = number, line
            check_size(*((number, 0) if tag[1].upper() == "NODES" else (0, number)), line)
        words = content.replace(";", " ").split()
        if not words or words[0][0] in "<~":
            continue
        if len(words) < 2:
            raise Malformed(f"expected two vertices, not {shown(words[0])}", line)
        if parsed.arcs or not words[0].lower().startswith(("init", "tail", "from")):
            tail, head = (str(whole_number(word, "a node's number", line)) for word in words[:2])
            values = dict(zip(FIELDS, words[2:], strict=False))
            parsed.link(parsed.number[tail], parsed.number[head], None, values)
    if "LINKS" in declared:
        check_count("links", declared["LINKS"][0], parsed.link_count, declared["LINKS"][1])
    if "NODES" in declared:
        counts.fill_up(parsed, declared["NODES"][0], "<NUMBER OF NODES>")
    return parsed
