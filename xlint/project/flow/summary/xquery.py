"""XQuery's clauses, constructors, functions and variables."""

from __future__ import annotations

import re
from functools import cached_property
from typing import Final

from translators.hosts.xquery.unit import Initializer, QueryUnit
from translators.hosts.xquery.walker import static_inside
from translators.markup.addresses import local_path
from translators.names import LOCAL_FUNCTIONS, QName
from translators.xpath import syntax
from translators.xpath.context import Binding, Guard, Scope, Snippet, StaticContext
from translators.xpath.syntax import Expr
from translators.xpath.translation.library import function_name
from translators.xquery import syntax as xquery
from xlint.project.flow.nodes.bits import BOOLEAN, COUNTS, ONE, OPTIONAL
from xlint.project.flow.nodes.tests import Compound, Test
from xlint.project.flow.summary import graph
from xlint.project.flow.summary.calls import Calls, expanded
from xlint.project.flow.summary.conditions import CONTEXT_ITEM
from xlint.project.flow.summary.frames import Reach, Where
from xlint.project.flow.summary.graph import Cell, Routine, Summary, Target

_CONSTRUCTOR: Final = re.compile(r"</|/>|\b(?:element|document)\s*[^\s(]*\s*\{")
_LOCAL: Final = ("", LOCAL_FUNCTIONS)


