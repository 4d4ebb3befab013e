"""One small disc changes the viscosity as theory says, and many keep the iterations low."""

from tutorial import compare_with_stored, run

assert [row["viscosity"] for row in run(1, 1, 1)] == [1]

# In an unbounded fluid, a disc adds 2 area (contrast - 1) / (contrast + 1). The walls and the steps
# in its rim change that by some per cent.
for contrast in (0.25, 1e4):
    row = run(2, 4, contrast, 1)[-1]
    dilute_limit = 2 * row["area"] * (contrast - 1) / (contrast + 1)
    assert abs((row["viscosity"] - 1) / dilute_limit - 1) < 0.1

rows = run(3, 2)
assert len(rows) == 2 and rows[1]["dofs"] > rows[0]["dofs"]
for row in rows:
    assert row["method"] == "bddc" and row["kernel"] == 1 and row["iterations"] <= 30

compare_with_stored(rows, "cycle", "area", "viscosity")
