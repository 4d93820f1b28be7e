"""A large, connected graph as a net of springs whose vertices repel each other.

This follows the maxent-stress model of Gansner, Hu and North. Each step solves for all springs at
once, which unfolds the net as a whole.
"""

import math

import numpy as np
from scipy import fft
from scipy.sparse import csr_array, diags, triu
from scipy.sparse.linalg import splu

from dmlst.outputs.drawing.forest import Array
from dmlst.outputs.drawing.layout.crowding import TINY, directions
from dmlst.outputs.drawing.layout.grid import Grid

# More steps unfold a little further. A large graph gets fewer, to keep to a few seconds.
SMOOTHING_STEPS, FEWEST_STEPS, MOST_STEPS = 8, 15, 50
ARCS_TIMES_STEPS = 15_000_000
CELLS_A_VERTEX, MOST_CELLS_ACROSS = 4, 192  # a finer grid repels in finer detail, more slowly
# How much of a spring's length comes from repulsion. More undoes folds, and less keeps the arcs
# equal and the outline true.
FIRST_STRETCH, LAST_STRETCH = 1.0, 0.35
FALL_OFF = 1.8  # of the repulsion, as a power of the distance; a lower one squeezes the rim


class Net:
    def __init__(self, graph: csr_array) -> None:
        self.size = graph.shape[0]
        self._tails, self._heads = triu(graph).nonzero()
        laplacian = (diags(graph.sum(axis=1) + 1e-12) - graph).tocsc()
        symmetric = {"SymmetricMode": True}
        self._factors = splu(laplacian, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options=symmetric)

    def yielding_to(self, forces: Array) -> Array:
        """The points at which springs of no length balance the forces."""
        forces = forces - forces.mean()
        x, y = self._factors.solve(np.column_stack([forces.real, forces.imag])).T
        return np.asarray(x - x.mean() + 1j * (y - y.mean()))

    def relaxed(self, points: Array) -> Array:
        """The points nearest to giving each spring the length 1 in its present direction."""
        along = directions(points[self._tails] - points[self._heads])
        return self.yielding_to(self._sums(self._tails, along) - self._sums(self._heads, along))

    def at_unit_length(self, points: Array) -> Array:
        return np.asarray(points / (abs(points[self._tails] - points[self._heads]).mean() + TINY))

    def _sums(self, ends: Array, values: Array) -> Array:
        x, y = (np.bincount(ends, part, self.size) for part in (values.real, values.imag))
        return x + 1j * y


def arrange(graph: csr_array) -> Array:
    net = Net(graph)
    points = net.at_unit_length(_smoothest(net))
    cells = fft.next_fast_len(min(MOST_CELLS_ACROSS, math.isqrt(CELLS_A_VERTEX * net.size)))
    kernel = _repulsion_spectrum(2 * cells)  # twice as wide, so that nothing wraps round
    steps = min(MOST_STEPS, max(FEWEST_STEPS, ARCS_TIMES_STEPS // graph.nnz))
    for stretch in np.geomspace(FIRST_STRETCH, LAST_STRETCH, steps):
        grid = Grid(points, cells)
        field = fft.ifft2(fft.fft2(grid.density(), kernel.shape) * kernel)[:cells, :cells]
        pushed = net.at_unit_length(net.yielding_to(grid.at_the_points(field)))
        points = (points + (1 - stretch) * net.relaxed(points) + stretch * pushed) / 2
    return points


def _smoothest(net: Net) -> Array:
    """Roughly the Laplacian's two lowest eigenvectors that are not constant."""
    x, y = np.random.default_rng(0).normal(size=(2, net.size))
    for _ in range(SMOOTHING_STEPS):
        points = net.yielding_to(x + 1j * y)
        x, y = np.linalg.qr(np.column_stack([points.real, points.imag]))[0].T
    return np.asarray(x + 1j * y)


def _repulsion_spectrum(cells: int) -> Array:
    steps = fft.fftfreq(cells, 1 / cells)
    offsets = steps[:, None] + 1j * steps
    forces = offsets / np.maximum(1, abs(offsets)) ** (1 + FALL_OFF)
    return np.asarray(fft.fft2(forces.astype(np.complex64)))
