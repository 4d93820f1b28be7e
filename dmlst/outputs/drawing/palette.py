"""The colours of pictures and pages. They differ in lightness, so that they also work in grey."""

ROOT = "#e63946"
BACKBONE = "#1d3557"
LEAF = "#2a9d78"
LEAF_ARC = "#8fd0b9"
FAINT = "#a9b2c3"
