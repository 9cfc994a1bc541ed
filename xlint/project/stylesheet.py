"""Modules put together: import precedence, the template rules of each mode, and declarations."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from operator import attrgetter
from typing import Final, NamedTuple

from translators.errors import InputError
from translators.hosts.outline import Kind, Symbol
from translators.hosts.xslt import Module, Template
from translators.hosts.xslt.outline import conditions, name_of
from translators.hosts.xslt.priorities import Priority, alternatives
from translators.markup import Element
from translators.names import XSLT_NAMESPACE, QName
from translators.xpath.context import Snippet
from xlint.project.file import File
from xlint.project.program import Edge, Program

ALL_MODES: Final = "#all"
Mode = QName | str


@dataclass(eq=False)
class Declared:
    """A template in a stylesheet."""

    file: File
    head: Template
    """The template without its content."""
    conditions: frozenset[str]
    """The `use-when` tests on which it depends, those of the includes that lead to it too."""
    position: int
    """Among the children of its module's root."""

    @cached_property
    def rules(self) -> dict[Mode, list[TemplateRule]]:
        """One for each alternative of its pattern, in each mode that it names."""
        found = alternatives(self.head)
        modes = (self.head.modes or ()) if self.head.match else ()
        return {mode: [TemplateRule(self, *each, mode) for each in found] for mode in modes}

    @property
    def whole(self) -> Element:
        """Its element, for code that looks into the body."""
        self.file.read_whole()
        return self.head.element

    def serves(self, mode: Mode) -> bool:
        """Whether it is known to be in this mode."""
        modes = self.head.modes or ()
        return mode in modes or ALL_MODES in modes


class TemplateRule(NamedTuple):
    """One alternative of a template's pattern, in one mode."""

    declared: Declared
    pattern: Snippet
    priority: Priority
    mode: Mode
    precedence: int = 0
    number: int = 0
    """Its position in `Stylesheet.rules`, which alone fills in this and the precedence."""

    @property
    def rank(self) -> str:
        """Its priority, in words."""
        return f"{'default ' * (self.declared.head.priority is None)}priority {self.priority}"


class Level:
    """A module and those that it includes: all of one import precedence."""

    def __init__(self, top: File, graph: Program) -> None:
        self.top = top
        self.files: dict[File, frozenset[str]] = {top: frozenset()}
        """With the `use-when` tests of the includes that lead to each."""
        self.imports: list[File] = []
        """The lowest precedence first."""
        self._graph = graph
        self._entered_by: set[Edge] = set()
        pending = [(top, edge) for edge in reversed(graph.edges[top])]
        while pending:
            outer, edge = pending.pop()
            if edge.link.kind == "import":
                self.imports.append(edge.target)
            elif edge.target not in self.files:
                self.files[edge.target] = self.files[outer] | edge.link.conditions
                self._entered_by.add(edge)
                pending += [(edge.target, inner) for inner in reversed(graph.edges[edge.target])]

    @cached_property
    def templates(self) -> list[Declared]:
        """In declaration order: those of an included module stand where it is included."""
        templates: list[Declared] = []
        pending = [self._declarations(self.top)]
        while pending:
            found = next(pending[-1], None)
            if found is None:
                pending.pop()
            elif isinstance(found, list):
                templates += found
            else:
                pending.append(self._declarations(found))
        return templates

    @cached_property
    def modes(self) -> dict[Mode, list[TemplateRule]]:
        """The rules of each mode in declaration order. `ALL_MODES` stands for the other modes."""
        modes: dict[Mode, list[TemplateRule]] = {
            mode: [] for each in self.templates for mode in each.rules
        }
        for declared in self.templates:
            if ALL_MODES in declared.rules:
                for mode, rules in modes.items():
                    rules += (rule._replace(mode=mode) for rule in declared.rules[ALL_MODES])
            else:
                for mode, rules in declared.rules.items():
                    modes[mode] += rules
        return modes

    def templates_in(self, file: File) -> list[Declared]:
        """Raises InputError if the module is not well-formed."""
        outer = self.files[file]
        return file.remember((file, "templates", outer), lambda: _templates_of(file, outer))

    def has_in_one_include(self, *templates: Declared) -> bool:
        """Whether one module that the top one includes has all these templates without it."""
        return any(all(each.file in part.files for each in templates) for part in self._parts)

    @cached_property
    def _parts(self) -> list[Level]:
        """What each module that the top one includes would be on its own."""
        edges = self._graph.edges[self.top]
        return [Level(edge.target, self._graph) for edge in edges if edge.link.kind == "include"]

    def _declarations(self, file: File) -> Iterator[list[Declared] | File]:
        """The templates before, between and after the modules that it includes, and those."""
        try:
            own = self.templates_in(file)
        except InputError:
            return
        start = 0
        for edge in self._graph.edges[file]:
            if edge in self._entered_by:
                end = bisect_left(own, edge.link.position, key=attrgetter("position"))
                yield own[start:end]
                yield edge.target
                start = end
        yield own[start:]


