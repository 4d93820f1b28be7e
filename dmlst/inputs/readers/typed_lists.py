"""Lists as people type them: 'a -> b, c', chains, 'a -- b' and 'a: b c'."""

import re
from collections.abc import Iterator
from itertools import islice, pairwise, product
from typing import NamedTuple

from dmlst.inputs.parsed import Malformed, Parsed, check_size, is_number, is_whole, shown
from dmlst.inputs.readers import typed_syntax as syntax
from dmlst.inputs.tables import bulk, names, twins
from dmlst.inputs.tables.table import SAMPLE_ROWS, Shortcut
from dmlst.inputs.text.lines import Skip, numbered_lines

NOBODY = {"-", "–", "—", "∅", "none", "None", "(none)", "null", "nil"}
# Inside quotes and tuples, characters are moved to a private area, where they separate nothing.
HIDDEN = {code: 0xF0000 + code for code in [*range(32, 127), *range(0x2010, 0x2800)]}
RESTORED: dict[int, int | None] = {hidden: code for code, hidden in HIDDEN.items()}
_TUPLE = r"(?<![\w)])\([^(),]*,[^()]*\)"
_REMARK = r"\s+#\s.*|(?<=[\w\U000f0000-\U000fffff])\s*(?:\[[^\]]*\]|\([-\d][^()]*\))(?=[\s,;]|$)"


class Chain(NamedTuple):
    """Groups of vertices, with a link between each two."""

    line: int
    groups: list[list[str]]
    links: list[str]


def parse(text: str) -> Parsed:
    link = syntax.find_link(text) or syntax.ARROW
    sample = list(islice(_chains(text, link, None), SAMPLE_ROWS))
    linked = [chain for chain in sample if chain.links]
    if not linked:
        raise Malformed("expected lines such as 'a -> b', 'a -- b' or 'a: b c'", 1)
    parsed = Parsed()
    style = _Style(linked)
    first = linked[0]
    ends = names.named_ends([group[0] for group in first.groups if group])
    has_header = len(linked) > 1 and any(pair.is_certain and pair.tail == 0 for pair in ends)
    has_header &= not any(first.groups[0][0] in g for chain in linked[1:] for g in chain.groups)
    for chain in _chains(text, link, _skipper(text, parsed, linked[-1])):
        if chain.line < first.line and re.search(r"[\s:]", "".join(chain.groups[0])):
            parsed.note(f"skipped the title in line {chain.line}")
        elif has_header and chain.line == first.line:
            parsed.note(f"took line {chain.line} as a header")
        else:
            _add(parsed, chain, style)
    twins.settle(parsed)
    return parsed


def _add(parsed: Parsed, chain: Chain, style: "_Style") -> None:
    *leading, last = chain.groups
    if not chain.links and not style.has_spaces and any(" " in name for name in last):
        raise Malformed(f"expected an arrow in {shown(_restored(last[0]))}", chain.line)
    weights = dict(item.rpartition(" ")[::2] for item in last if style.ends_in_weight)
    last = [name for item in last for name in style.split(item, chain)] if leading else last
    groups = [[parsed.number[_restored(name)] for name in group] for group in [*leading, last]]
    values = {
        parsed.number[_restored(name)]: {"weight": weights[name]}
        for name in last
        if name in weights
    }
    for (tails, heads), link in zip(pairwise(groups), chain.links, strict=True):
        check_size(arcs=parsed.link_count + len(tails) * len(heads), line=chain.line)
        is_back, is_forth = link[0] in "<←↔⇔⟷", link[-1] in ">:→⇒⟶➔➜➡↔⇔⟷"
        if link != ":":
            parsed.directed = bool(parsed.directed) or is_back != is_forth
        for tail, head in product(tails, heads):
            ends = (head, tail) if is_back and not is_forth else (tail, head)
            parsed.link(*ends, is_back != is_forth, values.get(head))


def _restored(name: str) -> str:
    name = name.translate(RESTORED)
    return name[1:-1] if re.fullmatch(syntax.QUOTED, name) else name


def _skipper(text: str, parsed: Parsed, last: Chain) -> Skip | None:
    """The quick way through lines of two plain names with an arrow between them."""
    if last.links not in (["->"], ["-->"], ["→"], ["--"]):
        return None
    is_plain = re.compile(r"\w+(?:[-./]\w+)*").fullmatch

    def is_special(name: str) -> bool:
        return name in NOBODY or not is_plain(name)

    shortcut = Shortcut(parsed, 3, (0, 2), is_special, last.line)
    shortcut.marker = 1, last.links[0]
    shortcut.links = parsed.edges if last.links == ["--"] else parsed.arcs
    return bulk.skipper(text, None, shortcut)


