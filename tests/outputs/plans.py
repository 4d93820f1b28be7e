"""Small plans whose every fact can be seen by eye."""

import dmlst
from dmlst.graphs.labelled import Degrees

# The gateway Hall reaches all but Isle through the mast Hill and through Mill. Pier is a gateway
# that need not relay, Spare a mast that nobody needs, and Farm runs on a battery.
LINKS = [
    ("Hall", "Hill"),
    ("Hall", "Farm"),
    ("Hill", "Mill Lane"),
    ("Hill", "=Quay"),
    ("Mill Lane", "Zürich"),
    ("Pier", "Farm"),
    ("Hall", "Spare"),
    ("Isle", "Pier"),
]
COSTS = {"Hall": 2, "Hill": 10, "Mill Lane": 0.5, "Farm": 1, "=Quay": 1, "Zürich": 1}
COSTS |= {"Pier": 3, "Spare": 9, "Isle": 1}
PLACES = Degrees(
    {
        "Hall": (8.0, 60.0),
        "Hill": (8.04, 60.01),
        "Mill Lane": (8.08, 60.0),
        "=Quay": (8.06, 60.03),
        "Zürich": (8.12, 60.02),
        "Farm": (8.0, 59.98),
        "Pier": (8.05, 59.97),
        "Spare": (7.98, 60.02),
        "Isle": (8.11, 59.97),
    }
)
QUESTION = {
    "cost": COSTS,
    "gateways": ["Hall", "Pier"],
    "optional": ["Hill", "Spare"],
    "forbidden": ["Farm"],
    "hops": 3,
    "reachable": True,
}
RELAYS = {"Hall", "Hill", "Mill Lane"}


def valley():
    return dmlst.solve(LINKS, method="brute-force", **QUESTION)
