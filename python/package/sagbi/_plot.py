"""The picture of a monoid of leading monomials."""

import itertools
import math
from collections.abc import Sequence

from . import _convert, _native

try:
    from matplotlib import get_backend, pyplot
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from matplotlib.ticker import MaxNLocator
except ImportError as fault:
    raise ImportError("a plot needs matplotlib: pip install matplotlib") from fault

Point = tuple[int, ...]
MAX_DEGREE = {2: 100, 3: 24}
"""By the number of variables. Beyond it no point could be told from the next."""


class Picture(Figure):
    """A figure that a notebook shows once, whether or not it is the value of its cell."""

    def _repr_html_(self) -> str | None:
        # It is being shown. At the end of the cell, the backend shows every figure that is open.
        if "inline" in get_backend():
            pyplot.close(self)
        return super()._repr_html_()


def leading_coefficients(basis: dict[Point, int], size: int, up_to: int) -> dict[Point, int]:
    """For each monomial, the gcd of the leading coefficients of the products that lead with it.

    It is zero outside the monoid.
    """
    found = {(0,) * size: 1}
    # In this order a monomial comes after its divisors.
    for point in itertools.product(range(up_to + 1), repeat=size):
        if 0 < sum(point) <= up_to:
            found[point] = math.gcd(
                *(
                    c * found.get(tuple(p - e for p, e in zip(point, lead, strict=True)), 0)
                    for lead, c in basis.items()
                )
            )
    return found


def _draw(
    axes: Axes, points: dict[Point, int], basis: dict[Point, int], spacing: float, has_labels: bool
) -> None:
    """One plane of points, which lie `spacing` typographic points apart."""
    area = min(23, 0.8 * spacing) ** 2
    for color, dot, layer in [
        ("#f6b26b", area, [p for p in points if p in basis]),
        ("#b7d4ee", area, [p for p in points if points[p] and p not in basis]),
        ("#999999", area / 80, [p for p in points if not points[p]]),
    ]:
        axes.scatter([p[0] for p in layer], [p[1] for p in layer], c=color, s=dot)
    for point, c in points.items():
        if has_labels and c:
            label = _convert.digits(c)
            font = math.sqrt(area) * min(0.45, 1.5 / len(label))
            axes.text(point[0], point[1], label, ha="center", va="center_baseline", size=font)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(integer=True))
    axes.spines[["top", "right"]].set_visible(False)


def plot(
    terms: Sequence[tuple[str, Point]],
    variables: Sequence[str],
    ring: str,
    complete: bool,
    up_to: int | None,
) -> Figure:
    """Draws the monoid of these leading terms, in a panel for each exponent of a third variable."""
    size, is_flat, has_labels = len(variables), len(variables) == 2, ring == "ZZ"
    if up_to is None:
        highest = max((sum(lead) for _, lead in terms), default=1)
        up_to = max(highest + 2, 8 if is_flat else 5) if complete else highest
    if up_to > MAX_DEGREE[size]:
        raise ValueError(f"degree {up_to} is too high to draw: give up_to <= {MAX_DEGREE[size]}")
    basis: dict[Point, int] = {}
    for c, lead in terms:
        basis[lead] = math.gcd(basis.get(lead, 0), _convert.integer(c) if has_labels else 1)
    found = leading_coefficients(basis, size, up_to)

    panels = 1 if is_flat else up_to + 1
    columns, inches = math.ceil(math.sqrt(panels)), 6 if is_flat else 3.2
    rows = math.ceil(panels / columns)
    figure = pyplot.figure(
        figsize=(columns * inches, rows * inches + 0.6), layout="constrained", FigureClass=Picture
    )
    x, y, *z = [f"exponent of ${name}$" for name in _native.latex(list(variables))]
    for k in range(panels):
        axes = figure.add_subplot(rows, columns, k + 1, aspect="equal", xlabel=x, ylabel=y)
        limits = (-0.6, up_to + 0.6)
        axes.set(xlim=limits, ylim=limits, title="" if is_flat else f"{z[0]}: {k}")
        points = {p: c for p, c in found.items() if is_flat or p[2] == k}
        _draw(axes, points, basis, 55 * inches / (up_to + 1), has_labels)
    title = "Leading monomials" + (" and their least leading coefficients" if has_labels else "")
    figure.suptitle(title if complete else f"{title}\n(from a partial basis)")
    labels = ["basis", "products", "gaps" if complete else "not found"]
    figure.legend(
        figure.axes[0].collections,
        labels,
        loc="outside lower center",
        ncols=3,
        frameon=False,
        markerscale=0.5,
    )
    return figure
