"""What the names in one file can stand for, in every program that holds the file."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import TYPE_CHECKING

from translators.errors import InputError
from translators.hosts.outline import Declaration, Kind, Symbol
from xlint.project.file import File
from xlint.project.link_index import ending
from xlint.project.program import Found, Program

if TYPE_CHECKING:
    from xlint.project.project import Project


class Names:
    """Each answer comes a part at a time, and other files are read only as far as it is taken."""

    def __init__(self, project: Project, file: File) -> None:
        self.project = project
        self.file = file
        self._programs: list[Program] = []
        self._further = self._find_programs()
        self._has_unknown_user = False
        self._of_kind: dict[Kind, list[Found]] = {}

    def programs(self) -> Iterator[Program]:
        """The file's own, then that of each file that includes or imports it, the nearest first."""
        index = 0
        while index < len(self._programs) or self._find_one():
            yield self._programs[index]
            index += 1

    def largest_programs(self) -> list[Program]:
        return self.project.programs(self.file)

    def declarations(self, symbol: Symbol, most_programs: int | None = None) -> Iterator[Found]:
        """Those that the file can see in any of its programs, each once; its own first."""
        yield from (Found(self.file, each) for each in self.file.declared.get(symbol, ()))
        for file in self.files_naming(symbol.name.local, most_programs):
            if file.identity != self.file.identity:
                found = (Found(file, each) for each in file.declared.get(symbol, ()))
                yield from filter(self._is_visible, found)

    def in_force(self, symbol: Symbol, arity: int | None = None) -> Iterator[Found]:
        """Those that some program does not override. `arity` is that of a call of a function."""
        seen: set[Declaration] = set()
        for program in self.programs():
            for found in program.in_force(symbol, arity):
                if found.declaration not in seen and self._is_visible(found):
                    seen.add(found.declaration)
                    yield found

    def of_kind(self, kind: Kind) -> list[Found]:
        """Every declaration that the file can see. This reads the outline of every module."""
        if kind not in self._of_kind:
            self._of_kind[kind] = list(self._find_kind(kind))
        return self._of_kind[kind]

    def _find_kind(self, kind: Kind) -> Iterator[Found]:
        for file in self.files():
            with suppress(InputError):
                of_kind = (each for each in file.outline.declarations if each.symbol.kind is kind)
                yield from filter(self._is_visible, (Found(file, each) for each in of_kind))

    def files(self) -> Iterator[File]:
        return _once_each(file for program in self.programs() for file in program.edges)

    def files_naming(self, word: str, most_programs: int | None = None) -> Iterator[File]:
        """The readable files that may declare this local name, as a parameter too."""
        programs = islice(self.programs(), most_programs)
        return _once_each(file for each in programs for file in each.files_naming(word))

    def is_open(self, symbol: Symbol) -> bool:
        """Whether something that cannot be read or is computed may declare the name."""
        if self.file.host == "xquery":
            return self._is_open_namespace(symbol)
        is_open = any(not each.complete or symbol.kind in each.open for each in self.programs())
        return is_open or self._has_unknown_user

    def is_used(self, symbol: Symbol) -> bool:
        """Whether any code of the programs may use the name, besides its own declaration."""
        for file in self.files():
            try:
                if file.uses.may_use(symbol):
                    return True
            except InputError:
                return True
        return False

    @property
    def is_whole(self) -> bool:
        """Every link of every program could be followed."""
        return all(each.complete for each in self.programs()) and not self._has_unknown_user

    @property
    def needs_xslt_2(self) -> bool:
        """Some program has a module of XSLT 2.0 or later, so a later processor may run the file."""
        for file in self.files():
            with suppress(InputError):
                if file.outline.version >= 2:
                    return True
        return not self.is_whole

    def _find_one(self) -> bool:
        if (program := next(self._further, None)) is not None:
            self._programs.append(program)
        return program is not None

    def _find_programs(self) -> Iterator[Program]:
        project, file = self.project, self.file
        yield project.program(file)
        folder = os.path.dirname(file.identity)
        users = project.possible_users(file)
        endings = {os.path.basename(each.path) for each in (file, *users)}
        for user in sorted(users, key=lambda each: os.path.dirname(each.identity) != folder):
            try:
                program = project.program(user)
            except InputError:
                self._has_unknown_user = True
                continue
            if program.holds(file):
                yield program
            elif any(ending(each.link.href or "") in endings for each in program.broken):
                self._has_unknown_user = True

    def _is_visible(self, found: Found) -> bool:
        """An XQuery module offers only the names in its own namespace."""
        file, declaration = found
        if file.host != "xquery" or file.identity == self.file.identity:
            return True
        return file.outline.namespace == declaration.symbol.name.uri

    def _is_open_namespace(self, symbol: Symbol) -> bool:
        own, uri = self.project.program(self.file), symbol.name.uri
        if symbol.kind in self.file.outline.open:
            return True
        for link in self.file.links:
            if link.namespace == uri:
                found = [edge.target for edge in own.edges[self.file] if edge.link == link]
                if not found or any(symbol.kind in each.outline.open for each in found):
                    return True
        return False


def _once_each(files: Iterator[File]) -> Iterator[File]:
    seen = set()
    for file in files:
        if file.identity not in seen:
            seen.add(file.identity)
            yield file
