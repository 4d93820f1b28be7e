"""What marks the tree files that `dmlst.outputs` writes, and what they say beyond their arcs."""

from collections.abc import Hashable

from dmlst.graphs.labelled import LabelledGraph

ROLES = ("root", "relay", "leaf", "unused", "unreached")
# How those files of version 3 begin whose roles no general reader would find. A spreadsheet may
# have saved a table anew, with its own separator and quotes.
SIGNATURE = (
    r"(?i)# dmlst tree, version 3\s|<\?xml.{,40}\n<!-- dmlst map, version 3 -->"
    r'|(?:sep=.\n)?[" ]{,2}(?:site|source)[" ]{,2}(?P<separator>[,;\t])[" ]{,2}'
    r"(?:role\W+parent\W+hops|target\W+source_role\W+target_role\W+source_hops)"
)


def stated_roles(tree: LabelledGraph) -> dict[Hashable, str] | None:
    """Each vertex's role, if the file gave all of them one. A plan is its roots and relays.

    The arcs cannot tell it: a spare relay has no child, and a sender with children need not relay.
    """
    roles = tree.attributes.get("role", {})
    if len(roles) < len(tree.labels) or not all(role in ROLES for role in roles.values()):
        return None
    return {tree.labels[v]: role for v, role in roles.items()}
