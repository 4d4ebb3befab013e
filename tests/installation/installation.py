"""Installs the build, moves the prefix, and uses it as another project would."""

import shutil
import subprocess
import sys
import unittest
from pathlib import Path

MPIEXEC, CMAKE, BUILD, FLAVOUR, DEAL_II_BUILD_TYPE, *CMAKE_ARGUMENTS = sys.argv[1:]
HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent

# The same folder each time, so that ccache finds the consumer again.
SCRATCH = Path.cwd() / "scratch"
PREFIX = SCRATCH / "moved prefix"


def run(*command: object, succeeds: bool = True) -> str:
    process = subprocess.run(list(map(str, command)), cwd=SCRATCH, text=True,
                             stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    assert (process.returncode == 0) == succeeds, f"{command}:\n{process.stdout}"
    return process.stdout


def configure(source: Path, build: str, *arguments: str, succeeds: bool = True) -> str:
    return run(CMAKE, "-S", source, "-B", build, f"-DCMAKE_PREFIX_PATH={PREFIX}",
               *CMAKE_ARGUMENTS, *arguments, succeeds=succeeds)


class Installation(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        shutil.rmtree(SCRATCH, ignore_errors=True)
        SCRATCH.mkdir()
        run(CMAKE, "--install", BUILD, "--prefix", SCRATCH / "prefix")
        (SCRATCH / "prefix").rename(PREFIX)

    def test_package_names_neither_sources_nor_build(self):
        files = list(PREFIX.rglob("*.cmake"))
        self.assertTrue(files)
        for file in files:
            self.assertNotIn(f"{ROOT}/", file.read_text(), file)
            self.assertNotIn(f"{BUILD}/", file.read_text(), file)

    def test_program_solves_an_installed_example(self):
        program = PREFIX / "bin" / ("dealdd.g" if FLAVOUR == "DEBUG" else "dealdd")
        run(MPIEXEC, "-n", 2, program, PREFIX / "share/dealdd/parameter_files/pipe.prm",
            "--set", "Adaptivity/Cycles=0", "--set", f"Output/Directory={SCRATCH}/out")
        self.assertRegex((SCRATCH / "out/summary.json").read_text(), r'"converged":\s*true')

    def test_consumer_solves_with_and_without_the_macro_of_deal_ii(self):
        configure(HERE / "consumer", "consumer")
        run(CMAKE, "--build", "consumer", "--parallel", 2)
        for name in ("plain", "with_deal_ii_macro"):
            self.assertIn("u(100) = 10100\n", run(MPIEXEC, "-n", 2, SCRATCH / "consumer" / name))

    @unittest.skipUnless(DEAL_II_BUILD_TYPE == "DebugRelease", "deal.II has one flavour")
    def test_other_flavour_is_refused(self):
        other = "Release" if FLAVOUR == "DEBUG" else "Debug"
        output = configure(HERE / "consumer", "type", f"-DCMAKE_BUILD_TYPE={other}", succeeds=False)
        self.assertIn("dealdd is installed only for", output)
        output = configure(HERE / "consumer", "named", f"-DFLAVOUR={other.upper()}", succeeds=False)
        self.assertIn("DEAL_II_FLAVOUR", output)

    def test_tutorials_configure_alone(self):
        projects = list(ROOT.glob("tutorials/step-*/CMakeLists.txt"))
        self.assertTrue(projects)
        for project in projects:
            name = project.parent.name
            configure(shutil.copytree(project.parent, SCRATCH / name), f"{name}/build")


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
