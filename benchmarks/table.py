"""The result of a workload as text."""

from typing import Any

COLUMNS = (("set-up s", "setup_seconds", ".2f"),
           ("solve s", "solve_seconds", ".2f"),
           ("total s", "seconds", ".2f"),
           ("peak MB", "peak_megabytes", ".0f"),
           ("time / peer", "ratio_to_best_peer", ".2f"),
           ("MB / peer", "memory_ratio_to_best_peer", ".2f"),
           ("iterations", "iterations", ".0f"),
           ("residual", "relative_residual", ".1e"),
           ("reinit s", "second_setup_seconds", ".2f"))


def row(name: str, cells: list[str]) -> str:
    return name.ljust(16) + "".join(cell.rjust(len(column[0]) + 2)
                                    for cell, column in zip(cells, COLUMNS))


def render(workload: dict[str, Any]) -> str:
    title = workload["name"]
    if "unknowns" in workload:
        title += (f": {workload['unknowns']:,} unknowns, tolerance {workload['tolerance']:g}, "
                  f"{1000 * workload['product_seconds']:.3g} ms a product with the matrix")
    lines = [title, row("solver", [column[0] for column in COLUMNS])]
    for solver in workload["solvers"]:
        if "time_limit" in solver:
            lines.append(f"{row(solver['name'], [])}  TIME LIMIT: over {solver['time_limit']:g} s")
            continue
        if "failure" in solver:
            lines.append(f"{row(solver['name'], [])}  FAILED: {solver['failure']}")
            continue
        cells = ["-" if solver.get(key) is None else format(solver[key], style)
                 for _, key, style in COLUMNS]
        lines.append(row(solver["name"], cells) + ("" if solver["converged"] else "  MISSED"))
    if "failure" in workload:
        lines.append(f"FAILED: {workload['failure']}")
    return "\n".join(lines)
