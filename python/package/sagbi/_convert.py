"""Python's values as the text of a problem."""

import math
import numbers
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias, TypeVar

from . import _sympy

PolynomialLike: TypeAlias = Any
"""A `Polynomial`, a string, an integer, a fraction or a SymPy expression.

Naming that type would require SymPy.
"""
PolynomialList: TypeAlias = str | Iterable[PolynomialLike]
RingLike: TypeAlias = Any
"""A string or a domain of SymPy."""
Grading: TypeAlias = str | Iterable[int] | Iterable[Iterable[int]]
"""The degrees of the variables, in one row or several."""
_Values = TypeVar("_Values")


def integer(digits: str) -> int:
    """Unlike `int`, this reads any number of digits."""
    return int(Decimal(digits))


def digits(value: int) -> str:
    """Unlike `str`, this writes any number of digits."""
    return str(Decimal(value))


def text(value: PolynomialLike) -> str:
    """A polynomial or a variable, as a problem file has it."""
    if isinstance(value, str):
        return value
    if isinstance(value, numbers.Rational) and isinstance(value.numerator, numbers.Integral):
        above, below = digits(int(value.numerator)), digits(int(value.denominator))
        return above if below == "1" else f"{above}/{below}"
    if (whole := _sympy.expression(value)) is not None:
        return _sympy.text(whole)
    raise TypeError(
        f"expected a Polynomial, a string or a SymPy expression, not {type(value).__name__}"
    )


def ordered(name: str, values: _Values) -> _Values:
    """`values`, unless they are a set, whose order changes from one run of Python to the next."""
    if isinstance(values, set | frozenset) and len(values) > 1:
        raise TypeError(f"{name}: a set has no order, and the answer depends on it: give a list")
    return values


def grading(rows: Grading | None) -> Any:
    """A grading as a problem file has it, if it has several rows. Otherwise it stays as it is."""
    rows = ordered("grading", rows)
    if isinstance(rows, str | bytes) or not isinstance(rows, Iterable):
        return rows
    given: list[Any] = list(rows)
    if not any(isinstance(row, Iterable) and not isinstance(row, str) for row in given):
        return given
    return ", ".join(f"({', '.join(map(text, ordered('grading', row)))})" for row in given)


def ring_name(ring: RingLike) -> str:
    """A ring, as a problem file has it."""
    if _sympy.is_domain(ring):
        return _sympy.ring_name(ring)
    if not isinstance(ring, str):
        raise TypeError(f"a ring is a string or a domain of SymPy, not {type(ring).__name__}")
    return ring


def square_root(ring: str) -> tuple[str, int] | None:
    """The name and the square of the root in a printed ring, if it is that of an integer."""
    if ring.startswith("ZZ[i]") and not ring.startswith("ZZ[i]/"):
        return "i", -1
    found = re.search(r"\[(\w+)\]/\(\1\^2 ([+-]) (\d+)\)", ring)
    return None if found is None else (found[1], -integer(found[2] + found[3]))


def over(ring: str, polynomials: str) -> str:
    """The text with each `sqrt(n)` that the ring has in terms of the ring's own root."""
    if (root := square_root(ring)) is None:
        return polynomials
    name, square = root

    def multiple(found: re.Match[str]) -> str:
        ratio = Fraction(integer(found[2]), square)
        above, below = math.isqrt(abs(ratio.numerator)), math.isqrt(ratio.denominator)
        if Fraction(above, below) ** 2 != ratio:
            return found[0]
        # Without brackets, a factor before it can cancel the denominator over ZZ.
        product = f"({name})*{digits(above)}/{digits(below)}"
        is_bare = below > 1 and not found[1] and not found[3]
        return product if is_bare else f"{found[1] or ''}({product}){found[3] or ''}"

    return re.sub(r"(/\s*)?sqrt\((-?\d+)\)(\s*(?:\^|\*\*))?", multiple, polynomials)


def symbols(
    ring: str, variables: Sequence[str], known: _sympy.Symbols, given: Iterable[Any] | None
) -> dict[str, Any]:
    """What the names of a printed polynomial stand for, if the variables are to be those `given`."""
    is_gaussian = ring.startswith(("ZZ[i]", "QQ[i]")) and square_root(ring) == ("i", -1)
    names: dict[str, Any] = ({"i": -1} if is_gaussian else {}) | dict(known)
    if given is not None:
        given = list(given)
        if len(given) != len(variables):
            raise ValueError(f"expected a symbol for each of {list(variables)}")
        names.update(zip(variables, given, strict=True))
    return names


def latex_rows(title: str | None, rows: Iterable[str]) -> str:
    """A formula for a notebook. A row may take several lines."""
    first = [] if title is None else [rf"\text{{{title}}}"]
    lines = r" \\ ".join([*first, *"\n".join(rows).splitlines()])
    return rf"$\displaystyle \begin{{array}}{{l}} {lines} \end{{array}}$"
