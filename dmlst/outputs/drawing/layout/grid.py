"""Points as charges on a square grid, where sums over all pairs become convolutions."""

import numpy as np

from dmlst.outputs.drawing.forest import Array


class Grid:
    """Each point is shared out among the four corners of its cell."""

    def __init__(self, points: Array, cells: int, margin: float = 0) -> None:
        plane = np.stack([points.real - points.real.min(), points.imag - points.imag.min()])
        self.cells, self.cell_size = cells, plane.max() / (cells - 1.001 - 2 * margin)
        (right, up), (x, y) = np.modf(plane / self.cell_size + margin)
        left, down = 1 - right, 1 - up
        self._corners = (x * cells + y).astype(int) + np.array([[0], [1], [cells], [cells + 1]])
        self._shares = np.array([left * down, left * up, right * down, right * up])

    def density(self) -> Array:
        charges = np.bincount(self._corners.ravel(), self._shares.ravel(), self.cells**2)
        return charges.reshape(self.cells, self.cells).astype(np.float32)

    def at_the_points(self, field: Array) -> Array:
        return np.asarray((field.ravel()[self._corners] * self._shares).sum(axis=0))
