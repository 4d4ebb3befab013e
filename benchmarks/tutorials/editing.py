"""Edits a tutorial of deal.II, so that one program holds its own solver and dealdd.

An anchor is a short piece of the tutorial's code, in which a space stands for any white space.
Several anchors joined by " ... " are found one after the other, and the last one counts.
"""

import re
from dataclasses import dataclass, field

MOST_LINES = 10
MOST_COLUMNS = 100

INCLUDES = {"Precondition": "#include <dealdd/dofs/precondition.h>",
            "SubassembledMatrix": "#include <dealdd/dofs/subassembled_matrix.h>",
            "describe_dofs": "#include <dealdd/dofs/describe_dofs.h>",
            "SolverFGMRES": "#include <deal.II/lac/solver_gmres.h>"}


class EditError(Exception):
    """The tutorial is not the one that the edits were written for, or they break a rule."""


@dataclass
class Patch:
    begin: int
    end: int
    text: str
    # What a user would write and delete. The rest serves the measurement.
    written: list[str] = field(default_factory=list)
    deleted: str = ""


def without_comments(source: str) -> str:
    """Keeps the lines' numbers."""
    return re.sub(r'("(?:\\.|[^"\\\n])*")|//[^\n]*|/\*.*?\*/',
                  lambda match: match[1] or "\n" * match[0].count("\n"), source, flags=re.DOTALL)


def find(source: str, anchor: str, start: int = 0) -> tuple[int, int]:
    for piece in anchor.split(" ... "):
        match = re.compile(r"\s*".join(map(re.escape, piece.split()))).search(source, start)
        if not match:
            raise EditError(f"the anchor '{piece}' was not found. The edits were written for the "
                            "tutorials of deal.II 9.4.")
        span = match.span()
        start = match.end()
    return span


def end_of_statement(source: str, anchor: str, start: int = 0) -> int:
    """An anchor that ends in a brace or a semicolon ends the statement itself."""
    end = find(source, anchor, start)[1]
    return end if anchor[-1] in "{};" else find(source, ";", end)[1]


def for_dealdd(lines: list[str]) -> str:
    return "\n".join(lines).replace("dealdd::Precondition", "probe::Precondition")


@dataclass
class Declare:
    """Our lines, after a statement. They cost nothing, and are there for either solver."""
    after: str
    lines: list[str]

    def patch(self, source: str) -> Patch:
        place = end_of_statement(source, self.after)
        return Patch(place, place, f"\n{for_dealdd(self.lines)}\n", self.lines)


@dataclass
class Add:
    """Our lines, after a statement. Their time counts for dealdd."""
    after: str
    lines: list[str]

    def patch(self, source: str) -> Patch:
        place = end_of_statement(source, self.after)
        return Patch(place, place, "\nif (probe::uses_dealdd()) { const probe::Timer probe_timer;\n"
                     f"{for_dealdd(self.lines)}\n}}\n", self.lines)


@dataclass
class Replace:
    """Our lines in place of the statements from `first` to `last`. Both are timed, and so are the
    statements from there to `keeps_until`, which stay as they are."""
    first: str
    last: str
    lines: list[str]
    keeps_until: str | None = None
    is_solve: bool = True

    def patch(self, source: str) -> Patch:
        begin = find(source, self.first)[0]
        middle = end_of_statement(source, self.last, begin)
        end = end_of_statement(source, self.keeps_until, middle) if self.keeps_until else middle
        timer = "Solve probe_timer(dof_handler.n_dofs())" if self.is_solve else "Timer probe_timer"
        return Patch(begin, end,
                     f"{{ const probe::{timer};\nif (probe::uses_dealdd()) {{\n"
                     f"{for_dealdd(self.lines)}{source[middle:end]}\n"
                     f"}} else {{\n{source[begin:end]}\n}} }}\n", self.lines, source[begin:middle])


@dataclass
class DropTerm:
    """Takes a term out of a sum, which changes one line."""
    term: str

    def patch(self, source: str) -> Patch:
        begin, end = find(source, self.term)
        return Patch(begin, end, f"(probe::uses_dealdd() ? 0. : {source[begin:end]})", ["0"],
                     source[begin:end])


@dataclass
class ForBoth:
    """Text in place of an anchor, or of all from there to the end of the statement `last`. It is
    the same for both solvers, and is not counted."""
    anchor: str
    text: str
    last: str | None = None

    def apply(self, source: str) -> str:
        begin, end = find(source, self.anchor)
        if self.last:
            end = end_of_statement(source, self.last, begin)
        return source[:begin] + self.text + source[end:]


@dataclass
class Hoist:
    """Moves a declaration that both solvers need out of the lines that are replaced."""
    anchor: str
    before: str

    def apply(self, source: str) -> str:
        begin, end = find(source, self.anchor)[0], end_of_statement(source, self.anchor)
        place = find(source, self.before)[0]
        return source[:place] + source[begin:end] + "\n" + source[place:begin] + source[end:]


@dataclass
class Refine:
    """Raises the number that the anchor ends with, by a number given at run time."""
    anchor: str

    def patch(self, source: str) -> Patch:
        place = find(source, self.anchor)[1]
        return Patch(place, place, " + probe::more_refinements()")


@dataclass
class Skip:
    """Empties a function, such as one that only writes pictures."""
    function: str

    def patch(self, source: str) -> Patch:
        place = find(source, f"::{self.function}( ... {{")[1]
        return Patch(place, place, " return;")


@dataclass
class Compare:
    """After a statement, a vector in which both solvers have to agree."""
    after: str
    vector: str
    up_to_a_constant: bool = False

    def patch(self, source: str) -> Patch:
        place = end_of_statement(source, self.after)
        return Patch(place, place, f"\nprobe::result({self.vector}, "
                     f"{str(self.up_to_a_constant).lower()});\n")


Edit = ForBoth | Hoist | Declare | Add | Replace | DropTerm | Refine | Skip | Compare


@dataclass
class Edited:
    source: str
    written: list[str]
    n_deleted: int


def check_count(lines: list[str]) -> None:
    """Lines are not to be saved by joining them."""
    for line in lines:
        n_statements = re.sub(r"^for \([^;]*;[^;]*;", "", line).count(";")
        if len(line) > MOST_COLUMNS or n_statements > 1 or "\n" in line:
            raise EditError(f"this is more than one line: {line}")
    if len(lines) > MOST_LINES:
        raise EditError(f"the replacement has {len(lines)} lines, and may have {MOST_LINES}.")


def edit(original: str, edits: list[Edit]) -> Edited:
    """ForBoth and Hoist are done first, so they may lie within another edit."""
    source = without_comments(original)
    for each in edits:
        if isinstance(each, (ForBoth, Hoist)):
            source = each.apply(source)
    patches = [each.patch(source) for each in edits if not isinstance(each, (ForBoth, Hoist))]
    patches.sort(key=lambda patch: (patch.begin, patch.end))
    lines = [line for patch in patches for line in patch.written]
    includes = [include for name, include in INCLUDES.items()
                if any(name in line for line in lines)]
    check_count(includes + lines)

    pieces = ["\n".join([*includes, '#include "probe.h"\n'])]
    done = 0
    for patch in patches:
        if patch.begin < done:
            raise EditError(f"two edits overlap at '{source[patch.begin:done][:40]}'.")
        pieces += [source[done:patch.begin], patch.text]
        done = patch.end
    deleted = [line for patch in patches for line in patch.deleted.splitlines() if line.strip()]
    return Edited("".join(pieces) + source[done:], includes + lines, len(deleted))
