"""XML as a tree of elements with line numbers. Entities are refused, never expanded."""

import re
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from dmlst.inputs.parsed import Malformed, Parsed, Values, check_depth, meaning, shown

OTHER_ENTITY = r"&(?!(?:amp|lt|gt|quot|apos);)([\w.:-]{1,99});"
LINE = " line"  # no attribute of a file has a blank in its name


def parse(text: str, root: str) -> Element:
    """Namespaces are ignored, since tools disagree on them."""
    document, builder, parser = text.lstrip(), TreeBuilder(), expat.ParserCreate()
    skipped, path = text.count("\n", 0, len(text) - len(document)), list[str]()

    def start(name: str, attributes: dict[str, str]) -> None:
        path.append(name.rpartition(":")[2])
        line = parser.CurrentLineNumber + skipped
        if path[0] != root:
            raise Malformed(f"expected a <{root}> document, not {shown(path[0])}", line)
        check_depth(len(path), line)
        builder.start(path[-1], attributes | {LINE: str(line)})

    def refuse(entity: str, *_: object) -> None:
        cause = f"XML entities are not expanded, and {shown(entity)} is one"
        raise Malformed(cause, parser.CurrentLineNumber + skipped)

    parser.buffer_text, parser.CharacterDataHandler = True, builder.data
    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: builder.end(path.pop())
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse
    try:
        parser.Parse(document, True)
    except expat.ExpatError as error:
        is_cut = expat.ErrorString(error.code).startswith(("no element", "unclosed"))
        cause = f"bad XML: {expat.ErrorString(error.code)}" + "; is it cut short?" * is_cut
        raise Malformed(cause, error.lineno + skipped) from None
    except UnicodeError:
        raise Malformed("the text is not valid Unicode") from None
    if "<!DOCTYPE" in document and (entity := re.search(OTHER_ENTITY, document)):
        refuse(entity[1])  # under an external DTD, expat drops it from an attribute in silence
    return builder.close()


def line_of(element: Element) -> int:
    return int(element.attrib[LINE])


def only(parent: Element, tag: str) -> Element:
    if len(found := parent.findall(tag)) > 1:
        raise Malformed(f"the file holds more than one {tag}", line_of(found[1]))
    if not found:
        raise Malformed(f"there is no <{tag}>", 1)
    return found[0]


def required(element: Element, name: str) -> str:
    """An attribute or, failing that, a child's text."""
    if (value := element.get(name, element.findtext(name))) is None:
        raise Malformed(f"<{element.tag}> has no {name}", line_of(element))
    return value


def choice(element: Element, name: str, meanings: dict[str, bool]) -> bool | None:
    return meaning(element.get(name), meanings, line_of(element))


def add_node(parsed: Parsed, node: Element, name: str = "", values: Values | None = None) -> int:
    return parsed.declare(required(node, "id"), line_of(node), name, values)


def add_edge(parsed: Parsed, edge: Element, directed: bool | None, values: Values) -> None:
    line, source, target = line_of(edge), required(edge, "source"), required(edge, "target")
    parsed.link(parsed.declared(source, line), parsed.declared(target, line), directed, values)