def _has_mode(file: File, mode: Mode) -> bool:
    """Its text is asked first, and then its outline, which the cache keeps."""
    names = QName("", mode) if isinstance(mode, str) else mode, QName("", ALL_MODES)
    words = None if isinstance(mode, str) else file.declared_words
    if words is not None and words.isdisjoint(name.local for name in names):
        return False
    return any(Symbol(Kind.MODE, name) in file.declared for name in names)


def _templates_of(file: File, outer: frozenset[str]) -> list[Declared]:
    """Every stylesheet that has the module under the same `use-when` tests shares them."""
    heads = file.heads
    positions = {element: n for n, element in enumerate(heads.document.root.children)}
    return [
        Declared(
            file,
            head,
            outer | conditions(head.element) if head.conditional else outer,
            positions.get(head.element, 0),
        )
        for head in heads.templates
    ]


class Stylesheet(Program):
    """What a processor would make of the top module if it were given no other."""

    @cached_property
    def may_have_next_match(self) -> bool:
        """False only if no module has an `xsl:next-match`. That takes no parsing."""
        return any(file.may_have_next_match for file in self.edges)

    @cached_property
    def level(self) -> Level:
        """The highest import precedence."""
        return Level(self.top, self)

    @cached_property
    def levels(self) -> list[Level]:
        """From the highest precedence down. A module that is imported twice has its higher one."""
        levels = {self.top: self.level}
        pending = list(self.level.imports)
        while pending:
            file = pending.pop()
            if file not in levels:
                levels[file] = Level(file, self)
                pending += levels[file].imports
        return list(levels.values())

    def precedence(self, file: File) -> int:
        return self._precedences.get(file.identity, 0)

    @cached_property
    def _precedences(self) -> dict[str, int]:
        levels = enumerate(reversed(self.levels))
        return {file.identity: number for number, level in levels for file in level.files}

    @cached_property
    def modules(self) -> list[Module]:
        """Every module that is well-formed, read whole; this one first."""
        modules = []
        for file in self.edges:
            with suppress(InputError):
                modules.append(file.module)
        return modules

    def named(self, name: QName) -> Declared | None:
        """The template that a call of the name runs. Only modules that declare it are read."""
        if name not in self._named:
            self._named[name] = self._find_named(name)
        return self._named[name]

    @cached_property
    def _named(self) -> dict[QName, Declared | None]:
        return {}

    def _find_named(self, name: QName) -> Declared | None:
        files = {found.file for found in self.declared(Symbol(Kind.TEMPLATE, name))}
        for level in self.levels:
            if own := [file for file in files if file in level.files]:
                templates = level.templates_in(own[0]) if len(own) == 1 else level.templates
                return next((each for each in reversed(templates) if each.head.name == name), None)
        return None

    def rules_by_module(self, mode: Mode, first: File) -> Iterator[list[TemplateRule]]:
        """The rules of a mode, in no order and unnumbered. A module is read only when it is due."""
        modules = [(file, level) for level in self.levels for file in level.files]
        for file, level in sorted(modules, key=lambda each: each[0].identity != first.identity):
            with suppress(InputError):
                if _has_mode(file, mode):
                    own = (declared.rules for declared in level.templates_in(file))
                    yield [rule for each in own for rule in each.get(ALL_MODES, each.get(mode, ()))]

    def rules(self, mode: Mode) -> list[TemplateRule]:
        """The rules of a mode at every precedence. Of those that match a node, the last wins."""
        if mode not in self._rules:
            rules = [
                (precedence, rule)
                for precedence, level in enumerate(reversed(self.levels))
                for rule in level.modes.get(mode, level.modes.get(ALL_MODES, []))
            ]
            rules.sort(key=lambda each: (each[0], each[1].priority.high))
            self._rules[mode] = [
                TemplateRule(rule.declared, rule.pattern, rule.priority, mode, precedence, number)
                for number, (precedence, rule) in enumerate(rules)
            ]
        return self._rules[mode]

    @cached_property
    def _rules(self) -> dict[Mode, list[TemplateRule]]:
        return {}

    def declarations(self, *kinds: str) -> Iterator[tuple[QName | None, Element]]:
        """The top-level XSLT elements of these kinds with their names, lowest precedence first."""
        for file in (file for level in reversed(self.levels) for file in level.files):
            with suppress(InputError):
                for element in file.top_level:
                    if element.uri == XSLT_NAMESPACE and element.local in kinds:
                        yield name_of(element), element

    @cached_property
    def globals(self) -> dict[QName, Element]:
        """The global variable or parameter that each name stands for."""
        return {name: element for name, element in self.declarations("param", "variable") if name}
