"""The types at which a formula can hold, and the formulas that hold at a type."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Container, Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Final

from translators.hxpath import terms
from translators.hxpath.terms import Nominal, Term, any_of, prop
from translators.schemas.datatypes import ANY_VALUE, Value, admits, collapse
from translators.schemas.grammar import ASIDE, BLANK, TEXT, NodeType
from translators.schemas.names import Names
from translators.schemas.particles import members
from translators.xpath import vocabulary as xml
from translators.xpath.vocabulary import KIND, LOCAL, PREFIX, STRING, URI, Apply, has
from xlint.theories.schema.name_tests import failing
from xlint.theories.schema.tables import Tables

_DEPTH: Final = 12
"""How far into a formula it is worth looking."""
_KEPT: Final = 1 << 14
_MOST_WORDS: Final = 4


@dataclass(frozen=True)
class OfType:
    """The symbol of the proposition that a node has one of these types."""

    types: int
    words: str
    anchors: bool = False
    """It also says that the grammar holds in the node's tree."""

    def __str__(self) -> str:
        return self.words


class Meanings:
    def __init__(self, tables: Tables) -> None:
        self.tables = tables
        self.named = tables.elements | tables.attributes
        self._kinds = {
            xml.ELEMENT: tables.elements,
            xml.ATTRIBUTE: tables.attributes,
            xml.TEXT: TEXT | BLANK,
            xml.DOCUMENT: tables.documents,
            xml.NAMESPACE: tables.namespace,
        }
        self._back: dict[str, Callable[[int], int]] = {
            xml.CHILD: tables.parents_of,
            xml.PARENT: tables.children_of,
            xml.DESCENDANT: tables.ancestors_of,
            xml.ANCESTOR: tables.descendants_of,
            xml.LATER: lambda types: tables.children_of(tables.parents_of(types)),
            xml.EARLIER: lambda types: tables.children_of(tables.parents_of(types)),
        }
        self.by_value: dict[Value, int] = {}
        for number in members(self.named & tables.every):
            value = tables.types[number].value
            self.by_value[value] = self.by_value.get(value, 0) | 1 << number
        self.of_literal = lru_cache(_KEPT)(self._of_literal)
        self.consequences = lru_cache(_KEPT)(self._consequences)
        self.of_type = lru_cache(_KEPT)(self._of_type)
        self.excluding = lru_cache(_KEPT)(self._excluding)
        self._closed = lru_cache(_KEPT)(self._possible)

    def possible(self, formula: Term, others: Container[Nominal] = (), depth: int = _DEPTH) -> int:
        """At least the types at which it can hold, at a node that is none of `others`."""
        if others and formula.nominals:
            return self._possible(formula, depth, others)
        return self._closed(formula, depth)

    def _possible(self, formula: Term, depth: int, others: Container[Nominal] = ()) -> int:
        kind, found = formula.kind, self.tables.every
        if kind in (terms.PROP, terms.NOT_PROP):
            return self.of_literal(formula)
        if kind == terms.BOTTOM or (kind == terms.NOMINAL and formula.symbol in others):
            return 0
        if depth and kind in (terms.AND, terms.BIND):
            for part in formula.parts:
                found &= self.possible(part, others, depth - 1)
        elif depth and kind == terms.OR:
            found = 0
            for part in formula.parts:
                found |= self.possible(part, others, depth - 1)
        elif depth and kind == terms.DIAMOND and formula.symbol in self._back:
            found = self._back[formula.symbol](self.possible(formula.parts[0], (), depth - 1))
        elif depth and kind == terms.BOX and formula.symbol in (xml.PARENT, xml.ANCESTOR):
            parents = self.possible(formula.parts[0], (), depth - 1)
            found = self.tables.children_of(parents) | self.tables.parentless
        return found

    def _of_literal(self, literal: Term) -> int:
        """The types at which a proposition, or its negation, can hold."""
        positive, every = literal.kind == terms.PROP, self.tables.every
        symbol, group = literal.symbol, literal.group
        if isinstance(symbol, OfType):
            may = must = symbol.types
        elif group == KIND:
            must = self._kinds.get(literal if positive else literal.negation, 0)
            may = ASIDE if symbol in (xml.COMMENT.symbol, xml.INSTRUCTION.symbol) else must
        elif group == LOCAL:
            may, must = self._with_local(symbol)
        elif group in (URI, PREFIX):
            may, must = self._with_qualifier(group, symbol)
        elif group == STRING:
            may, must = self._with_string(symbol) if positive else every, 0
        elif isinstance(symbol, Apply):
            return every & ~failing(self.tables, symbol, positive)[0]
        else:
            return every
        return every & (may if positive else ~must)

    def _with_local(self, local: str) -> tuple[int, int]:
        tables = self.tables
        if not local:
            return ~self.named, TEXT | BLANK | tables.documents
        must = tables.grammar.with_local(local)
        return must | tables.grammar.with_local(None) & self.named | ASIDE | tables.namespace, must

    def _with_qualifier(self, facet: str, text: str) -> tuple[int, int]:
        may = must = 0 if text else ~self.named
        for (names, prefix), types in self._by_qualifiers.items():
            if facet == PREFIX:
                fits, forced = prefix in (None, text), prefix == text
            else:
                fits, forced = names.allows_uri(text), names.uris == (text,) and not names.outside
            may |= types if fits else 0
            must |= types if forced else 0
        return may, must

    @cached_property
    def _by_qualifiers(self) -> dict[tuple[Names, str | None], int]:
        """The named types by their namespaces and their prefix."""
        found: dict[tuple[Names, str | None], int] = defaultdict(int)
        for number in members(self.named):
            own = self.tables.types[number]
            found[Names(None, own.names.uris, own.names.outside), own.prefix] |= 1 << number
        return found

    def _with_string(self, text: str) -> int:
        found = 0
        for value, types in self.by_value.items():
            found |= types if value == ANY_VALUE or admits(value, text) else 0
        leaf = TEXT if collapse(text) else BLANK
        if text:
            found &= self.tables.ancestors_of(leaf) | self.tables.attributes
        return found | leaf | ASIDE | self.tables.namespace | self.tables.documents

    def _excluding(self, local: str, uri: str) -> int:
        """The wildcards that leave this name out."""
        return sum(types for excluded, types in self._by_excluded if (uri, local) in excluded)

    @cached_property
    def _by_excluded(self) -> list[tuple[frozenset[tuple[str, str]], int]]:
        found: dict[tuple[tuple[str, str], ...], int] = defaultdict(int)
        for number in members(self.tables.grammar.with_local(None)):
            if excluded := self.tables.types[number].names.excluded:
                found[excluded] |= 1 << number
        return [(frozenset(excluded), types) for excluded, types in found.items()]

    def _consequences(self, types: int) -> tuple[Term, ...]:
        """What the types have in common."""
        found = [kind for kind, of_kind in self._kinds.items() if not types & ~of_kind]
        if not types & ~self.named:
            shared = self.tables.types[types.bit_length() - 1]
            found += [
                literal
                for literal in _name_literals(shared)
                if not types & self.of_literal(literal.negation)
            ]
            if types.bit_count() == 1 and shared.names.only is None:
                uris = any_of(has(URI, uri) for uri in shared.names.uris)
                found.append(uris.negation if shared.names.outside else uris)
        return tuple(found)

    def _of_type(self, types: int, anchors: bool = False) -> Term:
        words: list[str] = []
        for word in map(self._word, members(types)):
            if word not in words:
                words.append(word if len(words) < _MOST_WORDS else "...")
                if len(words) > _MOST_WORDS:
                    break
        symbol = OfType(types, f"declared({'|'.join(words)})", anchors)
        return prop(symbol) if types else terms.FALSE

    def _word(self, number: int) -> str:
        node_type = self.tables.types[number]
        if not self.named >> number & 1:
            return {TEXT: "text()", BLANK: "white space"}.get(1 << number, "node()")
        return "@" * (node_type.kind == "attribute") + (node_type.names.local or "*")


def _name_literals(node_type: NodeType) -> Iterator[Term]:
    names = node_type.names
    if names.local is not None:
        yield has(LOCAL, names.local)
    if len(names.uris) == 1 and not names.outside:
        yield has(URI, names.uris[0])
    if node_type.prefix is not None:
        yield has(PREFIX, node_type.prefix)
