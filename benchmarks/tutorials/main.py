"""Replaces the solver in deal.II's own tutorials, and measures them before and after.

The exit status is 1 if a step fails, disagrees with the original or is over 1.2 times slower.
"""

import argparse
import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

import summary
from comparison import Disagreement, Record, largest_difference, read_solves
from editing import Edited, EditError, edit
from steps import STEPS


class RunError(Exception):
    """A program did not compile, or did not run to its end."""


def setting(text: str) -> str:
    if "=" not in text or "\n" in text:
        raise argparse.ArgumentTypeError(f"'{text}' is not KEY=VALUE")
    return text


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="scripts/benchmark tutorials", description=__doc__)
    add = parser.add_argument
    add("steps", metavar="STEP", nargs="*",
        help=f"of {', '.join(STEPS)}; all by default")
    add("--repeats", type=int, default=3, help="runs of each solver, in turn (3)")
    add("--seconds", type=float, default=1, help="refine until a solve takes this long (1)")
    add("--refinements", type=int, help="instead, so many more than the tutorial has")
    add("--set", type=setting, action="append", default=[], metavar="KEY=VALUE",
        help="an option of dealdd")
    add("--time-limit", type=float, default=600, metavar="SECONDS", help="for one run (600)")
    add("--examples", type=Path, default=Path("/usr/share/doc/libdeal.ii-doc/examples"),
        help="the folder of deal.II's tutorials")
    add("--json", type=Path, default=Path("output/tutorials.json"))
    add("--lines", action="store_true", help="only print the lines that are written")
    add("--build-only", action="store_true")
    for flag in ("--build", "--mpiexec", "--jobs"):
        add(flag, required=True, help=argparse.SUPPRESS)
    return parser


def tutorial_of(name: str, arguments: argparse.Namespace) -> Path:
    stem = "step-" + name.partition("-")[0]
    return Path(arguments.examples, stem, f"{stem}.cc")


def edit_step(name: str, arguments: argparse.Namespace) -> Edited:
    path = tutorial_of(name, arguments)
    if not path.is_file():
        raise EditError(f"there is no {path}. Name the tutorials' folder with --examples.")
    return edit(path.read_text(), STEPS[name].edits)


def program_of(name: str, arguments: argparse.Namespace) -> Path:
    return Path(arguments.build, "benchmarks", "tutorials", f"deal-ii-step-{name}").resolve()


def build(sources: dict[str, Edited], arguments: argparse.Namespace) -> dict[str, str]:
    """Returns the failures. A source that is the same keeps its date, and so its object file."""
    def compiles(names: list[str]) -> bool:
        return subprocess.call(["cmake", "--build", arguments.build, "--parallel", arguments.jobs,
                                "--target", *(program_of(n, arguments).name for n in names)],
                               stdout=sys.stderr) == 0

    needs_targets = False
    for name, edited in sources.items():
        path = program_of(name, arguments).with_name(f"step-{name}.cc")
        needs_targets = needs_targets or not program_of(name, arguments).exists()
        if not path.exists() or path.read_text() != edited.source:
            path.write_text(edited.source)
    if needs_targets:
        subprocess.check_call(["cmake", "--log-level=WARNING", arguments.build], stdout=sys.stderr)
    if not sources or compiles(list(sources)):
        return {}
    return {name: "it does not compile" for name in sources if not compiles([name])}


def run(name: str, solver: str, refinements: int, folder: Path,
        arguments: argparse.Namespace) -> list[Record]:
    """The solves of one run."""
    print(f"step {name}: {solver}, {refinements} more refinements", file=sys.stderr, flush=True)
    for stale in folder.glob(f"{solver}-*"):
        stale.unlink()
    ranks = STEPS[name].ranks
    command = [*([arguments.mpiexec, "-n", str(ranks)] if ranks > 1 else []),
               str(program_of(name, arguments))]
    environment = {**os.environ, "PROBE_SOLVER": solver, "PROBE_REFINEMENTS": str(refinements),
                   "PROBE_OPTIONS": "\n".join(arguments.set)}
    with subprocess.Popen(command, cwd=folder, env=environment, text=True, errors="replace",
                          stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL,
                          stderr=subprocess.PIPE) as process:
        try:
            errors = process.communicate(timeout=arguments.time_limit)[1]
        except subprocess.TimeoutExpired:
            # Unlike a kill, this lets mpiexec end its ranks.
            process.send_signal(signal.SIGTERM)
            raise RunError(f"{solver} took over {arguments.time_limit:g} s") from None
    solves = read_solves(folder, solver, ranks)
    if process.returncode != 0 or not solves:
        raise RunError(f"{solver} ended with status {process.returncode}: "
                       + " ".join(word for word in errors.split() if word.strip("-"))[:1000])
    return solves


