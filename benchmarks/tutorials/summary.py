"""The medians of a step's runs, the goals, and the table."""

from statistics import median

from comparison import Record

SLOWEST_RATIO = 1.2
FAST_RATIO = 0.5

HEAD = ("     step", "lines", "deleted", "unknowns", "solves", "before s", "after s", "ratio",
        "before MB", "after MB", "difference", "iterations")


def summarize(runs: list[list[Record]]) -> Record:
    """Of one solver. A run is the list of its solves."""
    largest = max(reversed(runs[0]), key=lambda solve: int(solve["unknowns"]))
    return {"seconds": median(sum(solve["seconds"] for solve in run) for run in runs),
            "peak_megabytes": median(run[-1]["peak_megabytes"] for run in runs),
            "largest_solve": largest, "runs": runs}


def row(cells: tuple[object, ...], remark: str) -> str:
    return "".join(str(cell).rjust(max(len(name), 4) + 2)
                   for cell, name in zip(cells, HEAD)) + "  " + remark


def head() -> str:
    return row(HEAD, "method")


def render(step: Record) -> str:
    start = (step["step"], len(step.get("lines", [])), step.get("lines_deleted", 0))
    if "time_ratio" not in step:
        return row(start, f"FAILED: {step['failure']}")
    before, after = step["original"], step["dealdd"]
    largest = after["largest_solve"]
    remark = (f"  FAILED: {step['failure']}" if "failure" in step else
              "  SLOWER" if step["time_ratio"] > SLOWEST_RATIO else "")
    return row((*start, largest["unknowns"], len(before["runs"][0]), f"{before['seconds']:.2f}",
                f"{after['seconds']:.2f}", f"{step['time_ratio']:.2f}",
                f"{before['peak_megabytes']:.0f}", f"{after['peak_megabytes']:.0f}",
                f"{step['difference']:.1e}", largest.get("iterations", "-")),
               largest["method"] + remark)


def tally(steps: list[Record]) -> dict[str, list[str]]:
    timed = [step for step in steps if "failure" not in step and not step.get("is_variant")]
    return {"failed": [step["step"] for step in steps if "failure" in step],
            "slower": [step["step"] for step in timed if step["time_ratio"] > SLOWEST_RATIO],
            "twice_as_fast": [step["step"] for step in timed if step["time_ratio"] <= FAST_RATIO]}
