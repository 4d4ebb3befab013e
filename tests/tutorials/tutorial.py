"""Runs the tutorial that ctest names. The arguments are mpiexec and the program."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path


def number_or_word(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text


def run(ranks: int, *arguments: object) -> list[dict]:
    """The table that the tutorial prints, as a dictionary a row, by the words of its head."""
    mpiexec, program = sys.argv[1:]
    with tempfile.TemporaryDirectory() as folder:
        output = subprocess.check_output(
            [mpiexec, "-n", str(ranks), program, *map(str, arguments)], cwd=folder, text=True)
    print(output)
    head, *rows = (line.split() for line in output.splitlines() if line.strip())
    return [dict(zip(head, map(number_or_word, row), strict=True)) for row in rows]


def compare_with_stored(rows, *columns: str, tolerance: float = 1e-3) -> None:
    """Guards against change. Iteration counts differ among processors, and are left out."""
    stored = Path(sys.argv[0]).with_suffix(".output")
    lines = [columns, *([row[column] for column in columns] for row in rows)]
    text = "".join(" ".join(map(str, line)) + "\n" for line in lines)
    if os.environ.get("DEALDD_STORE_OUTPUTS"):
        stored.write_text(text)
    with tempfile.NamedTemporaryFile("w") as actual:
        actual.write(text)
        actual.flush()
        subprocess.check_call(["numdiff", "-r", str(tolerance), stored, actual.name])
