"""Tests the benchmark at small sizes. Arguments: mpiexec and the measuring program."""

import json
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from typing import Any

MPIEXEC, PROGRAM = sys.argv[1:]


def compare(*arguments: str) -> tuple[subprocess.CompletedProcess[str], Any]:
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder, "a b.json")
        process = subprocess.run(
            [sys.executable, Path(__file__).with_name("compare.py"), "--program", PROGRAM,
             "--mpiexec", MPIEXEC, "--json", report, "--scale", "0.125", "--repeats", "1",
             *arguments], capture_output=True, text=True)
        print(process.stdout, process.stderr)
        return process, json.loads(report.read_text())["workloads"] if report.exists() else None


class Benchmark(unittest.TestCase):
    def test_all_solvers_solve_one_problem_on_any_number_of_ranks(self) -> None:
        names = ("contrast-2d-q4", "contrast-2d-unstructured", "contrast-2d-20-rhs",
                 "contrast-3d-q2")
        process, workloads = compare(*names)
        self.assertEqual(process.returncode, 0)
        _, references = compare(*names, "-n", "3", "--solvers", "mumps")
        for workload, reference in zip(workloads, references, strict=True):
            self.assertGreaterEqual(len(workload["solvers"]), 4)
            for solver in workload["solvers"]:
                self.assertLessEqual(solver["relative_residual"], 1e-8)
                self.assertAlmostEqual(solver["energy"] / reference["solvers"][0]["energy"], 1, 6)

    def test_a_miss_is_shown_and_gets_no_ratio(self) -> None:
        process, (workload,) = compare("poisson-2d", "--solvers", "dealdd,ml", "--repeats", "2",
                                       "--set", "Tolerance=1e-2")
        ours, peer = workload["solvers"]
        self.assertEqual(process.returncode, 1)
        self.assertRegex(process.stdout, r"dealdd .* MISSED")
        self.assertFalse(ours["converged"])
        self.assertNotIn("ratio_to_best_peer", ours)
        self.assertEqual(peer["ratio_to_best_peer"], 1)
        self.assertEqual(len(peer["runs"]), 2)
        # The integral of the solution of -Laplace(u) = 1 on the unit square, from its sine series.
        self.assertAlmostEqual(peer["energy"], 0.0351443, delta=1e-5)

    def test_bad_input_is_named(self) -> None:
        for arguments, cause in ((["poison"], "'poison'"),
                                 (["--set", 'Meth"od=$HOME'], 'Meth"od'),
                                 (["--solvers", "ml", "--peer-set", "ml/sweps=3"], "'sweps'")):
            process, _ = compare(*arguments)
            self.assertEqual(process.returncode, 2)
            self.assertIn(cause, process.stderr)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
