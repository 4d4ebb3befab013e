"""The long runs behind doc/flow-results.md. Their outputs stay in the directory.

aerofoil         the NACA 0012 from Mach 0.01 to 1.2
wing             the wing on Gmsh's mesh
preconditioners  one system of that wing at CFL 1000 on 64 subdomains (Sala, table 5.8)
krylov           one at CFL 5120 on 16 subdomains (table 5.7)
ramp-2d ramp-3d  the oblique shock on uniform and on adapted forests
forest triangles the aerofoil with three adaptations, at Mach 0.8 and 0.85
wing-forest      the wing with two adaptations
remesher         time and memory of one adaptation of triangles and of tetrahedra
"""

import argparse
import csv
import json
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

EXAMPLES = Path(__file__).resolve().parents[1] / "parameter_files"
SCHEME = "Problem/Euler/Scheme"
LEVEL = "Mesh/Global refinements"
CYCLES = "Adaptivity/Cycles"

Keys = dict[str, object]
Row = dict[str, Any]

# The head, field and format of each column.
COLUMNS = (("cycle", "cycle", "d"), ("order", "order", "d"), ("cells", "cells", "d"),
           ("dofs", "dofs", "d"), ("steps", "newton_steps", "d"), ("linear", "iterations", "d"),
           ("residual", "relative_residual", ".1e"), ("lift", "lift", ".5f"),
           ("drag", "drag", ".5f"), ("L1 error", "l1_error", ".2e"),
           ("shock", "shock_width", ".5f"), ("cp change", "cp_change", ".2%"),
           ("adapt s", "adaptation_seconds", ".2f"),
           ("set-up s", "setup_seconds", ".2f"), ("solve s", "solve_seconds", ".2f"),
           ("peak MB", "peak_megabytes", ".0f"), ("total s", "seconds", ".1f"),
           ("adapting", "adaptation_share", ".1%"))


@dataclass
class Program:
    command: list[str]
    directory: Path
    aerofoil_mesh: Keys

    def run(self, name: str, example: str, keys: Keys) -> list[Row]:
        """The cycles of the summary. The last has the figures of the whole run."""
        output = self.directory / name
        output.mkdir(parents=True, exist_ok=True)
        keys = {**keys, "Output/Directory": output}
        arguments = [word for key in keys for word in ("--set", f"{key}={keys[key]}")]
        start = time.perf_counter()
        with open(output / "log.txt", "w") as log:
            result = subprocess.run([*self.command, str(EXAMPLES / example), *arguments], text=True,
                                    stdin=subprocess.DEVNULL, stdout=log, stderr=subprocess.PIPE)
        seconds = time.perf_counter() - start
        if result.returncode not in (0, 1) or not (output / "summary.json").exists():
            sys.exit(result.stderr)
        summary = json.loads((output / "summary.json").read_text())
        rows: list[Row] = [{"name": name, **cycle} for cycle in summary["cycles"]]
        rows[-1]["seconds"] = seconds
        if len(rows) > 1:
            # Start-up and output are left out of the whole, where they would lower the share.
            adapting, *solving = (sum(row.get(phase + "_seconds", 0) for row in rows)
                                  for phase in ("adaptation", "assembly", "setup", "solve"))
            rows[-1]["adaptation_share"] = adapting / (adapting + sum(solving))
        return rows

    def wall(self, row: Row) -> list[dict[str, float]]:
        with open(self.directory / row["name"] / f"surface-{row['cycle']:04}.csv") as file:
            return [{key: float(text) for key, text in point.items()}
                    for point in csv.DictReader(file)]

    def wing_system(self, name: str, scheme: str, cfl: float, keys: Keys) -> Row:
        """One step from the wing's flow to a tenth of a degree more, solved to 1e-6."""
        flow = self.directory / "wing"
        summary = flow / "summary.json"
        if not summary.exists() or not json.loads(summary.read_text())["cycles"][-1]["converged"]:
            if not next(wing(self))["converged"]:
                sys.exit(f"The wing did not converge; see {flow}.")
        row, = self.run("wing-system", "wing.prm", {
            **keys, SCHEME: scheme, "Mesh/File": flow / "mesh.msh", "Output/ParaView": "false",
            "Problem/Euler/Angle of attack": 3.16,
            "Checkpoint/Restart from": flow / "checkpoint.bin", "Checkpoint/Interval": 0,
            "Pseudo-time/Maximum steps": 1, "Pseudo-time/Initial CFL": cfl,
            "Pseudo-time/Linear tolerance": 1e-6, "Pseudo-time/Linear iterations": 500})
        # The step's own outcome is of no interest here.
        return {"name": f"{scheme}: {name}", "converged": row["missed_linear_solves"] == 0,
                **{key: row[key] for key in ("iterations", "setup_seconds", "solve_seconds")
                   if key in row}}


