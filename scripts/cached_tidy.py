"""Runs clang-tidy on the translation units that have not passed before with the same inputs.

The inputs are the source, the project's headers that it includes, the flags, the configuration,
and the versions of clang-tidy and deal.II. The path of the clone is not among them.
"""

import argparse
import functools
import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "dealdd" / "clang-tidy"
INCLUDE = re.compile(rb'^\s*#\s*include\s*[<"]([^>"]+)[>"]', re.MULTILINE)

# Warnings are left to the compiler. CMake names no standard where GCC's default will do. Skipping
# the templates that a file does not instantiate, most of deal.II's, saves a quarter of the time.
TIDY = ["clang-tidy", "--quiet", "--extra-arg=-w", "--extra-arg-before=-std=c++17",
        "--extra-arg=-fdelayed-template-parsing"]


@dataclass
class Unit:
    source: Path
    flags: list[str]
    files: set[Path]


@functools.cache
def content(path: Path) -> bytes:
    return path.read_bytes()


def project_files(source: Path, include_path: list[Path]) -> set[Path]:
    """The source and all it may include from the project, whatever the preprocessor decides."""
    found = {source}
    pending = [source]
    while pending:
        file = pending.pop()
        for name in INCLUDE.findall(content(file)):
            for folder in [file.parent, *include_path]:
                header = (folder / os.fsdecode(name)).resolve()
                if header not in found and header.is_file():
                    found.add(header)
                    pending.append(header)
    return found


def read_units(build: Path) -> list[Unit]:
    units = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        source = Path(entry["file"]).resolve()
        flags = [flag for flag in shlex.split(entry["command"]) if not flag.startswith("-W")]
        folders = [Path(entry["directory"], flag[2:]).resolve()
                   for flag in flags if flag.startswith("-I")]
        include_path = [folder for folder in folders if folder.is_relative_to(ROOT)]
        units[source] = Unit(source, flags, project_files(source, include_path))
    return list(units.values())


def tool_versions(build: Path) -> str:
    version = subprocess.check_output([TIDY[0], "--version"], text=True)
    cache = (build / "CMakeCache.txt").read_text()
    return str(re.findall(r"version \S+", version)
               + re.findall(r"^DEALDD_DEAL_II_VERSION.*", cache, re.MULTILINE))


def verdict_file(unit: Unit, versions: str) -> Path:
    """Exists if the unit has passed."""
    configurations = {folder / ".clang-tidy" for folder in unit.source.parents
                      if folder.is_relative_to(ROOT) and (folder / ".clang-tidy").is_file()}
    inputs = [versions, *TIDY, *unit.flags]
    for file in sorted(unit.files | configurations):
        inputs += [str(file), hashlib.sha256(content(file)).hexdigest()]
    text = "\0".join(inputs).replace(str(ROOT), "")
    return CACHE / hashlib.sha256(os.fsencode(text)).hexdigest()


def check(unit: Unit, verdict: Path, build: Path) -> bool:
    start = time.monotonic()
    result = subprocess.run([*TIDY, "-p", str(build), str(unit.source)], text=True,
                            errors="replace", stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    # clang-tidy carries on with its defaults after a configuration that it cannot read.
    passed = result.returncode == 0 and "Error parsing" not in result.stdout
    line = f"{time.monotonic() - start:5.0f} s  {os.path.relpath(unit.source, ROOT)}"
    print(line if passed else f"{line}  FAILED\n{result.stdout}", flush=True)
    if passed and all(file.read_bytes() == content(file) for file in unit.files):
        verdict.touch()
    return passed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, required=True)
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("files", type=Path, nargs="+",
                        help="sources, and headers, which stand for the sources that use them")
    arguments = parser.parse_args()

    wanted = {file.resolve() for file in arguments.files}
    units = [unit for unit in read_units(arguments.build) if unit.files & wanted]
    unused = wanted.difference(*(unit.files for unit in units))
    for file in sorted(unused):
        print(f"{os.path.relpath(file, ROOT)}: no target uses it, so it cannot be checked")

    CACHE.mkdir(parents=True, exist_ok=True)
    versions = tool_versions(arguments.build)
    with ThreadPoolExecutor(arguments.jobs) as pool:
        runs = [pool.submit(check, unit, verdict, arguments.build) for unit in units
                if not (verdict := verdict_file(unit, versions)).exists()]
    n_failed = sum(not run.result() for run in runs)
    print(f"clang-tidy: {len(units)} units, {len(units) - len(runs)} from the cache, "
          f"{n_failed} with findings")
    return 1 if n_failed or unused else 0


if __name__ == "__main__":
    sys.exit(main())