class QueryFlow(Calls):
    def __init__(self, query: QueryUnit, identity: str, reach: Reach) -> None:
        super().__init__(query, identity, reach)
        self.query = query

    def outline(self) -> Summary:
        query, routines = self.query, []
        for binding, initializer in query.initializers.items():
            if isinstance(binding, Binding) and initializer.is_global:
                self.write(
                    self.of_frame(binding), graph.RESULT, Target(graph.VARIABLE, binding.name)
                )
        for body, scope in query.bodies:
            self.of(body, scope)
        routines.append(Routine((), tuple(self.calls)))
        for function in query.functions:
            self.calls = {}
            target = self.function(function.name, len(function.parameters))
            value = self.of(function.body, function.scope)
            self.write(
                self.typed(value, function.result, function.body.static), graph.RESULT, target
            )
            routines.append(Routine((target,), tuple(self.calls)))
        return Summary(routines=tuple(routines), complete=not query.notes and not query.refusals)

    def builds_trees(self) -> bool:
        return bool(self.query.sites and _CONSTRUCTOR.search(self.query.sites[0].snippet.text))

    # Variables and functions

    @cached_property
    def _parameters(self) -> dict[Binding, tuple[Target, int, Snippet]]:
        return {
            binding: (self.function(each.name, len(each.parameters)), index, each.body)
            for each in self.query.functions
            for index, binding in enumerate(each.parameters)
        }

    def function(self, name: QName, arity: int) -> Target:
        """No other file can call a main module's functions."""
        return Target(graph.FUNCTION, (self.identity, name) if name.uri in _LOCAL else name, arity)

    def bound_to(self, binding: Binding) -> int:
        if binding in self._parameters:
            target, index, body = self._parameters[binding]
            if not self.uses_cells:
                return self.unknown("a parameter", body)
            return self.parameter_of(target, index, body)
        value, external, is_global = self.query.initializers.get(binding, Initializer(None))
        if value is None or (is_global and not self.uses_cells):
            return self.unknown("an external variable") if external else super().bound_to(binding)
        found = self.of(value, binding.parent or Scope())
        if external and isinstance(value.tree, syntax.Sequence) and not value.tree.items:
            return self.unknown("an external variable", value)
        return found

    def of_global(self, name: QName, where: Where) -> int:
        unknown = super().of_global(name, where)
        cell = Cell(graph.RESULT, Target(graph.VARIABLE, name))
        return self.add("lookup", unknown, detail=cell) if self.uses_cells else unknown

    def variable_behind(
        self, subject: Expr, static: StaticContext, variables: dict[QName, Scope]
    ) -> QName | None:
        """The cases of a `typeswitch` tell of its operand."""
        name = super().variable_behind(subject, static, variables)
        frame = variables.get(name) if name == static.variable(xquery.OPERAND) and name else None
        if isinstance(frame, Binding) and frame.value is not None:
            operand = frame.value.tree
            if isinstance(operand, syntax.Variable) or operand == CONTEXT_ITEM:
                return super().variable_behind(operand, static, variables)
        return name

    def file_named(self, address: str, call: Snippet) -> str | None:
        # A database has its own names for documents.
        return None if address.startswith("/") else local_path(address, self.query.path)

    # Expressions

    def construct(self, expr: Expr, snippet: Snippet, scope: Scope) -> int:
        match expr:
            case xquery.Flwor():
                return self._flwor(expr, snippet, scope)
            case xquery.Switch():
                return self._switch(expr, snippet, scope)
            case xquery.Element():
                return self._direct(expr, snippet, scope)
            case xquery.Computed():
                return self._computed(expr, snippet, scope)
            case xquery.Either(parts):
                return self.graph.either(self.values(parts, snippet, scope))
            case xquery.Function(parameters, body):
                names = tuple(parameter.name for parameter in parameters)
                return self.function_item(names, body, snippet.part(expr), scope)
            case xquery.Insert((new, target), is_into) if self.records:
                places = self.value(target, snippet, scope)
                parents = places if is_into else self.step(places, "parent")
                self.add("insert", parents, self.value(new, snippet, scope))
                return self.graph.empty
            case xquery.Refocus(source, parts):
                unknown = self.unknown("this expression", snippet.part(expr))
                self.visit((source,), snippet, scope)
                self.visit(parts, snippet, self.focused(scope, unknown))
                return unknown
        return super().construct(expr, snippet, scope)

    def _flwor(self, flwor: xquery.Flwor, snippet: Snippet, scope: Scope) -> int:
        static, loops, names = snippet.static, [], []
        for clause in flwor.clauses:
            if isinstance(clause, xquery.Assign):
                source = self.value(clause.source, snippet, scope)
                value = self.add("item", source) if clause.each else source
                loops += [source] * clause.each
                names.append(static.variable(clause.variable.name))
                value = self.typed(value, clause.variable.declared, static)
                scope = self.bound(scope, names[-1], value)
                continue
            self.visit(clause.children(), snippet, scope)
            # Any other clause can drop tuples, and some can add them.
            is_filter = isinstance(clause, xquery.Where | xquery.Group)
            loops.append(self.graph.constant(BOOLEAN | (OPTIONAL if is_filter else COUNTS)))
            if isinstance(clause, xquery.Where):
                scope = Guard(scope, test=snippet.part(clause.test))
            elif isinstance(clause, xquery.Group):
                for name in dict.fromkeys(names):
                    members = self.add("counted", self.variable(name, scope), detail=COUNTS)
                    if name in map(static.variable, clause.keys):
                        members = self.add("atomized", members, detail=static.plain_values)
                    scope = self.bound(scope, name, members)
            for variable in xquery.bound_by(clause):
                names.append(static.variable(variable.name))
                given = self.unknown("a variable that is not followed", snippet.part(clause))
                scope = self.bound(scope, names[-1], self.typed(given, variable.declared, static))
        result = self.value(flwor.result, snippet, scope)
        for items in reversed(loops):
            result = self.add("each", items, result)
        # Grouping can make one tuple of many.
        return self.add("distinct", result) if len(loops) > 1 else result

    def _switch(self, switch: xquery.Switch, snippet: Snippet, scope: Scope) -> int:
        static, results = snippet.static, []
        operand = self.value(switch.operand, snippet, scope)
        name = static.variable(xquery.OPERAND)
        scope = Binding(scope, name=name, value=snippet.part(switch.operand))
        for case in switch.cases:
            self.visit(case.tests, snippet, scope)
            taken: Scope = scope
            if case.tests:
                test = snippet.part(syntax.Or(case.tests))
                taken, scope = Guard(scope, test=test), Guard(scope, test=test, holds=False)
            if case.variable:
                value = self.typed(operand, case.variable.declared, static)
                taken = self.bound(taken, static.variable(case.variable.name), value)
            results.append(self.value(case.result, snippet, taken))
        return self.graph.either(results)

    # Constructors

    def _direct(self, element: xquery.Element, snippet: Snippet, scope: Scope) -> int:
        outer = snippet.static
        static = static_inside(element, outer, False) if element.namespaces else outer
        if element.namespaces:
            inner = static_inside(element, outer, self.query.fixed_namespace)
            snippet = snippet._replace(static=inner)
        uri, local = _named(element.name, static, static.element_namespace)
        new = self.new("element", None if self.query.fixed_namespace else uri, local, element.span)
        if not self.needs_content:
            return new
        self.visit(element.parts[: element.content_start], snippet, scope)
        content = self.values(element.parts[element.content_start :], snippet, scope)
        content += [self.new("attribute", *_named(n, static, ""), None) for n in element.attributes]
        if element.has_text:
            content += [self.text(), self.add("leaf", detail=("comment", ONE))]
        return self.build(new, self.graph.either(content or [self.graph.empty]))

    def _computed(self, expr: xquery.Computed, snippet: Snippet, scope: Scope) -> int:
        *naming, content = expr.parts
        self.visit(naming, snippet, scope)
        static, site = snippet.static, None if self.uses_cells else expr.span
        default = static.element_namespace if expr.kind == "element" else ""
        written = next((each.value for each in naming if isinstance(each, syntax.Literal)), None)
        uri, local = _of_qname(naming, static) or _named(expr.name or written, static, default)
        if expr.kind in ("text", "attribute"):
            self.visit((content,), snippet, scope)
            return self.text() if expr.kind == "text" else self.new("attribute", uri, local, None)
        if expr.kind == "document":
            new = self.new("document", None, None, site)
        elif original := _original(naming, static):
            return self._rebuilt(original, content, snippet, scope)
        else:
            new = self.new("element", uri, local, site)
        return self.build(new, self.value(content, snippet, scope)) if self.needs_content else new

    def _rebuilt(self, original: Expr, content: Expr, snippet: Snippet, scope: Scope) -> int:
        """`element {node-name($x)} {…}` is a shallow copy."""
        originals = self.add("item", self.value(original, snippet, scope))
        elements = self.select(originals, Test("element"))
        copies, computed = self.add("copy", elements), self.new("element", None, None, None)
        if self.needs_content:
            inside = self.value(content, snippet, scope)
            copies = self.refill(elements, inside)
            computed = self.build(computed, inside)
        others = self.add(
            "renamed", self.select(originals, Compound("not", (Test("element"),))), computed
        )
        return self.add("counted", self.graph.either([copies, others]), detail=ONE)


def _original(naming: list[Expr], static: StaticContext) -> Expr | None:
    match naming:
        case [syntax.Call(_, arguments) as call] if function_name(call, static) == "node-name":
            return arguments[0] if arguments else CONTEXT_ITEM
    return None


def _of_qname(naming: list[Expr], static: StaticContext) -> tuple[str | None, str] | None:
    """For `QName($uri, 'a')`: the namespace, or None if that is computed, and the local name."""
    match naming:
        case [syntax.Call(_, (uri, syntax.Literal(written))) as call] if (
            function_name(call, static) == "QName"
        ):
            local = written.strip().rpartition(":")[2]
            return uri.value if isinstance(uri, syntax.Literal) else None, local
    return None


def _named(
    written: str | None, static: StaticContext, default: str | None
) -> tuple[str | None, str | None]:
    """The namespace and the local name, each None if it is not known."""
    if written is None:
        return None, None
    name = expanded(written, static, default or "")
    is_known = name is not None and (default is not None or ":" in written)
    local = written.strip().rpartition("}")[2].rpartition(":")[2]
    return name.uri if name and is_known else None, local
