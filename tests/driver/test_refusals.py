"""Bad input exits with 2 and one plain message that names the cause."""

import unittest

from program import DIRICHLET, EXAMPLES, POISSON, SUBDOMAINS, ProgramTest


class Refusals(ProgramTest):
    def refuses(self, keys, *causes, path=None, ranks=2):
        errors = self.call(path or self.poisson, keys=keys, ranks=ranks, status=2).stderr
        self.assertTrue(errors.startswith("dealdd: "), errors)
        self.assertEqual(errors.count("dealdd: "), 1, errors)
        self.assertNotIn("Stacktrace", errors)
        for cause in causes:
            self.assertIn(cause, errors.splitlines()[0])
        self.assertFalse((self.output / "summary.json").exists())

    def test_misspelt_key(self):
        path = self.write("typo.prm", POISSON.replace("Source", "Sourse"))
        self.refuses({}, "typo.prm, line 5", "Sourse", '"Problem/Source"', path=path)

    def test_misspelt_subsection(self):
        path = self.write("typo.prm", POISSON.replace("Problem", "Problme"))
        self.refuses({}, "typo.prm, line 4", "Problme", '"Problem"', path=path)

    def test_unclosed_subsection(self):
        self.refuses({}, 'has no "end"', path=self.write("open.prm", "subsection Mesh\n"))

    def test_unknown_option(self):
        self.refuses({}, "--version", path="--verison")

    def test_value_out_of_range(self):
        self.refuses({"Dimension": 4}, "Dimension", "from 2 to 3")

    def test_missing_mesh(self):
        self.refuses({"Mesh/File": "nowhere.msh"}, "nowhere.msh", "No such file")

    def test_bad_generator(self):
        self.refuses({"Mesh/Generator": "hyper_kube"}, "hyper_kube")
        self.refuses({"Mesh/Generator": "subdivided_hyper_cube",
                      "Mesh/Arguments": "0 : 0 : 1 : true"}, "at least one subdivision")

    def test_too_many_cells(self):
        self.refuses({"Mesh/Global refinements": 40}, "40 global refinements")

    def test_bad_expression(self):
        self.refuses({"Problem/Source": "sin(x"}, "Problem/Source", "sin(x", "parenthesis")

    def test_diffusion_that_is_not_positive_on_one_rank(self):
        self.refuses({"Problem/Diffusion": "x + y > 1.8 ? 0 : 1"}, "diffusion", "positive", ranks=3)

    def test_bad_subdomain_expression(self):
        self.refuses({SUBDOMAINS: "x; y"}, SUBDOMAINS, "one component")
        self.refuses({SUBDOMAINS: "x + y > 1.8 ? -1 : 0"}, SUBDOMAINS, "is -1 at (", ranks=3)
        self.refuses({SUBDOMAINS: "sqrt(x - 0.5)"}, SUBDOMAINS, "nan")
        self.refuses({SUBDOMAINS: "1e10"}, SUBDOMAINS, "from 0 to")

    def test_unknown_boundary(self):
        self.refuses({DIRICHLET: "0, 7: 1"}, 'boundary "7"', "0, 1, 2, 3")
        self.refuses({DIRICHLET: "tube: 1"}, '"tube"', "1 (pipe)", path=EXAMPLES / "pipe.prm")

    def test_boundary_with_two_conditions(self):
        self.refuses({DIRICHLET: "1: 0", "Problem/Boundary conditions/Neumann": "1: 2"}, "already")

    def test_probe_outside(self):
        self.refuses({"Output/Probe points": "0.5, 1.01"}, "(0.5, 1.01) is outside")

    def test_output_directory_is_tried_before_the_solve(self):
        self.refuses({"Output/Directory": self.poisson / "out", "Problem/Diffusion": -1},
                     "output directory")


if __name__ == "__main__":
    unittest.main()