def stream(mach: float, angle: float) -> Keys:
    return {"Problem/Euler/Mach number": mach, "Problem/Euler/Angle of attack": angle}


def schwarz(subdomains: int, overlap: int = 0, fill: int = 0) -> Keys:
    return {"Decomposition/Partitioner": "metis", "Decomposition/Subdomains": subdomains,
            "Solver/Schwarz/Overlap": overlap, "Solver/Local solver/Type": "block ilu",
            "Solver/Local solver/Fill level": fill}


def shock_width(wall: list[dict[str, float]]) -> float:
    """On the upper side: the rise of cp within 0.05 chords of its steepest slope, over that."""
    points = sorted((p["x"], p["cp"]) for p in wall if p["y"] > 0 and 0.2 < p["x"] < 0.95)
    slope, place = max(((b[1] - a[1]) / (b[0] - a[0]), (a[0] + b[0]) / 2)
                       for a, b in zip(points, points[1:]))
    near = [cp for x, cp in points if abs(x - place) < 0.05]
    return (max(near) - min(near)) / slope


def aerofoil(program: Program) -> Iterator[Row]:
    last: list[float] = []
    for mach, angle in ((0.8, 1.25), (0.85, 1), (1.2, 0), (0.5, 2), (0.1, 2), (0.01, 2)):
        row, = program.run(f"aerofoil-{mach}", "naca0012.prm",
                           {**program.aerofoil_mesh, **stream(mach, angle)})
        cp = [point["cp"] for point in program.wall(row)]
        if mach == 0.8:
            row["shock_width"] = shock_width(program.wall(row))
        if mach == 0.01:
            row["cp_change"] = max(abs(a - b) for a, b in zip(cp, last)) / -min(last)
        last = cp
        yield row


def wing(program: Program) -> Iterator[Row]:
    yield from program.run("wing", "wing.prm", {})


def preconditioners(program: Program) -> Iterator[Row]:
    base: Keys = {**schwarz(64), "Solver/Restart": 10}
    choices = {"one level": base}
    for combination, aggregates in (("additive", 4), ("hybrid", 1), ("hybrid", 4)):
        choices[f"{combination}, {aggregates} a subdomain"] = {
            **base, "Solver/Schwarz/Coarse space": "aggregation",
            "Solver/Schwarz/Combination": combination,
            "Solver/Schwarz/Aggregates per subdomain": aggregates}
    choices["approximate schur"] = {**base, "Solver/Method": "approximate schur"}
    for scheme in ("n", "lw-psi"):
        for name, keys in choices.items():
            yield program.wing_system(name, scheme, 1000, keys)


def krylov(program: Program) -> Iterator[Row]:
    for method in ("gmres", "tfqmr", "bicgstab"):
        for fill, overlap in ((0, 0), (0, 1), (1, 1)):
            yield program.wing_system(
                f"{method}, ILU({fill}), overlap {overlap}", "n", 5120,
                {**schwarz(16, overlap, fill), "Solver/Restart": 25,
                 "Solver/Krylov method": method})


