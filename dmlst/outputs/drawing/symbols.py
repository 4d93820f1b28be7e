"""How each kind of vertex is marked, in a picture and on the page."""

from enum import IntEnum
from typing import NamedTuple

from dmlst.outputs import palette


class Kind(IntEnum):
    """Those that matter most come first."""

    ROOT = 0
    GATEWAY = 1
    IDLE_GATEWAY = 2
    SENDING_RELAY = 3
    SENDER = 4
    RELAY = 5
    OPTIONAL_RELAY = 6
    LEAF = 7
    NOT_REACHED = 8
    UNUSED = 9


class Symbol(NamedTuple):
    """`shape` is a marker of Matplotlib. Landmarks stay large while there are few of them."""

    word: str
    shape: str
    size: float
    fill: str
    outline: str
    is_landmark: bool = False


SYMBOLS = {
    Kind.ROOT: Symbol("root", "*", 2.1, palette.ROOT, "black", True),
    Kind.GATEWAY: Symbol("gateway that relays", "^", 1.5, palette.ROOT, "black", True),
    Kind.IDLE_GATEWAY: Symbol("idle gateway", "^", 1.3, "white", palette.ROOT, True),
    Kind.SENDING_RELAY: Symbol("sender that relays", "D", 1.1, palette.SENDER, "black", True),
    Kind.SENDER: Symbol("sender", "D", 1.0, "white", palette.SENDER, True),
    Kind.RELAY: Symbol("relay", "s", 1.0, palette.BACKBONE, palette.BACKBONE),
    Kind.OPTIONAL_RELAY: Symbol(
        "relay at an optional site", "s", 1.0, palette.OPTIONAL_RELAY, palette.BACKBONE
    ),
    Kind.LEAF: Symbol("leaf", "o", 0.8, "white", palette.LEAF),
    Kind.NOT_REACHED: Symbol("not reached", "X", 0.8, palette.CUT_OFF, palette.CUT_OFF, True),
    Kind.UNUSED: Symbol("unused optional site", "s", 0.6, "white", palette.FAINT),
}
