"""Names beside vertices, as many as fit without covering each other or a vertex."""

from collections.abc import Hashable, Iterable, Iterator
from typing import Any

import numpy as np
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

LONGEST_CAPTION = 32
SIDES = np.array([1, -1, 1j, -1j, 1 + 1j, -1 + 1j, 1 - 1j, -1 - 1j])


def printable(text: str) -> str:
    return "".join(c if c.isprintable() else " " if c.isspace() else "\ufffd" for c in text)


def caption(label: Hashable) -> str:
    """
    >>> caption("two\\nlines")
    'two lines'
    """
    text = printable(str(label))
    return text if len(text) <= LONGEST_CAPTION else text[: LONGEST_CAPTION - 1] + "…"


def place_captions(
    wishes: Iterable[tuple[str, complex, complex]],
    vertices: Iterable[complex],
    arcs: Iterable[tuple[complex, complex]],
    radius: float,
    font: FontProperties,
) -> Iterator[tuple[str, complex]]:
    """The centre of each caption that fits, on the side where it hides least of the arcs.

    A wish is a text, its vertex, and the direction to prefer.
    """
    centres = np.array(list(vertices))
    halves = np.full(len(centres), 0.8 * radius * (1 + 1j))
    ink = np.array([np.linspace(tail, head, 30) for tail, head in arcs])
    for text, vertex, direction in wishes:
        width = text_to_path.get_text_width_height_descent(text, font, ismath=False)[0]
        half = complex(width / 2 + 1, font.get_size_in_points() * 0.55)
        sides = SIDES[np.argsort(-(SIDES / abs(SIDES) * direction.conjugate()).real)]
        gap = (radius + 1.5) / abs(sides)
        spots = vertex + sides.real * (half.real + gap) + 1j * sides.imag * (half.imag + gap)
        free = [spot for spot in spots if not _overlaps(centres - spot, halves + half)]
        if free:
            centre = free[np.argmin([_overlaps(ink - spot, half) for spot in free])]
            centres, halves = np.append(centres, centre), np.append(halves, half)
            yield text, centre


def _overlaps(apart: Any, reach: Any) -> int:
    return int(np.sum((abs(apart.real) < reach.real) & (abs(apart.imag) < reach.imag)))