def ramp(program: Program, name: str, level: int, keys: Keys) -> Iterator[Row]:
    keys = {**keys, "Output/ParaView": "false"}
    yield from program.run(name + "-uniform", name + ".prm", {**keys, LEVEL: level, CYCLES: 0})
    yield from program.run(name, name + ".prm", keys)


def adapted_aerofoil(program: Program, path: str, keys: Keys) -> Iterator[Row]:
    example = f"naca0012-{path}.prm"
    cases: dict[str, Keys] = {"unadapted": {CYCLES: 0}, "0.8": {}, "0.85": stream(0.85, 1)}
    for name, more in cases.items():
        for row in program.run(f"{path}-{name}", example, {**keys, **more}):
            yield {**row, "shock_width": shock_width(program.wall(row))}


def remesher(program: Program) -> Iterator[Row]:
    """A scalar law whose solution is zero takes no step, which leaves the cost of the meshes."""
    program.directory.mkdir(parents=True, exist_ok=True)
    path = program.directory / "remesher.prm"
    path.write_text("subsection Problem\n  set Equation = conservation law\nend\n")
    for dim, level, rest in ((2, 8, ""), (3, 5, "; z")):
        yield from program.run(f"remesher-{dim}d", str(path), {
            "Dimension": dim, LEVEL: level, "Mesh/Simplices": "true", CYCLES: 1,
            "Mesh/Transformation": "x * (1 + x); y * (1 + y)" + rest,
            "Adaptivity/Indicator": "length", "Output/ParaView": "false"})


STUDIES: dict[str, Callable[[Program], Iterator[Row]]] = {
    "aerofoil": aerofoil, "wing": wing, "preconditioners": preconditioners, "krylov": krylov,
    "ramp-2d": lambda program: ramp(program, "ramp-adaptive", 5, {}),
    "ramp-3d": lambda program: ramp(program, "ramp-adaptive-3d", 3, {}),
    "forest": lambda program: adapted_aerofoil(program, "forest", {}),
    "triangles": lambda program: adapted_aerofoil(program, "triangles", program.aerofoil_mesh),
    "wing-forest": lambda program: iter(program.run("wing-forest", "wing-forest.prm", {})),
    "remesher": remesher}


def show(study: str, rows: list[Row]) -> None:
    columns = [column for column in COLUMNS if any(column[1] in row for row in rows)]
    print(f"\n{study:32}" + "".join(f"{head:>10}" for head, _, _ in columns))
    for row in rows:
        cells = (format(row[key], style) if key in row else "-" for _, key, style in columns)
        print(f"{row['name']:32}" + "".join(f"{cell:>10}" for cell in cells)
              + ("" if row["converged"] else "  MISSED"), flush=True)


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/benchmark euler", description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("studies", nargs="*", metavar="STUDY", help="all, if none is named")
    parser.add_argument("-n", type=int, default=2, metavar="RANKS")
    parser.add_argument("--mesh", type=Path,
                        help="triangles around the NACA 0012, with `airfoil` and `farfield`")
    parser.add_argument("--directory", type=Path, default=Path("output/euler"),
                        help="for the runs, and for STUDY.json")
    parser.add_argument("--program", required=True, help=argparse.SUPPRESS)
    parser.add_argument("--mpiexec", required=True, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if not set(arguments.studies) <= set(STUDIES):
        parser.error("the studies are " + ", ".join(STUDIES))

    program = Program([arguments.mpiexec, "-n", str(arguments.n), arguments.program],
                      arguments.directory.resolve(),
                      {"Mesh/File": arguments.mesh.resolve()} if arguments.mesh else {})
    has_converged = True
    for study in arguments.studies or STUDIES:
        rows = list(STUDIES[study](program))
        show(study, rows)
        (program.directory / f"{study}.json").write_text(
            json.dumps({"format": 1, "ranks": arguments.n, "rows": rows}, indent=1))
        has_converged = has_converged and all(row["converged"] for row in rows)
    return 0 if has_converged else 1


if __name__ == "__main__":
    sys.exit(main())
