"""How a `Result` shows itself in a notebook."""

import base64
import html
import io

from dmlst.result import Result

MOST_VERTICES_UNASKED = 50_000  # a larger picture would hold up a cell for too long
SIDE = 620


def as_html(result: Result) -> str:
    """The summary and a picture."""
    summary = f"<p>{html.escape(result.summary())}</p>"
    if result.question is None or not 0 < result.size <= MOST_VERTICES_UNASKED:
        return summary
    from dmlst.outputs.drawing.picture import save
    from dmlst.outputs.drawing.scene import compose

    picture = io.BytesIO()
    save(compose(result.question.graph, result, None), picture, "png", SIDE)
    source = f"data:image/png;base64,{base64.b64encode(picture.getvalue()).decode()}"
    style = f"max-width: min(100%, {SIDE + 100}px); max-height: {SIDE + 100}px"
    return f'{summary}<img alt="the tree" style="{style}" src="{source}">'
