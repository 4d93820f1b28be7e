"""A small graph, so that distances on the page match those in the graph: stress majorization."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import shortest_path

from dmlst.outputs.drawing.forest import Array
from dmlst.outputs.drawing.layout.crowding import directions, jittered

STEPS = 150


def arrange(graph: csr_array) -> Array:
    distances = shortest_path(graph)
    identity = np.eye(len(distances))
    weights = 1 / (distances + identity) ** 2 - identity
    solver = np.linalg.pinv(np.diag(weights.sum(axis=1)) - weights, hermitian=True)
    points = jittered(_projected(distances), 0.05)  # parts twins, and leaves a straight line
    for _ in range(STEPS):
        pull = (weights * distances * directions(points[:, None] - points)).sum(axis=1)
        points = solver @ pull.real + 1j * (solver @ pull.imag)
    return points


def _projected(distances: Array) -> Array:
    """Classical multidimensional scaling."""
    squares = distances**2 - (distances**2).mean(axis=0)
    values, vectors = np.linalg.eigh((squares.mean(axis=1, keepdims=True) - squares) / 2)
    y, x = (vectors[:, -2:] * np.sqrt(np.maximum(0, values[-2:]))).T
    return np.asarray(x + 1j * y)
