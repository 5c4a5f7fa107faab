"""SymPy's expressions and domains as text, and printed polynomials as its expressions.

Nothing here imports SymPy before it is handed one of SymPy's values, or is asked for one.
"""

import re
import sys
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from typing import Any, TypeAlias

Symbols: TypeAlias = Mapping[str, Any]
"""What each name of an answer stands for: a user's symbol, or for an `int` its square root."""
_PRINTED_BITS = 2000
"""Python prints an integer of this length under every setting of its limit."""


def _is(value: object, kind: str) -> bool:
    """Whether `value` is of the class with this path in SymPy."""
    module, _, name = f"sympy.{kind}".rpartition(".")
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def _is_poly(value: object) -> bool:
    return _is(value, "Poly") or _is(value, "polys.rings.PolyElement")


def is_domain(value: object) -> bool:
    """Whether this is a ring of SymPy, such as `ZZ` or `GF(5)`."""
    return _is(value, "polys.domains.domain.Domain")


def expression(value: Any) -> Any:
    """The value as an expression, or None if it is not from SymPy."""
    if _is_poly(value):
        return value.as_expr()
    return value if _is(value, "Expr") else None


def is_matrix(value: object) -> bool:
    """Whether this is a matrix of SymPy, which can be listed although it is no `Iterable`."""
    return _is(value, "MatrixBase")


def _is_root(part: Any) -> bool:
    return bool(part.is_Pow and part.base.is_Integer and 2 * part.exp == 1)


def _leaves(whole: Any) -> Iterator[Any]:
    """What is left if sums, products and powers are taken apart."""
    stack = [whole]
    while stack:
        part = stack.pop()
        if part.is_Add or part.is_Mul or part.is_Pow and not _is_root(part):
            stack.extend(part.args)
        else:
            yield part


def symbols_in(values: Iterable[Any]) -> list[Any]:
    """The symbols of those values that are from SymPy, indexed ones included, each once."""
    wholes = (whole for whole in map(expression, values) if whole is not None)
    return list(dict.fromkeys(s for whole in wholes for s in _leaves(whole) if not s.is_number))


def table(pairs: Iterable[tuple[str, Any]]) -> dict[str, Any]:
    """The symbols by their names in a problem, which must tell them apart."""
    symbols: dict[str, Any] = {}
    for name, symbol in pairs:
        if symbols.setdefault(name, symbol) != symbol:
            raise ValueError(f"two different symbols are named {name}: compare their assumptions")
    return symbols


def _split_root(term: Any) -> tuple[int, list[Any]]:
    """The square of a product's root, and its other factors. sqrt(-5) is held as sqrt(5)*I."""
    square, rest = 1, []
    for factor in term.args if term.is_Mul else [term]:
        if factor is sys.modules["sympy"].I or _is_root(factor):
            square *= int(factor**2)
        else:
            rest.append(factor)
    return square, rest


def text(whole: Any) -> str:
    """An expression, with each square root of an integer as `sqrt(n)`."""
    import sympy

    leaves = set(_leaves(whole))
    # As text, `E` or `pi` could pass for variables, and two symbols for one.
    table((str(leaf), leaf) for leaf in leaves if not leaf.is_number)
    for leaf in leaves:
        if leaf.is_commutative is False:
            raise ValueError(f"{leaf} does not commute, and the variables of a polynomial ring do")
        is_in_ring = leaf.is_Rational or leaf.is_Float or leaf == sympy.I or _is_root(leaf)
        if leaf.is_number and not is_in_ring:
            raise ValueError(f"{leaf} is a constant of SymPy, and not in the ring")

    def with_one_root(term: Any) -> Any:
        square, rest = _split_root(term)
        return term if square == 1 else sympy.Mul(*rest, sympy.Symbol(f"sqrt({Decimal(square)})"))

    if any(map(_is_root, leaves)):
        whole = sympy.Add(*map(with_one_root, sympy.Add.make_args(whole.expand())))
        leaves = set(_leaves(whole))
    # Otherwise the imaginary unit would be read as a variable that is named I or i.
    names = {sympy.I: sympy.Symbol("sqrt(-1)")}
    # Python's `str` refuses an integer of some thousand digits, and `Decimal` does not.
    for leaf in leaves:
        if leaf.is_Rational and max(abs(leaf.p), leaf.q).bit_length() > _PRINTED_BITS:
            above, below = (sympy.Symbol(str(Decimal(n))) for n in (abs(leaf.p), leaf.q))
            names[leaf] = sympy.sign(leaf) * above / below
    return str(whole.xreplace(names))


