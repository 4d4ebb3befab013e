"""Convection-diffusion and Helmholtz, as the program reaches them."""

import cmath
import math
import unittest

from program import DIRICHLET, EXAMPLES, ProgramTest, probes

LEVEL = "Mesh/Global refinements"
WAVES = {"Problem/Equation": "helmholtz"}
FLOW = {"Problem/Equation": "convection-diffusion"}


def amplitudes(record):
    return [complex(probe["real"], probe["imaginary"]) for probe in record["probes"]]


class Convection(ProgramTest):
    def test_wall_layer_writes_a_time_series(self):
        cycle, = self.solve(EXAMPLES / "wall-layer.prm")
        self.assertEqual([step["time"] for step in cycle["steps"]], [1, 2, 3, 4, 5])
        for n, step in enumerate(cycle["steps"], 1):
            # Far from the wall, n steps of backward Euler give a Poisson sum in x / (3 dt).
            tail = sum(0.3 ** k / math.factorial(k) for k in range(n)) * math.exp(-0.3)
            self.assertAlmostEqual(probes(step)[1], tail, places=3)
            self.assertLessEqual(step["iterations"], 18)
        self.assertEqual((self.output / "steps-0000.pvd").read_text().count("<DataSet"), 5)

    def test_recirculation_adapts(self):
        cycles = self.solve(EXAMPLES / "recirculation.prm", ranks=3, keys={
            LEVEL: 5, "Adaptivity/Cycles": 2, "Problem/Diffusion": 1e-2})
        self.assertEqual(cycles[-1]["method"], "robin-robin")
        self.assertAlmostEqual(probes(cycles[-1])[0], 0.25, delta=2e-3)

    def test_rotating_flow(self):
        path = EXAMPLES / "rotating-flow.prm"
        ours, direct = (self.solve(path, {LEVEL: 2, "Solver/Method": name})
                        for name in ("robin-robin", "direct"))
        self.assertAlmostEqual(probes(ours[0])[0], probes(direct[0])[0], places=9)

    def test_a_failed_step_ends_the_series(self):
        result = self.call(EXAMPLES / "wall-layer.prm", keys={"Solver/Maximum iterations": 1},
                           status=1)
        self.assertIn("time step 1", result.stderr)
        self.assertEqual([step["converged"] for step in self.summary()["cycles"][0]["steps"]],
                         [False])


