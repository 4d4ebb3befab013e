"""Runs the tutorial that ctest names. The arguments are mpiexec and the program."""

import subprocess
import sys
import tempfile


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
