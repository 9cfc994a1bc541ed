"""A file of a project, read once and only as far as someone asks."""

from __future__ import annotations

import os
import re
from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING, Final, TypeVar

from translators.files import Files
from translators.hosts import PROGRAM_HOSTS, read_unit
from translators.memo import CONTENT
from xlint.project.store import Store

if TYPE_CHECKING:
    from types import ModuleType

    from translators.hosts.outline import Declaration, Link, Outline, Parameter, Symbol
    from translators.hosts.sites import Unit
    from translators.hosts.usage import Usage, Uses
    from translators.hosts.xslt import Module
    from translators.markup import Document, Element
    from translators.names import QName

# One pattern for each word, since a search for a fixed start is many times faster.
_LINK_TAGS: Final = [
    re.compile(rf"{word}(?<=[<:]{word})[\s/>]") for word in ("import", "include", "extends")
]
_NAMES: Final = [
    re.compile(rf"""{word}\s*=\s*("[^"]*"|'[^']*')""")
    for word in (
        "name(?<!call-template name)(?<!with-param name)",
        "mode(?<!apply-templates mode)",
    )
]
_COMPUTES_NAMES: Final = re.compile(r"_(?:name|mode|default-mode)\s*=")


INTERFACE: Final = "interface"
"""A dependency on all of an XSLT module but its positions and the bodies of its templates."""
_MOST_EDITS: Final = 30
Value = TypeVar("Value")