class Waves(ProgramTest):
    def test_cavity(self):
        ours, direct = (self.solve(EXAMPLES / "cavity.prm", {"Solver/Method": name})[0]
                        for name in ("optimized schwarz", "direct"))
        self.assertLessEqual(ours["iterations"], 10)
        self.assertAlmostEqual(amplitudes(ours)[0], amplitudes(direct)[0], places=5)
        self.assertAlmostEqual(ours["probes"][0]["modulus"], abs(amplitudes(ours)[0]))
        piece = next(self.output.glob("solution-0000.*.vtu")).read_text()
        for name in ("real", "imaginary", "modulus"):
            self.assertIn(f'Name="{name}"', piece)

    def test_wedge_is_reciprocal_and_its_sweep_matches_a_single_solve(self):
        factors = "Problem/Helmholtz/Frequency factors"
        small = {LEVEL: 1, "Decomposition/Subdomains": 6, "Output/ParaView": "false"}
        steps = self.solve(EXAMPLES / "wedge.prm", {**small, factors: "4, 6"})[0]["steps"]
        self.assertEqual([(step["frequency_factor"], step["source"]) for step in steps],
                         [(factor, source) for factor in (4, 6) for source in range(3)])
        self.assertAlmostEqual(amplitudes(steps[3])[1], amplitudes(steps[5])[0], places=7)
        single = self.solve(EXAMPLES / "wedge.prm", ranks=3, keys={
            **small, factors: "6", "Problem/Helmholtz/Separate sources": "false"})[0]
        self.assertAlmostEqual(amplitudes(single)[0], sum(amplitudes(s)[0] for s in steps[3:]),
                               places=6)

    def test_scattering_against_the_series(self):
        def hankel(n, x):
            """The spherical one that leaves, by its recurrence. Its real part is Bessel's j."""
            terms = [1j * cmath.exp(-1j * x) / x, cmath.exp(-1j * x) * (1j / x - 1) / x]
            for k in range(1, n):
                terms.append((2 * k + 1) / x * terms[k] - terms[k - 1])
            return terms[n]

        def mode(n):
            """What cancels Bessel's j on the ball, and meets the condition on the outer sphere."""
            def absorbed(wave):
                step = 1e-6
                return ((wave(1.5 + step) - wave(1.5 - step)) / (2 * step)
                        + (1j * w + 1 / 1.5) * wave(1.5))

            def leaving(r):
                return hankel(n, w * r)

            echo = -absorbed(leaving) / absorbed(lambda r: leaving(r).conjugate())
            near, far = (leaving(r) + echo * leaving(r).conjugate() for r in (0.5, 0.8))
            return -leaving(0.5).real * far / near

        w = 5
        cycle, = self.solve(EXAMPLES / "scattering.prm", {LEVEL: 2, "Output/ParaView": "false"})
        for ours, side in zip(amplitudes(cycle), (-1, 1), strict=True):
            scattered = sum((2 * n + 1) * (-1j * side) ** n * mode(n) for n in range(9))
            error = abs(ours - cmath.exp(-0.8j * w * side) - scattered)
            print(f"error of the scattered wave: {error:.2g}")
            self.assertLess(error, 0.03)

    def test_adaptive_cubic_plane_wave(self):
        cycles = self.solve(self.poisson, ranks=3, keys={
            "Adaptivity/Refine fraction": 0.9, "Adaptivity/Coarsen fraction": 0,
            **WAVES, "Problem/Degree": 3, "Problem/Source": 0, "Problem/Wave number": 10,
            "Adaptivity/Cycles": 1, "Decomposition/Subdomains": 5, DIRICHLET: "",
            "Problem/Boundary conditions/Absorbing": "all",
            "Problem/Helmholtz/Incident wave": "3, 4: 0; 1",
            "Problem/Exact solution": "sin(6 * x + 8 * y); cos(6 * x + 8 * y)"})
        self.assertIn("plane waves", cycles[1]["description"])
        # The tenth of the cells that stays coarse keeps about the root of a tenth of the error.
        self.assertLess(cycles[1]["l2_error"], 0.4 * cycles[0]["l2_error"])

    def test_resonance_is_named_and_a_nearby_frequency_is_not(self):
        keys = {**WAVES, LEVEL: 5, "Decomposition/Subdomains": 4}
        result = self.call(self.poisson, keys={**keys, "Problem/Wave number": "sqrt(2) * pi"},
                           ranks=2, status=1)
        self.assertIn("resonance", result.stderr)
        self.assertFalse(self.summary()["cycles"][0]["converged"])
        nearby = self.call(self.poisson, keys={**keys, "Problem/Wave number": 4.5})
        self.assertNotIn("resonance", nearby.stderr)

    def test_a_coarse_mesh_gets_a_warning(self):
        result = self.call(self.poisson, keys={**WAVES, "Problem/Wave number": "12; -1"})
        self.assertIn("4.19 points", result.stderr)

    def test_bad_input(self):
        for keys, cause in (
                ({"Problem/Velocity": "1; 0"}, "convection-diffusion"),
                ({**FLOW, "Problem/Velocity": "1"}, "Problem/Velocity"),
                ({**WAVES, "Problem/Helmholtz/Point sources": "2, 0"}, "outside the mesh"),
                ({**WAVES, "Problem/Helmholtz/Layer thickness": "0.6"}, "whole mesh"),
                ({**WAVES, "Problem/Helmholtz/Incident wave": "1, 0"}, "absorbing boundary")):
            with self.subTest(cause=cause):
                self.assertIn(cause, self.call(self.poisson, keys=keys, ranks=2, status=2).stderr)


if __name__ == "__main__":
    unittest.main()
