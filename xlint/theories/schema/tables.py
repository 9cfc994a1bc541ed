"""What the theory looks up about a grammar, kept from one question to the next."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache, partial, wraps
from itertools import chain
from typing import Any, Concatenate, ParamSpec, TypeVar

from translators.schemas.arrangement import Arrangement, Child, TooMuchWork, arrange
from translators.schemas.datatypes import ANY_VALUE, Value, join
from translators.schemas.grammar import ASIDE, BLANK, Grammar, NodeType
from translators.schemas.particles import members, one, symbol_set
from translators.schemas.sizes import Scale, smallest_sizes

_KEPT = 1 << 13

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


class Tables:
    """The grammar's types, and two more: the document node and namespace nodes."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.document, self.namespace = 1 << len(grammar.types), 2 << len(grammar.types)
        self.elements, self.attributes = grammar.of_kind("element"), grammar.of_kind("attribute")
        self.roots = grammar.roots & grammar.productive
        self.documents = self.document | grammar.of_kind("document")
        """With those of the trees that code builds."""
        self.parentless = self.document | grammar.tops | (self.namespace if grammar.tops else 0)
        self.every = grammar.occurring | ASIDE | self.document | self.namespace
        top = NodeType("other", content=one(self.roots), extras=ASIDE)
        self.types = (*grammar.types, top, NodeType("other"))
        self.contents = (*grammar.contents, top.content, self.types[-1].content)
        self.sizes = (*grammar.sizes, 1, 1)
        self.never_required = BLANK | ASIDE | self.namespace
        self._ordinary = self.document - 1
        self.kept: dict[object, Callable[..., Any]] = {}
        remember = lru_cache(_KEPT)
        self.children_of = remember(self._children_of)
        self.descendants_of = remember(self._descendants_of)
        self.parents_of = remember(self._parents_of)
        self.ancestors_of = remember(self._ancestors_of)
        self.by_size = remember(self._by_size)
        self.smallest_tree = remember(self._smallest_tree)
        self.value_of = remember(self._value_of)
        self.at_least = remember(self._at_least)
        self._arranged = remember(self._arrange)
        self.scale = remember(self._scale)
        self.sizes_without = lru_cache(64)(self._sizes_without)

    def _children_of(self, types: int) -> int:
        found = self.grammar.children_of(types & self._ordinary)
        found |= self.namespace if types & self.elements else 0
        return found | self.roots | ASIDE if types & self.document else found

    def _descendants_of(self, types: int) -> int:
        top = self.roots | ASIDE if types & self.document else 0
        found = top | self.grammar.descendants_of(top | types & self._ordinary)
        return found | self.namespace if (types | found) & self.elements else found

    def _parents_of(self, types: int) -> int:
        found = self.grammar.parents_of(types) | (self.elements if types & self.namespace else 0)
        return (found | self.document if types & (self.roots | ASIDE) else found) & self.every

    def _ancestors_of(self, types: int) -> int:
        found = self.grammar.ancestors_of(types)
        found |= self.elements | self.documents if types & self.namespace else 0
        is_in_source = types & self.descendants_of(self.document)
        return (found | self.document if is_in_source else found) & self.every

    def _by_size(self, types: int) -> tuple[int, ...]:
        return tuple(sorted(members(types), key=self.sizes.__getitem__))

    def lightest(self, types: int) -> int:
        return 1 << self.by_size(types)[0]

    def _smallest_tree(self, types: int) -> int:
        """The types that occur in the smallest tree that has one of these."""
        found, pending = 0, [self.lightest(types)]
        while pending:
            if not found & (top := pending.pop()):
                found |= top
                content = self.contents[top.bit_length() - 1]
                pending += map(self.lightest, self.scale(0, 0).smallest(content, once=True))
        return found

    def _value_of(self, types: int) -> Value:
        values = dict.fromkeys(self.types[number].value for number in members(types))
        return ANY_VALUE if ANY_VALUE in values else join(chain.from_iterable(values))

    def _at_least(self, size: int) -> int:
        return symbol_set(number for number, each in enumerate(self.sizes) if each >= size)

    def arrange(
        self, number: int, children: tuple[Child, ...], banned: int = 0, banned_below: int = 0
    ) -> Arrangement | None:
        """No filler has a type in `banned`, and none has one of `banned_below` anywhere in it."""
        found, finished = self._arranged(number, children, banned, banned_below)
        if not finished:
            raise TooMuchWork
        return found

    def _arrange(
        self, number: int, children: tuple[Child, ...], banned: int, banned_below: int
    ) -> tuple[Arrangement | None, bool]:
        """Giving up is a result here, so that it is remembered too."""
        content, extras = self.contents[number], self.types[number].extras
        try:
            return arrange(
                content, extras, children, lambda here: self.scale(banned | here, banned_below)
            ), True
        except TooMuchWork:
            return None, False

    def _scale(self, banned: int, banned_below: int) -> Scale:
        return Scale(self.sizes_without(banned_below) if banned_below else self.sizes, banned)

    def _sizes_without(self, banned: int) -> tuple[int, ...]:
        weights = [(each.weight, each.content) for each in self.grammar.types]
        return smallest_sizes(weights, banned)


def kept_with_tables(
    function: Callable[Concatenate[Tables, Arguments], Result],
) -> Callable[Concatenate[Tables, Arguments], Result]:
    """A memo of the module's would keep each grammar alive, and an edit can make a new one."""

    @wraps(function)
    def kept(tables: Tables, /, *values: Arguments.args, **named: Arguments.kwargs) -> Result:
        if function not in tables.kept:
            tables.kept[function] = lru_cache(_KEPT)(partial(function, tables))
        value: Result = tables.kept[function](*values, **named)
        return value

    return kept
