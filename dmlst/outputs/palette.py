"""The colours of pictures, pages and maps. Those of roles also differ in lightness, for grey."""

ROOT = "#e63946"
BACKBONE = "#1d3557"
OPTIONAL_RELAY = "#ffc857"
SENDER = "#7b2cbf"
LEAF = "#2a9d78"
LEAF_ARC = "#8fd0b9"
FAINT = "#a9b2c3"
CUT_OFF = "#c1121f"
PATH = "#f77f00"
# From few hops to many. It grows lighter all the way, and stays dark enough for a white page.
HOPS = ["#30095e", "#2447b8", "#0e8fa0", "#2fae66", "#a3c20e"]
