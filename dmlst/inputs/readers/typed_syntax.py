"""How lists that people type or print differ from tables."""

import re
from collections.abc import Iterator
from itertools import islice

from dmlst.inputs.text.lines import numbered_lines

_NAMED_ARROW = r"(?<=\s)-+[^\s>-](?:(?!--)[^>])*?-+>|-+\[[^\]]*\]-+>"
# What may stand between two vertices. The first that most lines have is the file's link.
ARROW = rf"{_NAMED_ARROW}|<[-=]+>|[↔⇔⟷]|[-=–—]+>|[→⇒⟶➔➜➡]|<-+|←|(?<=\s)--+(?=\s)"
DASHES = r"--+|—"
SPACED_MARK = r"(?<=\s)[-–>](?=\s)"
COLON = r":(?=\s|$)"
BARE_MARK = r"[-–:>]"
LINES_TO_TELL = 40
BULLET = r"^(?:[-*•]|\d+[.)])\s+(?![-=<>:→])"
QUOTED = r""""[^"]*"|“[^”]*”|(?<![\w'])'[^']*'(?!\w)"""
_OPENING = r"\s*+(?:#.*+\s*+)*+(?:[\w.]++\s*=\s*)?(?:[A-Za-z_][\w.]*\((?=[\[({<]))?(?=[\[({<])"


def contents(text: str) -> Iterator[tuple[int, str]]:
    for line, content in numbered_lines(text):
        content = content.strip()
        if content and not content.startswith(("#", "%", "// ")):
            yield line, content


def find_link(text: str) -> str | None:
    """The pattern of what links the vertices of a typed list, or None for other text."""
    top = [content for _, content in islice(contents(text), LINES_TO_TELL)]
    if not re.search(r"[-–—:>=←-⇿➔-⟷]", "".join(top)):
        return None
    top = [re.sub(QUOTED, "q", content) for content in top]
    top = [re.sub(BULLET, "", re.sub(r"^- [\w .']*$", "item", content)) for content in top]
    for link in (ARROW, DASHES, SPACED_MARK, COLON, BARE_MARK):
        linked = [_is_linked(content, link) for content in top]
        titles = linked.index(True) if True in linked else len(top)
        if any(_is_row(content) for content in top[:titles]):
            continue
        # A line without a link is a lone vertex, or an item below its vertex as in YAML.
        others = [c for c, is_linked in zip(top, linked, strict=True) if not is_linked][titles:]
        misfits = sum(len(content.split()) > 1 or "," in content for content in others)
        allowed = len(top) // 3 if link == ARROW else 0
        if titles < min(3, len(top)) and misfits <= allowed and not (link == BARE_MARK and others):
            return link
    return ":" if _are_tight_lists(top) else None


def _are_tight_lists(top: list[str]) -> bool:
    """Lines 'a:b,c', as against a table whose first column holds times or names with a colon."""
    lists = [re.fullmatch(r"(\w+):((?:\w+(?:, ?| |$))*+)", content) for content in top]
    tails = {found[1] for found in lists if found}
    heads = {head for found in lists if found for head in re.findall(r"\w+", found[2])}
    are_times = all(re.match(r"\d\d?:\d\d\b", content) for content in top)
    return len(tails) == len(top) and 2 * len(tails & heads) >= len(tails) > 1 and not are_times


def _is_row(content: str) -> bool:
    """Whether a line above the first link is a table's row rather than a title."""
    is_pair = len(content.split()) == 2 and not content.endswith(":") and content.islower()
    return is_pair or bool(re.search(r"\S[,;\t|]\S", content))


def _is_linked(content: str, link: str) -> bool:
    if link == BARE_MARK:
        return bool(re.fullmatch(r"\w+[-–>]\w+(?:,? +\w+[-–>]\w+){2,}|\w+[-–:>]\w+", content))
    found = re.search(link, content)
    if found is None:
        return link == ARROW and _is_linked(content, DASHES) and " " not in content
    before, after = re.sub(r"\([^()]*\)", "q", content[: found.start()]), content[found.end() :]
    if not before.strip() or re.search(r"\S[,;\t|]\S|[,;|]\s*$", before) or after[:1] in [*",;|"]:
        return False
    if link in (DASHES, SPACED_MARK) and re.search(r"\S[,;\t|]\S", after):
        return False  # a table whose names hold dashes
    if link == COLON:
        is_attribute = re.search(r"\s[{#]", before)  # as in NetworkX's "a b {'weight': 3}"
        return not is_attribute and not re.search(COLON, after)
    return link != DASHES or before[-1].isspace() or " " not in content or "--" not in after


def is_literal(text: str) -> bool:
    """Whether the text is made of brackets, as Python prints lists, tuples and dictionaries."""
    opening = text[:1] not in "0123456789" and re.match(_OPENING, text[:2000])
    if not opening:
        return False
    top = re.sub(QUOTED, "q", text[opening.end() : opening.end() + 2000])
    if re.match(r"\([^()]*\)[ \t]+\([^()]*\)[ \t]*(?:\n|$|[{\d])", top):
        return False  # an arc between two of NetworkX's tuples
    if not re.match(r"[\[({]\s*[\[({]|[\[({][^\])}]*[,:]|\[\s*\d+ +\d+|\{\s*\n|<class", top):
        return False
    if re.search("->|→", top):
        return False
    depth = 0
    for mark in top.partition("\n")[0].partition(", dtype=")[0]:
        depth += (mark in "[({") - (mark in "])}")
        if depth == 0 and mark not in "])},;. \t" and top[0] != "<":
            return False
    return True
