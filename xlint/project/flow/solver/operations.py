"""All the operations: those that select, and those that copy and build. All are monotone.

A *relative* output has three fields, each as wide as a value: the items that do not depend on the
context node, those that are the context node, and those that are its children. Copies count too.
"""

from __future__ import annotations

from functools import reduce
from operator import or_
from typing import Any, Final, NamedTuple

from translators.schemas.particles import members
from xlint.project.flow.nodes.bits import (
    COUNTS,
    ITEMS,
    MARKS,
    NODES,
    NONE,
    UNKNOWN,
)
from xlint.project.flow.nodes.universe import Growth
from xlint.project.flow.solver.selections import Selections

READ_TREES: Final = frozenset(
    (
        *("step", "settle", "lift", "apply", "apply_to_children", "apply_elsewhere"),
        *("build", "refill", "refill_by_mode", "insert"),
    )
)
"""The operations whose results depend on which types have which children."""


class Dispatch(NamedTuple):
    """What a mode gives for the nodes that it is applied to."""

    fixed: tuple[tuple[int, int], ...] = ()
    """Pairs of nodes, and items that their rules give."""
    own: int = 0
    """The nodes, and the copies of nodes, that come out as they went in."""
    children: tuple[tuple[int, int], ...] = ()
    """Pairs of nodes, and those of their children that come out in their place."""


