"""The files in parameter_files, the large ones made smaller."""

import math
import unittest

from program import DIRICHLET, EXAMPLES, ProgramTest, probes

LEVEL = "Mesh/Global refinements"


class Examples(ProgramTest):
    def expect_same_as_direct(self, name, keys):
        iterated = self.solve(EXAMPLES / name, {**keys, "Adaptivity/Cycles": 1,
                                                "Solver/Tolerance": 1e-11})
        direct = self.solve(EXAMPLES / name, {**keys, "Adaptivity/Cycles": 1,
                                              "Solver/Method": "direct"})
        self.assertGreater(iterated[1]["dofs"], iterated[0]["dofs"])
        self.assertAlmostEqual(probes(iterated[0])[0], probes(direct[0])[0], places=6)

    def test_showcase(self):
        self.expect_same_as_direct("showcase.prm", {LEVEL: 5})

    def test_fichera(self):
        self.expect_same_as_direct("fichera.prm",
                                   {LEVEL: 1, "Output/Probe points": "-0.3, -0.3, -0.3"})

    def test_tetrahedra(self):
        coarse, fine = (self.solve(EXAMPLES / "tetrahedra.prm", {LEVEL: level})[0]["l2_error"]
                        for level in (1, 2))
        self.assertAlmostEqual(math.log2(coarse / fine), 4, delta=0.15)

    def test_operator_dependent_interpolation_beats_linear(self):
        for name in ("bands-curved", "bands-skewed", "rings-curved", "rings-skewed"):
            with self.subTest(name=name):
                dependent, linear = (self.solve(EXAMPLES / f"{name}.prm", keys)[0]
                                     for keys in ({}, {"Solver/BPS/Interpolation": "linear"}))
                print(f"{name}: {dependent['iterations']} and {linear['iterations']} iterations")
                self.assertEqual((dependent["method"], dependent["subdomains"]), ("bps", 64))
                self.assertLess(dependent["iterations"], 0.7 * linear["iterations"])
                self.assertAlmostEqual(probes(dependent)[0] / probes(linear)[0], 1, places=5)

    def test_pipe(self):
        surface, ground = probes(self.solve(EXAMPLES / "pipe.prm", {LEVEL: 1})[0])
        self.assertTrue(5 < surface < ground < 80, "the maximum principle")

    def test_names_of_the_pipe_mesh(self):
        # Each datum is right on its own boundary only; the sides of the box have no flux.
        cycle, = self.solve(EXAMPLES / "pipe.prm", {
            LEVEL: 1, "Problem/Diffusion": 1, "Problem/Exact solution": "y",
            DIRICHLET: "pipe: y | deep ground: -3", "Solver/Tolerance": 1e-12,
            "Problem/Boundary conditions/Robin": "surface: 4; 1"}, ranks=3)
        self.assertLess(cycle["l2_error"], 1e-9)


if __name__ == "__main__":
    unittest.main()
