"""The one source of bytes: the disk, text that is not saved, and catalogs."""

from __future__ import annotations

import os
import stat
from collections.abc import Mapping, Sequence
from functools import cache, cached_property
from typing import TYPE_CHECKING, Final

from translators.cache import digest
from translators.errors import InputError
from translators.memo import CONTENT, PRESENCE, Memo
from translators.paths import is_inside, shown_path
from translators.source import Source, source_of

if TYPE_CHECKING:
    from translators.markup import Document
    from translators.markup.catalogs import Catalogs

MAX_FILE_MIB: Final = 16


class Files:
    """Each file is read once, so all who ask see the same bytes. `memo` records who asked."""

    def __init__(
        self,
        catalogs: Sequence[str] = (),
        unsaved: Mapping[str, bytes] | None = None,
        own_folders: Sequence[str] = (),
    ) -> None:
        """`unsaved` stands in for files on disk. It and `own_folders` go by real paths."""
        self.own_folders = list(own_folders)
        """If there are any, the text of a file elsewhere must not be quoted."""
        self.given_catalogs = tuple(catalogs)
        self.unsaved = {} if unsaved is None else unsaved
        self.memo = Memo()
        self.sought: set[str] = set()
        """Every path that was read or looked for."""
        self.real_path = cache(os.path.realpath)
        """Clear it when a link may have changed."""

    def read(self, path: str) -> bytes:
        """Raises InputError, as do `source` and `document`."""
        return self.memo.remember(("bytes", path), lambda: self._load(path))

    def digest(self, path: str) -> str:
        """Of the file's content. Empty if it cannot be read."""
        try:
            return self.memo.remember(("digest", path), lambda: digest(self.read(path)))
        except InputError:
            return ""

    def exists(self, path: str) -> bool:
        self.memo.depend_on([(PRESENCE, path)])
        self.sought.add(path)
        return os.path.isfile(path) or self._unsaved(path) is not None

    def is_outside(self, path: str) -> bool:
        """Whether a file is not the project's. Git's own folder can hold credentials."""
        if not self.own_folders or "\0" in path:
            return False
        real = self.real_path(path)
        is_own = any(is_inside(real, folder) for folder in self.own_folders)
        return not is_own or ".git" in real.split(os.sep)

    def source(self, path: str) -> Source:
        return source_of(self.read(path), path)

    def document(self, path: str) -> Document:
        """The file as XML, with its external entities."""
        from translators.markup import parse_document

        return parse_document(self.source(path), self._entity)

    @cached_property
    def catalogs(self) -> Catalogs:
        from translators.markup.catalogs import Catalogs

        return Catalogs(self.given_catalogs, self)

    def resolve(self, address: str, local: str | None, public: str | None = None) -> str | None:
        """The file for an address, if it is on this machine. It need not exist.

        That is `local`, which the address names, or failing that what a catalog maps it to.
        """
        if local is not None and self.exists(local):
            return local
        mapped = self.catalogs.find(public, address)
        return shown_path(mapped) if mapped and is_inside(mapped, os.getcwd()) else mapped or local

    def find(self, address: str, local: str | None, public: str | None = None) -> str:
        """As `resolve`, but the file must exist. The InputError has no place."""
        path = self.resolve(address, local, public)
        if path is None:
            raise InputError(
                f"{address} is remote, and nothing is fetched: if an XML catalog maps it, name "
                "that under 'catalogs' in xlint.toml, with --catalog or in XML_CATALOG_FILES; if "
                f'none does, save a copy and map it with <uri name="{address}" uri="COPY"/>'
            )
        if self.exists(path):
            return path
        if path != local:
            raise InputError(f"a catalog maps {address} to {path}, which does not exist")
        raise InputError(f"{address} is missing: there is no file {local}")

    def _entity(self, address: str, local: str | None, public: str | None) -> Source:
        path = self.resolve(address, local, public)
        if path is None:
            raise InputError("not a local file, and nothing is fetched", address)
        return self.source(path)

    def _unsaved(self, path: str) -> bytes | None:
        is_possible = self.unsaved and "\0" not in path
        return self.unsaved.get(self.real_path(path)) if is_possible else None

    def _load(self, path: str) -> bytes:
        self.memo.depend_on([(CONTENT, path)])
        self.sought.add(path)
        data = self._unsaved(path)
        try:
            if data is None:
                if not stat.S_ISREG(os.stat(path).st_mode):
                    raise InputError("cannot be read: not a regular file", path)
                with open(path, "rb") as file:
                    data = file.read(min(os.fstat(file.fileno()).st_size, MAX_FILE_MIB << 20) + 1)
        except OSError as error:
            raise InputError(f"cannot be read: {(error.strerror or '').lower()}", path) from None
        except ValueError:
            raise InputError("cannot be read: not a valid file name", path) from None
        if len(data) > MAX_FILE_MIB << 20:
            raise InputError(f"the file is larger than the limit of {MAX_FILE_MIB} MiB", path)
        return data
