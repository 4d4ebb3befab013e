"""Files that others wrote, with the solver's defaults and against the direct solver."""

import os
import sys
import unittest
from pathlib import Path

from market import product, read_columns, read_entries, relative_distance
from program import DIRICHLET, ProgramTest, probes

EXTERNAL = Path(os.environ["DEALDD_EXTERNAL_DIR"]).resolve()
SPE10 = EXTERNAL / "cases" / "spe10.prm"
STEP_49 = EXTERNAL / "data" / "step-49.msh"


class External(ProgramTest):
    def expect_same_as_direct(self, path, keys, n_cycles):
        keys = {**keys, "Output/ParaView": "false"}
        iterated = self.solve(path, keys)
        direct = self.solve(path, {**keys, "Solver/Method": "direct"})
        self.assertEqual((len(iterated), len(direct)), (n_cycles, n_cycles))
        for ours, theirs in zip(iterated, direct):
            self.assertEqual(ours["method"], "bddc")
            self.assertLessEqual(ours["iterations"], 30)
            difference = max(abs(a - b) for a, b in zip(probes(ours), probes(theirs)))
            print(f"{ours['dofs']} and {theirs['dofs']} dofs, {ours['iterations']} iterations, "
                  f"difference {difference:.1e}")
            self.assertLess(difference, 1e-5)
        return iterated

    def test_spe10(self):
        keys = {"Output/Probe points": "400, 10; 1250, 25; 2100, 45"}
        left, middle, right = probes(self.expect_same_as_direct(SPE10, keys, 4)[-1])
        self.assertTrue(1 > left > middle > right > 0)

    def test_step_49(self):
        keys = {"Mesh/File": STEP_49, "Mesh/Global refinements": 2, "Adaptivity/Cycles": 1,
                DIRICHLET: "0: 0 | 1: 1 | 2, 3: -1",
                "Output/Probe points": "0, 0; -2, 2; 0.92, 2; -2.1, -0.84"}
        values = probes(self.expect_same_as_direct(self.poisson, keys, 2)[-1])
        self.assertAlmostEqual(values[2], 1, places=7)
        self.assertAlmostEqual(values[3], -1, places=7)

    def test_ani4(self):
        path = EXTERNAL / "data" / "ani4.mtx"
        self.call("--matrix", path, keys={"Decomposition/Subdomains": 8}, ranks=2)
        x, = read_columns(self.output / "solution.mtx")
        self.assertLess(relative_distance(product(read_entries(path), x), [1] * 3081), 1e-8)

    def test_naca0012(self):
        one, three = (self.solve(EXTERNAL / "cases" / "naca0012.prm", ranks=ranks)[0]
                      for ranks in (1, 3))
        for cycle in (one, three):
            self.assertLessEqual(cycle["newton_steps"], 150)
            self.assertLessEqual(cycle["relative_residual"], 1e-8)
            self.assertTrue(0.32 < cycle["lift"] < 0.36 and 0.020 < cycle["drag"] < 0.024)
        for name in ("lift", "drag"):
            self.assertAlmostEqual(one[name] / three[name], 1, places=5)


if __name__ == "__main__":
    if not (SPE10.exists() and STEP_49.exists()):
        print(f"Skipped: {EXTERNAL} does not hold the outside files.")
        sys.exit(77)
    unittest.main()
