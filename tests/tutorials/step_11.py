"""BDDC solves each frequency, and the power that comes in is either absorbed or reflected."""

from tutorial import compare_with_stored, run

rows = run(1, 1)
assert len(rows) == 3
for row in rows:
    assert row["method"] == "bddc" and row["subdomains"] >= 16 and row["iterations"] <= 30
    assert abs(row["absorbed"] + row["reflected"] - 1) < 3e-5

compare_with_stored(rows, "GHz", "absorbed", "reflected")
