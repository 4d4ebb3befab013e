"""Options, and the parameter file's syntax."""

import os
import pty
import subprocess
import unittest

from program import ROOT, ProgramTest, probes


class CommandLine(ProgramTest):
    def test_queries_are_answered_once(self):
        self.assertEqual(self.call("--help", ranks=2).stdout.count("Usage:"), 1)
        self.assertRegex(self.call("--version").stdout, r"^dealdd \d+\.\d+\.\d+ ")
        self.assertRegex(self.call("--list-methods").stdout, r"(?m)^schwarz +\w")

    def test_reference_page_is_current(self):
        self.assertEqual(self.call("--print-reference").stdout,
                         (ROOT / "doc" / "parameters.md").read_text(),
                         "run: build/dealdd --print-reference > doc/parameters.md")

    def test_syntax_is_read_and_printed_back(self):
        self.write("in/solver.prm", "set Tolerance = 1e-3\nset Method = Direct\n")
        path = self.write("in/main.prm", "\ufeffsubsection Solver # why\r\n\tinclude solver.prm\r\n"
                          "end\r\nsubsection Output\r\nset  Directory = a\\#b \\\r\n  c\r\nend")
        text = self.call(path, "--print-parameters", keys={"Solver/Tolerance": "1e-5"}).stdout
        for line in ("set Method = direct", "set Tolerance = 1e-5", "set Directory = a\\#b c"):
            self.assertIn(line + "\n", text)
        self.assertEqual(self.call(self.write("all.prm", text), "--print-parameters").stdout, text)

    def test_files_from_a_windows_desktop(self):
        folder = "M\u00fcller & S\u00f6hne"
        self.write(f"{folder}/B\u00f6den 1.csv", "Layers\r\nX;Y;k\r\n0,5;0;0,5\r\n1,5;0;1,5\r\n",
                   "utf-16")
        self.write(f"{folder}/Netz \u00e4.SU2", "NPOIN= 6\n0 0\n1 0\n2 0\n0 1\n1 1\n2 1\nNELEM= 2\n"
                   "9 0 1 4 3\n9 1 4 5 2\nNMARK= 2\nMARKER_TAG= Left\nMARKER_ELEMS= 1\n3 0 3\n"
                   "MARKER_TAG= au\u00dfen\nMARKER_ELEMS= 1\n3 2 5\nNDIME= 2\n", "utf-8-sig")
        path = self.write(f"{folder}/case 1.prm", "\r\n".join([
            "Subsection MESH", '\tSet file = "Netz \u00e4.SU2"', "\tset Simplices = Yes", "End",
            "subsection Problem", 'set Diffusion = File: "B\u00f6den 1.csv"',
            "subsection Boundary Conditions",
            "set Dirichlet =\u00a0LEFT: 0 | au\u00dfen: \u22120.4D1 * COS(PI)", "end", "end",
            "subsection Output", "set Probe points = 1D0, 0.2", "end"]), "utf-16")
        self.assertAlmostEqual(probes(self.solve(path)[0])[0], 3, places=7)
        self.assertAlmostEqual(probes(self.solve(self.output / "parameters.prm", ranks=1)[0])[0], 3,
                               places=7)

    def test_generators_in_other_letter_case(self):
        cycle, = self.solve(self.poisson, {"Mesh/Generator": "Hyper_l",
                                           "Mesh/Arguments": "-1D0 : 1 : FALSE"}, ranks=1)
        self.assertEqual(cycle["cells"], 3 * 64)

    def test_residuals_are_live_on_a_terminal_only(self):
        self.assertNotIn("\033", self.call(self.poisson).stdout)
        reader, writer = pty.openpty()
        self.addCleanup(os.close, reader)
        with subprocess.Popen(self.command(self.poisson), cwd=self.directory, stdout=writer,
                              stdin=subprocess.DEVNULL):
            os.close(writer)
            shown = b""
            try:
                while chunk := os.read(reader, 4096):
                    shown += chunk
            except OSError:
                pass  # That is how a terminal ends.
        self.assertIn(b"iteration 0, residual 1.00e+00", shown)


if __name__ == "__main__":
    unittest.main()