def _chains(text: str, link: str, skip: Skip | None) -> Iterator[Chain]:
    splitter = re.compile(f"({link})")
    open_tail: list[str] = []  # the vertex of a line 'a:', whose neighbours may follow as in YAML
    for line, raw in numbered_lines(text, skip):
        content = raw.strip()
        if not content or content.startswith(("#", "%", "// ")) or content == "---":
            continue
        is_item = raw[0].isspace() or re.match(syntax.BULLET, content)
        content = re.sub(syntax.BULLET, "", content)
        content = re.sub(f"{syntax.QUOTED}|{_TUPLE}", lambda m: m[0].translate(HIDDEN), content)
        if link == syntax.COLON and not splitter.search(content) and is_item and open_tail:
            yield Chain(line, [open_tail, _group(content)], [":"])
            continue
        for statement in _statements(content, splitter):
            parts = splitter.split(statement)
            if len(parts) == 1 and link == syntax.ARROW:
                parts = re.split(f"({syntax.DASHES})", statement)
            if len(parts) > 1 and link != syntax.COLON:
                if re.search(syntax.COLON, parts[0]):
                    raise Malformed("expected a colon or arrows, not both", line)
                parts[-1] = re.sub(r"\s*:\s.*|\s=\s.*", "", parts[-1])  # the link's label
            groups = [_group(part) for part in parts[::2]]
            if not all(groups[:-1]):
                raise Malformed(f"expected a vertex before {shown(parts[1])}", line)
            open_tail = [] if groups[-1] else groups[0]
            yield Chain(line, groups, parts[1::2])


def _statements(content: str, splitter: re.Pattern[str]) -> list[str]:
    """The line, or its parts if each has a link of its own, as in 'a -> b, b -> c'."""
    content = re.sub(_REMARK, "", content).rstrip(",; ")
    if len(splitter.findall(content)) < 2:
        return [content]
    content = content.strip("{}[] ")
    for separator in (";", ",", None):
        parts = content.split(separator)
        if len(parts) > 1 and all(splitter.search(part, 1) for part in parts):
            return parts
    return [content]


def _group(text: str) -> list[str]:
    items = (" ".join(item.split()) for item in re.split("[,;]", text.strip(" \t[]{}")))
    return [item for item in items if item and item not in NOBODY]


class _Style:
    """What the blanks after a line's last link mean: in 'a -> b c', is 'b c' one name or two?"""

    def __init__(self, chains: list[Chain]) -> None:
        tails = [name for chain in chains for group in chain.groups[:-1] for name in group]
        items = [item for chain in chains for item in chain.groups[-1]]
        self._known = {*tails, *(item for item in items if " " not in item)}
        self._tails_repeat = len(set(tails)) < len(tails)
        self._has_commas = any(len(chain.groups[-1]) > 1 for chain in chains)
        self.has_spaces = any(" " in name for name in tails)
        self.ends_in_weight = self._are_weighted(items, tails)
        are_values = items and all(map(is_number, items)) and not any(map(is_number, tails))
        if are_values and len(tails) > 1:
            raise Malformed("this is a list of vertices and values, not of arcs", chains[0].line)

    def _are_weighted(self, items: list[str], tails: list[str]) -> bool:
        heads, weights = ([item.rpartition(" ")[side] for item in items] for side in (0, 2))
        if not items or not all(heads) or not self._known.isdisjoint(items):
            return False
        if self._known.isdisjoint(heads) or (not self.has_spaces and any(" " in h for h in heads)):
            return False
        if all(map(is_number, weights)):
            are_vertices = all(map(is_whole, weights + tails))
            return not are_vertices or self._tails_repeat or self._has_commas
        return self._tails_repeat and self._known.isdisjoint(weights)

    def split(self, item: str, chain: Chain) -> list[str]:
        if " " not in item:
            return [item]
        if self.ends_in_weight:
            return [item.rpartition(" ")[0]]
        if self.has_spaces or self._has_commas:
            return [item]
        words = item.split()
        known = [word in self._known for word in words]
        if chain.links == [":"] or all(known) or all(map(is_whole, words)):
            return words
        if not self._tails_repeat and (any(known) or all(len(word) < 3 for word in words)):
            return words
        if self._tails_repeat and not any(known):
            return [item]
        cause = f"cannot tell whether {shown(_restored(item))} is one name"
        raise Malformed(f"{cause}: quote it, or put commas between the names", chain.line)
