"""Pictures of a tree over its graph.

`scene` decides what is shown and where, from `positions` or a `layout`. Then `picture` paints it,
or `page` writes it as HTML.
"""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

from dmlst.errors import InputError
from dmlst.inputs.objects import labelled
from dmlst.question import Question
from dmlst.result import Result
from dmlst.runtime.atomic import atomic_write, check_writable

if TYPE_CHECKING:
    from matplotlib.axes import Axes

PICTURE_FORMATS = ["svg", "png", "pdf", "html"]


def draw(
    graph: Any,
    result: Result,
    path: "str | os.PathLike[str] | Axes | None" = None,
    positions: Any = None,
    *,
    ax: "Axes | None" = None,
    source: str | None = None,
) -> None:
    """Draws the plan over the faint graph, under its figures and its question.

    The arcs between relays are the backbone. Each is as bold as the part of the tree below it is
    large.

    Parameters
    ----------
    graph
        The graph that was solved, in any form that `solve` takes.
    result
        What `solve` returned for it, which holds the whole question.
    path
        A file ending in .svg, .png or .pdf, or in .html for a page to zoom and search in. It is
        written whole or not at all.
    positions
        A mapping from each vertex to (x, y), an array with a row for each vertex, a DataFrame
        or a table's path. By default, the vertices' attributes `pos`, `x` and `y`, or latitude
        and longitude. Unless every vertex of the tree has a position, a layout is computed.
    ax
        Matplotlib axes to draw on, in the coordinates of the positions. They may also stand in
        the place of `path`.
    source
        What the page says about where the graph came from. By default, the name of its file.

    Raises
    ------
    InputError
        If the result holds no tree of this graph, the positions have another form, or the file
        cannot be written.

    Examples
    --------
    >>> import dmlst
    >>> from matplotlib.figure import Figure
    >>> arcs = [("depot", "mill"), ("depot", "quay"), ("mill", "quay")]
    >>> ax = Figure().add_subplot()
    >>> draw(arcs, dmlst.solve(arcs), ax=ax)
    >>> ax.get_title()
    '1 relay, 2 leaves: optimal'
    """
    if isinstance(path, str | os.PathLike):
        format = picture_format(path)
        check_writable(path)
    elif ax is None:
        path, ax = None, path
    if (ax is not None or path is None) and not hasattr(ax, "add_line"):
        raise InputError("draw needs the path of a file, or Matplotlib axes as `ax`")
    if not isinstance(result, Result) or result.leaf_count is None:
        raise InputError("there is no tree to draw")

    from dmlst.outputs.drawing.scene import compose

    if source is None and isinstance(graph, str | os.PathLike):
        source = Path(graph).name
    graph = graph.graph if isinstance(graph, Question) else labelled(graph)
    scene = compose(graph, result, positions)
    if ax is not None:
        from dmlst.outputs.drawing.picture import paint_on

        paint_on(ax, scene)
    if isinstance(path, str | os.PathLike):
        with atomic_write(path) as file:
            if format == "html":  # which need not wait for Matplotlib
                from dmlst.outputs.drawing.page import page_of

                file.write(page_of(scene, source))
            else:
                from dmlst.outputs.drawing.picture import save

                save(scene, file, format)


def picture_format(path: str | os.PathLike[str]) -> str:
    format = Path(path).suffix.lower().removeprefix(".")
    if format not in PICTURE_FORMATS:
        raise InputError(f"cannot draw {path}: use .svg, .png, .pdf or .html")
    return format
