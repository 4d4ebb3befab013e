"""The methods that converge find one solution, and Robin conditions save iterations."""

from tutorial import compare_with_stored, run

rows = run(2, 6)
for nu in (1e-1, 1e-4):
    of = {row["method"]: row for row in rows if row["nu"] == nu}
    solved = [row for row in of.values() if row["converged"] == "yes"]
    assert len(of) == 6 and len(solved) >= 5
    # Four turned copies of the solution sum to nearly 1.
    assert all(abs(row["mean-u"] - of["auto"]["mean-u"]) < 2e-5 for row in solved)
    assert abs(of["auto"]["mean-u"] - 0.25) < 0.01
    assert of["auto"]["iterations"] < of["robin-robin/none"]["iterations"]
    assert of["robin-robin/none"]["iterations"] < of["neumann-neumann"]["iterations"]
    assert of["robin-robin/none"] in solved

compare_with_stored([row for row in rows if row["method"] == "auto"], "nu", "mean-u")