class File:
    """Every property raises InputError if the file cannot be read or is not well-formed."""

    def __init__(self, files: Files, store: Store, path: str, host: str) -> None:
        """`host` is its language, which a link says whatever the extension is."""
        self.path = path
        self.identity = os.path.realpath(path)
        self.host = host
        self._files = files
        self._store = store
        self.remember = files.memo.remember

    @property
    def text(self) -> str:
        return self._files.source(self.path).text

    @property
    def document(self) -> Document:
        return self.remember((self, "document"), lambda: self._files.document(self.path))

    @property
    def unit(self) -> Unit:
        """All of the file, with its sites."""
        return self.remember((self, "unit"), self._read)

    @property
    def module(self) -> Module:
        """The unit of an XSLT module."""
        from translators.hosts.xslt import Module

        unit = self.unit
        assert isinstance(unit, Module)
        return unit

    @property
    def heads(self) -> Module:
        """The templates of an XSLT module without their content, which is most of the work."""
        from translators.hosts.xslt.declarations import read_heads

        return self._of_interface("heads", lambda: read_heads(self.document))

    @property
    def top_level(self) -> list[Element]:
        """The declarations of an XSLT module. To look inside a template, `read_whole` first."""
        return self._of_interface("top level", lambda: self.document.root.children)

    @property
    def may_have_next_match(self) -> bool:
        """This takes no parsing."""
        words = "next-match", "<!DOCTYPE"
        return self._of_interface("next-match", lambda: any(map(self.text.__contains__, words)))

    @property
    def outline(self) -> Outline:
        """What it declares and links to."""
        return self._of_interface("outline", lambda: self.keep("outline", self._outline))

    @property
    def declared(self) -> dict[Symbol, list[Declaration]]:
        """The declarations of the outline, by name."""
        return self.remember((self, "declared"), self._declared)

    @property
    def parameters(self) -> dict[QName | None, list[tuple[Symbol, Parameter]]]:
        """Those of the outline by name, each with what it belongs to."""
        return self.remember((self, "parameters"), self._parameters)

    @property
    def links(self) -> tuple[Link, ...]:
        return self._of_interface("links", self._links)

    @property
    def usage(self) -> Usage:
        """The names that it uses, with their places. It lasts as long as the unit."""
        return self.remember((self, "usage"), self._usage)

    @property
    def uses(self) -> Uses:
        """What other files need to know of `usage`."""
        return self.keep("uses", lambda: self.usage.summary())

    @property
    def declared_words(self) -> frozenset[str] | None:
        """Found without parsing: the local names of all that it declares, parameters too, and more.

        None if the text does not show them.
        """
        return self._of_interface("words", self._declared_words)

    def keep(self, what: str, compute: Callable[[], Value]) -> Value:
        """Plain data about this file, which is kept from one run to the next."""
        return self._store.keep(f"{what} {self.host} {self.path}", compute)

    def read_whole(self) -> None:
        """Say that a result rests on the bodies of its templates, or on where its code stands."""
        self._files.memo.depend_on([(CONTENT, self.path)])

    def record_interface(self) -> None:
        """Note what this content shows to other files, to compare after an edit."""
        if self.host == "xslt" and self._store.storage.medium:
            name = f"{INTERFACE} {self.path}"
            known = self._store.storage.load(name) or {}
            if (content := self._files.digest(self.path)) not in known:
                from translators.hosts.xslt.interface import interface_digest

                own = interface_digest(self.document)
                # Results may date from any edit since the interface last changed.
                alike = [old for old, interface in known.items() if interface == own]
                kept = [*alike[:1], *alike[1:][-_MOST_EDITS:], content]
                self._store.storage.save(name, dict.fromkeys(kept, own))

    def has_interface_of(self, content: str) -> bool:
        """Whether it shows other files the same as when its bytes had that digest."""
        self.record_interface()
        return content in (self._store.storage.load(f"{INTERFACE} {self.path}") or ())

    def release(self) -> None:
        """Free the sites, with all that has been worked out about them."""
        self._files.memo.forget((self, "unit"))
        self._files.memo.forget((self, "usage"))

    def _of_interface(self, what: str, compute: Callable[[], Value]) -> Value:
        memo = self._files.memo

        def narrowed() -> Value:
            with memo.recording(is_shared=True) as used:
                value = compute()
                if self.host == "xslt":
                    used.discard((CONTENT, self.path))
                    used.add((INTERFACE, self.path))
            return value

        return memo.remember((self, what), narrowed)

    def _read(self) -> Unit:
        if self.host != "xslt":
            return read_unit(self.path, self._files, self.host)
        from translators.hosts.xslt.declarations import read_module

        return read_module(self.document)

    def _part(self, name: str) -> ModuleType:
        return import_module(f"translators.hosts.{self.host}.{name}")

    def _outline(self) -> Outline:
        read = self.unit if self.host == "xquery" else self.document
        outline: Outline = self._part("outline").outline_of(read)
        return outline

    def _declared(self) -> dict[Symbol, list[Declaration]]:
        found: dict[Symbol, list[Declaration]] = {}
        for declaration in self.outline.declarations:
            found.setdefault(declaration.symbol, []).append(declaration)
        return found

    def _parameters(self) -> dict[QName | None, list[tuple[Symbol, Parameter]]]:
        found: dict[QName | None, list[tuple[Symbol, Parameter]]] = {}
        for declaration in self.outline.declarations:
            for parameter in declaration.parameters:
                found.setdefault(parameter.name, []).append((declaration.symbol, parameter))
        return found

    def _links(self) -> tuple[Link, ...]:
        if self.host not in PROGRAM_HOSTS.values():
            return ()
        text = self.text
        if self.host == "xquery":
            return self.outline.links if "import" in text else ()
        # An entity can hold a link too.
        if "<!DOCTYPE" not in text and not any(tag.search(text) for tag in _LINK_TAGS):
            return ()
        links: tuple[Link, ...] = self.keep(
            "links", lambda: self._part("outline").links_of(self.document)
        )
        return links

    def _usage(self) -> Usage:
        usage: Usage = self._part("usage").usage_of(self.unit)
        return usage

    def _declared_words(self) -> frozenset[str] | None:
        text = self.text
        if self.host != "xslt" or "<!DOCTYPE" in text or _COMPUTES_NAMES.search(text):
            return None
        values = " ".join(value for pattern in _NAMES for value in pattern.findall(text))
        return None if "&" in values else frozenset(re.split(r"""[\s:}"']+""", values))
