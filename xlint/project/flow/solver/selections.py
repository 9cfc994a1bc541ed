"""The operations that find, filter and convert items, and build no tree. All are monotone."""

from __future__ import annotations

from collections.abc import Container
from functools import reduce
from operator import or_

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
from xlint.project.flow.nodes.universe import Universe
from xlint.project.flow.summary.declared import Declared


class Selections:
    """A method takes the operation's detail, and then the values of its operands."""

    def __init__(self, universe: Universe, aliased: Container[str] = ()) -> None:
        self.universe = universe
        self.axes = Axes(universe)
        self.along = self.axes.along
        self.marked = universe.marked
        self.aliased_namespaces = aliased
        self.files: dict[str, int] = {}
        """The type of the document node of each file that has been read."""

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
