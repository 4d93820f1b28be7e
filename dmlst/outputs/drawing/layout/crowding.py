"""Gives room to the vertices that a layout leaves crowded."""

import math

import numpy as np
from scipy.ndimage import gaussian_filter
from scipy.spatial import KDTree

from dmlst.outputs.drawing.forest import Array
from dmlst.outputs.drawing.layout.grid import Grid

FLOW_STEPS, PUSH_STEPS = 25, 6  # more of either even out more, and bend the layout
FIRST_CELLS_ACROSS, MOST_CELLS_ACROSS = 40, 500
BLUR = 1.5  # in cells
NEIGHBOURS = 4
TINY = 1e-9


def evened(points: Array, rate: float) -> Array:
    """Lets the points flow from dense places to thin ones, first coarsely and then finely.

    Neighbours flow together, so arcs do not come to cross.
    """
    finest = min(MOST_CELLS_ACROSS, 2 * math.sqrt(len(points)))
    for cells in np.geomspace(FIRST_CELLS_ACROSS, finest, FLOW_STEPS).astype(int):
        grid = Grid(points, cells, margin=3 * BLUR)
        density = gaussian_filter(grid.density(), BLUR)
        usual = np.median(grid.at_the_points(density))
        right, up = np.gradient(np.log(density + usual / 2))
        points = points - rate * grid.cell_size * grid.at_the_points(right + 1j * up)
    return points


def spread(points: Array, room: float) -> Array:
    """Pushes apart the points that are closer than `room`."""
    points = jittered(points, room / 100)
    ranks = list(range(2, min(len(points), NEIGHBOURS + 1) + 1))
    for _ in range(PUSH_STEPS):
        plane = np.column_stack([points.real, points.imag])
        gaps, others = KDTree(plane, balanced_tree=False).query(plane, k=ranks)
        push = np.maximum(0, room - gaps) * directions(points[:, None] - points[others])
        points = points + 0.3 * push.sum(axis=1)
    return points


def jittered(points: Array, distance: float) -> Array:
    return np.asarray(points + distance * np.exp(1j * np.arange(len(points)) ** 2.0))


def directions(vectors: Array) -> Array:
    return np.asarray(vectors / (abs(vectors) + TINY))
