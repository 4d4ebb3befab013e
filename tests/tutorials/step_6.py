"""All conditions find one sound field, and the optimized one halves Taylor's iterations."""

from tutorial import compare_with_stored, run

rows = {row["method"]: row for row in run(2, 2)}
assert len(rows) == 8
assert all(abs(row["rms-p"] / rows["auto"]["rms-p"] - 1) < 1e-3 for row in rows.values())
assert rows["optimized-2"]["iterations"] <= 0.5 * rows["taylor-0"]["iterations"]
assert rows["optimized-2/in-turn"]["iterations"] < rows["optimized-2"]["iterations"]
assert rows["optimized-2/coarse"]["iterations"] < rows["optimized-2"]["iterations"]

compare_with_stored(rows.values(), "method", "rms-p")
