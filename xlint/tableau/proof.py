"""Tableaux to be read: the steps that matter, numbered, under the paper's names for the rules."""

import re
from collections.abc import Sequence
from typing import Final, NamedTuple

from translators.hxpath import paths, terms
from translators.hxpath.printer import PLAIN, Notation, abridge
from translators.hxpath.terms import Term
from xlint.tableau.options import Options
from xlint.tableau.recording import RecordingBranch, Step
from xlint.tableau.search import GaveUp, Open, search
from xlint.tableau.theory import Logic

_WIDTH: Final = 240
_DEEPEST_INDENT: Final = 24
# The engine walks the paths of a comparison with diamonds and boxes. The paper has rules of its
# own for that, for a comparison that holds and for one that does not.
_ALONG_A_PATH: Final = {
    True: {"◇": "child", "∧": "test", "¬∧": "∪", "nom": "@"},
    False: {"¬◇": "¬child", "¬∧": "¬test", "∧": "¬∪", "nom": "¬@"},
}
_STARTS_A_PATH: Final = {"int₁": True, "com₁": True, "int₂": False, "com₂": False}
_ENDS_OF_A_PATH: Final = (terms.COMPARE, terms.NOT_COMPARE, terms.SAME, terms.DIFFERENT)


class Line(NamedTuple):
    number: int
    """0 for a clash."""
    formula: str
    rule: str
    premises: tuple[int, ...]
    splits: bool
    """Whether the branch splits above this line. Its side lasts until a clash; then the other."""

    @property
    def justification(self) -> str:
        rule = f"({self.rule})" if self.number and self.rule != "given" else self.rule
        return f"{rule} {', '.join(map(str, self.premises))}".strip()


class Tableau(NamedTuple):
    lines: tuple[Line, ...]
    closed: bool

    def text(self) -> str:
        """One line a step. A case that closes is bracketed, and the other case goes on below."""
        digits = len(str(len(self.lines)))
        width = min(max(len(line.justification) for line in self.lines), 24)
        rows, depth = [], 0
        for line in self.lines:
            corner = "┌ " if line.splits else "└ " if depth and not line.number else ""
            depth -= corner == "└ "
            margin = "│ " * min(depth, _DEEPEST_INDENT) + corner
            depth += line.splits
            number = f"{line.number or '':>{digits}}"
            rows.append(f"{number}  {line.justification:<{width}}  {margin}{line.formula}")
        return "\n".join(rows if self.closed else [*rows, "This branch is open."])


def record(
    formulas: Sequence[Term], logic: Logic, budget: int = 0, notation: Notation = PLAIN
) -> Tableau | GaveUp:
    """Search again, with every step written down and every subtree on the one branch.

    A closed tableau is cut down to the steps that its clashes need.
    """
    latest: list[RecordingBranch] = []

    def new_branch(logic: Logic, age_limit: int) -> RecordingBranch:
        latest[:] = [RecordingBranch(logic, age_limit)]
        return latest[0]

    outcome = next(search(formulas, logic, budget, Options(detaching=False, new_branch=new_branch)))
    if isinstance(outcome, GaveUp):
        return outcome
    branch, closed = latest[0], not isinstance(outcome, Open)
    goals = [len(branch.record) - 1] if closed else branch.standing
    return Tableau(_lines(branch, _needed(branch.record, goals), notation), closed)


def _needed(steps: list[Step], goals: list[int]) -> list[int]:
    """The steps behind the goals, but for opposites that only leave the other cases."""
    needed, hidden = set(goals), set()
    cited = set(goals)
    for position in range(len(steps) - 1, -1, -1):
        if position not in needed:
            continue
        step = steps[position]
        needed.update(step.premises)
        cited.update(p for p in step.premises if not _is_other_case(step, steps[p], steps))
        if step.role == "opposite":
            needed.add(position - 1)
            if position not in cited:
                hidden.add(position)
    return sorted(needed - hidden)


def _is_other_case(step: Step, premise: Step, steps: list[Step]) -> bool:
    """Whether the premise says no more than that an earlier case of the same split is closed."""
    return (
        step.rule == "¬∧"
        and premise.role == "opposite"
        and any(p in step.premises and step.term in steps[p].term.parts for p in premise.premises)
    )


def _lines(branch: RecordingBranch, positions: list[int], notation: Notation) -> tuple[Line, ...]:
    steps, notation = branch.record, _naming_nodes(notation, branch.node_names)
    ended = {steps[position].case for position in positions}
    numbers: dict[int, int] = {}
    walks: dict[int, bool] = {}
    lines = []
    for position in positions:
        step = steps[position]
        premises = tuple(numbers[premise] for premise in step.premises if premise in numbers)
        if step.role == "clash":
            lines.append(Line(0, "✗", "clash", premises, False))
            continue
        numbers[position] = len(numbers) + 1
        prefixed = terms.intern(terms.AT, None, (terms.nominal(step.node), step.term))
        formula = abridge(prefixed, _WIDTH, notation)
        rule = _rule_name(position, steps, walks)
        lines.append(Line(len(numbers), formula, rule, premises, position in ended))
    return tuple(lines)


def _rule_name(position: int, steps: list[Step], walks: dict[int, bool]) -> str:
    """`walks` notes the steps that are a comparison under way, and whether it is to hold."""
    step = steps[position]
    if step.role == "opposite":
        return "cut"
    if step.rule in _STARTS_A_PATH:
        walks[position] = _STARTS_A_PATH[step.rule]
        return step.rule
    for premise in step.premises:
        source = steps[premise].term
        if source.kind == terms.BOX and source.symbol.startswith("=") and step.rule != "copy":
            return "dTrans"
        edge = step.rule == "◇" and source.kind == terms.DIAMOND
        if premise in walks and (edge or step.term in (source, *source.parts)):
            if _goes_on(step.term):
                walks[position] = walks[premise]
            return _ALONG_A_PATH[walks[premise]].get(step.rule, step.rule)
    return step.rule


def _goes_on(term: Term) -> bool:
    """Whether this is the rest of a comparison, and not a test on its way."""
    while term.kind not in _ENDS_OF_A_PATH and term.parts:
        term = term.parts[-1]
    if term.kind in (terms.COMPARE, terms.NOT_COMPARE):
        return term.parts[0] is paths.SELF
    return term.kind in _ENDS_OF_A_PATH


def _naming_nodes(notation: Notation, names: dict[int, str]) -> Notation:
    """Nodes go by the formulas' own nominals, and otherwise by new ones, counted as they come."""
    prefix = "n"
    while any(re.fullmatch(rf"{prefix}\d+", name) for name in names.values()):
        prefix += "n"
    new: dict[int, str] = {}
    return notation.renaming(
        lambda number: names.get(number) or new.setdefault(number, f"{prefix}{len(new)}")
    )
