"""A file with all that it includes and imports, in any language."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING, Final, NamedTuple

from translators.errors import InputError
from xlint.project.file import File

if TYPE_CHECKING:
    from translators.hosts.outline import Declaration, Kind, Link, Symbol

MAX_IMPORT_DEPTH: Final = 100


class Edge(NamedTuple):
    link: Link
    target: File


class BrokenLink(NamedTuple):
    link: Link
    cause: str


class Found(NamedTuple):
    file: File
    declaration: Declaration


class Program:
    """Each file is visited once. No path along `edges` returns to its start."""

    def __init__(self, top: File, targets: Callable[[File, Link], Sequence[File]]) -> None:
        """`targets` gives the files that a link names, or raises InputError."""
        self.top = top
        self.edges: dict[File, list[Edge]] = {}
        """For each file of the program, the top one first."""
        self.broken: list[BrokenLink] = []
        self.complete = True
        """Every link could be followed. If not, the program may declare anything."""
        self._targets = targets
        self._files = {top.identity: top}
        self._trail: list[tuple[File, Link]] = []
        self._declared: dict[Symbol, list[Found]] = {}
        """It rests on no other inputs than the links do."""
        self._visit(top)

    def holds(self, file: File) -> bool:
        return self._files.get(file.identity) in self.edges

    def precedence(self, file: File) -> int:
        """A higher one overrides a lower one. Only XSLT has more than one."""
        return 0

    def declared(self, symbol: Symbol, arity: int | None = None) -> list[Found]:
        """Only the modules that have the name in their text are parsed, and no expression is."""
        if symbol not in self._declared:
            files = self.files_naming(symbol.name.local)
            found = [Found(file, each) for file in files for each in file.declared.get(symbol, ())]
            self._declared[symbol] = found
        found = self._declared[symbol]
        return [each for each in found if arity is None or each.declaration.takes(arity)]

    def in_force(self, symbol: Symbol, arity: int | None = None) -> list[Found]:
        """The declarations that no other is certain to override."""
        found = self.declared(symbol, arity)
        if len(found) < 2:
            return found
        certain = (each.file for each in found if not each.declaration.conditional)
        highest = max(map(self.precedence, certain), default=0)
        is_certain = not any(
            edge.link.conditions for edges in self.edges.values() for edge in edges
        )
        return [each for each in found if self.precedence(each.file) >= highest or not is_certain]

    def files_naming(self, word: str) -> Iterator[File]:
        """The readable files that may declare this local name, as a parameter too."""
        known, others = self._words
        naming = [file for file, words in known if word in words]
        for file in self.edges if word.startswith("#") else naming + others:
            try:
                _ = file.outline
            except InputError:
                continue
            yield file

    @property
    def open(self) -> frozenset[Kind]:
        """The kinds of which its files may declare any name. This reads every outline."""
        return self.top.remember((self, "open"), self._open_kinds)

    @property
    def is_library(self) -> bool:
        """Whether it is XSLT in which no run can start: the unnamed mode has no template."""
        from translators.hosts.outline import ALL_MODES, UNNAMED, Kind, Symbol

        ways_in = Symbol(Kind.MODE, UNNAMED), ALL_MODES
        return self.top.host == "xslt" and not any(
            file.outline.is_entry or any(symbol in file.declared for symbol in ways_in)
            for file in self.files_naming("#")
        )

    @cached_property
    def _words(self) -> tuple[list[tuple[File, frozenset[str]]], list[File]]:
        """The files whose text shows what they may declare, and the others."""
        known, others = [], []
        for file in self.edges:
            with suppress(InputError):
                if (words := file.declared_words) is None:
                    others.append(file)
                else:
                    known.append((file, words))
        return known, others

    def _open_kinds(self) -> frozenset[Kind]:
        from translators.hosts.outline import Kind

        try:
            return frozenset(kind for file in self.edges for kind in file.outline.open)
        except InputError:
            return frozenset(Kind)

    def _visit(self, file: File) -> None:
        self.edges[file] = []
        for link in file.links:
            self._trail.append((file, link))
            self.edges[file] += [Edge(link, target) for target in self._follow(file, link)]
            self._trail.pop()

    def _follow(self, file: File, link: Link) -> list[File]:
        try:
            named = self._targets(file, link)
            targets = [self._files.setdefault(target.identity, target) for target in named]
            for target in targets:
                _ = target.links
        except InputError as error:
            self._give_up(link, str(error) if error.line else error.message)
            return []
        self.complete &= bool(targets)
        return [target for target in targets if self._enter(link, target)]

    def _enter(self, link: Link, file: File) -> bool:
        for depth, (outer, _) in enumerate(self._trail):
            if outer is file:
                # XQuery allows circles, and a Schematron file can include a part of itself.
                if file.host == "xslt":
                    # Whichever file of a circle is checked, the same link is blamed.
                    _, blamed = max(self._trail[depth:], key=lambda step: step[0].identity)
                    self._give_up(blamed, "it leads in a circle back to this file")
                return False
        if file not in self.edges:
            if len(self._trail) > MAX_IMPORT_DEPTH:
                self._give_up(link, f"modules nest deeper than the limit of {MAX_IMPORT_DEPTH}")
                return False
            self._visit(file)
        return True

    def _give_up(self, link: Link, cause: str) -> None:
        self.complete = False
        if (broken := BrokenLink(link, cause)) not in self.broken:
            self.broken.append(broken)
