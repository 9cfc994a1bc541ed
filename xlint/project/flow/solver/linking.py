"""The summaries of a family as one graph, with what modes and ways in add to it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Sequence
from typing import Final, NamedTuple

from translators.names import XSLT_NAMESPACE, QName
from xlint.project.flow.nodes.bits import ONE, STRING
from xlint.project.flow.nodes.tests import ANY_NODE, Compound, Test
from xlint.project.flow.nodes.universe import Universe
from xlint.project.flow.solver.programs import Family, Number, left_to_built_in, share_out
from xlint.project.flow.summary import graph
from xlint.project.flow.summary.graph import (
    CONTEXT,
    MATCHED,
    OUTSIDE,
    RESULT,
    Cell,
    Graph,
    Summary,
    Target,
)

HANDED_ON: Final = "handed on"
"""The role of the cell for the nodes that `next-match` and `apply-imports` give back to a mode."""

_INITIAL_TEMPLATE: Final = Target(graph.TEMPLATE, QName(XSLT_NAMESPACE, "initial-template"))
_CONTAINER: Final = Compound("or", (Test("element"), Test("document")))
_TEXTUAL: Final = Compound("or", (Test("text"), Test("attribute"), Compound("not", (ANY_NODE,))))
_TEXT_ONLY: Final = "text-only-copy"
_BEHAVIOURS: Final = (_TEXT_ONLY, "shallow-copy", "deep-copy", "shallow-skip", "deep-skip")


class Network(Graph):
    """The operands of a cell, and of a mode's dispatch, are in `feeds`, and can come later."""

    def __init__(self) -> None:
        super().__init__()
        self.feeds: dict[int, list[int]] = defaultdict(list)


class _Offers(NamedTuple):
    """How a mode shares out the nodes that arrive."""

    rules: dict[Target, int]
    unmatched: int
    behaviours: list[str]
    """What its built-in rule can be."""


