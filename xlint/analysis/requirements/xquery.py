"""What XQuery's declared types require."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property, partial

from translators.errors import InputError
from translators.hosts.sites import Site
from translators.hosts.xquery.unit import QueryUnit
from translators.names import QName
from translators.places import Span
from translators.xpath.context import Focus, Scope, Snippet, StaticContext
from translators.xquery import syntax as xquery
from translators.xquery.dialect import Dialect
from xlint.analysis.requirements.model import Declared, Host, Interest, Parameter, Requirement
from xlint.project.file import File


class QueryHost(Host):
    @cached_property
    def _unit(self) -> QueryUnit:
        return _unit_of(self.examination.file)

    @cached_property
    def _dialect(self) -> Dialect | None:
        query = self._unit.query
        return query.dialect if query else None

    def own_requirements(self, is_of_interest: Interest) -> Iterator[Requirement]:
        for requirement in filter(is_of_interest, self._declared_types()):
            code = requirement.code
            assert isinstance(code, Snippet)
            if self.is_strict(code.static) and not self._is_tried(code):
                yield requirement

    def _declared_types(self) -> Iterator[Requirement]:
        for function in self._unit.functions:
            if function.result is not None and function.body.written != "external":
                declared = Declared(function.result, function.body.static)
                taker = f"the result of `{function.name.local}()`"
                yield Requirement(declared, taker, function.scope, function.body)
        # XQuery 4.0 converts the value of a variable, as some processors do already.
        dialect = self._dialect
        converts = dialect is None or dialect.draft or dialect.exist
        for binding in self._unit.typed_variables:
            if binding.declared and binding.value:
                wanted = (
                    binding.declared._replace(occurrence="*") if binding.each else binding.declared
                )
                declared, taker = Declared(wanted, binding.static), f"`${binding.name.local}`"
                yield Requirement(
                    declared, taker, binding.parent or Scope(), binding.value, converts=converts
                )

    def parameters(self, function: QName, arity: int) -> tuple[Parameter, ...]:
        return self._functions.get((function, arity), ())

    @cached_property
    def _functions(self) -> dict[tuple[QName, int], tuple[Parameter, ...]]:
        project, own = self.examination.project, self.examination.file
        found: dict[tuple[QName, int], tuple[Parameter, ...]] = {}
        for file in (*(edge.target for edge in project.program(own).edges[own]), own):
            with suppress(InputError):
                declared = project.remember((file, "parameters"), partial(_declared_in, file))
                # Several files can claim one namespace.
                found |= {
                    key: new if found.get(key, new) == new else () for key, new in declared.items()
                }
        return found

    def is_excused(self, site: Site) -> bool:
        return self._is_tried(site.snippet)

    def _is_tried(self, code: Snippet) -> bool:
        start, end = code.tree.span
        return any(first <= start and end <= last for first, last in self._tried)

    @cached_property
    def _tried(self) -> list[Span]:
        trees = (snippet.tree for snippet, _ in self._unit.constructs)
        return [
            tree.parts[0].span
            for tree in trees
            if isinstance(tree, xquery.Either) and tree.parts[1:]
        ]

    def is_strict(self, static: StaticContext) -> bool:
        return super().is_strict(static) and not (self._dialect and self._dialect.marklogic)

    def lacks_context(self, focus: Focus) -> bool:
        return focus in self._function_foci

    @cached_property
    def _function_foci(self) -> set[Focus | None]:
        # In a database, a path without a context searches all the documents.
        if self._dialect is None or self._dialect.marklogic or self._dialect.exist:
            return set()
        return {function.scope.nearest_focus for function in self._unit.functions}


def _unit_of(file: File) -> QueryUnit:
    unit = file.unit
    assert isinstance(unit, QueryUnit)
    return unit


def _declared_in(file: File) -> dict[tuple[QName, int], tuple[Parameter, ...]]:
    return {
        (function.name, len(function.parameters)): tuple(
            Parameter(each.name.local, each.declared and Declared(each.declared, each.static))
            for each in function.parameters
        )
        for function in _unit_of(file).functions
    }
