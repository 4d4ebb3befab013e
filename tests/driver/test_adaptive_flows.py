"""Flows with adaptation: the orders of the cycles, their meshes, and restarts among them."""

import base64
import math
import struct
import unittest
import zlib
from xml.etree import ElementTree

from program import EXAMPLES, ROOT, ProgramTest

RAMP = EXAMPLES / "ramp-adaptive.prm"
RAMP_3D = EXAMPLES / "ramp-adaptive-3d.prm"
FOREST = EXAMPLES / "naca0012-forest.prm"
TRIANGLES = EXAMPLES / "naca0012-triangles.prm"
BURGERS = ROOT / "tutorials" / "step-7" / "burgers.prm"
LEVEL = "Mesh/Global refinements"
CYCLES = "Adaptivity/Cycles"
RESTART = "Checkpoint/Restart from"
STEPS = "Pseudo-time/Maximum steps"


def read_array(piece, path):
    array = piece.find(path)
    data = zlib.decompress(base64.b64decode(array.text.strip()[24:]))
    code = {"Float32": "f", "Float64": "d", "Int32": "i"}[array.get("type")]
    return [number for number, in struct.iter_unpack(code, data)]


def determinant(rows):
    if not rows:
        return 1
    return sum((-1)**k * entry * determinant([row[:k] + row[k + 1:] for row in rows[1:]])
               for k, entry in enumerate(rows[0]))


def corner_volumes(directory, cycle, dim):
    """Signed, of the edges that leave a simplex's first corner, or each corner of a box."""
    for path in directory.glob(f"solution-{cycle:04}.*.vtu"):
        for piece in ElementTree.parse(path).iter("Piece"):
            x = read_array(piece, "Points/DataArray")
            n = read_array(piece, "Cells/DataArray[@Name='offsets']")[0]
            frames = ([(0, range(1, n), 1)] if n == dim + 1 else
                      [(v, [v ^ 1 << d for d in range(dim)], (-1)**v.bit_count())
                       for v in range(n)])
            for first in range(0, len(x), 3 * n):
                for v, ends, sign in frames:
                    yield sign * determinant([[x[first + 3 * w + d] - x[first + 3 * v + d]
                                               for d in range(dim)] for w in ends])


