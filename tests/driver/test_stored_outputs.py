#!/usr/bin/env python3
"""The parameter files of the examples and tutorials, at a small size, against stored_outputs.

    tests/driver/test_stored_outputs.py --store NAME ["Section/Key=value"]...

stores the output of NAME.prm, with the keys that make it small. Without any, the stored ones stay.
Outputs hold on any number of ranks, which DEALDD_RANKS sets.
"""

import os
import subprocess
import sys
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from program import EXAMPLES, ROOT, ProgramTest

STORED = Path(__file__).resolve().parent / "stored_outputs"
FILES = {path.stem: path for path in [*EXAMPLES.glob("*.prm"), *ROOT.glob("tutorials/*/*.prm")]}
SET = "# --set "
FIELDS = ("l1_error", "l2_error", "lift", "drag", "moment")
RANKS = int(os.environ.get("DEALDD_RANKS", "1"))

# The first cycle is as exact as its solve. The later meshes depend on round-off and on the ranks,
# through ties in marking, so their solutions agree only as two such discretizations do.
TOLERANCES = ["-a", "1e-7", "-r", "1e-5:1-2", "-r", "2e-2:3-"]


def figures(record):
    named = {key: record[key] for key in FIELDS if key in record}
    for p, probe in enumerate(record.get("probes", [])):
        named.update({f"probe[{p}].{name}": value for name, value in probe.items()})
    for s, step in enumerate(record.get("steps", [])):
        named.update({f"step[{s}].{name}": value for name, value in figures(step).items()})
    return named


def stored_assignments(path):
    lines = path.read_text().splitlines() if path.exists() else []
    return [line.removeprefix(SET) for line in lines if line.startswith(SET)]


def output_of(name, assignments):
    """A row for each figure, and a column for each cycle."""
    keys = {"Output/ParaView": "false", **dict(text.split("=", 1) for text in assignments)}
    run = ProgramTest()
    run.setUp()
    try:
        cycles = run.solve(FILES[name], keys, RANKS)
    finally:
        run.doCleanups()
    columns = [figures(cycle) for cycle in cycles]
    run.assertTrue(columns[0], "there is nothing to compare: set Output/Probe points")
    lines = [SET + assignment for assignment in assignments]
    lines += [f"{field} {cycles[0][field]}" for field in ("method", "cells", "dofs")]
    lines += [" ".join([row] + [f"{column[row]:.7e}" for column in columns]) for row in columns[0]]
    return "\n".join(lines) + "\n"


class StoredOutputs(ProgramTest):
    def test_every_example_has_one(self):
        self.assertEqual(set(FILES), {path.stem for path in STORED.glob("*.output")},
                         f"run: {__file__} --store NAME [KEY=VALUE]...")

    def test_outputs_are_as_stored(self):
        # Gmsh takes longest, for the wing, so that goes first.
        paths = sorted(STORED.glob("*.output"), reverse=True)
        self.assertTrue(paths)
        with ThreadPoolExecutor(2 if RANKS == 1 else 1) as pool:
            runs = [pool.submit(output_of, path.stem, stored_assignments(path)) for path in paths]
        for stored, run in zip(paths, runs):
            with self.subTest(name=stored.stem):
                fresh = self.write("fresh.output", run.result())
                result = subprocess.run(["numdiff", *TOLERANCES, stored, fresh], text=True,
                                        stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
                self.assertEqual(result.returncode, 0, result.stdout)


def store(name, *assignments):
    defaults = {"DEALDD_PROGRAM": str(ROOT / "build" / "dealdd"), "DEALDD_MPIEXEC": "mpiexec",
                "DEALDD_NUMPROC_FLAG": "-n", "OMPI_MCA_rmaps_base_oversubscribe": "1"}
    if os.getuid() == 0:
        defaults.update(OMPI_ALLOW_RUN_AS_ROOT="1", OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1")
    os.environ.update({**defaults, **os.environ})
    path = STORED / f"{Path(name).stem}.output"
    path.write_text(output_of(path.stem, assignments or stored_assignments(path)))
    print(path.read_text(), end="")


if __name__ == "__main__":
    if len(sys.argv) > 2 and sys.argv[1] == "--store":
        store(*sys.argv[2:])
    else:
        unittest.main()
