"""The error falls as quadratic elements promise, and the iterations stay bounded."""

from math import log

from tutorial import compare_with_stored, run

rows = run(3, 5)
first, last = rows[0], rows[-1]
assert len(rows) == 5 and last["dofs"] > 10 * first["dofs"]

# h^3 is dofs^(-3/2) in two dimensions.
rate = log(first["L2-error"] / last["L2-error"]) / log(last["dofs"] / first["dofs"])
assert rate > 1.5, rate

# Without a preconditioner, CG takes many hundred steps on the last mesh.
assert max(row["iterations"] for row in rows) <= 45

compare_with_stored(rows, "cycle", "dofs", "L2-error", tolerance=0.02)
