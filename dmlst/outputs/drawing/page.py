"""One self-contained HTML page on which to explore a scene."""

from pathlib import Path

import jinja2
import numpy as np

from dmlst.outputs.drawing import palette
from dmlst.outputs.drawing.scene import Role, Scene
from dmlst.units import shown

HERE = Path(__file__).parent
MOST_OTHER_ARCS = 300_000  # each takes about 12 bytes of the file
RESOLUTION = 1_000_000  # coordinates become whole numbers up to this


def page_of(scene: Scene) -> bytes:
    x, y = scene.points.real, -scene.points.imag * scene.aspect
    scale = RESOLUTION / (max(np.ptp(x), np.ptp(y)) or 1)
    has_other_arcs = 0 < len(scene.edges) <= MOST_OTHER_ARCS
    costs = scene.costs
    data = {
        "names": [str(label) for label in scene.labels],
        "x": np.round((x - x.min()) * scale).astype(int).tolist(),
        "y": np.round((y - y.min()) * scale).astype(int).tolist(),
        "parents": scene.parents.tolist(),
        "roles": scene.roles.tolist(),
        "roleWords": [role.word for role in Role],
        "loads": scene.loads.tolist(),
        "costs": None if costs is None else [shown(costs[label]) for label in scene.labels],
        "edges": scene.edges.ravel().tolist() if has_other_arcs else [],
    }
    environment = jinja2.Environment(loader=jinja2.FileSystemLoader(HERE), autoescape=True)
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    text = environment.get_template("page.html").render(
        title=scene.title,
        palette=palette,
        data=data,
        has_other_arcs=has_other_arcs,
        has_unreached=len(scene.having(Role.NOT_REACHED)) > 0,
    )
    return text.encode()
