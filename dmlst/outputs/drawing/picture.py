"""Paints a scene with Matplotlib. Sizes are in typographic points."""

import math
import textwrap
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, BinaryIO

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, fontManager
from matplotlib.lines import Line2D

from dmlst.outputs import palette
from dmlst.outputs.drawing.captions import caption, place_captions, printable
from dmlst.outputs.drawing.forest import Array
from dmlst.outputs.drawing.scene import Scene
from dmlst.outputs.drawing.symbols import SYMBOLS, Kind
from dmlst.outputs.wording import wording_of

FONTS = ["DejaVu Sans", "Noto Sans CJK JP", "Microsoft YaHei", "Arial Unicode MS", "Noto Sans"]
SETTINGS = {
    "svg.fonttype": "none",  # names stay searchable text
    "svg.hashsalt": "dmlst",
    "pdf.fonttype": 42,
}
UNDATED = {"svg": {"Date": None, "Creator": None}, "pdf": {"CreationDate": None}, "png": {}}
MOST_VECTOR_VERTICES = 5000  # past this, all but the backbone and the text is embedded as pixels
MOST_FAINT_ARCS = 150_000
MOST_FAINT_INK = 0.5  # the length of all faint arcs over the page's area; more would be a fog
SMALLEST_DETAILED = 5.5  # smaller markers get no outlines and arrowheads, and few get names
MOST_NAMES, MOST_NAMES_WITHOUT_DETAIL = 600, 12
MOST_LANDMARKS = 1000  # of one kind; more would hide the tree
FEWEST_CHILDREN_OF_A_HUB = 20
WIDTH_CLASSES = 16
LINES_A_PATH = 5000  # Agg refuses very long paths
SHORTEST_TITLE_LINE = 60  # letters; a small picture grows wider for its title
LARGEST_SIDE, MARGIN = 1100, 24


def save(scene: Scene, file: BinaryIO, format: str, largest_side: float = LARGEST_SIDE) -> None:
    style: list[Any] = ["default", SETTINGS]
    with matplotlib.style.context(style), _without_font_warnings():
        figure, axes = _page(scene, largest_side)
        _Painter(scene, axes).paint()
        figure.savefig(file, format=format, dpi=144, bbox_inches="tight", metadata=UNDATED[format])


def paint_on(axes: Axes, scene: Scene) -> None:
    """Paints in the scene's own coordinates, so that a map can lie beneath."""
    axes.update_datalim(_as_rows(scene.points[scene.shown]))
    axes.autoscale_view()
    axes.set_aspect(scene.aspect)
    axes.apply_aspect()
    with _without_font_warnings():
        _Painter(scene, axes).paint()


@contextmanager
def _without_font_warnings() -> Iterator[None]:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield


def _page(scene: Scene, largest_side: float) -> tuple[Figure, Axes]:
    """A page that grows with the graph."""
    rows = _as_rows(scene.points[scene.shown])
    low, high, stretch = rows.min(axis=0), rows.max(axis=0), np.array([1, scene.aspect])
    side = min(largest_side, 160 + 60 * math.sqrt(len(rows)))
    scale = stretch * side / (((high - low) * stretch).max() or 1)
    low, high = low - MARGIN / scale, high + MARGIN / scale
    figure = Figure(figsize=tuple((high - low) * scale / 72))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(low[0], high[0]), ylim=(low[1], high[1]))
    axes.set_axis_off()
    return figure, axes


def _as_rows(points: Array) -> Array:
    return np.stack([points.real, points.imag], axis=-1)


def _font(size: float) -> FontProperties:
    installed = {font.name for font in fontManager.ttflist}
    return FontProperties(family=[*filter(installed.__contains__, FONTS), "sans-serif"], size=size)


