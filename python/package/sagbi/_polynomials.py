"""Polynomials as values, and their rings. The terms are held, and computed with, in Rust."""

from __future__ import annotations

import json
import numbers
import operator
import re
import warnings
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeAlias

from . import _convert, _native, _sympy
from ._convert import Grading, PolynomialLike, PolynomialList, RingLike
from ._pickling import Versioned
from ._run import whole
from ._source import NONE, Source, listed

_MAX_DEGREE = 2**32 - 1


class PolynomialRing(Versioned):
    """The polynomials in some variables, with a term order and a grading.

    The arguments are spelled as the keys of a problem file, or are SymPy's domains and symbols.
    Call the ring to make a polynomial. Rings with the same four parts are equal.
    """

    def __init__(
        self,
        ring: RingLike,
        variables: PolynomialList,
        order: str | None = None,
        *,
        grading: Grading | None = None,
    ) -> None:
        variables = variable_names(variables)
        source = Source().having(
            algebra=NONE,
            ring=_convert.ring_name(ring),
            variables=variables,
            order=order,
            grading=_convert.grading(grading),
        )
        session = source.session()
        for warning in session.warnings():
            warnings.warn(warning, stacklevel=2)
        setting = json.loads(session.setting())
        if setting.get("is_local"):
            raise ValueError("polynomials have a term order: give a local one to a Subalgebra")
        self._hold(session.ring(), {}, setting)
        given = [*(variables if isinstance(variables, list) else ()), *_sympy.parameters(ring)]
        self._symbols = source.root(self.coefficients) | source.names(given, self.variables)

    def _hold(
        self, native: _native.Ring, symbols: _sympy.Symbols, setting: Mapping[str, Any]
    ) -> PolynomialRing:
        """The `setting` tells a grading that is not one positive row, which Rust's ring lacks."""
        coefficients, variables, order, self._degrees = native.parts()
        self._native, self._symbols = native, dict(symbols)
        self._rows = tuple(tuple(map(int, row)) for row in setting.get("gradings", ()))
        rows = self._rows or (tuple(self._degrees),)
        grading = rows[0] if len(rows) == 1 else rows
        self._parts = coefficients, tuple(variables), order, grading
        return self

    @staticmethod
    def _of(
        native: _native.Ring, symbols: _sympy.Symbols, setting: Mapping[str, Any] | None = None
    ) -> PolynomialRing:
        return PolynomialRing.__new__(PolynomialRing)._hold(native, symbols, setting or {})

    @staticmethod
    def _printed(setting: Mapping[str, Any], symbols: _sympy.Symbols) -> PolynomialRing:
        """The ring of a problem as it is printed, however many variables it has."""
        variables = list(setting["variables"])
        keys = Source().having(
            algebra=NONE, ring=setting["ring"], variables=variables[:1] or "xx_0"
        )
        if setting.get("is_local"):
            native = keys.having(variables=variables, order=setting["order"]).session().ring()
        else:
            degrees = setting["grading"] or [1] * len(variables)
            native = keys.session().ring().with_variables(variables, setting["order"], degrees)
        return PolynomialRing._of(native, symbols, setting)

    def _with_variables(self, names: Sequence[str], degrees: Iterable[int]) -> PolynomialRing:
        grading = [min(max(degree, 1), 2**31 - 1) for degree in degrees]
        return self._of(self._native.with_variables(names, "degrevlex", grading), self._symbols)

    def _of_generators(
        self, setting: Mapping[str, Any], generators: Iterable[Polynomial]
    ) -> PolynomialRing:
        """The ring with a variable for each generator of a problem's algebra, of its degree."""
        names = [f["name"] for f in setting["algebra"]]
        degrees = [f.degree() if isinstance(f, Polynomial) else 1 for f in generators]
        if "heft" in setting and "degrees" in setting:
            heft = setting["heft"]
            degrees = [sum(map(operator.mul, heft, degree)) for degree in setting["degrees"]]
        return self._with_variables(names, degrees)

    def _keys(self) -> dict[str, Any]:
        return dict(zip(("ring", "variables", "order", "grading"), self._parts, strict=True))

    def _save(self) -> dict[str, Any]:
        degrees = {"grading": self._degrees, "gradings": self._rows}
        return self._keys() | degrees | {"symbols": self._symbols}

    def _load(self, state: dict[str, Any]) -> None:
        self._hold(self._printed(state, {})._native, state["symbols"], state)

    @property
    def coefficients(self) -> str:
        """The ring of coefficients."""
        return self._parts[0]

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the variables, the largest first."""
        return self._parts[1]

    @property
    def order(self) -> str:
        """The term order."""
        return self._parts[2]

    @property
    def grading(self) -> tuple[Any, ...]:
        """The degree of each variable, or for several gradings a row of those for each."""
        return self._parts[3]

    @cached_property
    def gens(self) -> tuple[Polynomial, ...]:
        """The variables as polynomials."""
        count = len(self.variables)
        return tuple(self._monomial([0] * k + [1] + [0] * (count - k - 1)) for k in range(count))

    @cached_property
    def zero(self) -> Polynomial:
        """The polynomial 0."""
        return self(0)

    @cached_property
    def one(self) -> Polynomial:
        """The polynomial 1."""
        return self(1)

    def __call__(self, value: PolynomialLike) -> Polynomial:
        """A string, a number, a SymPy expression or a dict from exponents to coefficients.

        A polynomial of another ring is converted by the names in it.
        """
        if isinstance(value, Polynomial):
            return self._adopt(value._value)
        if isinstance(value, Mapping) and _sympy.expression(value) is None:
            return self.sum(self._monomial(m) * self(c) for m, c in value.items())
        if isinstance(value, numbers.Rational):
            constant = self._native.constant(int(value.numerator), int(value.denominator))
            if constant is None:
                raise ValueError(f"{value} is not in {self.coefficients}")
            return Polynomial._of(self, constant)
        found = self._native.parse(_convert.over(self.coefficients, _convert.text(value)))
        if len(found) != 1:
            raise ValueError(f"expected one polynomial, not {len(found)}")
        return Polynomial._of(self, found[0])

    def sum(self, summands: Iterable[PolynomialLike]) -> Polynomial:
        """The sum of many polynomials. Python's `sum` takes time quadratic in their number."""
        values = [self._element(f)._value for f in summands]
        return Polynomial._of(self, self.zero._value.sum_of(values))

    def change_ring(self, ring: RingLike = None, *, order: str | None = None) -> PolynomialRing:
        """The same variables and grading with other coefficients, or in another order."""
        ring = self.coefficients if ring is None else ring
        other = PolynomialRing(ring, self.variables, order or self.order, grading=self.grading)
        other._symbols |= {x: self._symbols[x] for x in self.variables if x in self._symbols}
        return other

    def _adopt(self, value: _native.Value) -> Polynomial:
        is_own = self._native.holds(value)
        return Polynomial._of(self, value if is_own else self._native.convert(value))

    def _element(self, value: PolynomialLike) -> Polynomial:
        """As a call, but that a polynomial of another ring is refused."""
        if not isinstance(value, Polynomial):
            return self(value)
        if value.ring is not self and value.ring != self:
            raise TypeError(
                f"{self!r} and {value.ring!r} are different rings: "
                "call one of them to convert a polynomial"
            )
        return value

    def _monomial(self, exponents: Iterable[int]) -> Polynomial:
        checked = [whole("an exponent", e, 0, _MAX_DEGREE) for e in exponents]
        return Polynomial._of(self, self._native.monomial(checked))

    def _index(self, variable: PolynomialLike) -> int:
        """The position of a variable."""
        f = self._element(variable)
        if len(f) != 1 or f.total_degree() != 1 or f.leading_coefficient != 1:
            raise ValueError(f"{f} is no variable of {self!r}")
        return f._lead()[0].index(1)

    @cached_property
    def _has_numbers(self) -> bool:
        """Whether the coefficients are ZZ, QQ or GF(p)."""
        return re.fullmatch(r"ZZ|QQ|GF\(\d+\)", self.coefficients) is not None

    def _coefficient(self, constant: _native.Value) -> Coefficient:
        number = _number(constant) if self._has_numbers else None
        return Polynomial._of(self, constant) if number is None else number

    def __eq__(self, other: object) -> bool:
        return self._parts == other._parts if isinstance(other, PolynomialRing) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._parts)

    def __repr__(self) -> str:
        grading = f", graded by {list(self.grading)}" if set(self.grading) - {1} else ""
        return f"<{self.coefficients}[{', '.join(self.variables)}], {self.order}{grading}>"


