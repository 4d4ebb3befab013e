"""Every variant finds the exact solution, and a coarse space saves iterations."""

from tutorial import compare_with_stored, run

rows = run(2, 192)
assert len(rows) == 6
assert all(row["error"] < 1e-8 for row in rows)
assert all((row["coarse-dofs"] == 0) == (row["coarse-space"] == "none") for row in rows)

iterations = {(row["coarse-space"], row["reaction"]): row["iterations"] for row in rows}
assert iterations["aggregation", 0] < iterations["none", 0]
assert iterations["gdsw", 0] < 0.7 * iterations["none", 0]

compare_with_stored(rows, "coarse-space", "reaction", "subdomains", "coarse-dofs")
