"""Runs dealdd beside other solvers on the same matrices; prints tables and writes JSON."""

import argparse
import json
import os
import platform
import re
import statistics
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import table

Record = dict[str, Any]
MARK = "@record "
FIGURES = ("setup_seconds", "solve_seconds", "seconds", "iterations", "peak_megabytes",
           "base_megabytes", "energy", "second_setup_seconds")

# By equation, the solvers that run only when they are named: they take their 1000 iterations.
UNFIT = {"recirculation": ("ml", "ifpack2", "dealdd-algebraic"),
         "waves": ("ml", "boomeramg", "frosch", "ifpack2", "dealdd-algebraic")}


def is_peer(solver: str) -> bool:
    return not solver.startswith("dealdd")


def count(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def factor(text: str) -> float:
    if not 0 < float(text) <= 32:
        raise ValueError(text)
    return float(text)


def assignment(text: str) -> tuple[str, str]:
    key, value = text.split("=", 1)
    return key.strip(), value.strip()


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
    add = parser.add_argument
    add("workloads", nargs="*", metavar="NAME", help="workloads; by default all")
    add("-n", dest="ranks", type=count, default=2, help="MPI ranks (2)")
    add("--repeats", type=count, default=3, help="interleaved runs of each solver (3)")
    add("--scale", type=factor, default=1.0, help="multiplies the cells a side, by up to 32 (1)")
    add("--solvers", metavar="A,B", help="by default all that are built")
    add("--set", type=assignment, action="append", default=[], metavar="KEY=VALUE",
        help="an option of dealdd")
    add("--peer-set", type=assignment, action="append", default=[], metavar="PEER/KEY=VALUE",
        help="changes one of the settings that the JSON file lists for a peer")
    add("--json", type=Path, default=Path("output/benchmark.json"), metavar="FILE",
        help="(%(default)s)")
    add("--list", action="store_true", help="names the workloads and solvers")
    add("--program", required=True, help=argparse.SUPPRESS)
    add("--mpiexec", required=True, help=argparse.SUPPRESS)
    return parser


def records(command: list[str]) -> Iterator[Record]:
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, text=True,
                          errors="replace") as process:
        assert process.stdout
        for line in process.stdout:
            if line.startswith(MARK):
                yield json.loads(line[len(MARK):])
    if process.returncode != 0:
        raise subprocess.CalledProcessError(process.returncode, command)


def show_progress(text: str) -> None:
    if sys.stderr.isatty():
        print(f"{text}\033[K", end="\r", file=sys.stderr, flush=True)


def overrides(solver: str, arguments: argparse.Namespace) -> list[tuple[str, str]]:
    if not is_peer(solver):
        return list(arguments.set)
    prefix = solver + "/"
    return [(key.removeprefix(prefix), value) for key, value in arguments.peer_set
            if key.startswith(prefix)]


def summarize(solver: str, runs: list[Record], tolerance: float) -> Record:
    """The typical figures of a solver's runs. It has converged if each run has."""
    summary: Record = {"name": solver, "converged": False}
    failures = [run["failure"] for run in runs if "failure" in run]
    if failures or not runs:
        return summary | {"failure": failures[0] if failures else "not run", "runs": runs}

    for run in runs:
        run["seconds"] = run["setup_seconds"] + run["solve_seconds"]
    for key in FIGURES:
        values = [run[key] for run in runs]
        # What earlier runs have done to the heap only ever adds to the memory.
        if None in values:
            summary[key] = None
        else:
            summary[key] = min(values) if key.endswith("megabytes") else statistics.median(values)
    residuals = [run["relative_residual"] for run in runs]
    worst = None if None in residuals else max(residuals)
    settings = [run.pop("settings") for run in runs]
    return summary | {"converged": worst is not None and worst <= tolerance,
                      "relative_residual": worst, "settings": settings[0], "runs": runs}


