"""What a run computes and writes."""

import base64
import csv
import math
import struct
import unittest
import zlib
from xml.etree import ElementTree

from program import DIRICHLET, ProgramTest, probes


def read_array(piece, name):
    """A DataArray of 32-bit floats, which deal.II compresses as one block."""
    text = piece.find(f".//DataArray[@Name='{name}']").text.strip()
    data = zlib.decompress(base64.b64decode(text[24:]))
    return struct.unpack(f"{len(data) // 4}f", data)


class Results(ProgramTest):
    def paraview(self, cycle, name):
        index = ElementTree.parse(self.output / f"solution-{cycle:04}.pvtu")
        return [value for piece in index.iter("Piece")
                for value in read_array(ElementTree.parse(self.output / piece.get("Source")), name)]

    def test_files_of_an_adaptive_run(self):
        # -2 laplace(u) = 1 has a known maximum, and its distance from 0 a known norm.
        cycles = self.solve(self.poisson, {
            "Mesh/Global refinements": 4, "Adaptivity/Cycles": 2, "Problem/Degree": 2,
            "Problem/Diffusion": 2, "Problem/Exact solution": 0, "Solver/Method": "schwarz",
            "Decomposition/Boxes": "2, 2", "Output/Probe points": "0.5, 0.5; 1, 1"})
        self.assertEqual((self.summary()["format"], self.summary()["ranks"]), (1, 2))
        first, last = cycles[0], cycles[2]
        self.assertEqual((first["cells"], first["dofs"], first["subdomains"]), (256, 33 * 33, 4))
        self.assertGreater(last["cells"], cycles[1]["cells"])
        self.assertAlmostEqual(probes(last)[0], 0.07367135 / 2, places=6)
        self.assertAlmostEqual(probes(last)[1], 0, places=12)
        odd = range(1, 99, 2)
        norm = math.sqrt(sum((4 / (math.pi**4 * m * n * (m * m + n * n)))**2
                             for m in odd for n in odd))
        self.assertAlmostEqual(last["l2_error"], norm, places=6)
        self.assertLessEqual(last["relative_residual"], 1e-8)
        for field in ("assembly_seconds", "setup_seconds", "solve_seconds", "peak_megabytes"):
            self.assertGreater(last[field], 0)

        with open(self.output / "residuals.csv") as file:
            rows = list(csv.DictReader(file))
        self.assertEqual(len(rows), sum(cycle["iterations"] + 1 for cycle in cycles))
        starts = [float(row["relative_residual"]) for row in rows if row["iteration"] == "0"]
        self.assertEqual(starts[0], 1)
        self.assertLess(starts[2], 0.5, "the last solution is the next guess")
        plot = ElementTree.parse(self.output / "convergence.svg")
        curves = plot.iterfind("{*}polyline")
        self.assertEqual([len(curve.get("points").split()) for curve in curves],
                         [cycle["iterations"] + 1 for cycle in cycles])

        self.assertAlmostEqual(max(self.paraview(2, "u")), probes(last)[0], places=7)
        self.assertEqual(set(self.paraview(2, "coefficient")), {2})
        self.assertEqual(set(self.paraview(0, "subdomain")), {0, 1, 2, 3})
        self.assertLess(max(self.paraview(2, "error_indicator")),
                        max(self.paraview(0, "error_indicator")) / 4)

    def test_ranks_without_cells(self):
        keys = {"Mesh/Global refinements": 0, "Problem/Degree": 3, "Problem/Source": "-6 * x",
                "Problem/Exact solution": "x^3 + y", DIRICHLET: "all: x > 5 || y > 5 ? 0 : x^3 + y",
                "Solver/Tolerance": 1e-12}
        for dimension, simplices, ranks, cells in ((2, True, 3, 2), (3, False, 3, 1),
                                                   (3, True, 2, 6)):
            with self.subTest(dimension=dimension, simplices=simplices):
                cycles = self.solve(self.poisson, {
                    **keys, "Dimension": dimension, "Mesh/Simplices": simplices,
                    "Adaptivity/Cycles": 1, "Adaptivity/Refine fraction": 1,
                    "Adaptivity/Coarsen fraction": 0,
                    "Output/Probe points": ", ".join(["0.3"] * dimension)}, ranks)
                self.assertEqual(cycles[0]["cells"], cells)
                self.assertLess(cycles[-1]["l2_error"], 1e-10)
                self.assertAlmostEqual(probes(cycles[-1])[0], 0.327, places=9)
                self.assertAlmostEqual(max(self.paraview(0, "u")), 2, places=6)

    def test_squares_are_cut_along_the_rising_diagonal(self):
        # With x y at the corners, the center has 1/2 on that diagonal and 0 on the other.
        cycles = self.solve(self.poisson, {
            "Mesh/Global refinements": 0, "Mesh/Simplices": "true", DIRICHLET: "all: x * y",
            "Output/Probe points": "0.5, 0.5"}, ranks=1)
        self.assertAlmostEqual(probes(cycles[0])[0], 0.5, places=12)

    def test_mesh_from_grid_in_and_rerun_of_the_parameters_as_used(self):
        self.write("in put/strip.ucd", "6 4 0 0 0\n1 0 0 0\n2 1 0 0\n3 2 0 0\n4 0 1 0\n5 1 1 0\n"
                   "6 2 1 0\n1 0 quad 1 2 5 4\n2 0 quad 2 3 6 5\n3 1 line 1 4\n4 2 line 3 6\n")
        self.write("in put/a.txt", "0.5 0.5 1\n1.5 0.5 3\n")
        self.write("in put/empty.prm", "")
        cycles = self.solve("in put/empty.prm", {
            "Mesh/File": "strip.ucd", "Problem/Diffusion": "file: a.txt", DIRICHLET: "1: 0 | 2: 4",
            "Output/Probe points": "1, 0.2", "Output/ParaView": "false"})
        self.assertAlmostEqual(probes(cycles[0])[0], 3, places=7)
        self.assertEqual(list(self.output.glob("solution*")), [])
        self.assertEqual(probes(self.solve(self.output / "parameters.prm")[0]), probes(cycles[0]))

    def test_solve_that_does_not_converge(self):
        result = self.call(self.poisson, ranks=2, status=1, keys={
            "Solver/Method": "schwarz", "Decomposition/Subdomains": 4, "Adaptivity/Cycles": 2,
            "Solver/Maximum iterations": 1})
        cycle, = self.summary()["cycles"]
        self.assertEqual((cycle["converged"], cycle["iterations"]), (False, 1))
        self.assertGreater(cycle["relative_residual"], 1e-8)
        self.assertEqual(result.stderr.count(cycle["failure"]), 1)
        self.assertGreater(max(self.paraview(0, "u")), 0)


if __name__ == "__main__":
    unittest.main()
