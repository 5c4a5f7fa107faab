"""Under how many random term orders are the Plücker coordinates of Gr(3,6) a SAGBI basis?

Usage: python sweep_grassmannian.py [NUMBER OF ORDERS]
"""

import random
import sys
from collections import Counter
from itertools import combinations

import sagbi


def minor(a: int, b: int, c: int) -> str:
    """Columns a, b, c of the matrix with the rows x, y, z."""
    cycles = [(a, b, c), (b, c, a), (c, a, b)]
    return " + ".join(f"x{i}*(y{j}*z{k} - y{k}*z{j})" for i, j, k in cycles)


count = int(sys.argv[1]) if len(sys.argv) > 1 else 1000
minors = [minor(*columns) for columns in combinations(range(1, 7), 3)]
A = sagbi.Subalgebra(minors, ring="QQ", variables="x1..x6, y1..y6, z1..z6")
chance = random.Random(0)
orders = [f"weights{tuple(chance.sample(range(1, 1000), 18))}, lex" for _ in range(count)]

# On a cluster, add executor=dask.distributed.Client(address).
jobs = sagbi.sweep(A, orders=orders, timeout=60)

tally = Counter((job.is_basis, job.size) for job in jobs if job.complete)
for (is_basis, size), times in tally.most_common():
    print(f"{times} orders: the minors are {'' if is_basis else 'not '}a basis; it has size {size}")
for job in jobs:
    if not job.complete:
        print(f"{job.order}: {job.error or job.stopped}")
print(f"{sum(job.seconds or 0 for job in jobs):.1f} s in all jobs")