class Operations(Selections):
    width = 0
    """Of a field. It is 0 where the universe still grows, and nothing is relative."""

    def is_stale(self, growth: Growth, kind: str, detail: Any, first: int, *rest: Any) -> bool:
        """For one of `READ_TREES`: false if the growth cannot change what it makes of these."""
        if kind == "step":
            return self.axes.may_change(detail[0], first, growth)
        if kind == "build":
            content = self.universe.put_in(reduce(or_, rest, 0))
            return bool(content & growth.parents & self.universe.kinds["document"])
        if kind in ("settle", "lift"):
            has_children = first.bit_length() > 2 * self.width
            return has_children and self.axes.may_change("inside", rest[0], growth)
        if kind.startswith("apply"):
            return bool(rest[0].children) and self.axes.may_change("inside", first, growth)
        return True

    # Copies and constructors

    def copy(self, _: None, value: int) -> int:
        return self.universe.copy(value)

    def renamed(self, _: None, originals: int, computed: int) -> int:
        """A node of unknown origin stays one under a new name."""
        universe = self.universe
        unknown = universe.unknown & universe.kinds["element"] | originals & UNKNOWN
        known = originals & NODES & ~universe.owned
        return (unknown if originals & universe.owned else 0) | (computed if known else 0)

    def build(self, _: None, parent: int, *content: int) -> int:
        if self.universe.takes_all(parent):
            content = (reduce(or_, content, 0),)
        for part in content or (0,):
            self.fill(parent & self.universe.built, part)
        return parent

    def insert(self, _: None, parents: int, content: int) -> int:
        self.universe.loosened |= parents & NODES
        self.fill(parents, content)
        return NONE

    def refill(self, _: None, originals: int, *content: int) -> int:
        """Shallow copies. The content is relative to the originals."""
        universe = self.universe
        copies = universe.copy(originals)
        universe.loosened |= copies & (universe.kinds["element"] | universe.kinds["document"])
        for output in content or (0,):
            # A copy has the children of its original anyway.
            fixed, own = self._fields(output)[:2]
            self.fill(copies, fixed)
            for bit in members(universe.copy(own) & copies & NODES):
                self.fill(1 << bit, 1 << bit)
        return copies

    def refill_by_mode(self, _: None, originals: int, children: int, mode: Dispatch) -> int:
        """What a rule gives goes only into the copies of those that can hold its nodes."""
        universe = self.universe
        outputs = [(nodes & children, items) for nodes, items in mode.fixed]
        for nodes, raised in mode.children:
            outputs.append((nodes & children, self._inside(raised, nodes & children)))
        for nodes, items in outputs:
            if nodes & NODES and items & ITEMS:
                undeclared = nodes & universe.undeclared
                for replaced in filter(None, (nodes & NODES ^ undeclared, undeclared)):
                    parents = self.along("parent", replaced | children & MARKS) & originals
                    content = universe.as_content(items)
                    universe.fill(universe.copy(parents), content, replaced == undeclared)
        return NONE

    def fill(self, parents: int, content: int) -> None:
        self.universe.fill(parents, self.universe.as_content(content))

    # Relative outputs

    def own(self, _: None, value: int) -> int:
        return (value & (NODES | MARKS)) << self.width | value & ~(NODES | MARKS)

    def children(self, _: None, value: int) -> int:
        return (value & (NODES | MARKS)) << 2 * self.width | value & ~(NODES | MARKS)

    def settle(self, _: None, output: int, context: int) -> int:
        fixed, own, children = self._fields(output)
        return fixed | self._within(own, context) | self._inside(children, context)

    def lift(self, _: None, output: int, context: int) -> int:
        """From relative to some children, to relative to their parent."""
        fixed, own, children = self._fields(output)
        raised = self._within(own, context) << 2 * self.width
        return fixed | raised | self._inside(children, context)

    def apply(self, _: None, items: int, mode: Dispatch) -> int:
        fixed, own, children = self._applied(items, mode)
        return fixed | own << self.width | children << 2 * self.width

    def apply_to_children(self, _: None, items: int, mode: Dispatch) -> int:
        fixed, own, children = self._applied(items, mode)
        return fixed | children | own << 2 * self.width

    def apply_elsewhere(self, _: None, items: int, mode: Dispatch) -> int:
        fixed, own, children = self._applied(items, mode)
        return fixed | children | own

    def _applied(self, items: int, mode: Dispatch) -> tuple[int, int, int]:
        """The fields of the output, relative to the items."""
        if not items & ITEMS:
            return items & NONE, 0, 0
        fixed, children = COUNTS, 0
        for nodes, output in mode.fixed:
            if nodes & items:
                fixed |= output
        for nodes, raised in mode.children:
            if parents := nodes & items:
                children |= self._inside(raised, parents | items & MARKS)
        return fixed, self._within(mode.own, items), children

    def dispatch(self, _: None, *rules: int) -> Dispatch:
        """The operands are, for each rule, the items that it runs on and its output."""
        by_fixed: dict[int, int] = {}
        by_children: dict[int, int] = {}
        all_own = 0
        for matched, output in zip(rules[::2], rules[1::2], strict=True):
            if output & ITEMS and (items := matched & ITEMS):
                fixed, own, children = self._fields(output & ~COUNTS)
                all_own |= self._within(own, items)
                for groups, key in ((by_fixed, fixed), (by_children, children)):
                    if key:
                        groups[key] = groups.get(key, 0) | items
        fixed_pairs, children_pairs = (
            tuple([(nodes, key) for key, nodes in groups.items()])
            for groups in (by_fixed, by_children)
        )
        return Dispatch(fixed_pairs, all_own, children_pairs)

    def dispatches(self, _: None, *modes: Dispatch) -> Dispatch:
        """For any of several modes."""
        return Dispatch(
            tuple(dict.fromkeys(pair for mode in modes for pair in mode.fixed)),
            reduce(or_, (mode.own for mode in modes), 0),
            tuple(dict.fromkeys(pair for mode in modes for pair in mode.children)),
        )

    def _fields(self, output: int) -> tuple[int, int, int]:
        width = self.width
        if not width or output.bit_length() <= width:
            return output, 0, 0
        field = (1 << width) - 1
        return output & field, output >> width & field, output >> 2 * width

    def _within(self, output: int, nodes: int) -> int:
        """The part that is these nodes, or copies of them."""
        return output and self.marked(output & ((nodes | self.copy(None, nodes)) & NODES | MARKS))

    def _inside(self, output: int, parents: int) -> int:
        return output and self._within(output, self.along("inside", parents))
