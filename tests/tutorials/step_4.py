"""A plain plate has the modulus of its material; with fibers, adaptive constraints pay."""

from tutorial import compare_with_stored, run

assert [row["modulus"] for row in run(2, 1, 1)] == [1, 1]

rows = run(3, 2)
assert len(rows) == 4 and rows[2]["dofs"] > rows[0]["dofs"]
for averages, adaptive in zip(rows[::2], rows[1::2]):
    assert adaptive["modulus"] > 1.2
    assert abs(adaptive["modulus"] - averages["modulus"]) < 1e-5
    assert adaptive["iterations"] <= 25 and adaptive["iterations"] < averages["iterations"]

compare_with_stored(rows, "cycle", "constraints", "modulus")
