"""Tests how the tutorials are edited, compared and judged. It compiles nothing."""

import json
import math
import subprocess
import sys
import tempfile
import unittest
from array import array
from pathlib import Path

import summary
from comparison import Disagreement, largest_difference, read_solves
from editing import (Add, Compare, Declare, DropTerm, Edit, EditError, ForBoth, Hoist, Refine,
                     Replace, Skip, edit)

PROGRAM = """
// Mill::grind() calls old.start(grain); and stops.
struct Mill { Grain grain; };
void Mill::fill() { old.start(sack); say("// no comment"); weight = a + b * c; }
void Mill::draw(int page) const
{ paint(); }
void Mill::grind()
{
  Old old; /* to be
  replaced; */
  Bag flour(3);
  old.start(grain,
            water);
  turn(flour);
  for (int turn = 0; turn < 4; ++turn) sift();
}
"""


def squeezed(text: str) -> str:
    return "".join(text.split())


class Editing(unittest.TestCase):
    def test_both_solvers_stay_and_only_a_user_s_lines_count(self) -> None:
        edited = edit(PROGRAM, [
            Declare("Grain grain", ["dealdd::SubassembledMatrix<2> local;"]),
            Add("::fill() ... say(", ["local.add();"]),
            DropTerm("b * c"),
            Hoist("Bag flour", before="Old old"),
            Replace("::grind() ... Old old", "old.start(", ["dealdd::Precondition mine;"],
                    keeps_until="turn("),
            Compare("turn(flour", "flour"), Refine("turn < 4"), Skip("draw"),
            ForBoth("water", "wind")])
        self.assertEqual(len(edited.written), 6)  # Two of them are includes.
        self.assertEqual(edited.n_deleted, 4)
        for piece in ('say("// no comment"); if (probe::uses_dealdd()) {',
                      "a + (probe::uses_dealdd() ? 0. : b * c);",
                      "Bag flour(3); { const probe::Solve",
                      "if (probe::uses_dealdd()) { probe::Precondition mine; turn(flour); }"
                      "else { Old old; old.start(grain, wind); turn(flour); } }"
                      "probe::result(flour, false);",
                      "turn < 4 + probe::more_refinements();", "const { return; paint(); }"):
            self.assertIn(squeezed(piece), squeezed(edited.source))

    def test_what_cannot_be_done_is_named(self) -> None:
        cases: list[tuple[list[Edit], str]] = [
            ([Add("and stops", ["x;"])], "anchor 'and stops' was not found"),
            ([Add("::grind() ... say(", ["x;"])], "anchor 'say(' was not found"),
            ([Add("say(", 10 * ["dealdd::Precondition x;"])], "has 11 lines"),
            ([Add("say(", ["x; y;"])], "more than one line"),
            ([Add("say(", [101 * "x"])], "more than one line"),
            ([Replace("Old old", "turn(", []), Add("Bag flour", ["x;"])], "overlap")]
        for edits, cause in cases:
            with self.assertRaises(EditError) as caught:
                edit(PROGRAM, edits)
            self.assertIn(cause, str(caught.exception))

    def test_the_script_names_a_tutorial_that_is_missing_or_another(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "step-6").mkdir()
            Path(folder, "step-6", "step-6.cc").write_text(PROGRAM)
            process = subprocess.run(
                [sys.executable, Path(__file__).with_name("main.py"), "6", "8", "--lines",
                 "--examples", folder, "--build", folder, "--mpiexec", "", "--jobs", "1"],
                capture_output=True, text=True)
        self.assertEqual(process.returncode, 1)
        self.assertRegex(process.stdout,
                         "step 6: FAILED: the anchor .*\nstep 8: FAILED: there is no")


class Comparing(unittest.TestCase):
    def difference(self, original: list[list[float]], ours: list[list[float]],
                   up_to_a_constant: bool = False) -> float:
        """Each vector is spread over two ranks."""
        with tempfile.TemporaryDirectory() as name:
            for solver, vectors in (("original", original), ("dealdd", ours)):
                line = json.dumps({"up_to_a_constant": up_to_a_constant}) + "\n"
                Path(name, f"{solver}-0.log").write_text(len(vectors) * line)
                for number, vector in enumerate(vectors):
                    for rank, part in enumerate((vector[:1], vector[1:])):
                        Path(name, f"{solver}-{rank}-{number}.vector").write_bytes(array("d", part))
            return largest_difference(Path(name), 2)

    def test_the_worst_entry_of_the_worst_result_counts(self) -> None:
        self.assertEqual(self.difference([[1, -8, 2], [1, 1]], [[1, -8, 0], [1, 1.125]]), 0.25)
        self.assertEqual(self.difference([[0, 0]], [[0, 0]]), 0)
        self.assertGreater(self.difference([[0, 0]], [[0, 1e-9]]), 1)

    def test_a_free_constant_hides_nothing_else(self) -> None:
        self.assertEqual(self.difference([[1, 5]], [[11, 15]], True), 0)
        self.assertEqual(self.difference([[101, 105]], [[1, 6]], True), 0.25)

    def test_runs_that_cannot_be_compared_disagree(self) -> None:
        cases: list[tuple[list[list[float]], list[list[float]]]] = [
            ([[1, 2]], [[1, math.nan]]), ([[1, 2]], [[1, 2, 3]]), ([[1], [2]], [[1]]), ([], [])]
        for original, ours in cases:
            with self.assertRaises(Disagreement):
                self.difference(original, ours)

    def test_times_are_of_the_slowest_rank_and_of_all_solves(self) -> None:
        with tempfile.TemporaryDirectory() as name:
            for rank, times in enumerate(((1, 8), (2, 4))):
                Path(name, f"dealdd-{rank}.log").write_text("".join(
                    json.dumps({"unknowns": k, "seconds": time, "peak_megabytes": 10 * k}) + "\n"
                    for k, time in enumerate(times, 1)))
            result = summary.summarize([read_solves(Path(name), "dealdd", 2)])
        self.assertEqual((result["seconds"], result["peak_megabytes"]), (10, 40))
        self.assertEqual(result["largest_solve"]["unknowns"], 2)

    def test_a_wrong_result_or_another_problem_is_never_a_gain(self) -> None:
        self.assertEqual(summary.tally([{"step": 1, "time_ratio": 0.1, "failure": "differs"},
                                        {"step": 2, "time_ratio": 0.5},
                                        {"step": 3, "time_ratio": 1.2},
                                        {"step": 4, "time_ratio": 1.21},
                                        {"step": 5, "time_ratio": 0.1, "is_variant": True}]),
                         {"failed": [1], "slower": [4], "twice_as_fast": [2]})


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
