"""XML as a stream of elements with line numbers. Entities are refused, never expanded."""

import re
from xml.parsers import expat

from dmlst.inputs.parsed import Malformed, Parsed, check_depth, shown

OTHER_ENTITY = r"&(?!(?:amp|lt|gt|quot|apos);)([\w.:-]{1,99});"


class XmlReader:
    """Calls `start` and `end` for each element. Namespaces are ignored: tools disagree on them."""

    root = ""

    def __init__(self) -> None:
        self.parsed = Parsed()
        self.path: list[str] = []
        self.attribute_defaults: dict[str, str] = {}
        self._links: list[tuple[str, str, bool | None, int]] = []
        self._text: list[str] = []
        self._expat = expat.ParserCreate()
        self._skipped_lines = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        """An element opens; `path` holds its ancestors."""

    def end(self, tag: str, text: str) -> None:
        """An element closes, with the text after its last child."""

    @property
    def line(self) -> int:
        return self._expat.CurrentLineNumber + self._skipped_lines

    def read(self, text: str) -> Parsed:
        document = text.lstrip()
        self._skipped_lines = text.count("\n", 0, len(text) - len(document))
        self._expat.buffer_text = True
        self._expat.StartElementHandler = self._on_start
        self._expat.EndElementHandler = self._on_end
        self._expat.CharacterDataHandler = self._text.append
        self._expat.EntityDeclHandler = self._expat.SkippedEntityHandler = self._on_entity
        is_whole = False
        try:
            self._expat.Parse(document, False)
            is_whole = True
            self._expat.Parse("", True)
        except expat.ExpatError as error:
            cause = f"bad XML: {expat.ErrorString(error.code)}" + "; is it cut short?" * is_whole
            raise Malformed(cause, error.lineno + self._skipped_lines) from None
        except UnicodeError:
            raise Malformed("the text is not valid Unicode") from None
        if "<!DOCTYPE" in document and (entity := re.search(OTHER_ENTITY, document)):
            # Under an external DTD, expat drops such a reference from an attribute in silence.
            self._on_entity(entity[1])
        for name, default in self.attribute_defaults.items():
            defaults = dict.fromkeys(range(self.parsed.vertex_count), default)
            self.parsed.attributes[name] = defaults | self.parsed.attributes[name]
        declared = self.parsed.declared
        for source, target, directed, line in self._links:
            self.parsed.link(declared(source, line), declared(target, line), directed)
        return self.parsed

    def required(self, tag: str, attributes: dict[str, str], name: str) -> str:
        if name not in attributes:
            raise Malformed(f"<{tag}> has no {name}", self.line)
        return attributes[name]

    def choice(self, word: str, meanings: dict[str, bool]) -> bool:
        if word.strip().lower() not in meanings:
            raise Malformed(f"expected {' or '.join(meanings)}, not {shown(word)}", self.line)
        return meanings[word.strip().lower()]

    def add_edge(self, attributes: dict[str, str], directed: bool | None) -> None:
        """Keeps an edge until the end, since its vertices may be declared after it."""
        source, target = (self.required("edge", attributes, end) for end in ("source", "target"))
        self._links.append((source, target, directed, self.line))

    def _on_start(self, name: str, attributes: dict[str, str]) -> None:
        tag = name.rpartition(":")[2]
        if not self.path and tag != self.root:
            raise Malformed(f"expected a <{self.root}> document, not {shown(tag)}", self.line)
        check_depth(len(self.path) + 1, self.line)
        self._text.clear()
        self.start(tag, attributes)
        self.path.append(tag)

    def _on_end(self, _: str) -> None:
        self.end(self.path.pop(), "".join(self._text))
        self._text.clear()

    def _on_entity(self, name: str, *_: object) -> None:
        raise Malformed(f"XML entities are not expanded, and {shown(name)} is one", self.line)
