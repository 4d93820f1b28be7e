"""What marks the tree files that `dmlst.outputs` writes, and what they say beyond their arcs."""

from collections.abc import Hashable, Mapping

from dmlst.graphs.labelled import LabelledGraph
from dmlst.inputs.parsed import Malformed

ROLES = ("root", "relay", "leaf", "unused", "unreached")
TREE_COMMENT = "# dmlst tree, version "
# How those files begin that no general reader would understand in full. A spreadsheet may have
# saved a table anew, with its own separator and quotes.
SIGNATURE = (
    rf"(?i){TREE_COMMENT}|<\?xml.{{,40}}\n<!-- dmlst map, version 3 -->"
    r'|(?:sep=.\n)?[" ]{,2}(?:site|source)[" ]{,2}(?P<separator>[,;\t])[" ]{,2}'
    r"(?:role\W+parent\W+hops|target\W+source_role\W+target_role)"
)


def check_version(version: object) -> int:
    if not isinstance(version, int) or version not in (1, 2, 3):
        raise Malformed("this tree was written by a newer dmlst")
    return version


def is_tree_document(document: Mapping[str, object]) -> bool:
    return document.get("format") == "dmlst-tree" and bool(check_version(document.get("version")))


def stated_roles(tree: LabelledGraph) -> dict[Hashable, str] | None:
    """Each vertex's role, if the file gave all of them one. A plan is its roots and relays.

    The arcs cannot tell it: a spare relay has no child, and a sender with children need not relay.
    """
    roles = tree.attributes.get("role", {})
    if len(roles) < len(tree.labels) or not all(role in ROLES for role in roles.values()):
        return None
    return {tree.labels[v]: role for v, role in roles.items()}
