"""Flows with adaptation: the orders of the cycles, their meshes, and restarts among them."""

import base64
import math
import shutil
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
SHORT = {LEVEL: 0, CYCLES: 2, "Solver/Tolerance": 1e-10}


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
        # It is wrong by the jump between the ramp and the shock, which leaves by the top.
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

    def whole_run(self, path, keys, dim):
        cycles = self.solve(path, keys, ranks=1)
        for cycle in cycles:
            self.assertGreater(min(corner_volumes(self.output, cycle["cycle"], dim)), 0)
        return cycles

    def expect_same_end(self, path, keys, whole, ranks):
        """Of a run that takes up a checkpoint of cycle 1."""
        (self.output / "solution-0000.pvtu").unlink()
        resumed = self.solve(path, {**keys, RESTART: self.output / "checkpoint.bin"}, ranks)
        self.assertEqual([(cycle["cycle"], cycle["cells"], cycle["dofs"]) for cycle in resumed],
                         [(cycle["cycle"], cycle["cells"], cycle["dofs"]) for cycle in whole[1:]])
        for name in ("lift", "drag"):
            self.assertAlmostEqual(resumed[-1][name], whole[-1][name], places=7)
        self.assertFalse((self.output / "solution-0000.pvtu").exists())

    def test_restarts_within_cycles_on_a_curved_forest(self):
        keys = {**SHORT, "Mesh/Arguments": "0012 : 12 : 50"}
        whole = self.whole_run(FOREST, keys, 2)
        # The limit is for each cycle. The first run stops just short of the end of cycle 0.
        self.call(FOREST, keys={**keys, STEPS: whole[0]["newton_steps"] - 1}, status=1)
        self.call(FOREST, keys={**keys, STEPS: 3, RESTART: self.output / "checkpoint.bin"},
                  status=1)
        self.assertEqual([(cycle["order"], cycle["converged"])
                          for cycle in self.summary()["cycles"]], [(1, True), (2, False)])
        self.expect_same_end(FOREST, keys, whole, ranks=3)
        self.assertRegex((self.output / "pseudo-time.csv").read_text(), "^cycle,step.*\n1,4,2,")

    def test_restarts_between_cycles(self):
        for path, keys, dim, before, after in (
                (RAMP_3D, SHORT, 3, 2, 1),
                (RAMP_3D, {**SHORT, "Mesh/Simplices": "true"}, 3, 2, 1),
                (TRIANGLES, {**SHORT, "Mesh/Arguments": "0012 : 40 : 10 : 50"}, 2, 1, 2)):
            with self.subTest(path=path.name, keys=keys):
                shutil.rmtree(self.output, ignore_errors=True)
                whole = self.whole_run(path, keys, dim)
                self.solve(path, {**keys, CYCLES: 1}, before)
                self.expect_same_end(path, keys, whole, after)

        # The last checkpoint brings its mesh to a run that would not adapt, and refuses others.
        keys = {**keys, CYCLES: 0, RESTART: self.output / "checkpoint.bin"}
        for arguments, message, ranks in (("0012 : 40 : 11 : 50", "did not begin with 880", 1),
                                          ("4412 : 40 : 10 : 20", "another mesh", 2)):
            result = self.call(path, keys={**keys, "Mesh/Arguments": arguments}, ranks=ranks,
                               status=2)
            self.assertIn(message, result.stderr)
        again, = self.solve(path, keys, ranks=1)
        self.assertEqual((again["cycle"], again["cells"]), (2, whole[2]["cells"]))


if __name__ == "__main__":
    unittest.main()