def ring_name(domain: Any) -> str:
    """A domain, as a problem file names it."""
    if domain.is_Composite:
        base = ring_name(domain.domain.get_field() if domain.is_Field else domain.domain)
        roots = "".join(f"[{text(root)}]" for root in domain.symbols if root.is_number)
        names = ", ".join(str(name) for name in domain.symbols if not name.is_number)
        return base + roots + (names and (f"({names})" if domain.is_Field else f"[{names}]"))
    if domain.is_FiniteField:
        # SymPy's GF(4) is ZZ/4, which is no field.
        return f"ZZ/{domain.mod}"
    if domain.is_AlgebraicField and domain.ext.minpoly.degree() == 2:
        from sympy.ntheory.factor_ import core

        square = int(domain.ext.minpoly.clear_denoms()[1].discriminant())
        return f"QQ[sqrt({core(abs(square)) * (1 if square > 0 else -1)})]"
    plain = {"ZZ": "ZZ", "QQ": "QQ", "ZZ_I": "ZZ[i]", "QQ_I": "QQ[i]"}
    if str(domain) not in plain:
        raise ValueError(f"the domain {domain} is not supported: give `ring` as a string")
    return plain[str(domain)]


def parameters(ring: Any) -> list[Any]:
    """The symbols of a domain such as `QQ[t]`; none for a string."""
    is_composite = is_domain(ring) and ring.is_Composite
    return [*symbols_in(ring.symbols), *parameters(ring.domain)] if is_composite else []


def _setting(f: Any) -> tuple[Any, tuple[Any, ...]]:
    """SymPy makes a root in a `Poly` a variable, or takes EX or too large a field for its sake."""
    import sympy

    domain, given = (f.domain, f.gens) if _is(f, "Poly") else (f.ring.domain, f.ring.symbols)
    variables = tuple(variable for variable in given if not variable.is_number)
    is_too_large = domain.is_AlgebraicField and domain.ext.minpoly.degree() > 2
    if not (domain.is_EX or is_too_large or variables != given and domain.is_Numerical):
        return domain, variables
    terms = sympy.Add.make_args(f.as_expr().expand())
    squares = {_split_root(term)[0] for term in terms} - {1}
    if len(squares) != 1 or _is_modular(domain):
        return domain, variables
    base = sympy.QQ if domain.is_Field else sympy.ZZ
    return base.poly_ring(sympy.sqrt(squares.pop())), variables


def _settings(values: Iterable[Any], wanted: str) -> list[tuple[Any, tuple[Any, ...]]]:
    """The domain and the variables of each `Poly`."""
    found = [_setting(f) for f in values if _is_poly(f)]
    if not found:
        raise TypeError(f"`{wanted}` is needed, unless the generators are SymPy's Poly objects")
    return found


def domain_of(values: Iterable[Any]) -> Any:
    """The least domain that holds those of the `Poly` objects."""
    least, *others = (domain for domain, _ in _settings(values, "ring"))
    for domain in others:
        if str(domain) != str(least) and any(map(_is_modular, (domain, least))):
            if _is_modular(domain) != _is_modular(least) and (domain.is_ZZ or least.is_ZZ):
                least = least if domain.is_ZZ else domain
                continue
            raise ValueError(f"the generators are over {least} and over {domain}: give `ring`")
        least = least.unify(domain)
    return least


def _is_modular(domain: Any) -> bool:
    return _is_modular(domain.domain) if domain.is_Composite else bool(domain.is_FiniteField)


def variables_of(values: Iterable[Any]) -> list[Any]:
    """The variables of the `Poly` objects, in an order that each of them has."""
    lists = [list(variables) for _, variables in _settings(values, "variables")]
    merged: list[Any] = []
    while lists := [rest for rest in lists if rest]:
        later = {variable for rest in lists for variable in rest[1:]}
        first = next((rest[0] for rest in lists if rest[0] not in later), None)
        if first is None:
            raise ValueError("the generators order their variables differently: give `variables`")
        merged.append(first)
        lists = [rest[1:] if rest[0] == first else rest for rest in lists]
    return merged


def order_of(values: Iterable[Any]) -> str:
    """The order of the rings that SymPy's `ring` made the values in, and else degrevlex."""
    orders = {str(f.ring.order) for f in values if _is(f, "polys.rings.PolyElement")}
    known = {"lex": "lex", "grlex": "deglex", "grevlex": "degrevlex"}
    if len(orders) > 1 or orders - known.keys():
        found = " and ".join(sorted(orders))
        raise ValueError(f"the generators are ordered by {found}: give `order`")
    return known[orders.pop()] if orders else "degrevlex"


def read(polynomial: str, names: Symbols) -> Any:
    """Reads a printed polynomial. `sympify` would take names such as `E` or `gamma` for its own."""
    import sympy

    tokens = ["", *reversed(re.findall(r"\w+|\S", polynomial))]

    def power() -> Any:
        token = tokens.pop()
        if token == "(":
            base = total()
            tokens.pop()
        elif token.isdigit():
            base = sympy.Integer(int(Decimal(token)))
        else:
            base = names[token] if token in names else sympy.Symbol(token)
            base = sympy.sqrt(base) if isinstance(base, int) else base
        if tokens[-1] != "^":
            return base
        tokens.pop()
        sign = tokens.pop() if tokens[-1] == "-" else ""
        return base ** int(sign + tokens.pop())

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
