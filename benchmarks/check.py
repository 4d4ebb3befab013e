"""Tests the benchmark at small sizes. Arguments: mpiexec and the measuring program."""

import itertools
import json
import math
import shutil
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


def energy_of_series(dimension: int) -> float:
    """The integral of f u for -Laplace(u) = f = exp(x - 0.7 y + 0.4 z), from the sine series."""
    squares = [[((k * math.pi) ** 2,
                 2 * (k * math.pi * (1 - (-1) ** k * math.exp(r)) / (r**2 + (k * math.pi)**2))**2)
                for k in range(1, 40)] for r in (1, -0.7, 0.4)[:dimension]]
    return math.fsum(math.prod(square for _, square in mode) / sum(value for value, _ in mode)
                     for mode in itertools.product(*squares))


def energy(workload: Any) -> float:
    return float(workload["solvers"][0]["energy"])


class Benchmark(unittest.TestCase):
    def test_all_solvers_solve_one_problem_on_any_number_of_ranks(self) -> None:
        names = ("contrast-2d-q4", "composite")
        process, workloads = compare(*names)
        self.assertEqual(process.returncode, 0)
        _, references = compare(*names, "-n", "3", "--solvers", "mumps")
        for workload, reference in zip(workloads, references, strict=True):
            self.assertGreaterEqual(len(workload["solvers"]), 4)
            for solver in workload["solvers"]:
                self.assertLessEqual(solver["relative_residual"], 1e-8)
                self.assertAlmostEqual(solver["energy"] / energy(reference), 1, 6)

    def test_dealdd_agrees_with_mumps_on_one_rank(self) -> None:
        names = ["contrast-2d-unstructured", "contrast-2d-20-rhs", "contrast-3d-adaptive",
                 "reservoir", "rubber", "plate"]
        if shutil.which("gmsh"):
            names.append("contrast-3d-tetrahedra")
        process, workloads = compare(*names, "--solvers", "dealdd")
        self.assertEqual(process.returncode, 0)
        _, references = compare(*names, "-n", "1", "--solvers", "mumps")
        for workload, reference in zip(workloads, references, strict=True):
            self.assertAlmostEqual(energy(workload) / energy(reference), 1, 5)

    def test_edge_and_face_elements_agree_with_mumps(self) -> None:
        definite = compare("curl-curl-contrast", "curl-curl-p2", "grad-div", "--scale", "0.2",
                           "--solvers", "mumps,dealdd,ams")[1]
        waves = compare("cavity-5", "radiation", "--scale", "0.25")[1]
        for workload in definite + waves:
            for solver in workload["solvers"]:
                self.assertLessEqual(solver["iterations"], 60)
                self.assertAlmostEqual(solver["energy"] / energy(workload), 1, 6)

    def test_field_problems_have_the_energy_of_the_series(self) -> None:
        _, (cube, square) = compare("poisson-3d-q4", "interior-penalty", "--solvers", "mumps")
        self.assertAlmostEqual(energy(cube) / energy_of_series(3), 1, delta=1e-3)
        self.assertAlmostEqual(energy(square) / energy_of_series(2), 1, delta=1e-4)

    def test_the_numbering_changes_the_order_alone(self) -> None:
        runs = [compare("elasticity", "--solvers", "ml", "--numbering", numbering)[1][0]
                for numbering in ("natural", "lexicographic", "cuthill-mckee", "random")]
        for run in runs:
            self.assertAlmostEqual(energy(run) / energy(runs[0]), 1, 6)
        self.assertEqual(len({run["solvers"][0]["relative_residual"] for run in runs}), 4)

    def test_a_run_ends_at_the_time_limit(self) -> None:
        process, (workload,) = compare("rubber", "--scale", "0.3", "--solvers", "ml",
                                       "--repeats", "2", "--time-limit", "0.01")
        self.assertRegex(process.stdout, r"ml .* TIME LIMIT")
        self.assertEqual(len(workload["solvers"][0]["runs"]), 1)
        self.assertNotIn("best_peer", workload)

    def test_a_miss_is_shown_and_gets_no_ratio(self) -> None:
        process, (workload,) = compare("poisson-2d", "--solvers", "dealdd,ml", "--repeats", "2",
                                       "--set", "Tolerance=1e-2")
        ours, peer = workload["solvers"]
        self.assertEqual(process.returncode, 1)
        self.assertRegex(process.stdout, r"dealdd .* MISSED")
        self.assertFalse(ours["converged"])
        self.assertNotIn("ratio_to_best_peer", ours)
        self.assertEqual(peer["ratio_to_best_peer"], 1)
        if peer["peak_megabytes"]:
            self.assertEqual(peer["memory_ratio_to_best_peer"], 1)
        self.assertGreater(workload["product_seconds"], 0)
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
