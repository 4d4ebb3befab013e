"""The methods, partitions and singular systems, as the program reaches them."""

import re
import unittest

from program import DIRICHLET, SUBDOMAINS, ProgramTest, probes


class Methods(ProgramTest):
    def test_every_method_agrees_with_direct_on_an_adapted_mesh(self):
        # Without symmetry no two indicators tie, so all methods refine the same cells.
        keys = {"Mesh/Global refinements": 4, "Adaptivity/Cycles": 1, "Problem/Degree": 2,
                "Problem/Diffusion": "(x - 0.4)^2 + (y - 0.55)^2 < 0.07 ? 20 : 1 + x",
                DIRICHLET: "0, 2: x - y", "Decomposition/Subdomains": 7, "Solver/Tolerance": 1e-10,
                "Output/Probe points": "0.3, 0.6; 0.9, 0.2; 1, 1", "Output/ParaView": "false"}
        methods = re.findall(r"(?m)^(\S.*?)  ", self.call("--list-methods").stdout)
        self.assertLessEqual({"auto", "swiss carpet", "approximate schur", "direct"}, set(methods))
        methods.remove("direct")
        direct = self.solve(self.poisson, {**keys, "Solver/Method": "direct"}, ranks=3)[1]
        for method in methods:
            with self.subTest(method=method):
                cycle = self.solve(self.poisson, {**keys, "Solver/Method": method}, ranks=3)[1]
                self.assertEqual(cycle["method"], "bddc" if method == "auto" else method)
                self.assertEqual(cycle["dofs"], direct["dofs"])
                self.assertEqual(cycle["subdomains"], 3 if method == "multilevel schwarz" else 7)
                for ours, theirs in zip(probes(cycle), probes(direct), strict=True):
                    self.assertAlmostEqual(ours, theirs, places=7)

    def test_boxes_take_the_same_iterations_on_any_ranks(self):
        keys = {"Mesh/Global refinements": 5, "Mesh/Simplices": "true",
                "Decomposition/Boxes": "4, 4", "Solver/Tolerance": 1e-10}
        schwarz = {"Solver/Method": "schwarz", "Solver/Schwarz/Overlap": 0,
                   "Solver/Schwarz/Coarse space": "aggregation",
                   "Solver/Schwarz/Combination": "additive"}
        for method in (schwarz, {"Solver/Method": "bddc"}):
            with self.subTest(method=method):
                one, three = (self.solve(self.poisson, keys | method, ranks)[0] for ranks in (1, 3))
                print(f"{one['method']}: {one['iterations']} and {three['iterations']} iterations")
                for field in ("iterations", "subdomains", "coarse_dofs"):
                    self.assertEqual(one[field], three[field], field)

    def test_subdomain_expression_cuts_rows_and_cells_as_boxes_do(self):
        keys = {"Mesh/Global refinements": 5, "Problem/Diffusion": "1 + 9 * x * y^2"}
        expression = {SUBDOMAINS: "0.9 + 5 * (x > 0.5) + 70 * (y > 0.5)",
                      "Decomposition/Subdomains": 9}
        for method in ("schwarz", "bddc"):
            with self.subTest(method=method):
                given, boxes = (self.solve(self.poisson, keys | cut | {"Solver/Method": method})[0]
                                for cut in (expression, {"Decomposition/Boxes": "2, 2"}))
                self.assertEqual(given["subdomains"], 4)
                self.assertEqual(given["iterations"], boxes["iterations"])
                self.assertAlmostEqual(given["condition_estimate"], boxes["condition_estimate"])

    def test_pure_neumann_problem(self):
        # u = x^2 / 4 - x^3 / 6 + any constant.
        cycles = self.solve(self.poisson, {
            DIRICHLET: "", "Problem/Source": "x - 0.5", "Problem/Degree": 3, "Adaptivity/Cycles": 1,
            "Problem/Exact solution": "7 + x^2 / 4 - x^3 / 6",
            "Decomposition/Subdomains": 6, "Output/Probe points": "0, 0.3; 1, 0.8"})
        self.assertEqual(len(cycles), 2)
        for cycle in cycles:
            left, right = probes(cycle)
            self.assertAlmostEqual(right - left, 1 / 12, places=7)
            self.assertLess(cycle["l2_error"], 1e-8)
            self.assertIn("kernel of dimension 1", cycle["description"])

    def test_quadrature_does_not_unbalance_a_source(self):
        for source in ("exp(3 * x) - (exp(3) - 1) / 3",
                       "((x - 0.45)^2 + (y - 0.5)^2 < 0.09) - 0.09 * pi"):
            with self.subTest(source=source):
                cycle, = self.solve(self.poisson, {
                    DIRICHLET: "", "Problem/Source": source, "Mesh/Global refinements": 3,
                    "Decomposition/Subdomains": 4}, ranks=3)
                self.assertLessEqual(cycle["relative_residual"], 1e-8)

    def test_balancing_puts_no_source_into_an_insulator(self):
        """The solution in a region without sources lies between its values around the region."""
        def well(x, y):
            return f"((x - {x})^2 + (y - {y})^2 < 0.0025)"

        cycle, = self.solve(self.poisson, {
            DIRICHLET: "", "Problem/Source": well(0.25, 0.25) + " - " + well(0.8, 0.7),
            "Problem/Diffusion": "(x - 0.3)^2 + (y - 0.7)^2 < 0.01 ? 1e-6 : 1",
            "Mesh/Global refinements": 6,
            "Output/Probe points": "0.3, 0.7; 0.25, 0.25; 0.8, 0.7"})
        inside, source, sink = probes(cycle)
        self.assertTrue(sink < inside < source, (sink, inside, source))
        self.assertIn("changed by a share", self.summary()["warnings"][0])

    def test_round_off_and_an_unused_key_are_warned_of_once(self):
        result = self.call(self.poisson, ranks=2, keys={
            "Problem/Diffusion": "sin(25 * x) * sin(19 * y) > 0.5 ? 1e9 : 1",
            "Mesh/Global refinements": 6, "Adaptivity/Cycles": 1, "Solver/BPS/Blocks": "probed"})
        summary = self.summary()
        self.assertEqual([(cycle["converged"], cycle["limited_by_round_off"])
                          for cycle in summary["cycles"]], [(True, True)] * 2)
        key, round_off = summary["warnings"]
        self.assertIn("Solver/BPS/Blocks", key)
        self.assertIn("double precision", round_off)
        printed_key, printed_round_off = re.findall(r"Warning: (.*)", result.stderr)
        self.assertEqual(printed_key, key)
        self.assertIn("double precision", printed_round_off)
        last_residual = summary["cycles"][-1]["relative_residual"]
        self.assertIn(f"residual is {last_residual:.3g}", round_off)

    def test_pure_neumann_problem_with_an_unbalanced_source(self):
        result = self.call(self.poisson, ranks=2, status=1, keys={
            DIRICHLET: "", "Problem/Source": "x", "Decomposition/Subdomains": 4})
        self.assertIn("inconsistent", result.stderr)
        self.assertIn("No boundary has a Dirichlet", result.stderr)
        self.assertFalse(self.summary()["cycles"][0]["converged"])
        well = "1e4 * ((x - 0.53)^2 + (y - 0.53)^2 < 1e-4)"
        self.assertIn("inconsistent", self.call(self.poisson, status=1, keys={
            DIRICHLET: "", "Problem/Source": well, "Mesh/Global refinements": 3}).stderr)

    def test_a_forest_without_free_unknowns_is_refined(self):
        cycles = self.solve(self.poisson, {
            "Mesh/Generator": "hyper_L", "Mesh/Arguments": "-1 : 1 : false",
            "Mesh/Global refinements": 0, "Adaptivity/Cycles": 2})
        self.assertEqual([cycle["cells"] for cycle in cycles[:2]], [3, 12])
        self.assertGreater(cycles[2]["cells"], 12)


if __name__ == "__main__":
    unittest.main()
