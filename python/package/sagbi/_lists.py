"""Lists of generators, in the forms in which users give them."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

from . import _sympy
from ._convert import PolynomialLike, PolynomialList
from ._fractions import RationalFunction, written
from ._matrices import PolynomialMatrix
from ._polynomials import Polynomial
from ._source import Source, listed

NamedList: TypeAlias = PolynomialList | Polynomial | Mapping[str, PolynomialLike]
"""Polynomials, or a dict from their names to them."""


def as_list(name: str, values: Any) -> Any:
    """Polynomials as a string, a list or a dict. A matrix gives its entries."""
    if isinstance(values, Mapping) and _sympy.expression(values) is None:
        for label in values:
            if not (isinstance(label, str) and label.isidentifier()):
                raise ValueError(f"{name}: {label!r} is no name")
        return dict(values)
    if isinstance(values, PolynomialMatrix):
        return [f for row in values for f in row]
    return [values] if isinstance(values, Polynomial | RationalFunction) else listed(name, values)


def items_of(*lists: Any) -> list[Any]:
    kept = (list(values.values()) if isinstance(values, dict) else values for values in lists)
    return [item for values in kept if isinstance(values, list) for item in values]


def as_text(values: Any) -> Any:
    """A list or a dict in which polynomials and fractions are text."""
    if isinstance(values, dict):
        return {label: written(f) for label, f in values.items()}
    return list(map(written, values)) if isinstance(values, list) else values


def with_list(
    source: Source, key: str, values: Any, convert: Callable[[Any], Polynomial]
) -> Source:
    """The problem with a list for a key. It is text if it has a fraction, or no `Polynomial`."""
    if any(isinstance(f, RationalFunction) for f in items_of(values)):
        for f in items_of(values):
            if isinstance(f, Polynomial | RationalFunction):
                # This refuses a value of another ring.
                convert(f.ring.one)
        return source.having(**{key: as_text(values)})
    if not any(isinstance(f, Polynomial) for f in items_of(values)):
        return source.having(**{key: values})
    labels = list(values) if isinstance(values, dict) else []
    return source.holding(key, list(map(convert, items_of(values))), labels)
