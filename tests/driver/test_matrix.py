"""--matrix, and the export of the program's own systems."""

import math
import random
import unittest

from market import (array_text, coordinate_text, product, read_columns, read_entries,
                    relative_distance)
from program import DIRICHLET, ProgramTest, probes

SOLVER = {"Decomposition/Subdomains": 6, "Solver/Tolerance": 1e-11}
EXPORT = {"Output/Matrix Market": "true", "Output/ParaView": "false"}


def stencil(center, forward, backward, n=20):
    """Five points on a grid whose rows are shuffled."""
    row = random.Random(1).sample(range(n * n), n * n)
    entries = {(i, i): center for i in row}
    for k in range(n * n):
        for neighbor in [k + 1] * (k % n < n - 1) + [k + n] * (k + n < n * n):
            entries[row[k], row[neighbor]] = forward
            entries[row[neighbor], row[k]] = backward
    return entries


class Matrices(ProgramTest):
    def solve_system(self, matrix, *arguments, keys=None, ranks=2):
        self.call("--matrix", matrix, *arguments, keys={**SOLVER, **(keys or {})}, ranks=ranks)
        cycle, = self.summary()["cycles"]
        self.assertTrue(cycle["converged"])
        return cycle, read_columns(self.output / "solution.mtx")

    def test_known_solutions(self):
        real = [math.sin(i) for i in range(400)]
        wave = [complex(math.sin(i), math.cos(3 * i)) for i in range(400)]
        for entries, field, symmetry, x, method, ranks in (
                (stencil(4, -1, -1), "real", "symmetric", real, "auto", 3),
                (stencil(4, -0.5, -1.5), "real", "general", real, "approximate schur", 1),
                (stencil(4, -1, -1), "real", "general", wave, "schur", 2),
                (stencil(3.8 + 0.1j, -1, -1), "complex", "symmetric", wave, "auto", 3),
                (stencil(4.2, 0.1j - 1, -0.1j - 1), "complex", "hermitian", wave, "auto", 2),
                (stencil(4 + 1j, -0.5j, -1.5), "complex", "general", wave, "direct", 2)):
            with self.subTest(field=field, symmetry=symmetry):
                matrix = self.write("\u00e4 b.mtx", coordinate_text(entries, field, symmetry))
                rhs = self.write("b.mtx", array_text([product(entries, x)],
                                                     "real" if x is real else "complex"))
                cycle, (solution,) = self.solve_system(matrix, f"--rhs={rhs}", ranks=ranks,
                                                       keys={"Solver/Method": method})
                self.assertLess(relative_distance(solution, x), 1e-8)
                self.assertEqual(cycle["dofs"], 400 if x is real else 800)
                self.assertNotIn("cells", cycle)
                self.assertEqual("complex" in cycle["description"],
                                 (field, symmetry) == ("complex", "symmetric"))

    def test_more_ranks_than_rows_and_several_columns(self):
        matrix = self.write("a.mtx", coordinate_text({(0, 1): 2, (1, 0): 4}, "real", "general"))
        rhs = self.write("b.mtx", array_text([[2, 8], [0, 0], [4, 0]], "real"))
        cycle, columns = self.solve_system(matrix, "--rhs", rhs, ranks=3,
                                           keys={"Solver/Method": "direct"})
        self.assertLess(relative_distance(sum(columns, []), [2, 1, 0, 0, 0, 2]), 1e-14)
        self.assertEqual([step["column"] for step in cycle["steps"]], [1, 2, 3])

    def test_a_failed_solve_says_so_in_every_file(self):
        matrix = self.write("a.mtx", coordinate_text(stencil(4, -1, -1), "real", "symmetric"))
        self.call("--matrix", matrix, keys={**SOLVER, "Solver/Maximum iterations": 1}, status=1)
        self.assertFalse(self.summary()["cycles"][0]["converged"])
        self.assertIn("% The solve did not converge", (self.output / "solution.mtx").read_text())

    def test_exported_systems_give_the_programs_solution(self):
        # The probe is the vertex at which the solution is largest.
        for keys, name, ranks in (
                ({"Adaptivity/Cycles": 1, "Output/Probe points": "0.5, 0.5"}, "0001", 3),
                ({"Dimension": 3, "Mesh/Global refinements": 2, "Problem/Equation": "helmholtz",
                  "Problem/Wave number": "3; -0.5", "Problem/Source": "1; 2", DIRICHLET: "all: 0",
                  "Output/Probe points": "0.5, 0.5, 0.5"}, "0000", 2)):
            with self.subTest(keys=keys):
                cycle = self.solve(self.poisson, {**EXPORT, **SOLVER, **keys}, ranks)[-1]
                probe, = cycle["probes"]
                peak = probes(cycle)[0] if "u" in probe else probe["real"] + 1j * probe["imaginary"]
                matrix, rhs = (self.output / f"{stem}-{name}.mtx" for stem in ("matrix", "rhs"))
                again, (x,) = self.solve_system(matrix, "--rhs", rhs, ranks=1)
                self.assertEqual(again["dofs"], cycle["dofs"])
                self.assertAlmostEqual(max(x, key=abs), peak, places=9)
                b, = read_columns(rhs)
                self.assertLess(relative_distance(product(read_entries(matrix), x), b), 1e-10)

    def test_refusals(self):
        banner = "%%MatrixMarket matrix coordinate real general\n"
        good = self.write("good.mtx", banner + "2 2 2\n1 1 1\n2 2 1\n")
        for arguments, cause in (
                ([self.write("huge.mtx", banner + "1000000000 1000000000 1\n1 1 1\n")],
                 'huge.mtx" is singular: row 2 is zero'),
                ([self.write("wide.mtx", banner + "1 2 1\n1 1 1\n")], "not square"),
                ([good, "--rhs", self.write("b.mtx", array_text([[1, 2, 3]], "real"))],
                 'b.mtx" has 3 rows, and the matrix has 2'),
                ([good, "--set", "Solver/Method=bddc"], "needs the matrices of cells"),
                ([good, self.poisson], 'line 2: "Mesh/Global refinements": It needs a mesh')):
            with self.subTest(cause=cause):
                errors = self.call("--matrix", *arguments, ranks=2, status=2, gigabytes=3).stderr
                self.assertEqual(errors.count(cause), 1, errors)


if __name__ == "__main__":
    unittest.main()
