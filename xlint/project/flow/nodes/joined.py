"""The schema and the built trees as one grammar, and values as formulas over it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Sequence
from functools import cached_property, reduce
from operator import or_

from translators.hxpath import terms
from translators.hxpath.terms import Term
from translators.schemas import particles
from translators.schemas.datatypes import ANY_VALUE
from translators.schemas.grammar import ASIDE, BLANK, COMMON_TYPES, Grammar, NodeType
from translators.schemas.particles import IMPOSSIBLE, Particle, members, one, repeat
from translators.xpath import vocabulary as xml
from xlint.project.flow.nodes.bits import FIRST_NODE, NODES, NON_NODES, UNKNOWN
from xlint.project.flow.nodes.layers import CHARACTERS, LAYERS, SOURCE
from xlint.project.flow.nodes.universe import Universe
from xlint.prover.validity import Validity
from xlint.theories.schema import VALID

_Rows = list[tuple[int, int]]
"""Pairs of some types, and the row of a table that they share."""
_COMMON = CHARACTERS | ASIDE
_UNUSED = NodeType("other", content=IMPOSSIBLE)
_IN_SOURCE = terms.either(VALID, terms.some(xml.ANCESTOR, VALID))


class _LargeGrammar(Grammar):
    """It has thousands of types, many of which have the same children."""

    def children_of(self, types: int) -> int:
        if types.bit_count() < len(self._by_children) // 2:
            return super().children_of(types)
        return _image(self._by_children, types)

    def descendants_of(self, types: int) -> int:
        if types.bit_count() < len(self._by_descendants) // 2:
            return super().descendants_of(types)
        return _image(self._by_descendants, types)

    def parents_of(self, types: int) -> int:
        return _preimage(self._by_children, types)

    def ancestors_of(self, types: int) -> int:
        return _preimage(self._by_descendants, types)

    @cached_property
    def _by_children(self) -> _Rows:
        return _alike(self.children)

    @cached_property
    def _by_descendants(self) -> _Rows:
        return _alike(self.below)


def _alike(table: Sequence[int]) -> _Rows:
    holders: dict[int, int] = defaultdict(int)
    for number, row in enumerate(table):
        holders[row] |= 1 << number
    return [(types, row) for row, types in holders.items() if row]


def _image(rows: _Rows, types: int) -> int:
    return reduce(or_, [row for holders, row in rows if holders & types], 0)


def _preimage(rows: _Rows, types: int) -> int:
    return reduce(or_, [holders for holders, row in rows if row & types], 0)


class _OfGrammar(Validity):
    """No schema can validate such trees."""

    def __init__(self, grammar: Grammar) -> None:
        self.schemas, self.grammar = (), grammar


class Joined:
    """A type has the number of its bit, less `FIRST_NODE`, but all layers share their text.

    Two types that no value has allow any element and any attribute. They take the places of the
    source layer's `other` types, so a number stays the same when the universe grows.
    """

    def __init__(self, universe: Universe, renamed: Container[str] = ()) -> None:
        """Elements that are built in one of the namespaces `renamed` can end up in any."""
        self._universe = universe
        self._renamed = renamed
        layers = universe.layers
        self._anything = layers.other_element | layers.other_attribute
        common = layers.everywhere(_COMMON | layers.namespace) | universe.source_document
        self._apart = common >> FIRST_NODE
        self._rewritten: list[dict[Particle, Particle]] = [{} for _ in LAYERS]

    @cached_property
    def validity(self) -> Validity:
        universe, layers = self._universe, self._universe.layers
        types = [self._type(bit) for bit in range(FIRST_NODE, universe.width)]
        types[: len(COMMON_TYPES)] = COMMON_TYPES
        for number in members(self._anything):
            kind = layers.types[number].kind
            content = repeat(one(self._anything | _COMMON)) if kind == "element" else None
            types[number] = NodeType(kind, content=content or particles.EMPTY)
        roots = self._numbers(layers.placed(layers.grammar.roots, SOURCE))
        tops = self._numbers(universe.nodes & ~universe.source) | self._anything
        return _OfGrammar(_LargeGrammar(types, roots, tops))

    def formula(self, value: int) -> Term:
        """The item has one of the value's types."""
        universe, meanings = self._universe, self.validity.meanings
        types = self._numbers(value)
        types |= meanings.tables.document if value & universe.source_document else 0
        types |= meanings.tables.namespace if value & universe.kinds["namespace"] else 0
        formula = meanings.of_type(types, True)
        is_shared = types & _COMMON or value & universe.kinds["namespace"]
        if is_shared and not value & NODES & ~universe.source:
            formula = terms.both(formula, _IN_SOURCE)
        return terms.either(formula, xml.ATOMIC) if value & NON_NODES else formula

    def _numbers(self, value: int) -> int:
        universe = self._universe
        types = value >> FIRST_NODE & ~self._apart | universe.layers.flattened(value) & _COMMON
        is_free = value & UNKNOWN and universe.free and value & (universe.free | universe.open)
        return types | self._anything if is_free else types

    def _type(self, bit: int) -> NodeType:
        universe, layers = self._universe, self._universe.layers
        own = 1 << bit
        if not own & universe.nodes or own >> FIRST_NODE & self._apart:
            return _UNUSED
        children = universe.down.rows.get(bit, 0)
        if made := universe.made_in(own):
            is_renamed = made[0].uri in self._renamed and not made[0].file
            names = made[0]._replace(uri=None).names if is_renamed else universe.names_of(bit)
            return self._loose(NodeType(made[0].kind, names), children)
        layer, number = divmod(bit - FIRST_NODE, layers.size)
        declared = layers.types[number]._replace(keys=(), assertions=())
        is_as_declared = children == layers.placed(layers.children(number), layer)
        if own & universe.loosened or not is_as_declared or declared.kind == "document":
            return self._loose(declared, children)
        content = particles.rewrite(
            declared.content,
            lambda types: self._numbers(layers.placed(types, layer)),
            self._rewritten[layer],
        )
        if layers.extras and declared.kind == "element":
            extras = repeat(one(self._numbers(layers.lifted(layers.extras, layer))))
            content = particles.interleave((content, extras))
        return declared._replace(content=content)

    def _loose(self, node_type: NodeType, children: int) -> NodeType:
        """With these children in any order and number."""
        if node_type.kind == "attribute":
            return node_type
        if children & self._universe.copied & ~self._universe.text:
            children &= ~UNKNOWN
        content = repeat(one(self._numbers(children) & ~(BLANK | ASIDE)))
        return node_type._replace(
            content=content, value=ANY_VALUE, extras=BLANK | ASIDE, prefix=None
        )
