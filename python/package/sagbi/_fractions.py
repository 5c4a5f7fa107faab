"""Quotients of polynomials, as generators and elements."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from typing import Any, TypeAlias

from . import _convert, _sympy
from ._convert import PolynomialLike
from ._pickling import Versioned
from ._polynomials import Polynomial, PolynomialRing


class RationalFunction(Versioned):
    """A quotient of two polynomials of one ring, such as a Laurent polynomial. It never changes.

    The operators take these, polynomials and numbers. Over a field it is in lowest terms.
    `str` gives the text that the command prints.
    """

    __slots__ = ("_parts", "_text")

    def __init__(self, numerator: Polynomial, denominator: PolynomialLike = 1) -> None:
        if not isinstance(numerator, Polynomial):
            raise TypeError(f"a numerator is a Polynomial, not {type(numerator).__name__}")
        ring = numerator.ring
        if (found := numerator._value.over(ring._element(denominator)._value)) is None:
            raise ZeroDivisionError(f"division by zero in {ring!r}")
        above, below, self._text = found
        self._parts = Polynomial._of(ring, above), Polynomial._of(ring, below)

    @classmethod
    def read(cls, ring: PolynomialRing, value: PolynomialLike) -> RationalFunction:
        """A string, a SymPy expression or any other value, as a fraction of `ring`."""
        if isinstance(value, RationalFunction):
            return cls(ring(value.numerator), ring(value.denominator))
        if isinstance(value, Polynomial):
            return cls(ring(value))
        text = _convert.over(ring.coefficients, _convert.text(value))
        return cls(*(Polynomial._of(ring, part) for part in ring._native.parse_fraction(text)))

    def _save(self) -> dict[str, Any]:
        return {"numerator": self.numerator, "denominator": self.denominator}

    def _load(self, state: dict[str, Any]) -> None:
        RationalFunction.__init__(self, state["numerator"], state["denominator"])

    @property
    def numerator(self) -> Polynomial:
        """The polynomial above the bar."""
        return self._parts[0]

    @property
    def denominator(self) -> Polynomial:
        """The polynomial below it."""
        return self._parts[1]

    @property
    def ring(self) -> PolynomialRing:
        """The ring of both."""
        return self.numerator.ring

    def _operand(self, other: Operand) -> tuple[Polynomial, Polynomial]:
        if isinstance(other, RationalFunction):
            return other._parts
        if isinstance(other, Fraction):
            return self.ring(other.numerator), self.ring(other.denominator)
        return self.ring._element(other), self.ring.one

    def __add__(self, other: Operand) -> RationalFunction:
        (a, b), (c, d) = self._parts, self._operand(other)
        return RationalFunction(a + c, b) if b == d else RationalFunction(a * d + b * c, b * d)

    def __mul__(self, other: Operand) -> RationalFunction:
        (a, b), (c, d) = self._parts, self._operand(other)
        return RationalFunction(a * c, b * d)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> RationalFunction:
        return self * -1

    def __sub__(self, other: Operand) -> RationalFunction:
        return self + -other

    def __rsub__(self, other: Operand) -> RationalFunction:
        return -self + other

    def __truediv__(self, other: Operand) -> RationalFunction:
        (a, b), (c, d) = self._parts, self._operand(other)
        return RationalFunction(a * d, b * c)

    def __rtruediv__(self, other: Operand) -> RationalFunction:
        return self**-1 * other

    def __pow__(self, exponent: int) -> RationalFunction:
        above, below = self._parts[:: -1 if exponent < 0 else 1]
        return RationalFunction(above ** abs(exponent), below ** abs(exponent))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, RationalFunction | Polynomial | int | Fraction):
            return NotImplemented
        if getattr(other, "ring", self.ring) != self.ring:
            return False
        (a, b), (c, d) = self._parts, self._operand(other)
        return bool(d) and a * d == b * c

    def __hash__(self) -> int:
        # Over a ring, equal fractions may be written differently, but have one leading monomial.
        if self.denominator == 1:
            return hash(self.numerator)
        above, below = (f._lead()[0] for f in self._parts)
        return hash(tuple(a - b for a, b in zip(above, below, strict=True)))

    def __bool__(self) -> bool:
        return bool(self.numerator)

    def to_sympy(self, variables: Iterable[Any] | None = None) -> Any:
        """An expression in the symbols that the ring was given in, or in `variables`."""
        ring = self.ring
        names = _convert.symbols(ring.coefficients, ring.variables, ring._symbols, variables)
        return _sympy.read(self._text, names)

    def __repr__(self) -> str:
        return self._text


Operand: TypeAlias = RationalFunction | Polynomial | int | Fraction


def element(ring: PolynomialRing, value: PolynomialLike) -> Any:
    """A polynomial of the ring, or a `RationalFunction` if it has a denominator."""
    if isinstance(value, Polynomial):
        return ring._element(value)
    if not isinstance(value, RationalFunction | str) and _sympy.expression(value) is None:
        return ring(value)
    f = RationalFunction.read(ring, value)
    return f.numerator if f.denominator == 1 else f


def written(value: PolynomialLike) -> Any:
    """A polynomial or a fraction as its text, and any other value as it is."""
    return str(value) if isinstance(value, Polynomial | RationalFunction) else value
