"""From RELAX NG's patterns to types.

An element holds either one datum or else text and children, never both. It gets a type for
each datum that it can hold and one for the rest, so that a value stays tied to its attributes.
"""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Final

from translators.schemas import particles
from translators.schemas.builder import Builder, text_content
from translators.schemas.datatypes import ANY_VALUE, Value, join
from translators.schemas.grammar import ANY_TEXT, ASIDE, BLANK, Grammar, NodeType
from translators.schemas.names import Names
from translators.schemas.particles import EMPTY, IMPOSSIBLE, Particle
from translators.schemas.relaxng.name_classes import name_sets
from translators.schemas.relaxng.scopes import link
from translators.schemas.relaxng.syntax import Pattern
from translators.schemas.relaxng.values import Values

_COUNTS: Final = {"optional": (0, 1), "zeroOrMore": (0, None), "oneOrMore": (1, None)}
_GROUPS: Final = ("group", "define", "start", "empty", "mixed", *_COUNTS)
_DATA: Final = ("data", "value", "list")


def to_grammar(pattern: Pattern) -> Grammar:
    compiler = _Compiler(pattern)
    return compiler.builder.finish(compiler.particle(pattern, None).symbols)


class _Compiler:
    def __init__(self, pattern: Pattern) -> None:
        self.builder = Builder()
        self.meanings = link(pattern)
        self.values = Values(self.meanings)
        self._particles: dict[tuple[Pattern, Value | None], Particle] = {}
        self._data: dict[Pattern, tuple[Value, ...] | None] = {}

    def data(self, pattern: Pattern) -> tuple[Value, ...]:
        """The data that content matching this pattern can hold, one at a time."""
        meant = self.meanings.get(pattern, pattern)
        if meant.tag in ("element", "attribute"):
            return ()
        if meant not in self._data:
            self._data[meant] = None
            inner = [self.values.of(meant)] if meant.tag in _DATA else []
            if meant in self.meanings:
                inner += self.data(meant)
            elif not inner:
                inner = [value for child in meant.children for value in self.data(child)]
            self._data[meant] = tuple(dict.fromkeys(inner))
        found = self._data[meant]
        if found is None:
            raise pattern.fault("this pattern refers to itself with no element in between")
        return found

    def particle(self, pattern: Pattern, datum: Value | None) -> Particle:
        """The content that holds this datum, or none; the datum's text is left out."""
        held = self.data(pattern)
        if datum is not None and datum not in held:
            return IMPOSSIBLE
        while pattern in self.meanings:
            pattern = self.meanings[pattern]
        if (pattern, datum) not in self._particles:
            self._particles[pattern, datum] = self._particle(pattern, datum)
        return self._particles[pattern, datum]

    def _particle(self, pattern: Pattern, datum: Value | None) -> Particle:
        tag, children = pattern.tag, pattern.children
        if tag in _DATA:
            return IMPOSSIBLE if datum is None else EMPTY
        if tag in ("element", "attribute"):
            return particles.one(self._nodes(pattern))
        if tag in ("choice", "notAllowed"):
            return particles.choice(self.particle(child, datum) for child in children)
        if tag == "interleave":
            return self._join(particles.interleave, children, datum)
        if tag == "text":
            return ANY_TEXT
        if tag not in _GROUPS:
            raise pattern.fault(f"expected a pattern, not <{tag}>")
        group = self._join(particles.sequence, children, datum)
        if tag == "mixed":
            return particles.interleave([group, ANY_TEXT])
        return particles.repeat(group, *_COUNTS[tag]) if tag in _COUNTS and datum is None else group

    def _join(
        self,
        joiner: Callable[[Iterable[Particle]], Particle],
        parts: list[Pattern],
        datum: Value | None,
    ) -> Particle:
        if datum is None:
            return joiner(self.particle(part, None) for part in parts)
        return particles.choice(
            joiner(self.particle(part, datum if part is holder else None) for part in parts)
            for holder in parts
            if datum in self.data(holder)
        )

    def _nodes(self, pattern: Pattern) -> int:
        if not pattern.children:
            raise pattern.fault(f"this {pattern.tag} has no name")
        content = pattern.children[1:]
        held = dict.fromkeys(value for part in content for value in self.data(part))
        types = 0
        for names in name_sets(pattern.children[0]):
            if pattern.tag == "element":
                for data in self._alike(pattern, held):
                    make = partial(self._element, pattern, names, data)
                    types |= self.builder.element((pattern, names, data), make)
            elif value := self.values.of_group(content) if content else ANY_VALUE:
                types |= self.builder.attribute(names, value)
        return types

    def _alike(self, element: Pattern, held: Iterable[Value]) -> list[tuple[Value, ...]]:
        """The data, in groups that go with the same attributes, after the group of none."""
        groups: dict[Particle, list[Value]] = {}
        for datum in held:
            attributes = self._join(particles.sequence, element.children[1:], datum)
            groups.setdefault(attributes, []).append(datum)
        return [(), *map(tuple, groups.values())]

    def _element(self, pattern: Pattern, names: Names, data: tuple[Value, ...]) -> NodeType:
        content = self._join(particles.sequence, pattern.children[1:], data[0] if data else None)
        value = join(part for datum in data for part in datum) if data else ANY_VALUE
        if data:
            content = particles.interleave([content, text_content(value)])
        weight = 4 if names.local is None else 1
        return NodeType(
            "element",
            names,
            content,
            value,
            BLANK | ASIDE,
            pattern.path,
            pattern.line,
            weight=weight,
        )
