"""Reads what the probe has written, and compares the two solvers."""

import json
import math
import operator
from array import array
from pathlib import Path
from typing import Any

Record = dict[str, Any]


class Disagreement(Exception):
    """The two runs have not solved the same systems."""


def read_log(folder: Path, solver: str, rank: int, key: str) -> list[Record]:
    path = folder / f"{solver}-{rank}.log"
    lines = path.read_text().splitlines() if path.exists() else []
    return [record for line in lines if key in (record := json.loads(line, strict=False))]


def read_solves(folder: Path, solver: str, ranks: int) -> list[Record]:
    """A solve takes as long as on its slowest rank, and the memory of all."""
    logs = [read_log(folder, solver, rank, "seconds") for rank in range(ranks)]
    return [{**on_ranks[0], "seconds": max(solve["seconds"] for solve in on_ranks),
             "peak_megabytes": sum(solve["peak_megabytes"] for solve in on_ranks)}
            for on_ranks in zip(*logs)]


def read_vector(folder: Path, solver: str, ranks: int, number: int) -> "array[float]":
    values = array("d")
    for rank in range(ranks):
        values.frombytes((folder / f"{solver}-{rank}-{number}.vector").read_bytes())
    return values


def relative_difference(original: "array[float]", ours: "array[float]",
                        up_to_a_constant: bool) -> float:
    """In the maximum norm. With a free constant, the best one is taken for each vector."""
    if len(original) != len(ours):
        raise Disagreement(f"a solution has {len(ours)} entries, and the original's "
                           f"{len(original)}")
    if not math.isfinite(sum(original) + sum(ours)):
        raise Disagreement("a solution is not finite")

    def size(values: "array[float]") -> float:
        low, high = min(values), max(values)
        return (high - low) / 2 if up_to_a_constant else max(-low, high)

    difference = size(array("d", map(operator.sub, ours, original)))
    return difference and difference / max(size(original), math.ulp(0))


def largest_difference(folder: Path, ranks: int) -> float:
    """Over all results of the two runs."""
    results, ours = (read_log(folder, solver, 0, "up_to_a_constant")
                     for solver in ("original", "dealdd"))
    if not results or len(results) != len(ours):
        raise Disagreement(f"there are {len(ours)} results, and {len(results)} of the original")
    return max(relative_difference(read_vector(folder, "original", ranks, number),
                                   read_vector(folder, "dealdd", ranks, number),
                                   result["up_to_a_constant"])
               for number, result in enumerate(results))
