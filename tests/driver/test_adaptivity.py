"""Adaptive runs of the elliptic equation on simplices, and the keys of the section Adaptivity."""

import math
import unittest

from program import DIRICHLET, EXAMPLES, ProgramTest

CORNER = "(x^2 + y^2)^(1/3) * sin(2/3 * (atan2(y, x) + (atan2(y, x) < 1 ? 3 * pi / 2 : -pi / 2)))"


def rate(cycles):
    """The order of the error in the number of unknowns, over the last half of the cycles."""
    first, last = cycles[len(cycles) // 2], cycles[-1]
    return math.log(first["l2_error"] / last["l2_error"]) / math.log(last["dofs"] / first["dofs"])


class Simplices(ProgramTest):
    def run_with_solution(self, solution, keys, ranks):
        return self.solve(self.poisson, {
            "Mesh/Simplices": "true", "Problem/Source": 0, "Problem/Exact solution": solution,
            DIRICHLET: f"all: {solution}", "Output/ParaView": "false", **keys}, ranks)

    def test_a_reentrant_corner_regains_the_full_order(self):
        keys = {"Mesh/Generator": "hyper_L", "Mesh/Arguments": "-1 : 1 : false",
                "Mesh/Global refinements": 2, "Adaptivity/Refine fraction": 0.2,
                "Adaptivity/Cycles": 8}
        # Uniform refinement has 2/3.
        self.assertGreater(rate(self.run_with_solution(CORNER, keys, 1)), 0.9)

    def test_a_ball_becomes_round(self):
        # On the first polyhedron, whose vertices are on the sphere, the center is far too low.
        for dimension, center, refinements in ((2, "0, 0", 1), (3, "0, 0, 0", 1)):
            errors = []
            for feature_angle in (40, 0):
                cycles = self.solve(self.poisson, {
                    "Dimension": dimension, "Mesh/Generator": "hyper_ball_balanced",
                    "Mesh/Arguments": f"{center} : 1", "Mesh/Global refinements": refinements,
                    "Mesh/Simplices": "true", "Problem/Source": 2 * dimension,
                    "Adaptivity/Cycles": 5 - dimension, "Adaptivity/Refine fraction": 0.5,
                    "Adaptivity/Feature angle": feature_angle, "Output/Probe points": center,
                    "Output/ParaView": "false"}, ranks=1)
                errors.append(abs(cycles[-1]["probes"][0]["u"] - 1))
            self.assertLess(errors[0], errors[1] / 4, (dimension, errors))

    def test_a_file_keeps_its_names_and_the_result_its_independence_of_ranks(self):
        keys = {"Adaptivity/Cycles": 2, "Mesh/Global refinements": 0, "Problem/Degree": 1,
                "Solver/Tolerance": 1e-12, "Output/ParaView": "false"}
        one, three = (self.solve(EXAMPLES / "pipe.prm", keys, ranks) for ranks in (1, 3))
        self.assertEqual([cycle["cells"] for cycle in one], [cycle["cells"] for cycle in three])
        self.assertGreater(one[-1]["cells"], 2 * one[0]["cells"])
        for first, second in zip(one[-1]["probes"], three[-1]["probes"], strict=True):
            self.assertAlmostEqual(first["u"], second["u"], places=7)

    def test_layers_and_waves_gain_on_uniform_refinement(self):
        layer = "exp(40 * (x - 1))"
        for solution, keys in (
                (layer, {"Problem/Equation": "convection-diffusion", "Problem/Velocity": "40; 0"}),
                (f"{layer} * cos(sqrt(1625) * y); 0", {"Problem/Equation": "helmholtz",
                                                       "Problem/Wave number": 5})):
            with self.subTest(keys["Problem/Equation"]):
                uniform, = self.run_with_solution(solution,
                                                  {**keys, "Mesh/Global refinements": 6}, 1)
                last = self.run_with_solution(solution, {**keys, "Adaptivity/Cycles": 4}, 1)[-1]
                self.assertLess(last["l2_error"], uniform["l2_error"])
                self.assertLess(last["dofs"], uniform["dofs"])

    def test_quadratic_tetrahedra_stay_exact(self):
        cycles = self.run_with_solution("x^2 - y^2 + x * z", {
            "Dimension": 3, "Mesh/Global refinements": 1, "Problem/Degree": 2,
            "Adaptivity/Cycles": 2, "Solver/Tolerance": 1e-12}, 2)
        self.assertLess(cycles[-1]["l2_error"], 1e-10)


class Keys(ProgramTest):
    def test_the_budget_holds_on_both_paths(self):
        for simplices in ("true", "false"):
            cycles = self.solve(self.poisson, {
                "Mesh/Simplices": simplices, "Adaptivity/Cycles": 5, "Output/ParaView": "false",
                "Adaptivity/Indicator": "gradient", "Adaptivity/Maximum cells": 500})
            self.assertTrue(450 < max(cycle["cells"] for cycle in cycles) <= 500, cycles)

    def test_refusals(self):
        for keys, cause in (
                ({"Adaptivity/Variables": "density"}, 'no "density", but u'),
                ({"Adaptivity/Indicator": "flux"}, "needs a flow"),
                ({"Adaptivity/Indicator": "length", "Problem/Degree": 2}, "Problem/Degree"),
                ({"Adaptivity/Cycles": 1, "Adaptivity/Maximum cells": 10}, "64 cells"),
                ({"Mesh/Transformation": "x"}, "2 components"),
                ({"Mesh/Transformation": "x; (y - 0.5)^2"}, "inverts")):
            with self.subTest(cause):
                self.assertIn(cause, self.call(self.poisson, keys=keys, status=2).stderr)


if __name__ == "__main__":
    unittest.main()