class _Painter:
    def __init__(self, scene: Scene, axes: Axes) -> None:
        self.scene, self.axes = scene, axes
        per_pixel = 72 / axes.figure.dpi
        self.width, height = axes.bbox.width * per_pixel, axes.bbox.height * per_pixel
        self.per_x, self.per_y = self.width / axes.viewLim.width, height / axes.viewLim.height
        self.on_page = scene.points.real * self.per_x + 1j * scene.points.imag * self.per_y
        self.shown = scene.shown
        side = np.ptp(_as_rows(self.on_page[self.shown]), axis=0).max() or 100
        self.spacing = side / math.sqrt(len(self.shown))
        self.has_arc = (scene.parents != np.arange(len(scene.parents))) & ~np.isnan(scene.points)
        self.size = min(11, self.spacing / 7)
        self.is_detailed = self.size >= SMALLEST_DETAILED
        self.is_vast = len(self.shown) > MOST_VECTOR_VERTICES
        self.legend: list[Line2D] = []

    def paint(self) -> None:
        self._vertices()
        self._backbone()
        self._leaf_arcs()
        self._other_arcs()
        self._names()
        font_size = min(14, max(8, self.width / 70))
        self._title(font_size + 2)
        ems = sum(4.8 + 0.55 * len(str(entry.get_label())) for entry in self.legend)
        rows = min(3, math.ceil(ems * font_size / self.width))
        self.axes.legend(
            handles=self.legend,
            loc="upper center",
            bbox_to_anchor=(0.5, 0 if not self.axes.axison else -0.08),
            ncols=math.ceil(len(self.legend) / rows),
            frameon=False,
            fontsize=font_size,
        )

    def _title(self, font_size: float) -> None:
        wording = wording_of(self.scene.result)
        question = "; ".join(condition.brief for condition in wording.conditions)
        parts = [f"{wording.figures}: {wording.verdict}", question, *self.scene.remarks]
        letters = max(SHORTEST_TITLE_LINE, int(self.width / (0.55 * font_size)))
        lines = [line for part in parts for line in textwrap.wrap(printable(part), letters)]
        self.axes.set_title("\n".join(lines), font=_font(font_size), parse_math=False)

    def _way(self, tails: Array, heads: Array) -> Array:
        """From each tail to its head; on the Earth, the short way round."""
        way = self.scene.points[heads] - self.scene.points[tails]
        return np.asarray(way - 360 * np.round(way.real / 360) * self.scene.is_geographic)

    def _in_data(self, on_page: Array) -> Array:
        return np.asarray(on_page.real / self.per_x + 1j * on_page.imag / self.per_y)

    def _lines(self, tails: Array, heads: Array, **style: Any) -> None:
        """A line across the seam of a world map leaves at one side and enters at the other."""
        starts, ends = self.scene.points[tails], self.scene.points[heads]
        way = self._way(tails, heads)
        is_cut = way != ends - starts
        halves = np.column_stack([ends - way / 2, ends])[is_cut]
        pairs = np.column_stack([starts, np.where(is_cut, starts + way / 2, ends)])
        lines = np.pad(np.concatenate([pairs, halves]), [(0, 0), (0, 1)], constant_values=math.nan)
        for start in range(0, len(lines), LINES_A_PATH):
            path = lines[start : start + LINES_A_PATH].ravel()
            self.axes.add_line(Line2D(path.real, path.imag, solid_capstyle="round", **style))

    def _explain_line(self, label: str, colour: str, width: float) -> None:
        self.legend.append(Line2D([], [], color=colour, linewidth=width, label=label))

    def _backbone(self) -> None:
        """The arcs between relays, each as wide as the share of the tree that hangs on it."""
        if not len(relays := np.flatnonzero(self.has_arc & self.scene.is_relay)):
            return
        shares = self.scene.loads[relays] / self.scene.loads.max()
        classes = np.round(shares**0.25 * WIDTH_CLASSES)
        widest = 3.0 if self.is_detailed else 4.5
        thinnest = min(1.8, max(0.45, self.spacing / 9))
        for level in np.unique(classes):
            heads = relays[classes == level]
            width = thinnest + (widest - thinnest) * (level / WIDTH_CLASSES) ** 2
            style = {"color": palette.BACKBONE, "linewidth": width, "zorder": 2.5}
            self._lines(self.scene.parents[heads], heads, **style)
        self._arrowheads(relays, palette.BACKBONE, 1.25)
        self._explain_line("backbone", palette.BACKBONE, 2.5)

    def _leaf_arcs(self) -> None:
        if not len(leaves := np.flatnonzero(self.has_arc & ~self.scene.is_relay)):
            return
        colour = palette.LEAF if self.is_detailed else palette.LEAF_ARC
        style = {"color": colour, "linewidth": min(1, max(0.3, self.spacing / 25)), "zorder": 2}
        self._lines(self.scene.parents[leaves], leaves, rasterized=self.is_vast, **style)
        self._arrowheads(leaves, colour, 0.8)
        self._explain_line("arc to a leaf", colour, 1.2)

    def _other_arcs(self) -> None:
        tails, heads = self.scene.edges.T
        length = abs(self.on_page[tails] - self.on_page[heads]).sum()
        ink = length / (self.spacing**2 * len(self.shown))
        is_fog = ink > MOST_FAINT_INK and not self.is_detailed
        if 0 < len(tails) <= MOST_FAINT_ARCS and not is_fog:
            alpha = min(0.7, max(0.15, 0.05 / (ink or 1)))
            style = {"color": palette.FAINT, "linewidth": 0.5, "alpha": alpha, "zorder": 1.5}
            self._lines(tails, heads, rasterized=self.is_vast, **style)
            self._explain_line("other arc", palette.FAINT, 0.8)

    def _arrowheads(self, heads: Array, colour: str, scale: float) -> None:
        if self.is_detailed:
            tips = self.on_page[heads, None]
            way = self._way(self.scene.parents[heads], heads)[:, None]
            forward = np.exp(1j * np.arctan2(way.imag * self.per_y, way.real * self.per_x))
            shape = self.size * (scale * np.array([0, -0.8 + 0.33j, -0.8 - 0.33j]) - 0.4)
            corners = list(_as_rows(self._in_data(tips + forward * shape)))
            arrows = PolyCollection(corners, facecolors=colour, linewidths=0, zorder=2.5)
            self.axes.add_collection(arrows, autolim=False)

    def _vertices(self) -> None:
        kinds = self.scene.kinds[self.shown]
        for kind, (word, shape, scale, fill, outline, is_landmark) in SYMBOLS.items():
            if not len(points := self.scene.points[self.shown[kinds == kind]]):
                continue
            is_landmark &= len(points) <= MOST_LANDMARKS
            is_plain = not self.is_detailed and not is_landmark
            style: dict[str, Any] = {"marker": shape, "linestyle": "", "markeredgecolor": outline}
            style["markerfacecolor"] = outline if is_plain and fill == "white" else fill
            size = max(self.size, min(10, 70 / math.sqrt(len(points))) if is_landmark else 1.2)
            markers = Line2D(points.real, points.imag, markersize=scale * size, **style)
            markers.set(markeredgewidth=0 if is_plain else size / 9, zorder=3.5 - kind / 20)
            if is_plain and kind >= Kind.LEAF:
                markers.set(zorder=2.2)  # below the backbone
            markers.set_rasterized(self.is_vast and not is_landmark)
            self.axes.add_line(markers)
            self.legend.append(Line2D([], [], markersize=8 * scale, label=word, **style))

    def _names(self) -> None:
        """Names the starts first, then the relays with most children, each away from its arcs."""
        scene, on_page = self.scene, self.on_page
        children = np.bincount(scene.parents, minlength=len(on_page))
        named = self.shown[np.lexsort([-children[self.shown], scene.kinds[self.shown]])]
        if not self.is_detailed:
            hubs = children[named] > max(FEWEST_CHILDREN_OF_A_HUB, len(self.shown) / 200)
            is_start = scene.kinds[named] <= Kind.SENDER
            is_start &= is_start.sum() <= MOST_NAMES_WITHOUT_DETAIL
            named = named[is_start | hubs][:MOST_NAMES_WITHOUT_DETAIL]
        along = on_page - on_page[scene.parents]
        free = along / np.maximum(abs(along), 1e-9)
        np.subtract.at(free, scene.parents, free.copy())
        font = _font(max(6.5, min(10, self.size)) if self.is_detailed else 10)
        named = named[:MOST_NAMES]
        wishes = ((caption(scene.labels[v]), on_page[v], free[v]) for v in named)
        obstacles = on_page[self.shown if self.is_detailed else named]
        arcs = zip(on_page[scene.parents[named]], on_page[named], strict=True)
        backing = {"boxstyle": "round,pad=0.08", "facecolor": "white", "alpha": 0.8, "linewidth": 0}
        radius = 0.65 * (self.size if self.is_detailed else 12)
        for text, centre in place_captions(wishes, obstacles, arcs, radius, font):
            x, y = centre.real / self.per_x, centre.imag / self.per_y
            name = self.axes.text(x, y, text, font=font, ha="center", va="center", bbox=backing)
            name.set(zorder=4, parse_math=False)  # "$x$" is a name
