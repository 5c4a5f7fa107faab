"""Python's values as the text of a problem, and the text of an answer as SymPy's values."""

import numbers
import re
import sys
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any, TypeAlias

Polynomial: TypeAlias = Any
"""A string, an integer, a fraction or a SymPy expression. Naming that type would require SymPy."""
Polynomials: TypeAlias = str | Iterable[Polynomial]

IMAGINARY = "sqrt(-1)"
GAUSSIAN = ("ZZ[i]", "QQ[i]/(i^2 + 1)")
"""How the names of the rings with an imaginary unit start."""


def integer(digits: str) -> int:
    """Unlike `int`, this reads any number of digits."""
    return int(Decimal(digits))


def digits(value: int) -> str:
    """Unlike `str`, this writes any number of digits."""
    return str(Decimal(value))


def text(value: Polynomial) -> str:
    """A polynomial or a variable, as a problem file has it."""
    if isinstance(value, str):
        return value
    if isinstance(value, numbers.Rational) and isinstance(value.numerator, numbers.Integral):
        above, below = digits(int(value.numerator)), digits(int(value.denominator))
        return above if below == "1" else f"{above}/{below}"
    sympy = sys.modules.get("sympy")
    if sympy and isinstance(value, sympy.Poly):
        value = value.as_expr()
    if sympy and isinstance(value, sympy.Expr):
        # Otherwise the imaginary unit would be read as a variable that is named I or i.
        return str(value.xreplace({sympy.I: sympy.Symbol(IMAGINARY)}))
    raise TypeError(f"expected a string or a SymPy expression, not {type(value).__name__}")


def over(ring: str, polynomials: str) -> str:
    """The text with the ring's name for the imaginary unit, if it has one."""
    return polynomials.replace(IMAGINARY, "i") if ring.startswith(GAUSSIAN) else polynomials


def latex_rows(title: str, rows: Iterable[str]) -> str:
    """A formula for a notebook."""
    lines = r" \\ ".join([rf"\text{{{title}}}", *rows])
    return rf"$\displaystyle \begin{{array}}{{l}} {lines} \end{{array}}$"


def to_sympy(polynomial: str, names: Mapping[str, Any]) -> Any:
    """Reads a printed polynomial. `sympify` would take names such as `E` or `gamma` for its own."""
    import sympy

    tokens = ["", *reversed(re.findall(r"\w+|\S", polynomial))]

    def power() -> Any:
        token = tokens.pop()
        if token == "(":
            base = total()
            tokens.pop()
        elif token.isdigit():
            base = sympy.Integer(integer(token))
        else:
            base = names[token] if token in names else sympy.Symbol(token)
        if tokens[-1] != "^":
            return base
        tokens.pop()
        return base ** int(tokens.pop())

    def term() -> Any:
        factors = [-1] if tokens[-1] in ("+", "-") and tokens.pop() == "-" else []
        factors.append(power())
        while tokens[-1] in ("*", "/"):
            factors.append(power() if tokens.pop() == "*" else 1 / power())
        return sympy.Mul(*factors)

    def total() -> Any:
        terms = [term()]
        while tokens[-1] in ("+", "-"):
            terms.append(term())
        return sympy.Add(*terms)

    return total()