class AdaptiveFlows(ProgramTest):
    def test_the_shock_needs_a_quarter_of_the_unknowns(self):
        uniform, = self.solve(RAMP, {LEVEL: 4, CYCLES: 0, "Output/ParaView": "false"}, ranks=1)
        cycles = self.solve(RAMP, {CYCLES: 4, "Adaptivity/Maximum cells": uniform["cells"] // 5,
                                   "Output/ParaView": "false"}, ranks=1)
        self.assertEqual([cycle["order"] for cycle in cycles], [1] + [2] * (len(cycles) - 1))
        self.assertLess(cycles[-1]["l1_error"], uniform["l1_error"])
        self.assertLess(cycles[-1]["dofs"], uniform["dofs"] / 4)

    def test_the_l1_error_of_the_free_stream(self):
        # It is wrong by the jump in the wedge between the ramp and the shock, which leaves by the
        # top.
        slope = math.tan(math.radians(39.314))
        area = 1.25 - 0.5 / slope - 0.5 * 1.25**2 * math.tan(math.radians(10))
        for path, depth, ranks in ((RAMP, 1, 2), (RAMP_3D, 0.25, 1)):
            self.call(path, keys={LEVEL: 2, STEPS: 0}, ranks=ranks, status=1)
            cycle, = self.summary()["cycles"]
            self.assertAlmostEqual(cycle["l1_error"] / (0.4584 * area * depth), 1, delta=0.005)

    def test_the_first_mesh_gets_the_n_scheme_alone(self):
        keys = {"Output/Probe points": "0.6, 0.4", "Output/ParaView": "false"}
        narrow, = self.solve(BURGERS, {**keys, "Problem/Conservation law/Scheme": "n"}, ranks=1)
        first, second = self.solve(BURGERS, {**keys, CYCLES: 1}, ranks=1)
        sharp, _ = self.solve(BURGERS, {**keys, CYCLES: 1,
                                        "Pseudo-time/First order on first mesh": "false"}, ranks=1)
        self.assertEqual((first["order"], second["order"], sharp["order"]), (1, 2, 2))
        self.assertEqual(first["probes"], narrow["probes"])
        self.assertNotEqual(sharp["probes"], narrow["probes"])

    def expect_restart(self, path, keys, dim, ranks):
        """A run that stops in the middle of cycle 1 ends, on other ranks, like a whole one."""
        keys = {**keys, "Solver/Tolerance": 1e-10, CYCLES: 2}
        whole = self.solve(path, keys, ranks=1)
        for cycle in range(3):
            self.assertGreater(min(corner_volumes(self.output, cycle, dim)), 0)

        # The limit is for each cycle. The first run stops just short of the end of cycle 0.
        self.call(path, keys={**keys, STEPS: whole[0]["newton_steps"] - 1}, status=1)
        keys[RESTART] = self.output / "checkpoint.bin"
        self.call(path, keys={**keys, STEPS: 3}, status=1, ranks=2)
        self.assertEqual([(cycle["order"], cycle["converged"])
                          for cycle in self.summary()["cycles"]], [(1, True), (2, False)])

        (self.output / "solution-0000.pvtu").unlink()
        resumed = self.solve(path, keys, ranks)
        self.assertRegex((self.output / "pseudo-time.csv").read_text(), "^cycle,step.*\n1,4,2,")
        self.assertEqual([(cycle["cycle"], cycle["cells"], cycle["dofs"]) for cycle in resumed],
                         [(cycle["cycle"], cycle["cells"], cycle["dofs"]) for cycle in whole[1:]])
        for name in ("lift", "drag"):
            self.assertAlmostEqual(resumed[-1][name], whole[-1][name], places=7)
        self.assertFalse((self.output / "solution-0000.pvtu").exists())

    def test_restart_on_a_curved_forest(self):
        self.expect_restart(FOREST, {LEVEL: 0, "Mesh/Arguments": "0012 : 12 : 50"}, dim=2, ranks=3)

    def test_restart_on_triangles(self):
        self.expect_restart(TRIANGLES, {"Mesh/Arguments": "0012 : 40 : 10 : 50"}, dim=2, ranks=3)

    def test_restart_on_a_transformed_forest_in_3d(self):
        self.expect_restart(RAMP_3D, {LEVEL: 0}, dim=3, ranks=1)

    def test_restart_on_tetrahedra(self):
        self.expect_restart(RAMP_3D, {LEVEL: 0, "Mesh/Simplices": "true"}, dim=3, ranks=1)

    def test_a_checkpoint_brings_its_mesh_and_refuses_others(self):
        _, last = self.solve(RAMP, {CYCLES: 1, "Mesh/Simplices": "true"}, ranks=1)
        keys = {CYCLES: 0, "Mesh/Simplices": "true", RESTART: self.output / "checkpoint.bin"}
        again, = self.solve(RAMP, keys, ranks=1)
        for name in ("cycle", "cells", "newton_steps"):
            self.assertEqual(again[name], last[name])
        for other, message in (
                ({LEVEL: 2}, "did not begin with 768 cells"),
                ({"Mesh/Transformation": "x; 2 * y"}, "another mesh"),
                ({"Mesh/Simplices": "false", "Mesh/Arguments": "12, 4 : -0.25, 0 : 1.25, 1 : true"},
                 "no leaves")):
            with self.subTest(message):
                result = self.call(RAMP, keys={**keys, **other}, ranks=2, status=2)
                self.assertIn(message, result.stderr)


if __name__ == "__main__":
    unittest.main()
