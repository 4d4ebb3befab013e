"""Options, and the parameter file's syntax."""

import os
import pty
import subprocess
import unittest

from program import ROOT, ProgramTest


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
