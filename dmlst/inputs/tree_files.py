"""What marks the tree files that `dmlst.outputs` writes, and what they say beyond their arcs."""

from collections.abc import Hashable

from dmlst.graphs.labelled import LabelledGraph

ROLES = ("root", "relay", "leaf", "unused", "unreached")
SITE_COLUMNS = ["site", "role", "parent", "hops", "cost"]
KML_START = '<?xml version="1.0" encoding="UTF-8"?>\n<!-- dmlst map, version 3 -->'
# How those files of version 3 begin whose roles no general reader would find.
SIGNATURES = (
    "# dmlst tree, version 3\n",
    "source,target,source_role,target_role,source_hops",
    ",".join(SITE_COLUMNS),
    KML_START,
)


def stated_roles(tree: LabelledGraph) -> dict[Hashable, str] | None:
    """Each vertex's role, if the file gave all of them one. A plan is its roots and relays.

    The arcs cannot tell it: a spare relay has no child, and a sender with children need not relay.
    """
    roles = tree.attributes.get("role", {})
    if len(roles) < len(tree.labels) or not all(role in ROLES for role in roles.values()):
        return None
    return {tree.labels[v]: role for v, role in roles.items()}
