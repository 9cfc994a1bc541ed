"""The names that a project's documents can have: declared, built, seen in samples, or allowed."""

from __future__ import annotations

from functools import cached_property
from typing import Final

from translators.names import INSTANCE_NAMESPACE, XML_NAMESPACE, QName
from translators.schemas.grammar import Grammar, Kind
from translators.schemas.particles import members
from translators.xpath.context import StaticContext
from xlint.analysis.request import Request
from xlint.analysis.typed.names import NameTest
from xlint.project.file import File
from xlint.project.flow import BuiltNames, Origin, built_names
from xlint.project.project import Project
from xlint.project.samples import read_samples

KINDS: Final[tuple[Kind, ...]] = ("element", "attribute")
OF_THE_VOCABULARY: Final = Origin.SOURCE | Origin.COPIED | Origin.OWNED
"""The origins of the nodes that a schema or samples describe."""
_MANY_ELEMENTS: Final = 12
_ALWAYS_THERE: Final = frozenset(
    QName(XML_NAMESPACE, each) for each in ("base", "id", "lang", "space")
)


class Vocabulary:
    def __init__(self, project: Project, file: File, request: Request, grammar: Grammar) -> None:
        self.grammar = grammar
        self._project = project
        self._file = file
        self._request = request

    def declares(self, kind: Kind, name: QName) -> bool:
        """Whether the schema has the name. That a wildcard allows it does not count."""
        types = self.grammar.with_local(name.local) & self.grammar.of_kind(kind)
        return any(self.grammar.types[number].names.allows(name) for number in members(types))

    def is_common(self, kind: Kind, name: QName) -> bool:
        """Whether many elements can have such a child or attribute, as they have an `id`."""
        types = self.grammar.with_local(name.local) & self.grammar.of_kind(kind)
        return len(self.grammar.names("element", self.grammar.parents_of(types))) > _MANY_ELEMENTS

    def nests(self, holders: int, level: QName, kind: Kind, name: QName) -> bool:
        """Whether the schema lets one of its types hold the level, and that hold the name."""
        grammar = self.grammar
        levels = grammar.children_of(holders) & grammar.named("element", level)
        named = grammar.named(kind, name) & grammar.with_local(name.local)
        return bool(grammar.children_of(levels) & named)

    def builds(self, kind: Kind, name: QName) -> bool:
        return self._built.has(kind, name)

    def another_file_builds(self, kind: Kind, name: QName) -> bool:
        built = self.builds(kind, name)
        return built and built_names(self._project, self._file, self._request, True).has(kind, name)

    def is_extra(self, test: NameTest, static: StaticContext) -> bool:
        """Whether `extra-names` lists it. A prefix there means what it does in the code."""
        for entry in self._request.extra_names:
            kind = "attribute" if entry.startswith("@") else "element"
            head, brace, rest = entry.lstrip("@").rpartition("}")
            prefix, _, local = rest.rpartition(":")
            default = static.element_namespace if kind == "element" else ""
            uri = head.partition("{")[2] if brace else static.prefixes.get(prefix, default)
            if (kind, uri, local) == (test.kind, *test.name) and prefix in ("", *static.prefixes):
                return True
        return False

    def has(self, test: NameTest, static: StaticContext) -> bool:
        kind, name = test.kind, test.name
        return (
            self.declares(kind, name)
            or (kind == "attribute" and (name in _ALWAYS_THERE or name.uri == INSTANCE_NAMESPACE))
            or name in self._sampled[kind]
            or self.is_extra(test, static)
            or self.builds(kind, name)
        )

    def names(self, kind: Kind) -> tuple[QName, ...]:
        """Those of the schema and the samples, which is what a path can have been meant to read."""
        return self._project.remember(
            (self.grammar, kind, self._request.samples),
            lambda: tuple(sorted({*self.grammar.names(kind, -1), *self._sampled[kind]})),
        )

    @cached_property
    def namespaces(self) -> frozenset[str]:
        """Those of the elements."""
        return frozenset(name.uri for name in self.names("element"))

    @cached_property
    def _built(self) -> BuiltNames:
        return built_names(self._project, self._file, self._request)

    @cached_property
    def _sampled(self) -> dict[Kind, set[QName]]:
        seen = read_samples(self._project, self._request.samples).validity
        return {kind: set(seen.grammar.names(kind, -1) if seen else ()) for kind in KINDS}
