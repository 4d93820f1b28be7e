"""Names beside vertices, as many as fit without covering each other or a vertex."""

from collections.abc import Hashable, Iterable, Iterator

import numpy as np
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

LONGEST_CAPTION = 32
MOST_CAPTIONS = 600
SIDES = np.array([1, -1, 1j, -1j, 1 + 1j, -1 + 1j, 1 - 1j, -1 - 1j])


def caption(label: Hashable) -> str:
    """
    >>> caption("two\\nlines")
    'two lines'
    """
    text = "".join(c if c.isprintable() else " " if c.isspace() else "\ufffd" for c in str(label))
    return text if len(text) <= LONGEST_CAPTION else text[: LONGEST_CAPTION - 1] + "…"


def place_captions(
    wishes: Iterable[tuple[str, complex, complex]],
    vertices: Iterable[complex],
    radius: float,
    font: FontProperties,
) -> Iterator[tuple[str, complex]]:
    """The centre of each caption that fits. A wish is a text, its vertex and a free direction."""
    centres = np.array(list(vertices))
    halves = np.full(len(centres), 0.8 * radius * (1 + 1j))
    for text, vertex, direction in wishes:
        width = text_to_path.get_text_width_height_descent(text, font, ismath=False)[0]
        half = complex(width / 2 + 1, font.get_size_in_points() * 0.55)
        for side in SIDES[np.argsort(-(SIDES / abs(SIDES) * direction.conjugate()).real)]:
            gap = (radius + 1.5) / abs(side)
            centre = vertex + complex(side.real * (half.real + gap), side.imag * (half.imag + gap))
            apart, reach = centres - centre, halves + half
            if not np.any((abs(apart.real) < reach.real) & (abs(apart.imag) < reach.imag)):
                centres, halves = np.append(centres, centre), np.append(halves, half)
                yield text, centre
                break