class Linker:
    def __init__(self, network: Network, family: Family, universe: Universe) -> None:
        self.cells: dict[Cell, int] = {}
        self._network = network
        self._add = network.add
        self._family = family
        self._universe = universe
        self._name = family.layouts[0].top
        self._source_nodes = self._step(self._add("source"), "subtree")
        self._built_in_rules = [
            (file, *each) for file, summary in family.summaries.items() for each in summary.built_in
        ]
        self._given = {
            Cell(RESULT, target, cell.parameter)
            for summary in family.summaries.values()
            for cell, _ in summary.writes
            if cell.role == RESULT and cell.target.kind != graph.RULE
            for target in family.meant(cell.target)
        }

    def link(self, source_modes: Sequence[str]) -> None:
        """The user vouches for all that reaches `source_modes`: local names, #default or #all."""
        family = self._family
        relative = (t for r in family.routines.values() for t in r.calls if t.is_indirect)
        handing: dict[Target, list[Target]] = defaultdict(list)
        for way in dict.fromkeys(t for t in relative if t.kind in graph.RELATIVE_MODES[1:]):
            for mode in family.meant(way):
                handing[mode].append(way)
        offers = {mode: self._offers(mode, handing[mode]) for mode in family.modes}
        for file, summary in family.summaries.items():
            self._file(file, summary)
        self._ways_in()
        for mode in family.modes:
            self._dispatch(mode, offers[mode])
        for mode in family.modes:
            if _is_vouched_for(mode, source_modes):
                self._network.feeds[self._cell(Cell(CONTEXT, mode))] = [self._source_nodes]

    # Cells

    def _cell(self, cell: Cell) -> int:
        if cell not in self.cells:
            role, target, _ = cell
            is_mode = role == RESULT and target.kind in (graph.MODE, *graph.RELATIVE_MODES)
            kind = ("dispatches" if target.is_indirect else "dispatch") if is_mode else "cell"
            self.cells[cell] = self._add(kind, detail=(self._name, cell))
            if target.is_indirect and not _is_handed_on(cell):
                parts = [self._cell(cell._replace(target=t)) for t in self._family.meant(target)]
                self._network.feeds[self.cells[cell]] = parts
        return self.cells[cell]

    def _write(self, value: int, cell: Cell) -> None:
        if not cell.target.is_indirect or _is_handed_on(cell):
            self._network.feeds[self._cell(cell)].append(value)
            return
        for target in self._family.meant(cell.target):
            self._network.feeds[self._cell(cell._replace(target=target))].append(value)

    def _gather(self, value: int, cell: Cell) -> None:
        """For a rule's cell, which nothing reads until all is written, so it needs no operation."""
        known = self.cells.get(cell, value)
        self.cells[cell] = value if known == value else self._add("either", known, value)

    def _file(self, file: str, summary: Summary) -> None:
        add, numbers = self._add, list[int]()
        needed = self._needed_unknowns(summary)
        for index, (kind, operands, detail) in enumerate(summary.ops):
            if kind == "read" or (kind == "lookup" and self._is_given(detail)):
                numbers.append(self._cell(detail))
            elif kind == "lookup":
                numbers.append(numbers[operands[0]])
            elif kind == "unknown":
                numbers.append(add(kind, detail=(detail, file, index)) if index in needed else -1)
            else:
                numbers.append(add(kind, *map(numbers.__getitem__, operands), detail=detail))
        for cell, value in summary.writes:
            (self._gather if cell.target.kind == graph.RULE else self._write)(numbers[value], cell)

    def _needed_unknowns(self, summary: Summary) -> set[int]:
        """Most stand for the result of a call, in case nothing declares what it calls."""
        needed = {value for _, value in summary.writes}
        for kind, operands, detail in summary.ops:
            if operands and not (kind == "lookup" and self._is_given(detail)):
                needed.update(operands)
        return needed

    def _is_given(self, cell: Cell) -> bool:
        return cell in self._given or (cell.target.is_indirect and self._family.complete)

    def _ways_in(self) -> None:
        family, source = self._family, self._add("source")
        something = self._network.constant(STRING | ONE)
        unseen = self._add("unknown", detail=("a module that cannot be read", self._name, None))
        for mode in family.initial_modes:
            self._write(source, Cell(CONTEXT, mode))
        for target in family.declared:
            if target == _INITIAL_TEMPLATE:
                self._write(source, Cell(CONTEXT, target))
            elif target in family.ways_in or not family.complete:
                self._write(something, Cell(OUTSIDE, target))
                if target.kind == graph.MODE:
                    self._write(self._source_nodes, Cell(CONTEXT, target))
            if not family.complete and target.kind == graph.MODE:
                self._write(self._add("select", unseen, detail=ANY_NODE), Cell(CONTEXT, target))

    # Modes

    def _offers(self, mode: Target, handing: list[Target]) -> _Offers:
        family, universe = self._family, self._universe
        arriving, handed = (self._cell(Cell(role, mode)) for role in (CONTEXT, HANDED_ON))
        shares: dict[Number | None, int] = defaultdict(int)
        left: dict[Target, int] = defaultdict(int)
        behaviours: dict[str, None] = {}
        seen = set()
        for layout, ranked in family.rankings(mode):
            if (key := (id(ranked), layout.doubtful)) not in seen:
                seen.add(key)
                for number, share in share_out(universe, layout, ranked).items():
                    shares[number] |= share
            for way in handing:
                if isinstance(way.name, tuple) and way.name[0] in layout.links:
                    left[way] |= left_to_built_in(universe, layout, ranked, way)
            behaviours |= dict.fromkeys(self._behaviours(mode, layout.links))
        rules = {}
        unmatched = [self._add("masked", arriving, detail=shares.pop(None, 0))]
        for way in handing:
            self._write(nodes := self._cell(Cell(CONTEXT, way)), Cell(HANDED_ON, mode))
            unmatched.append(self._add("masked", nodes, detail=left[way]))
        for number, share in shares.items():
            rule = Target(graph.RULE, number)
            offered = self._add("masked", arriving, detail=share)
            offered = self._network.either([offered, handed]) if handing else offered
            self._gather(offered, Cell(CONTEXT, rule))
            rules[rule] = offered
        return _Offers(rules, self._network.either(unmatched), list(behaviours))

    def _dispatch(self, mode: Target, offers: _Offers) -> None:
        rules = []
        for rule, offered in offers.rules.items():
            matched = self._cell(Cell(MATCHED, rule))
            rules += [self._add("among", matched, offered), self._cell(Cell(RESULT, rule))]
        for behaviour in offers.behaviours:
            rules += self._built_in(mode, behaviour, offers.unmatched)
        self._network.feeds[self._cell(Cell(RESULT, mode))] = rules

    def _behaviours(self, mode: Target, files: Container[str]) -> Sequence[str]:
        declared = [
            (target, behaviour)
            for file, target, behaviour in self._built_in_rules
            if file in files and (target == mode or target.name is None)
        ]
        if any(behaviour is None for _, behaviour in declared):
            return _BEHAVIOURS
        found = [behaviour for _, behaviour in declared if behaviour in _BEHAVIOURS]
        return found if any(target == mode for target, _ in declared) else [*found, _TEXT_ONLY]

    def _built_in(self, mode: Target, behaviour: str, nodes: int) -> list[int]:
        """Pairs of the nodes that the built-in rule runs on and its output."""
        add, dispatch = self._add, self._cell(Cell(RESULT, mode))
        if behaviour == "deep-copy":
            return [nodes, add("own", add("copy", nodes))]
        parents = add(
            "select", nodes, detail=Test("document") if behaviour == "deep-skip" else _CONTAINER
        )
        children = self._step(parents, "inside" if behaviour.startswith("shallow") else "child")
        self._write(children, Cell(CONTEXT, mode))
        if behaviour == "shallow-copy":
            add("refill_by_mode", parents, children, dispatch)
            add("refill", nodes)
            return [nodes, add("own", add("copy", nodes))]
        rules = [parents, add("apply_to_children", children, dispatch)]
        if behaviour == _TEXT_ONLY:
            rules += [add("select", nodes, detail=_TEXTUAL), add("leaf", detail=("text", ONE))]
        return rules

    def _step(self, nodes: int, axis: str) -> int:
        return self._add("step", nodes, detail=(axis, ANY_NODE))


def _is_handed_on(cell: Cell) -> bool:
    return cell.role == CONTEXT and cell.target.kind in (graph.NEXT_MATCH, graph.APPLY_IMPORTS)


def _is_vouched_for(mode: Target, modes: Sequence[str]) -> bool:
    name = mode.name.local if isinstance(mode.name, QName) else "#default"
    return "#all" in modes or any(each.rpartition(":")[2] == name for each in modes)