def variable_names(variables: Any) -> Any:
    """Variables as a string, or as a list of strings and SymPy's symbols."""
    variables = listed("variables", [variables] if isinstance(variables, Polynomial) else variables)
    if not isinstance(variables, list):
        return variables
    for variable in variables:
        if getattr(variable, "is_number", False):
            raise ValueError(f"variables: {variable} is a number")
    return [str(x) if isinstance(x, Polynomial) else x for x in variables]


def _number(value: _native.Value) -> int | Fraction | None:
    parts = value.number()
    return None if parts is None else parts[0] if parts[1] == 1 else Fraction(*parts)


class Polynomial(Versioned):
    """An element of a `PolynomialRing`. It never changes.

    The operators take polynomials of one ring, integers, fractions and SymPy expressions.
    `/` divides exactly. `str` gives the text that the command prints.
    """

    __slots__ = ("_ring", "_value")
    _ring: PolynomialRing
    _value: _native.Value

    def __init__(self) -> None:
        raise TypeError("a polynomial comes from calling a PolynomialRing")

    @staticmethod
    def _of(ring: PolynomialRing, value: _native.Value) -> Polynomial:
        f = object.__new__(Polynomial)
        f._ring, f._value = ring, value
        return f

    def _save(self) -> dict[str, Any]:
        return {"ring": self._ring, "text": str(self)}

    def _load(self, state: dict[str, Any]) -> None:
        self._ring = state["ring"]
        self._value = self._ring._native.read_printed(state["text"])

    @property
    def ring(self) -> PolynomialRing:
        """The ring that this belongs to."""
        return self._ring

    def _operand(self, other: object) -> _native.Value | None:
        if isinstance(other, Polynomial) and other._ring is self._ring:
            return other._value
        is_known = isinstance(other, Polynomial | numbers.Rational)
        if is_known or _sympy.expression(other) is not None:
            return self._ring._element(other)._value
        return None

    def __add__(self, other: Operand) -> Polynomial:
        g = self._operand(other)
        return NotImplemented if g is None else self._of(self._ring, self._value.sum(g, False))

    def __sub__(self, other: Operand) -> Polynomial:
        g = self._operand(other)
        return NotImplemented if g is None else self._of(self._ring, self._value.sum(g, True))

    def __rsub__(self, other: Operand) -> Polynomial:
        g = self._operand(other)
        return NotImplemented if g is None else self._of(self._ring, g.sum(self._value, True))

    def __mul__(self, other: Operand) -> Polynomial:
        g = self._operand(other)
        return NotImplemented if g is None else self._of(self._ring, self._value.product(g))

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Polynomial:
        return self._ring.zero - self

    def __pos__(self) -> Polynomial:
        return self

    def __truediv__(self, other: Operand) -> Polynomial:
        if isinstance(other, Fraction) and self._ring.coefficients.startswith("ZZ"):
            return self * other.denominator / other.numerator
        if (g := self._operand(other)) is None:
            return NotImplemented
        if not g:
            raise ZeroDivisionError(f"division by zero in {self._ring!r}")
        if (quotient := self._value.quotient(g)) is None:
            raise ValueError(f"the division leaves a remainder in {self._ring!r}")
        return self._of(self._ring, quotient)

    def __rtruediv__(self, other: Operand) -> Polynomial:
        g = self._operand(other)
        return NotImplemented if g is None else self._of(self._ring, g) / self

    def __pow__(self, exponent: int) -> Polynomial:
        exponent = whole("an exponent", exponent, -_MAX_DEGREE, _MAX_DEGREE)
        base = self if exponent >= 0 else 1 / self
        return self._of(self._ring, base._value.power(abs(exponent)))

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Polynomial):
            return self._value == other._value
        if isinstance(other, numbers.Rational):
            number = self._ring._native.constant(int(other.numerator), int(other.denominator))
            return self._value == number
        return NotImplemented

    def __hash__(self) -> int:
        number = _number(self._value)
        return hash(str(self) if number is None else number)

    def __len__(self) -> int:
        """The number of terms."""
        return len(self._value)

    def to_dict(self) -> dict[tuple[int, ...], Coefficient]:
        """The coefficient of each tuple of exponents, from the largest monomial down."""
        terms = self._value.terms(len(self))
        return {tuple(exponents): self._ring._coefficient(c) for exponents, c in terms}

    def terms(self) -> list[Polynomial]:
        """The terms, from the largest down."""
        return [self._term(*term) for term in self._value.terms(len(self))]

    def monomials(self) -> list[Polynomial]:
        """The monomials of the terms."""
        return [self._ring._monomial(exponents) for exponents, _ in self._value.terms(len(self))]

    def coefficients(self) -> list[Coefficient]:
        """Those of the terms: numbers over ZZ, QQ and GF(p), and else constant polynomials."""
        return list(self.to_dict().values())

    def coefficient(self, monomial: PolynomialLike) -> Coefficient:
        """That of a monomial, which may also be given as a tuple of exponents."""
        ring = self._ring
        m = ring._monomial(monomial) if isinstance(monomial, tuple) else ring._element(monomial)
        if len(m) != 1 or m.leading_coefficient != 1:
            raise ValueError(f"{m} is no monomial")
        return ring._coefficient(self._value.coefficient(m._lead()[0]))

    def _term(self, exponents: Sequence[int], c: _native.Value) -> Polynomial:
        return self._of(self._ring, self._ring._native.monomial(exponents).product(c))

    def _lead(self) -> tuple[list[int], _native.Value]:
        return (self._value.terms(1) or [([0] * len(self._ring.variables), self._value)])[0]

    @property
    def leading_term(self) -> Polynomial:
        """The term with the largest monomial; 0 for the polynomial 0."""
        return self._term(*self._lead())

    @property
    def leading_monomial(self) -> Polynomial:
        """The largest monomial; 0 for the polynomial 0."""
        return self._ring._monomial(self._lead()[0]) if self else self

    @property
    def leading_coefficient(self) -> Coefficient:
        """The coefficient of the largest monomial; 0 for the polynomial 0."""
        return self._ring._coefficient(self._lead()[1])

    def degree(self, variable: PolynomialLike = None) -> int:
        """The degree in the ring's grading, or in one variable; -1 for the polynomial 0.

        Several rows of a grading are added up.
        """
        if variable is None and self._ring._rows:
            return max(map(sum, self._multidegrees()), default=-1)
        if variable is None:
            return self._value.degrees()[1] if self else -1
        index = self._ring._index(variable)
        return self._value.exponents()[index] if self else -1

    def _multidegrees(self) -> set[tuple[int, ...]]:
        rows, terms = self._ring._rows or [self._ring._degrees], self._value.terms(len(self))
        return {tuple(sum(map(operator.mul, row, m)) for row in rows) for m, _ in terms}

    def multidegree(self) -> tuple[int, ...]:
        """The degree of a homogeneous polynomial other than 0, in each row of the grading."""
        if len(found := self._multidegrees()) != 1:
            raise ValueError("the polynomial is zero, or not homogeneous")
        return found.pop()

    def total_degree(self) -> int:
        """The largest sum of the exponents of a term; -1 for the polynomial 0."""
        return self._value.degrees()[2] if self else -1

    def is_homogeneous(self) -> bool:
        """Whether all terms have one degree in the ring's grading."""
        if self._ring._rows:
            return len(self._multidegrees()) < 2
        least, most, _ = self._value.degrees()
        return least == most

    def derivative(self, *variables: PolynomialLike) -> Polynomial:
        """The partial derivative by each of these in turn, or by the ring's only variable."""
        if not variables and len(self._ring.variables) != 1:
            raise TypeError("a derivative needs a variable")
        value = self._value
        for variable in variables or self._ring.gens:
            value = value.derivative(self._ring._index(variable))
        return self._of(self._ring, value)

    def subs(
        self, values: Mapping[Any, PolynomialLike] | None = None, /, **named: PolynomialLike
    ) -> Polynomial:
        """The result of putting values in for some variables, all at once.

        If values are polynomials of another ring, so is the result. The variables that are left,
        and the coefficients, are then converted.
        """
        given = {self._ring._index(x): value for x, value in {**(values or {}), **named}.items()}
        return self._at(given)

    def __call__(self, *values: PolynomialLike) -> Polynomial:
        """As `subs`, with a value for each variable."""
        if len(values) != len(self._ring.variables):
            raise TypeError(f"expected a value for each variable of {self._ring!r}")
        return self._at(dict(enumerate(values)))

    def _at(self, given: Mapping[int, PolynomialLike]) -> Polynomial:
        ring, f = self._ring, self
        target = next((g._ring for g in given.values() if isinstance(g, Polynomial)), ring)
        if target.coefficients != ring.coefficients:
            f = target._with_variables(ring.variables, ring._degrees)(self)
        point = [
            target._element(given[k]) if k in given else target(ring.gens[k] if exponent else 0)
            for k, exponent in enumerate(self._value.exponents())
        ]
        return self._of(target, f._value.value_at([g._value for g in point], target.one._value))

    def change_ring(self, ring: PolynomialRing | RingLike) -> Polynomial:
        """This polynomial in another polynomial ring, or over other coefficients."""
        return (ring if isinstance(ring, PolynomialRing) else self._ring.change_ring(ring))(self)

    def to_sympy(self, variables: Iterable[Any] | None = None) -> Any:
        """An expression in the symbols that the ring was given in, or in `variables`."""
        ring = self._ring
        names = _convert.symbols(ring.coefficients, ring.variables, ring._symbols, variables)
        return _sympy.read(str(self), names)

    def _sympy_(self) -> Any:
        return self.to_sympy()

    def latex(self) -> str:
        """The polynomial for LaTeX's math mode. A long one takes several rows of an array."""
        return _native.latex([str(self), self._ring.coefficients, *self._ring.variables])[0]

    def _repr_latex_(self) -> str:
        return _convert.latex_rows(None, [self.latex()])

    def __repr__(self) -> str:
        return self._value.text()


Coefficient: TypeAlias = int | Fraction | Polynomial
Operand: TypeAlias = Polynomial | int | Fraction
