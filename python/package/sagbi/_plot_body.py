"""The picture of a Newton-Okounkov body."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from . import _native
from ._plot import Picture

# isort: split
# That module says what to install if these are missing.
from matplotlib import pyplot
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

Vertex = tuple[Fraction, ...]
Point = tuple[float, ...]
FACE, EDGE, CORNER = "#b7d4ee", "#2f5f8f", "#f6b26b"
MOST_LABELS = 24


def free_coordinates(vertices: Sequence[Vertex]) -> list[int]:
    """The first coordinates that determine a point of the affine span."""
    rows = [[a - b for a, b in zip(vertex, vertices[0], strict=True)] for vertex in vertices]
    found = []
    for x in range(len(vertices[0])):
        if pivot := next((row for row in rows if row[x]), None):
            found.append(x)
            rows = [[a - b * r[x] / pivot[x] for a, b in zip(r, pivot, strict=True)] for r in rows]
    return found


def outline(vertices: Sequence[Vertex]) -> list[int]:
    """The positions of the vertices of a polygon, in their order around it."""
    x, y = free_coordinates(vertices)
    left, low = (sum(vertex[k] for vertex in vertices) / len(vertices) for k in (x, y))
    angles = [math.atan2(vertex[y] - low, vertex[x] - left) for vertex in vertices]
    return sorted(range(len(vertices)), key=angles.__getitem__)


def _solid(figure: Figure, vertices: Sequence[Vertex], facets: Sequence[Sequence[int]]) -> Any:
    from mpl_toolkits.mplot3d.art3d import Poly3DCollection

    axes: Any = figure.add_subplot(projection="3d", computed_zorder=False)
    polygons = [[vertices[k] for k in facet] for facet in facets]
    faces = [[tuple(map(float, polygon[k])) for k in outline(polygon)] for polygon in polygons]
    axes.add_collection3d(Poly3DCollection(faces, facecolor=(FACE, 0.35), edgecolor=EDGE))
    # Matplotlib's own limits are wrong for polygons with different numbers of vertices.
    for name, values in zip("xyz", zip(*vertices, strict=True), strict=True):
        margin = (max(values) - min(values)) / 20
        axes.set(**{f"{name}lim": (float(min(values) - margin), float(max(values) + margin))})
    # From no direction of small integers, in which vertices would hide each other.
    axes.view_init(elev=21, azim=-67)
    axes.set_box_aspect((1, 1, 1), zoom=0.88)
    axes.zaxis.set_major_locator(MaxNLocator(5, integer=True))
    return axes


def plot(
    vertices: Sequence[Vertex],
    facets: Sequence[Sequence[int]],
    variables: Sequence[str],
    degree: Fraction | None,
) -> Figure:
    """Draws the body. Without a `degree` it may be only a part."""
    shown = free_coordinates(vertices)
    vertices = [tuple(vertex[x] for x in shown) for vertex in vertices]
    points: list[Point] = [(*map(float, vertex), 0)[: max(2, len(shown))] for vertex in vertices]
    height = 2 if len(shown) == 1 else 6
    figure = pyplot.figure(figsize=(6, height), layout="constrained", FigureClass=Picture)
    if len(shown) == 3:
        axes = _solid(figure, vertices, facets)
    else:
        axes = figure.add_subplot()
        around = [points[k] for k in outline(vertices)] if len(shown) == 2 else points
        axes.fill(*zip(*around, strict=True), facecolor=FACE, edgecolor=EDGE)
        axes.spines[["top", "right"]].set_visible(False)
        axes.spines["left"].set_visible(len(shown) == 2)
        axes.yaxis.set_visible(len(shown) == 2)
        axes.margins(0.14)
    axes.plot(*zip(*points, strict=True), "o", color=CORNER, markeredgecolor=EDGE, zorder=3)
    for vertex, point in zip(vertices, points, strict=True):
        if len(vertices) <= MOST_LABELS:
            label = f"({', '.join(map(str, vertex))})\n"
            axes.text(*point, label, size=9, ha="center", va="baseline", zorder=4)
    names = _native.latex(list(variables))
    axes.set(
        **{f"{a}label": f"exponent of ${names[x]}$" for a, x in zip("xyz", shown, strict=False)}
    )
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(5, integer=True))
    whole = f"The Newton-Okounkov body, of normalized volume {degree}"
    figure.suptitle("A part of the Newton-Okounkov body" if degree is None else whole)
    return figure