def measure(name: str, solvers: list[str],
            arguments: argparse.Namespace) -> tuple[Record, list[Record]]:
    """The description of a workload, and all runs. One solver's crash costs the others nothing."""
    command = [arguments.mpiexec, "-n", str(arguments.ranks), arguments.program, name,
               str(arguments.scale), str(arguments.repeats)]
    for solver in solvers:
        pairs = overrides(solver, arguments)
        command += [solver, str(len(pairs)), *(word for pair in pairs for word in pair)]

    system: Record = {}
    runs: list[Record] = []
    n_runs = len(solvers) * arguments.repeats
    try:
        for record in records(command):
            if record.pop("kind") == "system":
                system = record
            else:
                runs.append(record)
            show_progress(f"{name}: {len(runs)} of {n_runs} runs")
    except subprocess.CalledProcessError as error:
        if error.returncode == 2:
            sys.exit(2)
        failure = f"the program ended with status {error.returncode}"
        if not system or len(runs) == n_runs:
            return system | {"failure": failure}, runs
        crashed = solvers[len(runs) % len(solvers)]
        system, runs = measure(name, [other for other in solvers if other != crashed], arguments)
        runs.append({"solver": crashed, "failure": failure})
    finally:
        show_progress("")
    return system, runs


def run_workload(name: str, solvers: list[str], arguments: argparse.Namespace) -> Record:
    system, all_runs = measure(name, solvers, arguments)
    result: Record = {"name": name, **system}
    runs: dict[str, list[Record]] = {solver: [] for solver in solvers}
    for run in all_runs:
        runs[run.pop("solver")].append(run)

    summaries = [summarize(solver, runs[solver], result.get("tolerance", 0)) for solver in solvers]
    converged = [summary for summary in summaries if summary["converged"]]
    peers = [summary for summary in converged if is_peer(summary["name"])]
    if peers:
        best = min(peers, key=lambda summary: float(summary["seconds"]))
        result["best_peer"] = best["name"]
        for summary in converged:
            summary["ratio_to_best_peer"] = summary["seconds"] / best["seconds"]
    return result | {"solvers": summaries}


def processor() -> str:
    info = Path("/proc/cpuinfo")
    match = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return match[1] if match else platform.machine()


def write_json(report: Record, path: Path) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(report, indent=2) + "\n")
    except OSError as error:
        print(f"Cannot write {path}: {error.strerror}", file=sys.stderr)
        sys.exit(2)


def main() -> int:
    parser = make_parser()
    arguments = parser.parse_intermixed_args()

    known: dict[str, list[str]] = {"workload": [], "solver": []}
    equations = {}
    for record in records([arguments.mpiexec, "-n", "1", arguments.program]):
        known[record["kind"]].append(record["name"])
        equations[record["name"]] = record.get("equation")
    known["solver"].sort(key=is_peer)
    if arguments.list:
        for kind, names in known.items():
            print(f"{kind}s:", *names)
        return 0

    workloads = arguments.workloads or known["workload"]
    solvers = known["solver"]
    if arguments.solvers is not None:
        solvers = list(dict.fromkeys(name.strip() for name in arguments.solvers.split(",")))
    for kind, names in (("workload", workloads), ("solver", solvers)):
        for name in names:
            if name not in known[kind]:
                hint = " (-DDEALDD_BENCHMARK_FROSCH=ON adds it)" * (name in ("frosch", "ifpack2"))
                parser.error(f"there is no {kind} '{name}'{hint}; there are "
                             + ", ".join(known[kind]))
    for key, _ in arguments.peer_set:
        if not any(key.startswith(solver + "/") for solver in solvers if is_peer(solver)):
            parser.error(f"--peer-set: '{key}' does not start with a peer that is run and a slash")

    report: Record = {
        "format": 1, "ranks": arguments.ranks, "repeats": arguments.repeats,
        "scale": arguments.scale, "options": dict(arguments.set),
        "processor": processor(), "cores": os.cpu_count(), "workloads": []}
    print(f"{report['processor']}, {report['cores']} cores; ranks: {arguments.ranks}; "
          f"medians over runs: {arguments.repeats}", flush=True)
    for name in workloads:
        fitting = [solver for solver in solvers
                   if arguments.solvers or solver not in UNFIT.get(equations[name] or "", ())]
        result = run_workload(name, fitting, arguments)
        report["workloads"].append(result)
        print("\n" + table.render(result), flush=True)
        # After each workload, so that an interrupted run leaves what it has.
        write_json(report, arguments.json)
    print(f"\nWritten to {arguments.json}")

    succeeded = all("failure" not in result and (summary["converged"] or is_peer(summary["name"]))
                    for result in report["workloads"] for summary in result["solvers"])
    return 0 if succeeded else 1


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
