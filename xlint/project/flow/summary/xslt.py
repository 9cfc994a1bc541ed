"""XSLT's contexts, variables, parameters and keys."""

from __future__ import annotations

from collections.abc import Hashable
from functools import cached_property, partial
from typing import Final

from translators.hosts.xslt import Module, Template, XsltSite
from translators.hosts.xslt.cursor import Cursor
from translators.hosts.xslt.settings import Settings, attribute, condition, is_set
from translators.markup import Element
from translators.names import XSLT_NAMESPACE, QName
from translators.xpath import syntax
from translators.xpath.context import Binding, Focus, Scope, Snippet
from xlint.project.flow.nodes.bits import COUNTS, MANY, ONE, STRING
from xlint.project.flow.nodes.tests import ANY_NODE
from xlint.project.flow.nodes.types import TEXT_DOCUMENT
from xlint.project.flow.summary import graph
from xlint.project.flow.summary.calls import Calls, expanded
from xlint.project.flow.summary.frames import Reach, Where, pattern_site
from xlint.project.flow.summary.graph import Cell, Target

_NO_VALUES: Final = ("", "''", '""', "()", "/..", "/self::*")
"""Defaults that only say that there is none."""
_ONLY_TEXT: Final = ("value-of", "text", "number", "if", "choose", "when", "otherwise", "for-each")


