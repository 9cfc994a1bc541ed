"""What each operation makes of its operands' values. All are monotone.

A *relative* output has three fields, each as wide as a value: the items that do not depend on the
context node, those that are the context node, and those that are its children. Copies count too.
"""

from __future__ import annotations

from collections.abc import Container
from functools import reduce
from operator import or_
from typing import Any, Final, NamedTuple

from translators.schemas.particles import members
from xlint.project.flow.nodes import bits
from xlint.project.flow.nodes.axes import AT_MOST_ONE, Axes
from xlint.project.flow.nodes.bits import (
    ANY_ATOMIC,
    ATOMIC,
    COUNTS,
    ITEMS,
    MANY,
    MARKS,
    NODES,
    NON_NODES,
    NONE,
    ONE,
    OPTIONAL,
    SOURCED,
    UNKNOWN,
    counted,
)
from xlint.project.flow.nodes.layers import SOURCE
from xlint.project.flow.nodes.tests import Condition, Test
from xlint.project.flow.nodes.types import TEXT_DOCUMENT, Made
from xlint.project.flow.nodes.universe import Growth, Universe
from xlint.project.flow.summary.declared import Declared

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


class Operations:
    """A method takes the operation's detail, and then the values of its operands."""

    def __init__(self, universe: Universe, aliased: Container[str] = ()) -> None:
        self.universe = universe
        self.axes = Axes(universe)
        self.along = self.axes.along
        self.marked = universe.marked
        self.aliased_namespaces = aliased
        self.files: dict[str, int] = {}
        """The type of the document node of each file that has been read."""
        self.width = 0
        """Of a field. It is 0 where the universe still grows, and nothing is relative."""

    def is_stale(self, growth: Growth, kind: str, detail: Any, first: int, *rest: Any) -> bool:
        """For one of `READ_TREES`: false if the growth cannot change what it makes of these."""
        parents = growth.parents
        if kind == "step":
            return self.axes.may_change(detail[0], first, growth)
        if kind == "build":
            documents = parents & self.universe.kinds["document"]
            return any(value & documents for value in rest)
        if kind in ("settle", "lift"):
            has_children = first.bit_length() > 2 * self.width
            return has_children and self.axes.may_change("inside", rest[0], growth)
        if kind.startswith("apply"):
            return bool(rest[0].children) and self.axes.may_change("inside", first, growth)
        return True

    # Values from nowhere

    def constant(self, value: int) -> int:
        return value

    def unknown(self, _: object) -> int:
        return self.universe.unknown

    def source(self, _: None) -> int:
        universe = self.universe
        if not universe.layers.grammar.roots:
            return universe.unknown & universe.kinds["document"] | UNKNOWN | ONE
        return universe.source_document | SOURCED | ONE

    def declared(self, types: int) -> int:
        return self.universe.layers.lifted(types, SOURCE) | SOURCED | ONE

    def leaf(self, detail: tuple[str, int]) -> int:
        universe = self.universe
        return universe.kinds[detail[0]] & universe.copied | detail[1]

    def new(self, made: Made) -> int:
        return self.universe.built_as(made) | ONE

    def aliased(self, _: None, value: int) -> int:
        for made in self.universe.made_in(value):
            if made.uri in self.aliased_namespaces:
                return self.new(made._replace(uri=None))
        return value

    def file(self, path: str, unread: int) -> int:
        return self.files[path] | ONE if path in self.files else unread

    # Sequences

    def either(self, _: None, *values: int) -> int:
        return reduce(or_, values, 0)

    def sequence(self, _: None, *values: int) -> int:
        return counted(reduce(or_, values, 0), reduce(bits.added, values, NONE))

    def each(self, _: None, items: int, body: int) -> int:
        return counted(body, bits.multiplied(items, body)) if items & ITEMS else items & NONE

    def given(self, _: None, condition: int, value: int) -> int:
        return value if condition & ITEMS else 0

    def item(self, _: None, value: int) -> int:
        return counted(value, ONE) if value & ITEMS else 0

    def counted(self, counts: int, value: int) -> int:
        return counted(value, counts) if value else 0

    def distinct(self, _: None, value: int) -> int:
        return value | ONE if value & MANY else value

    def select(self, condition: Condition, value: int) -> int:
        kept = value & (self.universe.masks(condition)[0] | MARKS)
        return self.marked(kept) | bits.fewer(value)

    def narrow(self, condition: Condition, value: int) -> int:
        """What a test says of a value holds for its items only if it has no more than one."""
        return value if value & MANY else counted(self.select(condition, value), value & COUNTS)

    def among(self, _: None, value: int, others: int) -> int:
        return self.marked(value & (others | MARKS) & ~COUNTS) | bits.fewer(value)

    def masked(self, items: int, value: int) -> int:
        return self.marked(value & (items | MARKS))

    # Steps

    def step(self, detail: tuple[str, Test], value: int) -> int:
        axis, test = detail
        found = self.along(axis, value) & (self.universe.masks(test)[0] | MARKS)
        return self.marked(found) | bits.multiplied(value, self.step_counts(axis, test, value))

    def step_counts(self, axis: str, test: Test, value: int) -> int:
        """For one node."""
        is_named = test.uri is not None and test.local is not None
        return OPTIONAL if axis in AT_MOST_ONE or (axis == "attribute" and is_named) else COUNTS

    def tops(self, _: None, value: int) -> int:
        """In a valid document only the document node has no parent."""
        universe = self.universe
        return self.marked(value & ~(universe.source & ~universe.source_document))

    # Atomic values

    def atomized(self, is_untyped: bool, value: int) -> int:
        if value & ATOMIC["array"] or (value & NODES and not is_untyped):
            return ANY_ATOMIC | COUNTS
        kinds = self.universe.kinds
        strings = kinds["comment"] | kinds["namespace"]
        found = value & (ANY_ATOMIC | COUNTS) | (bits.STRING if value & strings else 0)
        return found | bits.UNTYPED if value & NODES & ~strings else found

    def arithmetic(self, _: None, *values: int) -> int:
        either = reduce(or_, values)
        is_timed = either & (bits.TIMES | ATOMIC["array"])
        may_be_empty = NONE if either & (NONE | ATOMIC["array"]) else 0
        return bits.NUMBERS | (bits.TIMES if is_timed else 0) | ONE | may_be_empty

    def typed(self, wanted: Declared, value: int) -> int:
        counts = value & wanted.counts
        if wanted.test is not None:
            return counted(self.select(wanted.test, value), counts)
        if not wanted.others:
            return counted(value, counts)
        if wanted.others & bits.FUNCTIONS:
            return value & wanted.others | counts
        # Atomizing an array can change the number of items, and so does compatibility mode.
        counts = wanted.counts if value & (ATOMIC["array"] | MANY) or not counts else counts
        is_converted = value & ITEMS & ~wanted.others or (value & NONE and not wanted.counts & NONE)
        return (wanted.others if is_converted else value & wanted.others) | counts if value else 0

    def node_set(self, _: None, value: int) -> int:
        """Processors make a text node, or a document with one, of a string."""
        if not value & NON_NODES:
            return value
        return value & ~NON_NODES | self.universe.text | self.new(TEXT_DOCUMENT) | NONE

    def result_or_string(self, _: None, value: int) -> int:
        return value | bits.STRING | ONE if value & NONE else value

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
