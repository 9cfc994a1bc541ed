"""The values of one file's operations, worked out as they are asked for."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from translators.schemas.observed import Shape
from xlint.project.flow.nodes.bits import ITEMS, NODES, UNKNOWN
from xlint.project.flow.nodes.counting import children_counted
from xlint.project.flow.nodes.documents import add_document
from xlint.project.flow.nodes.layers import NO_SCHEMA, Layers
from xlint.project.flow.nodes.tests import Test
from xlint.project.flow.nodes.types import TEXT_DOCUMENT, Made
from xlint.project.flow.nodes.universe import Universe
from xlint.project.flow.solver.operations import Dispatch, Operations
from xlint.project.flow.solver.solution import Inputs, Solution
from xlint.project.flow.summary.graph import RESULT, Cell, Graph


class Evaluation(Operations):
    def __init__(self, graph: Graph, universe: Universe) -> None:
        super().__init__(universe)
        self._ops = graph.ops
        self._values: list[Any] = []

    def value(self, number: int) -> int:
        values, claimed = self._values, self.universe.claimed
        for kind, operands, detail in self._ops[len(values) : number + 1]:
            value = getattr(self, kind)(detail, *[values[each] for each in operands])
            values.append(claimed(value) if isinstance(value, int) else value)
        found: int = values[number]
        return found

    def source_of_unknown(self, number: int) -> int:
        """The operation that has brought the unknown nodes into this one's value."""
        while True:
            kind, operands, detail = self._ops[number]
            values = [(each, self._values[each]) for each in operands]
            if kind == "or_else" and values[0][1] & ITEMS:
                del values[1]
            unknown = [each for each, value in values if isinstance(value, int) and value & UNKNOWN]
            if not unknown or (kind == "lookup" and self.is_given(detail)):
                return number
            number = unknown[0]

    def is_given(self, cell: Cell) -> bool:
        return False

    def or_else(self, _: None, value: int, fallback: int) -> int:
        return value if value & ITEMS else value | fallback

    def step_counts(self, axis: str, test: Test, value: int) -> int:
        counts = super().step_counts(axis, test, value)
        if axis not in ("child", "attribute") or not value & NODES:
            return counts
        return counts & children_counted(
            self.universe, value, test._replace(kind=_kind(axis, test))
        )


def _kind(axis: str, test: Test) -> str:
    """The kind of node that a step finds, if that is only one."""
    return test.kind if (axis == "attribute") == (test.kind == "attribute") else "node"


class LocalEvaluation(Evaluation):
    """Without a schema. The universe gets the types of the constructors that are met."""

    def __init__(self, graph: Graph, read: Callable[[str], Shape | None]) -> None:
        super().__init__(graph, Universe(Layers(NO_SCHEMA)))
        self._read = read
        self.fill(self.universe.type_of(TEXT_DOCUMENT), self.universe.text)

    def anywhere(self, _: None) -> int:
        return self.universe.unknown

    def file(self, path: str, unread: int) -> int:
        if path not in self.files and (shape := self._read(path)):
            self.files[path] = add_document(self.universe, path, shape)
            self._commit()
        return super().file(path, unread)

    def fill(self, parents: int, content: int) -> None:
        super().fill(parents, content)
        self._commit()

    def _commit(self) -> None:
        if self.universe.commit():
            self.axes.forget()


class ProjectEvaluation(Evaluation):
    """In a project that is solved, whose universe is complete."""

    def __init__(
        self, graph: Graph, solution: Solution, inputs: Inputs, on_read: Callable[[Cell], object]
    ) -> None:
        super().__init__(graph, solution.universe)
        self.axes, self.along = solution.axes, solution.axes.along
        self.width = solution.universe.width
        self.files, self.aliased_namespaces = solution.files, solution.aliased
        self._anywhere = solution.anywhere
        self._inputs = inputs
        self._on_read = on_read

    def anywhere(self, _: None) -> int:
        return self._anywhere

    def is_given(self, cell: Cell) -> bool:
        return cell in self._inputs.numbers

    def read(self, cell: Cell) -> int | Dispatch:
        return self.lookup(cell, Dispatch() if cell.role == RESULT else 0)

    def lookup(self, cell: Cell, undeclared: int | Dispatch) -> int | Dispatch:
        self._on_read(cell)
        number = self._inputs.numbers.get(cell)
        return undeclared if number is None else self._inputs.values[number]

    def new(self, made: Made) -> int:
        universe = self.universe
        return super().new(made) if universe.shared(made) in universe.made else universe.unknown

    def fill(self, parents: int, content: int) -> None:
        pass
