"""The one model of a project, which the rules, the test documents and the editor all ask."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import cached_property, partial
from importlib import import_module
from typing import TYPE_CHECKING, Final

from translators.cache import digest
from translators.errors import InputError
from translators.files import Files
from translators.hosts import required_host
from translators.memo import CONTENT, PRESENCE, Dependency
from translators.paths import shown_path
from xlint.project.file import INTERFACE, File
from xlint.project.link_index import LinkIndex, gist
from xlint.project.program import Program
from xlint.project.store import Storage, Store

if TYPE_CHECKING:
    from translators.hosts.outline import Link
    from xlint.project.names import Names
    from xlint.project.stylesheet import Stylesheet
    from xlint.prover.validity import Validity

USERS: Final = "users"
"""A dependency on which files link to a file."""
LIBRARIES: Final = "libraries"
"""A dependency on which XQuery modules have a namespace."""
MEMBERS: Final = "members"
"""A dependency on which files of code there are."""
FOLDER: Final = "folder"
"""A dependency on the names in a folder."""
_OF_BYTES: Final = (CONTENT, INTERFACE)


class Project:
    """Whatever is asked of it is recorded as a dependency in `files.memo`."""

    def __init__(
        self,
        files: Files,
        walk: Callable[[], Iterable[str]] = tuple,
        storage: Storage | None = None,
    ) -> None:
        """`walk` lists the files of code under the root. It is called only if that is needed."""
        self.files = files
        self.remember = files.memo.remember
        self.store = Store(files.memo, storage or Storage(), self.stamp, self._still_holds)
        self.keep = self.store.keep
        self.checkpoint: Callable[[], object] = tuple
        """Long work calls it wherever it can be given up. In an editor it may raise."""
        self._walk = walk
        self._stamps: dict[Dependency, str] = {}
        self._files: dict[tuple[str, str], File] = {}

    def file(self, path: str, host: str | None = None) -> File:
        """Without `host`, the extension must be one that xlint knows. The file need not exist."""
        key = path, host or required_host(path)
        if key not in self._files:
            self._files[key] = File(self.files, self.store, *key)
        return self._files[key]

    @cached_property
    def members(self) -> list[File]:
        """The files of code under the root."""
        return [self.file(path) for path in self._walk()]

    def all_files(self) -> list[File]:
        """The same, for a result that must be renewed when a file is added."""
        self.files.memo.depend_on([(MEMBERS, "")])
        return self.members

    def program(self, top: File) -> Program:
        """The file with all that it includes and imports. Raises InputError if it is broken."""
        if top.host == "xslt":
            return self.stylesheet(top)
        return self.remember((top, "program"), lambda: Program(top, self._targets))

    def stylesheet(self, top: File) -> Stylesheet:
        from xlint.project.stylesheet import Stylesheet

        return self.remember((top, "program"), lambda: Stylesheet(top, self._targets))

    def names(self, file: File) -> Names:
        """Ask anew for each use: it must not outlast the recording of its dependencies."""
        from xlint.project.names import Names

        return Names(self, file)

    def users(self, file: File) -> list[Program]:
        """The program of each other file that includes or imports this one, at any distance."""
        programs = []
        for candidate in self.possible_users(file):
            try:
                program = self.program(candidate)
            except InputError:  # It is reported where it is checked.
                continue
            if program.holds(file):
                programs.append(program)
        return programs

    def programs(self, file: File) -> list[Program]:
        """The programs that hold the file and are part of no larger one; perhaps only its own."""
        around = self.users(file) or [self.program(file)]
        return [
            program
            for program in around
            if not any(
                other.holds(program.top) and not program.holds(other.top) for other in around
            )
        ]

    def possible_users(self, file: File, included: bool = False) -> list[File]:
        """The top files of `users` and perhaps others, found without parsing."""
        self.files.memo.depend_on([(USERS, file.path)])
        with self.files.memo.recording():
            return self._index.ancestors(file, included)

    def validity(self, schemas: tuple[str, ...], roots: tuple[str, ...]) -> Validity:
        """The schemas, loaded and taken together. Raises InputError."""
        from translators.schemas.compiled import Schema, compile_schema
        from xlint.prover.validity import Validity

        def load(path: str) -> Schema:
            return self.remember(("schema", path), partial(compile_schema, path, self.files))

        key = "validity", schemas, roots
        return self.remember(key, lambda: Validity([*map(load, schemas)], roots))

    def listing(self, folder: str) -> list[str]:
        """The names in a folder, if it is the project's and can be read."""
        self.files.memo.depend_on([(FOLDER, folder)])
        if self.files.is_outside(folder or os.curdir):
            return []
        try:
            return sorted(os.listdir(folder or os.curdir))
        except (OSError, ValueError):
            return []

    def stamp(self, dependency: Dependency) -> str:
        """A text that changes whenever the input does.

        A kind of input that is not defined here is `module:function`, which takes the project
        and the name, and gives the stamp.
        """
        if dependency not in self._stamps:
            with self.files.memo.recording():
                self._stamps[dependency] = self._stamp(*dependency)
        return self._stamps[dependency]

    def update(self, path: str, change: Callable[[], object]) -> None:
        """Forget what was made from a file. `change` gives it new content, if the disk has not."""
        real = os.path.realpath(path)
        known = [file for file in self._files.values() if file.identity == real]
        before = self._as_linked(known)
        for file in known:
            with suppress(InputError):
                file.record_interface()
        names = {name for name in self.files.sought if self.files.real_path(name) == real}
        change()
        if not known or self.files.real_path(path) != real:
            self.files.real_path.cache_clear()
        self._forget(lambda kind, name: (kind in _OF_BYTES and name in names) or ":" in kind)
        if not known or self._as_linked(known) != before:
            for name in ("members", "_index"):
                vars(self).pop(name, None)
            self._forget(lambda kind, _: kind not in _OF_BYTES)

    def _as_linked(self, known: list[File]) -> object:
        return [(self.files.digest(file.path) != "", gist(file)) for file in known]

    def _forget(self, has_changed: Callable[[str, str], bool]) -> None:
        self.files.memo.forget_results_of(lambda dependency: has_changed(*dependency))
        self._stamps = {key: stamp for key, stamp in self._stamps.items() if not has_changed(*key)}
        self.store.inputs_have_changed()

    def _stamp(self, kind: str, name: str) -> str:
        if kind in _OF_BYTES:
            return self.files.digest(name)
        if kind == PRESENCE:
            return str(self.files.exists(name))
        if kind == FOLDER:
            return digest(*self.listing(name))
        if kind == MEMBERS:
            found = self.members
        elif kind == USERS:
            found = self._index.ancestors(self.file(name, required_host(name, "xslt")))
        elif kind == LIBRARIES:
            found = self._index.libraries(name)
        else:
            module, _, function = kind.partition(":")
            return str(getattr(import_module(module), function)(self, name))
        return digest(*(file.path for file in found))

    def _still_holds(self, dependency: Dependency, stamp: str) -> bool:
        kind, path = dependency
        with self.files.memo.recording(), suppress(InputError):
            return kind == INTERFACE and self.file(path, "xslt").has_interface_of(stamp)
        return False

    @cached_property
    def _index(self) -> LinkIndex:
        return LinkIndex(self.files, self.store, self.members, self.file)

    def _targets(self, file: File, link: Link) -> Sequence[File]:
        """Many programs follow the same link."""
        key = file, link.href, link.local, link.namespace
        return self.remember(key, lambda: self._follow(file, link))

    def _follow(self, file: File, link: Link) -> Sequence[File]:
        if link.href is None or link.href.startswith("#"):
            return self._libraries(link.namespace) if link.namespace else ()
        path = self.files.resolve(link.href, link.local)
        if link.namespace and not (path and self.files.exists(path)):
            # A database resolves such an address in its own way.
            return self._libraries(link.namespace)
        if path is None:
            raise InputError("it is not a local file, and nothing is fetched")
        # One name for a file, whichever folder a link reaches it from.
        return [self.file(shown_path(path) if path.startswith(os.pardir) else path, file.host)]

    def _libraries(self, namespace: str) -> list[File]:
        self.files.memo.depend_on([(LIBRARIES, namespace)])
        with self.files.memo.recording():
            found = self._index.libraries(namespace)
        return [file for file in found if file.outline.namespace in (namespace, None)]
