"""Runs the program as a user would, in a temporary directory."""

import json
import os
import resource
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "parameter_files"
DIRICHLET = "Problem/Boundary conditions/Dirichlet"
SUBDOMAINS = "Decomposition/Subdomain expression"

POISSON = """\
subsection Mesh
  set Global refinements = 3
end
subsection Problem
  set Source = 1
  subsection Boundary conditions
    set Dirichlet = all: 0
  end
end
"""


def refuse_constant(name):
    raise ValueError(f"{name} is not JSON")


class ProgramTest(unittest.TestCase):
    def setUp(self):
        directory = tempfile.TemporaryDirectory()
        self.addCleanup(directory.cleanup)
        self.directory = Path(directory.name)
        self.output = self.directory / "output"
        self.poisson = self.write("poisson.prm", POISSON)

    def write(self, name, text, encoding="utf-8"):
        path = self.directory / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(text.encode(encoding))
        return path

    def command(self, *arguments, ranks=1):
        launcher = [os.environ["DEALDD_MPIEXEC"], os.environ["DEALDD_NUMPROC_FLAG"], str(ranks)]
        return launcher + [os.environ["DEALDD_PROGRAM"], *map(str, arguments)]

    def call(self, *arguments, keys=None, ranks=1, status=0, gigabytes=None):
        """AddressSanitizer cannot run under a cap on memory, and gets none."""
        def cap_memory():
            resource.setrlimit(resource.RLIMIT_AS, (gigabytes * 10**9,) * 2)

        is_capped = gigabytes and os.environ.get("DEALDD_SANITIZED") != "1"
        for key, value in (keys or {}).items():
            arguments += ("--set", f"{key}={value}")
        # After a failure, Open MPI would wait before it ends ranks that are gone already.
        # All ranks are on one machine, so it need not probe for fast networks either.
        # Launchers that start together would race for one directory of their own.
        environment = dict(os.environ, OMPI_MCA_odls_base_sigkill_timeout="0", OMPI_MCA_pml="ob1",
                           OMPI_MCA_orte_tmpdir_base=str(self.directory))
        result = subprocess.run(self.command(*arguments, ranks=ranks), cwd=self.directory,
                                env=environment, stdin=subprocess.DEVNULL, capture_output=True,
                                text=True, timeout=900,
                                preexec_fn=cap_memory if is_capped else None)
        self.assertEqual(result.returncode, status, result.stdout + result.stderr)
        return result

    def summary(self):
        text = (self.output / "summary.json").read_text()
        return json.loads(text, parse_constant=refuse_constant)

    def solve(self, path, keys=None, ranks=2):
        """The cycles of a run that has to converge."""
        self.call(path, keys=keys, ranks=ranks)
        cycles = self.summary()["cycles"]
        self.assertTrue(all(cycle["converged"] for cycle in cycles))
        return cycles


def probes(cycle):
    return [probe["u"] for probe in cycle["probes"]]