class XsltScopes(Calls):
    def __init__(self, module: Module, identity: str, reach: Reach) -> None:
        super().__init__(module, identity, reach)
        self.module = module
        self._cursors: dict[Element, Cursor] = {}
        self._initial: dict[Element, int | None] = {}

    def builds_trees(self) -> bool:
        return self.module.builds_trees()

    # The module

    @cached_property
    def routines(self) -> dict[Element, int]:
        """The declarations that hold code, numbered."""
        scopes, root = self.module.scopes, self.module.document.root
        found = [root] if root in scopes else [e for e in scopes if _is_declaration(e, scopes[e])]
        return {element: number for number, element in enumerate(found)}

    @cached_property
    def templates(self) -> dict[Element, Template]:
        return {template.element: template for template in self.module.templates}

    @cached_property
    def sites(self) -> dict[tuple[Element, str | None], XsltSite]:
        """By element and attribute. Of the sites in a value template, the last."""
        own = (site for site in self.module.sites if isinstance(site, XsltSite))
        return {(site.element, site.attribute and site.attribute.lstrip("_")): site for site in own}

    @cached_property
    def _variables(self) -> dict[Element, int]:
        holders = ("variable", "param", "with-param", "result", "document", "element")
        found = (element for element in self.module.scopes if element.local in holders)
        found = (element for element in found if "select" not in element.attributes)
        return {element: number for number, element in enumerate(found)}

    def site_number(self, element: Element) -> Hashable:
        position = element.line, element.column
        return self._variables.get(element, position) if self.uses_cells else position

    def at(self, element: Element) -> Cursor:
        """For the settings that an element inherits."""
        missing = []
        outer: Element | None = element
        while outer is not None and outer not in self._cursors:
            missing.append(outer)
            outer = outer.parent
        settings = self._cursors[outer].settings if outer else Settings()
        for each in reversed(missing):
            self._cursors[each] = Cursor(self.module, each, settings)
            settings = self._cursors[each].settings
        return self._cursors[element]

    def routine_of(self, element: Element) -> Element:
        return next(e for e in (element, *element.ancestors()) if e in self.routines)

    def own(self, kind: str, element: Element) -> Target:
        """A target that goes by the routine that the element is in."""
        return Target(kind, (self.identity, self.routines[self.routine_of(element)]))

    def names(self, declaration: Element) -> list[Target]:
        """What calls the routine."""
        name = self.at(declaration).declared_name()
        if template := self.templates.get(declaration):
            found = [Target(graph.TEMPLATE, name)] if self.at(declaration).has("name") else []
            if declaration.parent is None or self.at(declaration).has("match"):
                modes = template.modes or ("#all",)
                found += [Target(graph.MODE, None if m == "#all" else m) for m in modes]
            return found
        if declaration.local == "function" and name:
            is_standard = declaration.uri == XSLT_NAMESPACE
            arity = sum(child.name == (XSLT_NAMESPACE, "param") for child in declaration.children)
            return [Target(graph.FUNCTION, name, arity if is_standard else 0)]
        return [Target(graph.ATTRIBUTE_SET, name)] if declaration.local == "attribute-set" else []

    def selected(self, element: Element, name: str = "select") -> int:
        if site := self.sites.get((element, name)):
            return self.of(site.snippet, site.scope)
        return self.unknown("an expression that cannot be read", element)

    # Contexts

    def given_to(self, focus: Focus) -> int:
        element = self.module.origins.get(focus)
        if element is not None and element.local.endswith("matching-substring"):
            return self.graph.constant(STRING | ONE)
        if element is None or not self.uses_cells or element not in self.routines:
            if element is not None and focus.pattern is None:
                return self.unknown(f"the context in `{element.local}`", element)
            return super().given_to(focus)
        if element.local in ("variable", "param"):
            return self.add("source")
        if element.local == "key" and focus.pattern:
            key = Target(graph.KEY, self.at(element).declared_name())
            found = self.matched(focus.pattern, self.read(graph.CONTEXT, key), focus)
            self.write(found, graph.RESULT, key)
            return self.or_else(found, partial(super().given_to, focus))
        names = self.names(element)
        ways = [self._called(target, element) for target in names if target.kind != graph.MODE]
        fallback = partial(self.unknown, "code that no node reaches", element)
        if len(ways) < len(names):
            rule, pattern = self.own(graph.RULE, element), self.templates[element].match
            ways.append(self.read(graph.CONTEXT, rule))
            if pattern is not None:
                ways[-1] = self.matched(pattern, ways[-1], focus)
                if len(ways) == 1:
                    fallback = partial(self.matched, pattern, self.add("anywhere"), focus)
            self.write(ways[-1], graph.MATCHED, rule)
        return self.or_else(self.graph.either(ways), fallback)

    def _called(self, target: Target, declaration: Element) -> int:
        what = f"the context of a {target.kind} that nothing calls"
        outside = self.if_called_from_outside(target, what, declaration)
        return self.graph.either([self.read(graph.CONTEXT, target), outside])

    def offered(self, scope: Scope) -> int:
        if not self.uses_cells:
            return super().offered(scope)
        frames, origins = list(scope.outwards()), self.module.origins
        nodes = [self.of_frame(f) for f in frames[1:] if isinstance(f, Focus) and f in origins][:1]
        top, site = self._declarations.get(frames[-1]), pattern_site(scope)
        if isinstance(site, XsltSite) and self.at(site.element).has("select"):
            nodes.append(self.selected(site.element))
        if top is not None and top.local == "accumulator":
            nodes.append(self.select(self.unknown("the context of an accumulator", top), ANY_NODE))
        elif top is not None and top.local == "key":
            nodes.append(self.read(graph.CONTEXT, Target(graph.KEY, self.at(top).declared_name())))
        elif top is not None:
            nodes.append(self.read(graph.CONTEXT, self.own(graph.RULE, top)))
        items = self.graph.either(nodes)
        around = self.graph.either([items, self.step(items, "tree")])
        return around if self.records else self.graph.either([around, self.add("anywhere")])

    @cached_property
    def _declarations(self) -> dict[Scope, Element]:
        return {self.module.scopes[element]: element for element in self.routines}

    # Variables

    def bound_to(self, binding: Binding) -> int:
        element = self.module.origins.get(binding)
        if element is None or element.local not in ("variable", "param") or element.parent is None:
            return super().bound_to(binding)
        if condition(element) is not None or binding.name.local in self.module.volatile:
            return self.unknown("a variable that can be dropped or assigned to", element)
        if element.local == "variable":
            return self.initial(element)
        if not self.uses_cells or element.parent not in self.routines:
            return self.unknown("a parameter", element)
        return self._parameter(element, element.parent, binding.name)

    def _parameter(self, element: Element, routine: Element, name: QName) -> int:
        targets = self.names(routine)
        if routine.local == "function" and targets:
            index = [child for child in routine.children if child.local == "param"].index(element)
            passed = self.parameter_of(targets[0], index, element)
            is_optional = routine.uri != XSLT_NAMESPACE
            return self.graph.either([passed, self.initial(element)]) if is_optional else passed
        sources = [Target(graph.TUNNEL, "")] if is_set(element, "tunnel") else targets
        ways = [self.read(graph.ARGUMENT, target, name) for target in sources]
        if self.has_default(element):
            return self.graph.either([*ways, self.initial(element)])
        what = "a parameter of a template that nothing calls"
        ways += [self.if_called_from_outside(target, what, element) for target in targets]
        passed = self.passed(ways, element)
        is_required = is_set(element, "required")
        return passed if is_required else self.graph.either([passed, self.initial(element)])

    def has_default(self, parameter: Element) -> bool:
        written = "".join((attribute(parameter, "select") or "").split())
        return written not in _NO_VALUES or bool(parameter.children or parameter.text.strip())

    def initial(self, element: Element) -> int:
        """The value that a variable, a parameter or an argument gives itself."""
        if element not in self._initial:
            self._initial[element] = None
            self._initial[element] = self._own_value(element)
        value = self._initial[element]
        return self.unknown("a circular definition", element) if value is None else value

    def _own_value(self, element: Element) -> int:
        at = self.at(element)
        wanted = at.declared_type() if at.has("as") else None
        if at.has("select"):
            value = self.selected(element)
        elif at.has("as"):
            value = self.content(element)
        elif element.children or element.text.strip():
            value = self.document(element)
            if all(condition(child) is not None for child in element.children):
                value = self.graph.either([value, self.graph.constant(STRING | ONE)])
        else:
            return self.graph.constant(STRING | ONE)
        if at.has("as") and wanted is None:
            return self.unknown("a type that cannot be read", element)
        return self.typed(value, wanted, at.settings.static)

    def document(self, element: Element) -> int:
        """The temporary tree that the element's content makes."""
        inside = (each for child in element.children for each in child.walk())
        if all(each.uri == XSLT_NAMESPACE and each.local in _ONLY_TEXT for each in inside):
            return self.add("new", detail=TEXT_DOCUMENT)
        new = self.new("document", None, None, self.site_number(element))
        return self.build(new, self.content(element)) if self.needs_content else new

    def of_global(self, name: QName, where: Where) -> int:
        unknown = super().of_global(name, where)
        if self.uses_cells:
            return self.add(
                "lookup", unknown, detail=Cell(graph.RESULT, Target(graph.VARIABLE, name))
            )
        element = self._globals.get(name) if self.reach is Reach.FILE else None
        if element is None or element.local == "param" or name.local in self.module.volatile:
            return unknown
        return self.initial(element)

    @cached_property
    def _globals(self) -> dict[QName | None, Element]:
        found = (e for e in self.routines if e.local in ("variable", "param") and e.parent)
        return {self.at(e).declared_name(): e for e in found if condition(e) is None}

    # Functions

    def function(self, name: QName, arity: int) -> Target:
        # The functions of EXSLT take fewer arguments than they have parameters.
        return Target(graph.FUNCTION, name, arity if self.module.version >= 2 else min(arity, 0))

    def pass_context(self, function: Target, scope: Scope) -> None:
        self.write(self.context(scope), graph.CONTEXT, function)

    def keyed(self, call: Snippet, tree: int) -> int:
        if not self.uses_cells:
            return super().keyed(call, tree)
        named = next(call.tree.children())
        name = expanded(named.value, call.static) if isinstance(named, syntax.Literal) else None
        key = Target(graph.KEY, name)
        self.write(tree, graph.CONTEXT, key)
        keyed = self.add("lookup", tree, detail=Cell(graph.RESULT, key))
        return self.add("counted", self.add("among", tree, keyed), detail=COUNTS)

    def group(self, scope: Scope, call: Snippet) -> int:
        for frame in scope.outwards():
            element = self.module.origins.get(frame)
            if isinstance(frame, Focus) and element and element.local == "for-each-group":
                # In its own attributes, the group is still that of an outer instruction.
                site = self.sites.get((element, "select"))
                if site is not None and site.opens is frame:
                    items = self.select(self.of_frame(frame), None)
                    return self.add("counted", items, detail=ONE | MANY)
        return super().group(scope, call)

    def file_named(self, address: str, call: Snippet) -> str | None:
        root = self.module.document.root
        is_here = not call.static.base and call.place.path == root.source.path
        return root.linked_path(address) if is_here else None


def _is_declaration(element: Element, scope: Scope) -> bool:
    is_outermost = scope.parent is None and not isinstance(scope, Focus)
    return is_outermost and element.local not in ("accumulator-rule", "override", "use-package")
