"""One self-contained HTML page on which to explore a scene. `plan.js` reads the data."""

import math
from collections.abc import Hashable, Mapping, Sequence
from pathlib import Path
from typing import Any

import jinja2
import numpy as np

from dmlst.outputs import palette
from dmlst.outputs.drawing.forest import depths
from dmlst.outputs.drawing.scene import Scene
from dmlst.outputs.drawing.symbols import SYMBOLS
from dmlst.outputs.wording import wording_of
from dmlst.result import Result
from dmlst.units import shown

HERE = Path(__file__).parent
MOST_OTHER_ARCS = 300_000  # each takes about 12 bytes of the file
MOST_FAILURE_WORK = 200_000_000  # a search for each sender; more would hold up the page too long
RESOLUTION = 10_000_000  # coordinates become whole numbers up to this: 4 m on a map of the world
METRES_A_DEGREE = 111_195  # on a sphere of the Earth's mean radius


def page_of(scene: Scene, source: str | None = None) -> bytes:
    environment = jinja2.Environment(loader=jinja2.FileSystemLoader(HERE), autoescape=True)
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    text = environment.get_template("page.html").render(
        source=source,
        words=wording_of(scene.result),
        remarks=[*scene.remarks, *filter(None, [scene.result.rounding])],
        data=_plan(scene) | _places(scene) | _looks(),
    )
    return text.encode(errors="replace")


def _plan(scene: Scene) -> dict[str, Any]:
    result, labels = scene.result, scene.labels
    number = {label: v for v, label in enumerate(labels)}
    relays = np.flatnonzero(scene.is_relay).tolist()
    marks = {"sender": result.senders, "optional": result.optional}
    marks |= {"required": result.required, "forbidden": result.forbidden}
    marks["not reached"] = frozenset(result.unreached)
    costs = result.costs
    return {
        "names": [str(label) for label in labels],
        "kinds": scene.kinds.tolist(),
        "marks": {
            word: sorted(number[label] for label in members if label in number)
            for word, members in marks.items()
        },
        "relays": relays,
        "parents": scene.parents.tolist(),
        "hops": np.where(scene.in_forest, depths(scene.parents), -1).tolist(),
        "hasHopLimit": result.hop_limit is not None,
        "loads": scene.loads.tolist(),
        "costs": None if costs is None else [shown(costs.get(label, 0)) for label in labels],
        "edges": scene.edges.ravel().tolist() if len(scene.edges) <= MOST_OTHER_ARCS else [],
        "failures": _failures(result, number, [labels[v] for v in relays]),
    }


def _failures(
    result: Result, number: Mapping[Hashable, int], relays: Sequence[Hashable]
) -> dict[str, Any] | None:
    """One list of vertices, and for each relay the stretch of it that its failure cuts off."""
    if result.question is None:  # the tree alone would overstate the losses
        return None
    graph = result.question.graph.digraph
    if len(result.senders) * (graph.vertex_count + graph.arc_count) > MOST_FAILURE_WORK:
        return None
    labels, failures = result.question.graph.labels, result.failures()
    stretches = {labels[v]: stretch for v, stretch in failures.spans.items()}
    return {
        "order": [number[labels[v]] for v in failures.order],
        "stretches": [stretches[relay] for relay in relays],
    }


def _places(scene: Scene) -> dict[str, Any]:
    """Whole coordinates from the top left, and what a unit of them stands for."""
    points = scene.points
    x = points.real - points[scene.shown].real.min()
    y = (points[scene.shown].imag.max() - points.imag) * scene.aspect
    unit = (max(x[scene.shown].max(), y[scene.shown].max()) or 1) / RESOLUTION
    ruler: dict[str, Any] | None = None
    if scene.is_geographic:
        ruler = {"unit": unit * METRES_A_DEGREE, "isMetres": True}
        ruler |= {"north": points[scene.shown].imag.max(), "degreesDown": unit / scene.aspect}
    elif scene.given is not None:
        metres = scene.given.metres_a_unit
        ruler = {"unit": unit * (metres or 1), "isMetres": metres is not None, "north": None}
    return {
        "x": [None if math.isnan(value) else round(value) for value in (x / unit).tolist()],
        "y": [None if math.isnan(value) else round(value) for value in (y / unit).tolist()],
        "guessed": np.flatnonzero(scene.is_guessed).tolist(),
        "ruler": ruler,
        "period": 360 / unit if scene.is_geographic else None,
    }


def _looks() -> dict[str, Any]:
    return {
        "symbols": [symbol._asdict() for symbol in SYMBOLS.values()],
        "palette": {
            "backbone": palette.BACKBONE,
            "leafArc": palette.LEAF_ARC,
            "faint": palette.FAINT,
            "path": palette.PATH,
            "cutOff": palette.CUT_OFF,
            "hops": palette.HOPS,
        },
    }
