"""Runs dealdd beside other solvers on the same matrices; prints tables and writes JSON."""

import argparse
import json
import os
import platform
import re
import statistics
import subprocess
import sys
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import lineup
import table

Record = dict[str, Any]
MARK = "@record "
FIGURES = ("setup_seconds", "solve_seconds", "seconds", "iterations", "peak_megabytes",
           "base_megabytes", "energy", "second_setup_seconds")
NUMBERINGS = ("natural", "lexicographic", "cuthill-mckee", "random")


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


def seconds(text: str) -> float:
    if not 0 < float(text) <= 1e6:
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
    add("--numbering", choices=NUMBERINGS, default="natural",
        help="of the unknowns of each rank (natural)")
    add("--time-limit", type=seconds, default=180.0, metavar="SECONDS",
        help="for one run, from the end of its assembly (180)")
    add("--solvers", metavar="A,B", help="by default those that suit the workload")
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


def records(command: list[str], time_limit: float) -> Iterator[Record]:
    """What the program prints. It has `time_limit` seconds from its first record."""
    is_late = threading.Event()
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, text=True,
                          errors="replace") as process:
        def stop() -> None:
            is_late.set()
            # Unlike a kill, this lets mpiexec end its ranks.
            process.terminate()

        timer = threading.Timer(time_limit, stop)
        assert process.stdout
        try:
            for line in process.stdout:
                if line.startswith(MARK) and not is_late.is_set():
                    if timer.ident is None:
                        timer.start()
                    yield json.loads(line[len(MARK):])
            process.wait()
        finally:
            timer.cancel()
    if is_late.is_set():
        raise subprocess.TimeoutExpired(command, time_limit)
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
    if any("time_limit" in run for run in runs):
        return summary | {"time_limit": runs[-1]["time_limit"], "runs": runs}
    if failures or not runs:
        return summary | {"failure": failures[0] if failures else "not run", "runs": runs}

    for run in runs:
        run["seconds"] = run["setup_seconds"] + run["solve_seconds"]
    for key in FIGURES:
        values = [run[key] for run in runs]
        summary[key] = None if None in values else statistics.median(values)
    residuals = [run["relative_residual"] for run in runs]
    worst = None if None in residuals else max(residuals)
    settings = [run.pop("settings") for run in runs]
    return summary | {"converged": worst is not None and worst <= tolerance,
                      "relative_residual": worst, "settings": settings[0], "runs": runs}


def run_once(name: str, solver: str, arguments: argparse.Namespace) -> tuple[Record, Record]:
    """The description of the system, which is empty if assembly failed, and the run."""
    command = [arguments.mpiexec, "-n", str(arguments.ranks), arguments.program, name,
               str(arguments.scale), arguments.numbering, solver,
               *(word for pair in overrides(solver, arguments) for word in pair)]
    found: dict[str, Record] = {"system": {}}
    try:
        for record in records(command, arguments.time_limit):
            found[record.pop("kind")] = record
    except subprocess.TimeoutExpired:
        found.setdefault("run", {"time_limit": arguments.time_limit})
    except subprocess.CalledProcessError as error:
        if error.returncode == 2:
            sys.exit(2)
        found["run"] = {"failure": f"the program ended with status {error.returncode}"}
    run = found.get("run", {"failure": "the program reported no run"})
    run.pop("solver", None)
    return found["system"], run


def measure(name: str, solvers: list[str],
            arguments: argparse.Namespace) -> tuple[Record, dict[str, list[Record]]]:
    """The description of a workload, and the runs of each solver, each in a fresh process."""
    systems: list[Record] = []
    runs: dict[str, list[Record]] = {solver: [] for solver in solvers}
    # Interleaved, so that a slow spell of the machine hits all solvers alike.
    for repeat in range(arguments.repeats):
        for solver in solvers:
            if any("failure" in run or "time_limit" in run for run in runs[solver]):
                continue
            show_progress(f"{name}: {solver}, run {repeat + 1} of {arguments.repeats}")
            system, run = run_once(name, solver, arguments)
            show_progress("")
            if not system:
                return run, runs
            systems.append(system)
            runs[solver].append(run)
    return min(systems, key=lambda system: float(system["product_seconds"]), default={}), runs


def run_workload(name: str, solvers: list[str], arguments: argparse.Namespace) -> Record:
    system, runs = measure(name, solvers, arguments)
    result: Record = {"name": name, **system}
    summaries = [summarize(solver, runs[solver], result.get("tolerance", 0)) for solver in solvers]
    converged = [summary for summary in summaries if summary["converged"]]
    peers = [summary for summary in converged if is_peer(summary["name"])]
    if peers:
        best = min(peers, key=lambda summary: float(summary["seconds"]))
        result["best_peer"] = best["name"]
        for summary in converged:
            summary["ratio_to_best_peer"] = summary["seconds"] / best["seconds"]
            if summary["peak_megabytes"] is not None and best["peak_megabytes"]:
                summary["memory_ratio_to_best_peer"] = (summary["peak_megabytes"]
                                                        / best["peak_megabytes"])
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
    for record in records([arguments.mpiexec, "-n", "1", arguments.program], time_limit=600):
        known[record["kind"]].append(record["name"])
        equations[record["name"]] = record.get("equation", "")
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
        "scale": arguments.scale, "numbering": arguments.numbering,
        "time_limit": arguments.time_limit, "options": dict(arguments.set),
        "processor": processor(), "cores": os.cpu_count(), "workloads": []}
    print(f"{report['processor']}, {report['cores']} cores; ranks: {arguments.ranks}; "
          f"numbering: {arguments.numbering}; medians over runs: {arguments.repeats}", flush=True)
    for name in workloads:
        fitting = [solver for solver in solvers if lineup.applies(solver, equations[name])
                   and (arguments.solvers or lineup.is_default(solver, name, equations[name]))]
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
