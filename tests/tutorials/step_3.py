"""All methods find one solution, and coarse spaces that know the coefficient save iterations."""

from tutorial import compare_with_stored, run

rows = {row["method"]: row for row in run(2, 7)}
assert len(rows) == 10
maxima = [row["max-u"] for row in rows.values()]
assert 0 < min(maxima) and max(maxima) < 1.00001 * min(maxima)

linear, dependent = rows["bps/linear"], rows["bps/operator-dependent"]
assert linear["coarse-dofs"] == dependent["coarse-dofs"] == 7 * 7
assert dependent["iterations"] < 0.7 * linear["iterations"]
assert rows["bddc/adaptive"]["condition"] < 10 < linear["condition"]

compare_with_stored(rows.values(), "method", "max-u")
