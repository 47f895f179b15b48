"""Solve the arrays that highs.go wrote with SciPy's HiGHS, and print the answer as JSON.

The second argument is a method of linprog, or else "milp" followed by a time limit in seconds.
"""

import json
import sys
import time

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, linprog, milp

with open(sys.argv[1], "rb") as file:
    rows, cols, nonzeros = np.fromfile(file, "<i4", 3)
    sign, offset = np.fromfile(file, "<f8", 2)
    cost, col_lower, col_upper = (np.fromfile(file, "<f8", cols) for _ in range(3))
    lower, upper = (np.fromfile(file, "<f8", rows) for _ in range(2))
    start, index = np.fromfile(file, "<i4", cols + 1), np.fromfile(file, "<i4", nonzeros)
    value = np.fromfile(file, "<f8", nonzeros)
    integrality = np.fromfile(file, "u1", cols)

# linprog takes only equations and upper limits, so a ranged row becomes two.
matrix = sparse.csc_matrix((value, index, start), shape=(rows, cols)).tocsr()
equal = lower == upper
has_upper, has_lower = ~equal & np.isfinite(upper), ~equal & np.isfinite(lower)
arguments = {
    "A_ub": sparse.vstack([matrix[has_upper], -matrix[has_lower]]),
    "b_ub": np.concatenate([upper[has_upper], -lower[has_lower]]),
    "A_eq": matrix[equal],
    "b_eq": lower[equal],
    "bounds": np.column_stack([col_lower, col_upper]),
}

began = time.perf_counter()
if sys.argv[2] == "milp":
    result = milp(
        sign * cost,
        integrality=integrality,
        bounds=Bounds(col_lower, col_upper),
        constraints=LinearConstraint(matrix, lower, upper),
        options={"mip_rel_gap": 0, "time_limit": float(sys.argv[3])},
    )
else:
    result = linprog(sign * cost, method=sys.argv[2], **arguments)
seconds = time.perf_counter() - began

print(json.dumps({
    "status": {0: "optimal", 1: "stopped", 2: "infeasible", 3: "unbounded"}.get(result.status, "failed"),
    "objective": sign * result.fun + offset if result.fun is not None else None,
    "iterations": int(result.get("nit", 0)),
    "nodes": int(result.get("mip_node_count") or 0),
    "own_seconds": seconds,
}))
