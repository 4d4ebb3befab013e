"""Installs the build, moves the prefix, and uses it as another project would."""

import json
import shutil
import subprocess
import sys
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

MPIEXEC, CASE, CMAKE, BUILD, FLAVOUR, DEAL_II_BUILD_TYPE, *CMAKE_ARGUMENTS = sys.argv[1:]
HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent

# The same folder each time, so that ccache finds the consumer again.
SCRATCH = Path.cwd() / CASE
PREFIX = SCRATCH / "moved prefix"


def run(*command: object, succeeds: bool = True) -> str:
    process = subprocess.run(list(map(str, command)), cwd=SCRATCH, text=True,
                             stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    assert (process.returncode == 0) == succeeds, f"{command}:\n{process.stdout}"
    return process.stdout


def configure(source: Path, build: str, *arguments: str, succeeds: bool = True) -> str:
    return run(CMAKE, "-S", source, "-B", build, f"-DCMAKE_PREFIX_PATH={PREFIX}",
               *CMAKE_ARGUMENTS, *arguments, succeeds=succeeds)


def run_main_job(program: Path, parameter_files: Path) -> None:
    shutil.rmtree(SCRATCH / "out", ignore_errors=True)
    run(MPIEXEC, "-n", 2, program, parameter_files / "pipe.prm",
        "--set", "Adaptivity/Cycles=1", "--set", f"Output/Directory={SCRATCH}/out")
    cycles = json.loads((SCRATCH / "out/summary.json").read_text())["cycles"]
    assert [cycle["converged"] for cycle in cycles] == [True, True]


def run_main_job_in(prefix: Path) -> None:
    run_main_job(prefix / "bin" / ("dealdd.g" if FLAVOUR == "DEBUG" else "dealdd"),
                 prefix / "share/dealdd/parameter_files")


def setUpModule():
    shutil.rmtree(SCRATCH, ignore_errors=True)
    SCRATCH.mkdir()
    run(CMAKE, "--install", BUILD, "--prefix", SCRATCH / "prefix")
    (SCRATCH / "prefix").rename(PREFIX)


class Installation(unittest.TestCase):
    def test_package_names_neither_sources_nor_build(self):
        files = list(PREFIX.rglob("*.cmake"))
        self.assertTrue(files)
        for file in files:
            self.assertNotIn(f"{ROOT}/", file.read_text(), file)
            self.assertNotIn(f"{BUILD}/", file.read_text(), file)

    def test_program_solves_an_installed_example(self):
        run_main_job_in(PREFIX)

    @unittest.skipUnless(shutil.which("dpkg-deb"), "this is no Debian system")
    def test_debian_package_solves_it_too(self):
        run(Path(CMAKE).with_name("cpack"), "--config", f"{BUILD}/CPackConfig.cmake", "-B", "deb")
        package, = (SCRATCH / "deb").glob("*.deb")
        self.assertIn("libdeal.ii-dev", run("dpkg-deb", "--field", package, "Depends"))
        run("dpkg-deb", "--extract", package, "unpacked")
        run_main_job_in(SCRATCH / "unpacked/usr")

    def test_consumers_solve_without_mpi_or_deal_ii_and_with_kokkos_of_their_own(self):
        configure(HERE / "consumer", "consumer")
        run(CMAKE, "--build", "consumer", "--parallel", 2)
        parallel = (MPIEXEC, "-n", 2, SCRATCH / "consumer/with_deal_ii_macro")
        core = (MPIEXEC, "-n", 2, SCRATCH / "consumer/core")
        for command in ((SCRATCH / "consumer/plain",), parallel, (*parallel, "start-kokkos"), core):
            self.assertEqual(run(*command), "u(100) = 10100\n")
        if shutil.which("ldd"):
            self.assertRegex(run("ldd", "consumer/plain"), r"libdeal[._](ii|II)")
            self.assertNotRegex(run("ldd", "consumer/core"), r"libdeal[._](ii|II)")

    @unittest.skipUnless(DEAL_II_BUILD_TYPE == "DebugRelease", "deal.II has one flavour")
    def test_other_flavour_is_refused(self):
        other = "Release" if FLAVOUR == "DEBUG" else "Debug"
        output = configure(HERE / "consumer", "type", f"-DCMAKE_BUILD_TYPE={other}", succeeds=False)
        self.assertIn("dealdd is installed only for", output)
        output = configure(HERE / "consumer", "named", f"-DFLAVOUR={other.upper()}", succeeds=False)
        self.assertIn("DEAL_II_FLAVOUR", output)


class Builds(unittest.TestCase):
    def test_tutorials_build_alone(self):
        projects = list(ROOT.glob("tutorials/step-*/CMakeLists.txt"))
        self.assertTrue(projects)

        def build(folder: Path) -> None:
            configure(shutil.copytree(folder, SCRATCH / folder.name), f"{folder.name}/build",
                      "-DCMAKE_CXX_FLAGS_RELEASE=")
            run(CMAKE, "--build", f"{folder.name}/build")
            self.assertTrue((SCRATCH / folder.name / "build" / folder.name).is_file())

        with ThreadPoolExecutor(2) as pool:
            list(pool.map(build, (project.parent for project in projects)))

    @unittest.skipUnless((ROOT / ".git").exists(), "this is no git checkout")
    def test_fetch_content_builds_the_last_commit(self):
        commit = run("git", "-C", ROOT, "rev-parse", "HEAD").strip()
        configure(HERE / "consumer", "fetched", f"-DREPOSITORY={ROOT.as_uri()}", f"-DTAG={commit}")
        run(CMAKE, "--build", "fetched", "--parallel", 2)
        self.assertEqual(run(SCRATCH / "fetched/plain"), "u(100) = 10100\n")
        program = SCRATCH / "fetched/_deps/dealdd-build/dealdd"
        self.assertFalse(program.exists())
        run(CMAKE, "--build", "fetched", "--parallel", 2, "--target", "dealdd_program")
        run_main_job(program, SCRATCH / "fetched/_deps/dealdd-src/parameter_files")


if __name__ == "__main__":
    unittest.main(argv=[sys.argv[0], CASE])