def find_size(name: str, folder: Path, arguments: argparse.Namespace) -> tuple[int, list[Record]]:
    """The refinements, and the original's run with them. The search starts where it last ended."""
    if (given := arguments.refinements) is not None:
        return given, run(name, "original", given, folder, arguments)
    memory = program_of(name, arguments).with_name(f"step-{name}-{arguments.seconds:g}s.size")
    refinements = int(memory.read_text()) if memory.exists() else 0
    while True:
        solves = run(name, "original", refinements, folder, arguments)
        if (max(solve["seconds"] for solve in solves) >= arguments.seconds
                or refinements >= STEPS[name].most_refinements):
            memory.write_text(str(refinements))
            return refinements, solves
        refinements += 1


def measure(name: str, arguments: argparse.Namespace) -> Record:
    step = STEPS[name]
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        for parameters in tutorial_of(name, arguments).parent.glob("*.prm"):
            shutil.copy(parameters, folder)
        refinements, first = find_size(name, folder, arguments)
        before, after, difference = [first], [], 0.0
        for repeat in range(arguments.repeats):
            if repeat > 0:
                before.append(run(name, "original", refinements, folder, arguments))
            after.append(run(name, "dealdd", refinements, folder, arguments))
            difference = max(difference, largest_difference(folder, step.ranks))
    original, ours = summary.summarize(before), summary.summarize(after)
    record = {"refinements": refinements, "time_ratio": ours["seconds"] / original["seconds"],
              "difference": difference, "original": original, "dealdd": ours}
    if difference > step.agreement:
        record["failure"] = f"the solutions differ by more than {step.agreement:g}"
    return record


def main() -> int:
    parser = make_parser()
    arguments = parser.parse_intermixed_args()
    for name in arguments.steps:
        if name not in STEPS:
            parser.error(f"there is no step {name}; there are {', '.join(STEPS)}")
    if arguments.repeats < 1 or (arguments.refinements or 0) < 0:
        parser.error("--repeats has to be positive, and --refinements not negative")
    if not (0 < arguments.seconds < arguments.time_limit < 1e6):
        parser.error("--seconds has to be positive, and below --time-limit")

    records: dict[str, Record] = {}
    sources = {}
    for name in arguments.steps or STEPS:
        step = STEPS[name]
        records[name] = {"step": name, "problem": step.problem, "solver": step.solver,
                         "ranks": step.ranks, "is_variant": step.is_variant}
        try:
            sources[name] = edited = edit_step(name, arguments)
            records[name].update(lines=edited.written, lines_deleted=edited.n_deleted)
        except EditError as error:
            records[name]["failure"] = str(error)
    if not arguments.lines:
        for name, failure in build(sources, arguments).items():
            records[name]["failure"] = failure
    if arguments.lines or arguments.build_only:
        for name, record in records.items():
            if "failure" in record:
                print(f"step {name}: FAILED: {record['failure']}")
            elif arguments.lines:
                print(f"step {name}", *record["lines"], sep="\n  ")
        return int(any("failure" in record for record in records.values()))

    print(summary.head(), flush=True)
    for name, record in records.items():
        try:
            if "failure" not in record:
                record.update(measure(name, arguments))
        except (RunError, Disagreement) as error:
            record["failure"] = str(error)
        print(summary.render(record), flush=True)

    tally = summary.tally(list(records.values()))
    for verdict, names in tally.items():
        print(f"{verdict.replace('_', ' ')}: {len(names)}", *names, sep="  ")
    arguments.json.parent.mkdir(parents=True, exist_ok=True)
    arguments.json.write_text(json.dumps(
        {"format": 1, "options": arguments.set, **tally, "steps": list(records.values())},
        indent=1) + "\n")
    return int(bool(tally["failed"] or tally["slower"]))


if __name__ == "__main__":
    sys.exit(main())
