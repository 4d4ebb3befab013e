"""Times the program on flows, and compares linear solvers on the wing as Sala's chapter 5 does.

flows            the aerofoil from Mach 0.01 to 1.2, and the wing
preconditioners  one system of the wing at CFL 1000 on 64 subdomains (table 5.8)
krylov           one at CFL 5120 on 16 subdomains (table 5.7)
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

EXAMPLES = Path(__file__).resolve().parents[1] / "parameter_files"
STUDIES = ("flows", "preconditioners", "krylov")
SCHEME = "Problem/Euler/Scheme"

Keys = dict[str, object]
Row = dict[str, Any]


@dataclass
class Program:
    command: list[str]
    directory: Path
    flows: set[str] = field(default_factory=set)

    def run(self, path: Path, keys: Keys, folder: str = "run") -> Row:
        """The last cycle of the summary, with the wall time of the whole program."""
        output = self.directory / folder
        keys = {**keys, "Output/Directory": output, "Output/ParaView": "false"}
        arguments = [word for key in keys for word in ("--set", f"{key}={keys[key]}")]
        start = time.perf_counter()
        result = subprocess.run([*self.command, str(path), *arguments], text=True,
                                stdin=subprocess.DEVNULL, capture_output=True)
        seconds = time.perf_counter() - start
        if result.returncode > 1 or not (output / "summary.json").exists():
            sys.exit(result.stderr)
        summary = json.loads((output / "summary.json").read_text())
        return {**summary["cycles"][-1], "seconds": seconds}

    def wing(self, scheme: str) -> Row:
        """Leaves the flow in a folder of that name. Gmsh runs once."""
        mesh = self.directory / "mesh.msh"
        keys: Keys = {"Mesh/File": mesh} if self.flows else {}
        row = self.run(EXAMPLES / "wing.prm", {**keys, SCHEME: scheme}, scheme)
        if not self.flows:
            (self.directory / scheme / "mesh.msh").rename(mesh)
        self.flows.add(scheme)
        return row

    def wing_system(self, scheme: str, cfl: float, keys: Keys) -> Row:
        """One step of a scheme from the flow of the other order, with the linear solve to 1e-6."""
        other = "lw-psi" if scheme == "n" else "n"
        if other not in self.flows:
            self.wing(other)
        limit = 1000
        row = self.run(EXAMPLES / "wing.prm", {
            **keys, SCHEME: scheme, "Mesh/File": self.directory / "mesh.msh",
            "Checkpoint/Restart from": self.directory / other / "checkpoint.bin",
            "Checkpoint/Interval": 0, "Pseudo-time/Maximum steps": 1,
            "Pseudo-time/Initial CFL": cfl, "Pseudo-time/Linear tolerance": 1e-6,
            "Pseudo-time/Linear iterations": limit})
        # The step's own outcome is of no interest here.
        return {**row, "converged": row["missed_linear_solves"] == 0}


def schwarz(subdomains: int, overlap: int = 0, fill: int = 0) -> Keys:
    return {"Decomposition/Partitioner": "metis", "Decomposition/Subdomains": subdomains,
            "Solver/Schwarz/Overlap": overlap, "Solver/Local solver/Type": "block ilu",
            "Solver/Local solver/Fill level": fill}


def flows(program: Program, aerofoil: Path) -> list[Row]:
    rows = []
    for mach, angle in ((0.8, 1.25), (0.85, 1), (1.2, 0), (0.5, 2), (0.1, 2), (0.01, 2)):
        keys: Keys = {"Problem/Euler/Mach number": mach, "Problem/Euler/Angle of attack": angle}
        rows.append({"name": f"aerofoil, Mach {mach}, {angle} deg", **program.run(aerofoil, keys)})
    return [*rows, {"name": "wing", **program.wing("lw-psi")}]


def preconditioners(program: Program) -> list[Row]:
    base: Keys = {**schwarz(64), "Solver/Restart": 10}
    choices = {"one level": base}
    for combination, aggregates in (("additive", 4), ("hybrid", 1), ("hybrid", 4)):
        choices[f"{combination}, {aggregates} a subdomain"] = {
            **base, "Solver/Schwarz/Coarse space": "aggregation",
            "Solver/Schwarz/Combination": combination,
            "Solver/Schwarz/Aggregates per subdomain": aggregates}
    choices["approximate schur"] = {**base, "Solver/Method": "approximate schur"}
    return [{"name": f"{scheme}: {name}", **program.wing_system(scheme, 1000, keys)}
            for scheme in ("n", "lw-psi") for name, keys in choices.items()]


def krylov(program: Program) -> list[Row]:
    return [{"name": f"{method}, ILU({fill}), overlap {overlap}",
             **program.wing_system("n", 5120, {**schwarz(16, overlap, fill), "Solver/Restart": 25,
                                               "Solver/Krylov method": method})}
            for method in ("gmres", "tfqmr", "bicgstab")
            for fill, overlap in ((0, 0), (0, 1), (1, 1))]


def show(study: str, rows: list[Row]) -> None:
    columns = [("iterations", "d"), ("setup_seconds", ".2f"), ("solve_seconds", ".2f")]
    if study == "flows":
        columns = [("dofs", "d"), ("newton_steps", "d"), ("iterations", "d"), ("lift", ".4f"),
                   ("drag", ".5f"), ("seconds", ".1f")]
    print(f"\n{study:32}" + "".join(f"{name:>14}" for name, _ in columns))
    for row in rows:
        cells = (format(row[name], style) if name in row else "-" for name, style in columns)
        print(f"{row['name']:32}" + "".join(f"{cell:>14}" for cell in cells)
              + ("" if row["converged"] else "  MISSED"), flush=True)


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/benchmark euler", description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("studies", nargs="*", metavar="STUDY", help="all, if none is named")
    parser.add_argument("-n", type=int, default=2, metavar="RANKS")
    parser.add_argument("--aerofoil", type=Path, default=EXAMPLES / "naca0012.prm",
                        help="another parameter file for the aerofoil")
    parser.add_argument("--json", type=Path, default=Path("output/euler.json"))
    parser.add_argument("--program", required=True, help=argparse.SUPPRESS)
    parser.add_argument("--mpiexec", required=True, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if not set(arguments.studies) <= set(STUDIES):
        parser.error("the studies are " + ", ".join(STUDIES))

    results = {}
    with tempfile.TemporaryDirectory() as directory:
        program = Program([arguments.mpiexec, "-n", str(arguments.n), arguments.program],
                          Path(directory))
        for study in arguments.studies or STUDIES:
            results[study] = (flows(program, arguments.aerofoil) if study == "flows"
                              else krylov(program) if study == "krylov"
                              else preconditioners(program))
            show(study, results[study])
    arguments.json.parent.mkdir(parents=True, exist_ok=True)
    arguments.json.write_text(json.dumps({"format": 1, "ranks": arguments.n, **results}, indent=1))
    return 0 if all(row["converged"] for rows in results.values() for row in rows) else 1


if __name__ == "__main__":
    sys.exit(main())
