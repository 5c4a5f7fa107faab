"""Holds the families of `sagbi degenerate` against Singular's kernels.

Usage: python3 bench/fibres.py COMMAND, with Singular on the path. At t = 0 a family must generate
the relations among the leading terms, and at t = 1 those among the basis.
"""

import subprocess
import sys

RINGS = ["QQ", "GF(2)", "GF(101)", "ZZ"]
MINORS = "av-bu, aw-cu, ax-du, bw-cv, bx-dv, cx-dw"
ALGEBRAS = [
    ("x,y", "deglex", "2x^2+xy, 2y^2, 3xy"),
    ("x", "lex", "x^4+x, x^6+x^3"),
    ("x,y", "deglex", "x^2+y, y^2, xy+x"),
    ("x,y,z", "degrevlex", "x^2+yz, y^2, z^2, xy+z^2"),
    ("a,b,c,d,u,v,w,x", "lex", MINORS),
]

# In a ring with all variables, where elimination also works over ZZ.
TEST = """
def T = R + S; setring T;
ideal family = imap(S, familyGens); ideal toric = imap(S, toricGens);
setring R; ideal leads = lead(basisGens); setring T;
ideal B = imap(R, basisGens); ideal L = imap(R, leads);
int n = nvars(R); int k; poly X = 1;
for (k = 1; k <= n; k++) { X = X * var(k); }
for (k = 1; k <= ncols(B); k++) { B[k] = var(n + k) - B[k]; L[k] = var(n + k) - L[k]; }
proc same(ideal I, ideal J) { return(size(reduce(I, std(J))) + size(reduce(J, std(I))) == 0); }
poly last = var(nvars(T));
ideal special = eliminate(L, X);
int agree = same(subst(family, last, 0), special) && same(toric, special);
"agree", agree && same(subst(family, last, 1), eliminate(B, X)), size(family); quit;
"""


def output(words: list[str], text: str = "") -> str:
    return subprocess.run(words, input=text, capture_output=True, text=True, check=True).stdout


def main() -> None:
    for ring in RINGS:
        for variables, order, algebra in ALGEBRAS:
            keys = ["--ring", ring, "--variables", variables, "--order", order]
            script = output(
                [sys.argv[1], "degenerate", *keys, "--algebra", algebra, "--format", "singular"]
            )
            verdict = output(["Singular", "-q"], script + TEST).split()
            if verdict[:2] != ["agree", "1"]:
                sys.exit(f"{algebra} over {ring}: {' '.join(verdict)}")
            print(f"{algebra} over {ring}: {verdict[2]} relations agree")


if __name__ == "__main__":
    main()
