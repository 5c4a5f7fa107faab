"""Times `sagbi basis` on the dense problems beside FLINT's echelon forms of all their products.

Usage: python3 bench/rref.py COMMAND, with python-flint installed. Both get one thread. FLINT's time
is that of `rref` alone, and the rank in each degree must be the one that `sagbi hilbert` gives.
"""

import json
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

import flint

PROBLEMS = Path(__file__).parent / "problems/large/basis"


def ask(*words: str | Path) -> tuple[float, Any]:
    start = time.perf_counter()
    flags = ["--format", "json", "--threads", "1"]
    done = subprocess.run([sys.argv[1], *words, *flags], capture_output=True, check=True)
    return time.perf_counter() - start, json.loads(done.stdout)


def echelon_forms(problem: Any) -> tuple[float, dict[int, int]]:
    """The seconds, and the rank in each degree, for generators that are forms of one degree."""
    context = flint.fmpz_mpoly_ctx.get(problem["variables"])
    forms = [flint.fmpz_mpoly(f["value"], context) for f in problem["algebra"]]
    step, prime = int(forms[0].total_degree()), problem["ring"].strip("QGF()")
    products, seconds, ranks = [(0, context.constant(1))], 0.0, {}
    for degree in range(step, problem["max_degree"] + 1, step):
        products = [(k, p * forms[k]) for last, p in products for k in range(last, len(forms))]
        rows = [p.to_dict() for _, p in products]
        columns = sorted({monomial for row in rows for monomial in row}, reverse=True)
        whole = flint.fmpz_mat([[row.get(monomial, 0) for monomial in columns] for row in rows])
        matrix = flint.nmod_mat(whole, int(prime)) if prime else whole
        start = time.perf_counter()
        ranks[degree] = matrix.rref()[-1]
        seconds += time.perf_counter() - start
    return seconds, ranks


def main() -> None:
    print("| problem | sagbi, s | FLINT, s | ratio |\n| --- | ---: | ---: | ---: |")
    for path in sorted(PROBLEMS.glob("dense-[gq]*.sagbi")):
        runs = sorted((ask("basis", path) for _ in range(3)), key=lambda run: run[0])
        ours, answer = runs[1]
        theirs, ranks = echelon_forms(answer["problem"])
        values = ask("hilbert", path, "--up-to", str(max(ranks)))[1]["values"]
        if any(values[degree] != rank for degree, rank in ranks.items()):
            sys.exit(f"{path.stem}: the ranks differ")
        print(f"| {path.stem} | {ours:.2f} | {theirs:.2f} | {theirs / ours:.1f} |", flush=True)


if __name__ == "__main__":
    main()
