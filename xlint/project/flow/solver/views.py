"""A file's view of a solution: the types, and the cells that its examination is likely to read."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container
from typing import Final

from translators.cache import digest
from translators.schemas.particles import members
from xlint.project.flow.solver.solution import Inputs, Solution
from xlint.project.flow.summary import graph
from xlint.project.flow.summary.graph import Cell, Target

_ROUTINES: Final = (graph.MODE, graph.TEMPLATE, graph.RULE, graph.ATTRIBUTE_SET, graph.FUNCTION)


def is_in_view(cell: Cell, declared: Container[Target]) -> bool:
    """For a file that declares these targets."""
    return _is_common(cell) or (cell.role != graph.RESULT and cell.target.owner in declared)


def _is_common(cell: Cell) -> bool:
    """What modes and templates give is not: that changes often, and is seldom read."""
    kind = cell.target.kind
    if cell.role == graph.RESULT:
        return kind in (graph.VARIABLE, graph.KEY, graph.FUNCTION)
    return kind not in _ROUTINES


def view_digests(solution: Solution) -> dict[str, str]:
    """By the identity of each file."""
    universe, found = solution.universe, {}
    rows = [sorted(relation.rows.items()) for relation in (universe.down, universe.up)]
    extras = [universe.layers.types[number] for number in members(universe.layers.extras)]
    types = digest(
        repr([(each.kind, each.names) for each in extras]),
        repr(([*universe.made], sorted(solution.aliased))),
        *(f"{path} {bit:x}" for path, bit in solution.files.items()),
        *(f"{number} {row:x}" for each in rows for number, row in each),
        f"{universe.loosened:x} {solution.anywhere:x}",
    )
    for inputs in {id(each): each for each in solution.inputs.values()}.values():
        by_owner = _by_owner(inputs)
        common = digest(types, *sorted(by_owner[None]))
        for identity, declared in inputs.declared.items():
            own = (line for target in declared for line in by_owner.get(target, ()))
            found[identity] = digest(common, repr(sorted(map(repr, declared))), *sorted(own))
    return found


def _by_owner(inputs: Inputs) -> dict[Target | None, list[str]]:
    """A line for each cell that is in some view. Those that are in all are under None."""
    lines: dict[Target | None, list[str]] = defaultdict(list)
    values: dict[int, str] = {}
    for cell, number in inputs.numbers.items():
        if (is_common := _is_common(cell)) or cell.role != graph.RESULT:
            if number not in values:
                values[number] = digest(f"{inputs.values[number]:x}")
            line = f"{cell} {values[number]} {inputs.blames.get(cell)}"
            lines[None if is_common else cell.target.owner].append(line)
    return lines
