"""From the summaries of a project to the values of its cells."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Final, NamedTuple

from translators.schemas.grammar import Grammar, NodeType
from translators.schemas.observed import Shape
from xlint.project.flow.nodes.axes import Axes
from xlint.project.flow.nodes.bits import COUNTS, NODES, SOURCED
from xlint.project.flow.nodes.documents import add_document
from xlint.project.flow.nodes.layers import Layers
from xlint.project.flow.nodes.types import TEXT_DOCUMENT
from xlint.project.flow.nodes.universe import Universe
from xlint.project.flow.solver.fixed_point import FixedPoint
from xlint.project.flow.solver.linking import HANDED_ON, Linker, Network
from xlint.project.flow.solver.operations import Dispatch, Operations
from xlint.project.flow.solver.programs import Family, Layout
from xlint.project.flow.summary import graph
from xlint.project.flow.summary.graph import Cell, Summary, Target

if TYPE_CHECKING:
    from xlint.project.flow.nodes.joined import Joined

STEPS_PER_OPERATION: Final = 300
"""The budget. Real projects take about a twentieth of it."""


class Blame(NamedTuple):
    """Why a value is unknown."""

    what: str
    file: str
    operation: int | None
    """Its number in that file's summary."""


class Inputs(NamedTuple):
    """What the files of one family get from each other."""

    numbers: dict[Cell, int]
    values: list[int | Dispatch]
    """By those numbers, since many cells have the same."""
    blames: dict[Cell, Blame]
    declared: dict[str, set[Target]]
    """By the identity of each file, the owners of the cells that lead into its routines."""


@dataclass(eq=False)
class Solution:
    universe: Universe
    aliased: set[str]
    files: dict[str, int]
    inputs: dict[str, Inputs]
    """By the identity of each file."""
    anywhere: int

    @cached_property
    def axes(self) -> Axes:
        return Axes(self.universe)

    @cached_property
    def joined(self) -> Joined:
        from xlint.project.flow.nodes.joined import Joined

        return Joined(self.universe)


class Problem(NamedTuple):
    grammar: Grammar
    summaries: Mapping[str, Summary]
    layouts: Sequence[Layout]
    documents: Mapping[str, Shape] = {}
    """The files that literals name, by path."""
    extras: Sequence[NodeType] = ()
    source_modes: Sequence[str] = ()


def solve(problem: Problem, checkpoint: Callable[[], object] = tuple) -> Solution:
    """`checkpoint` is called now and then, and can raise to stop. Raises UnsettledError."""
    aliased = {uri for summary in problem.summaries.values() for uri in summary.aliased}
    operations = _operations(problem, aliased)
    universe, network, linkers = operations.universe, Network(), []
    for layouts in _sharing(problem.layouts):
        family = Family(layouts, problem.summaries)
        linkers.append((family, Linker(network, family, universe)))
        linkers[-1][1].link(problem.source_modes)
    fixed = FixedPoint(network, operations, STEPS_PER_OPERATION * len(network.ops), checkpoint)
    inputs, read_again = {}, 0
    for family, linker in linkers:
        inputs.update(
            dict.fromkeys(family.summaries, _inputs(family, linker.cells, network, fixed))
        )
        for cell, number in linker.cells.items():
            read_again |= fixed.values[fixed.held[number]] if cell.role == graph.CONTEXT else 0
    built = operations.along("tree", read_again & NODES & ~universe.owned) & ~universe.owned
    anywhere = (operations.along("subtree", operations.source(None)) | built) & ~SOURCED | COUNTS
    return Solution(universe, aliased, operations.files, inputs, anywhere)


def _inputs(
    family: Family, cells: Mapping[Cell, int], network: Network, fixed: FixedPoint
) -> Inputs:
    numbers, blames = {}, {}
    values: dict[int, int] = {}
    for cell, number in cells.items():
        value = fixed.held[number]
        if cell.role == graph.RESULT:
            # It matters that a function is declared, even if it gives nothing.
            is_declared = network.feeds.get(number) or cell.target.is_indirect
            is_read = bool(is_declared) and cell.target.kind != graph.RULE
        else:
            # A rule reads its own share of what arrives at its mode.
            is_shared_out = cell.role == graph.CONTEXT and cell.target.kind == graph.MODE
            is_read = (
                bool(value) and not is_shared_out and cell.role not in (graph.MATCHED, HANDED_ON)
            )
        if is_read:
            numbers[cell] = values.setdefault(value, len(values))
            if number in fixed.causes:
                blames[cell] = Blame(*network.ops[fixed.causes[number]][2])
    declared: dict[str, set[Target]] = {file: set() for file in family.summaries}
    for rule, routine in family.routines.items():
        declared[rule[0]].update(
            (Target(graph.RULE, rule), *(each.owner for each in routine.names))
        )
    return Inputs(numbers, [fixed.values[each] for each in values], blames, declared)


def _operations(problem: Problem, aliased: set[str]) -> Operations:
    """With every type that the project can have, since the width of a value must then be fixed."""
    universe = Universe(Layers(problem.grammar, problem.extras))
    operations = Operations(universe, aliased)
    operations.fill(universe.type_of(TEXT_DOCUMENT), universe.text)
    for path, shape in problem.documents.items():
        operations.files[path] = add_document(universe, path, shape)
    made = dict.fromkeys(
        m for summary in problem.summaries.values() for m in summary.details("new")
    )
    for each in sorted(made, key=lambda each: each.kind == "document"):
        operations.aliased(None, operations.new(each))
    universe.own_built_names()
    universe.commit()
    operations.width = universe.width
    return operations


def _sharing(layouts: Iterable[Layout]) -> list[list[Layout]]:
    """The programs, in groups that share no file."""
    groups: list[tuple[set[str], list[Layout]]] = []
    for layout in layouts:
        files, members = {file for level in layout.levels for file in level}, [layout]
        for other in [group for group in groups if not group[0].isdisjoint(files)]:
            groups.remove(other)
            files, members = files | other[0], other[1] + members
        groups.append((files, members))
    return [members for _, members in groups]
