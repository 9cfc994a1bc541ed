"""Who links to whom among all the files of a project, mostly without parsing them.

The index may hold a link that is none, such as one in a comment. It only says where to look.
"""

import os
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Final

from translators.errors import InputError
from translators.files import Files
from xlint.project.file import File
from xlint.project.store import Store

# One pattern for each word, since a search for a fixed start is many times faster.
_HREFS: Final = [
    re.compile(rf"""({word})\s[^<>]*?href\s*=\s*("[^"<]*"|'[^'<]*')""")
    for word in ("include", "import", "extends")
]
_ENTITY_AS_CONTENT: Final = re.compile(r"\n[ \t]*&(?!lt;|gt;|amp;|#)[^\s;]+;\s*[<&]")
_MODULE: Final = re.compile(r"""module\s[^;"']*["']([^"']*)["']""")
_LIBRARY: Final = re.compile(r"""module(?<!\wmodule)\s+namespace\s[^;"']*["']([^"']*)["']""")
_IMPORT: Final = re.compile(r"import(?<!\wimport)\s+")


_Written = tuple[str, str | None, str | None]
"""The kind of a link, its address, and the file which that names."""


class LinkIndex:
    def __init__(
        self, files: Files, store: Store, members: Sequence[File], file: Callable[[str, str], File]
    ) -> None:
        """`file` gives the file of a path and a language."""
        self._file = file
        self._files = files
        self._store = store
        self._members = members

    def ancestors(self, file: File, included: bool = False) -> list[File]:
        """The files from which links, or if `included` only includes, may lead to this one."""
        found: dict[File, None] = {}
        pending = [file]
        while pending:
            new = [each for each in self._parents(pending.pop(), included) if each not in found]
            found.update(dict.fromkeys(new))
            pending += new
        others = (each for each in found if each.identity != file.identity)
        return sorted(others, key=lambda each: each.identity)

    def libraries(self, namespace: str) -> list[File]:
        """The XQuery modules that may have this namespace."""
        return self._queries[0].get(namespace, [])

    def _parents(self, file: File, included: bool) -> list[File]:
        if file.host != "xquery":
            links = self._includers.get(file.identity, [])
            if not included:
                links = links + self._includers.get(os.path.basename(file.path), [])
            return [parent for parent, kind in links if kind != "import" or not included]
        mentioning = self._queries[1]
        return [each for uri in self._namespaces(file) for each in mentioning.get(uri, ())]

    def _namespaces(self, file: File) -> set[str]:
        return file.remember((file, "namespaces"), lambda: _declared_namespaces(_text(file)))

    @cached_property
    def _queries(self) -> tuple[dict[str, list[File]], dict[str, list[File]]]:
        """By namespace, the modules that declare it and those that mention it."""
        declaring: dict[str, list[File]] = {}
        mentioning: dict[str, list[File]] = {}
        for file in self._members:
            if file.host == "xquery":
                for namespace in self._namespaces(file):
                    declaring.setdefault(namespace, []).append(file)
                for namespace in {uri.strip() for uri in _MODULE.findall(_text(file))}:
                    mentioning.setdefault(namespace, []).append(file)
        return declaring, mentioning

    @cached_property
    def _includers(self) -> dict[str, list[tuple[File, str]]]:
        """By real path, or by the bare name of the file for a link that cannot be followed.

        A module outside the project, or with another extension, is read too.
        """
        includers: dict[str, list[tuple[File, str]]] = {}
        pending = [file for file in self._members if file.host != "xquery"]
        seen = {file.identity for file in pending}
        for file in pending:
            with suppress(InputError):
                for kind, href, path in self._targets(file):
                    if path is None or not self._files.exists(path):
                        includers.setdefault(ending(href), []).append((file, kind))
                    if path is None:
                        continue
                    target = self._file(path, file.host)
                    includers.setdefault(target.identity, []).append((file, kind))
                    if target.identity not in seen:
                        seen.add(target.identity)
                        pending.append(target)
        return includers

    @cached_property
    def _written(self) -> dict[str, list[_Written]]:
        """By path. While no member changes, their text need not be searched again."""

        def search() -> dict[str, list[_Written]]:
            found = {}
            for file in (each for each in self._members if each.host != "xquery"):
                with suppress(InputError):
                    found[file.path] = _written_links(file)
            return found

        return self._store.keep("written links", search)

    def _targets(self, file: File) -> Iterator[tuple[str, str, str | None]]:
        written = self._written.get(file.path)
        for kind, href, local in _written_links(file) if written is None else written:
            if href:
                yield kind, href, self._files.resolve(href, local)


def gist(file: File) -> object:
    """All that the index takes from a file."""
    try:
        if file.host != "xquery":
            return _written_links(file)
        return _declared_namespaces(file.text), _MODULE.findall(file.text)
    except InputError:
        return None


def _written_links(file: File) -> list[_Written]:
    text, folder = file.text, os.path.dirname(file.path)
    written = [(kind, href[1:-1]) for each in _HREFS for kind, href in each.findall(text)]
    if _needs_parser(text, [href for _, href in written]):
        return [link[:3] for link in file.links]
    return [(kind, href, os.path.normpath(os.path.join(folder, href))) for kind, href in written]


def ending(href: str) -> str:
    """The name of the file that an address is meant to reach."""
    return re.split(r"[/:]", href.partition("#")[0].strip())[-1]


def _needs_parser(text: str, hrefs: list[str]) -> bool:
    if hrefs and ("xml:base" in text or re.search(r"[&%#\s]|file:", "".join(hrefs))):
        return True
    return "<!DOCTYPE" in text and _ENTITY_AS_CONTENT.search(text) is not None


def _declared_namespaces(text: str) -> set[str]:
    imported = {found.end() for found in _IMPORT.finditer(text)}
    return {found[1].strip() for found in _LIBRARY.finditer(text) if found.start() not in imported}


def _text(file: File) -> str:
    try:
        return file.text
    except InputError:  # It is reported where it is checked.
        return ""
