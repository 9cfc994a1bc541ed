"""Strings for a set of constraints, by local search: mend one broken constraint at a time."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import islice
from random import Random
from typing import Final

from translators.xpath.calculation import Atom, Unportable, evaluate, slots
from translators.xpath.vocabulary import Calculation, Slot
from xlint.witness.inverses import Change, Inverter

MOVES: Final = 60
PROPOSALS: Final = 60
"""How many changes are weighed for one move."""

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass(eq=False, slots=True)
class Cell:
    """A string to be chosen. In a constraint it is the slot whose `node` is its index."""

    value: str
    fixed: bool = False
    excluded: set[str] = field(default_factory=set)
    forms: list[Callable[[str], object]] = field(default_factory=list)
    """Tests that the value must pass: to be a name, say."""
    filler: bool = False
    """Text that is there only if it is needed."""

    def takes(self, value: str) -> bool:
        if self.fixed:
            return value == self.value
        if value in self.excluded or _NOT_XML.search(value):
            return False
        return all(form(value) for form in self.forms)


class Solver:
    def __init__(self) -> None:
        self.cells: list[Cell] = []
        self.constraints: dict[tuple[Calculation, bool], None] = {}

    def cell(self, cell: Cell) -> Slot:
        self.cells.append(cell)
        return Slot("", len(self.cells) - 1)

    def require(self, calculation: Calculation, outcome: bool = True) -> None:
        self.constraints[calculation, outcome] = None

    def value(self, slot: Slot) -> str:
        return self.cells[slot.node].value

    def solve(self, seed: int) -> bool:
        """Whether all constraints hold now. If not, the cells hold a near miss."""
        if all(self.holds(*constraint) for constraint in self.constraints):
            return True
        return _Search(self, Random(seed)).run()

    def current(self, calculation: Calculation) -> Atom | None:
        try:
            return evaluate(calculation, self.value)
        except Unportable:
            return None

    def holds(self, calculation: Calculation, outcome: bool) -> bool:
        return self.current(calculation) is outcome


class _Search:
    """A constraint weighs more each time it is found broken, which gets the search out of ruts."""

    def __init__(self, solver: Solver, random: Random) -> None:
        self.solver, self.random = solver, random
        self.constraints = list(solver.constraints)
        self.weights = [1] * len(self.constraints)
        self.broken = {i for i, (c, o) in enumerate(self.constraints) if not solver.holds(c, o)}
        self.users: dict[int, set[int]] = {}
        for index, (calculation, _) in enumerate(self.constraints):
            for slot in slots(calculation):
                self.users.setdefault(slot.node, set()).add(index)
        self.inverter = Inverter(solver, random)

    def run(self) -> bool:
        cells = self.solver.cells
        best = len(self.broken), [cell.value for cell in cells]
        for _ in range(MOVES + 2 * len(self.broken)):
            self._mend(self.random.choice(sorted(self.broken)))
            if not self.broken:
                return True
            if len(self.broken) < best[0]:
                best = len(self.broken), [cell.value for cell in cells]
        self._apply(dict(enumerate(best[1])))
        return False

    def _mend(self, index: int) -> None:
        self.weights[index] += 1
        best: tuple[int, Change, set[int]] | None = None
        for change in islice(self.inverter.changes(*self.constraints[index]), PROPOSALS):
            broken = self._broken_after(change)
            cost = sum(self.weights[i] for i in broken) + (index in broken) * self.weights[index]
            if best is None or cost < best[0] or (cost == best[0] and self.random.random() < 0.2):
                best = cost, change, broken
            if broken < self.broken and index not in broken:
                best = cost, change, broken
                break
        if best is not None:
            self._apply(best[1])
            self.broken = best[2]

    def _broken_after(self, change: Change) -> set[int]:
        before = self._apply(change)
        touched = set().union(*(self.users[cell] for cell in change))
        broken = {index for index in touched if not self.solver.holds(*self.constraints[index])}
        self._apply(before)
        return (self.broken - touched) | broken

    def _apply(self, change: Change) -> Change:
        cells = self.solver.cells
        before = {index: cells[index].value for index in change}
        for index, value in change.items():
            cells[index].value = value
        return before
