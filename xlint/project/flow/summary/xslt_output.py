"""What XSLT's instructions give, and what they pass to modes and templates.

The output of an instruction can be *relative*: it then keeps the copies of the context node and of
its children apart. So an identity pass gives each element its own children, and not everyone's.
"""

from __future__ import annotations

from typing import Final

from translators.hosts.xslt import Invocation
from translators.hosts.xslt.extensions import EXSLT_RESULT
from translators.hosts.xslt.makes import LOOPS, MAKES
from translators.hosts.xslt.settings import condition, is_set
from translators.markup import Element
from translators.names import XSLT_NAMESPACE
from translators.xpath import syntax
from translators.xpath.context import Focus
from translators.xpath.syntax import Expr
from xlint.project.flow.nodes.bits import ATOMIC, COUNTS, ITEMS, ONE
from xlint.project.flow.summary import graph
from xlint.project.flow.summary.graph import Cell, Op, Target
from xlint.project.flow.summary.xslt_constructors import APPLY, CHILDREN, SELF, XsltConstructors

_ABSOLUTE: Final = frozenset(("constant", "leaf", "new", "aliased", "settle", "apply_elsewhere"))
"""Operations whose output is never relative."""
_LEAVES: Final = {
    name: kind for name, kind in MAKES.items() if kind not in ("element", "attribute")
}
_SILENT: Final = (
    *("message", "assert", "result-document", "sort", "merge-source", "merge-key"),
    *("context-item", "next-iteration"),
)
_VARIABLES: Final = ("variable", "param", "with-param")
_RECEIVERS: Final = (*_VARIABLES, "template", "function", "element", "copy", "document")
_PERHAPS: Final = (
    *("if", "when", "otherwise", "fallback", "catch", "on-empty", "on-non-empty"),
    *("where-populated", "break", "try"),
)
_ALWAYS: Final = ("sequence", "fork", "perform-sort")
_WITH_OTHER_FOCUS: Final = (
    *("matching-substring", "non-matching-substring", "on-completion"),
    *("source-document", "stream", "merge-action"),
)


class XsltOutput(XsltConstructors):
    def content(self, element: Element) -> int:
        inner = next((c for c in element.children if c in self.module.scopes), None)
        body = self.body(element)
        if inner is None or not self._is_relative(body):
            return body
        return self.add("settle", body, self.context(self.module.scopes[inner]))

    def body(self, element: Element) -> int:
        parts = [self._output(child) for child in element.children if child in self.module.scopes]
        if self._is_loose(element):
            ops, text = self.graph.ops, self.text(COUNTS)
            found = self.graph.alternatives(self.graph.either(parts))
            kept = (part for part in found if not _is_text_or_nothing(ops[part]))
            return self.graph.either([*kept, text])
        texts = [element.text, *(child.tail for child in element.children)]
        if any(texts if self.at(element).settings.keeps_space else map(str.strip, texts)):
            parts.append(self.text(COUNTS))
        return self.graph.sequence(parts)

    def _is_loose(self, element: Element) -> bool:
        """Whether its output is taken to hold text, and any number of items.

        That is so wherever no type is declared. Most edits then leave the summary as it was.
        """
        while self.uses_cells and element.uri == XSLT_NAMESPACE and element.parent is not None:
            if element.local in _RECEIVERS:
                return element.local != "function" and not self.at(element).has("as")
            element = element.parent
        return self.uses_cells and element.uri != EXSLT_RESULT.uri

    def _output(self, element: Element) -> int:
        output = self.instruction(element)
        return output if condition(element) is None else self.perhaps(output)

    def instruction(self, element: Element) -> int:
        name, empty = element.local, self.graph.empty
        if element.uri != XSLT_NAMESPACE:
            return self.foreign(element)
        if name in _LEAVES or name in _SILENT:
            self.visit_content(element)
            return self.add("leaf", detail=(_LEAVES[name], ONE)) if name in _LEAVES else empty
        if name in _VARIABLES:
            if self.records and not self.at(element).has("select"):
                self.initial(element)
            return empty
        if name in _PERHAPS:
            return self.perhaps(self._selected_or_built(element))
        if name in _ALWAYS:
            return self._selected_or_built(element)
        if name in LOOPS:
            return self._loop(element)
        if name in _WITH_OTHER_FOCUS:
            selected = self.selected(element) if self.at(element).has("select") else empty
            value = self.graph.either([selected, self.content(element), empty])
            return self.add("counted", value, detail=COUNTS)
        if invocation := self.module.invocations.get(element):
            return self._invoke(invocation)
        return self._other(element)

    def _other(self, element: Element) -> int:
        match element.local:
            case "choose":
                branches = [c for c in element.children if c in self.module.scopes]
                is_total = any(c.local == "otherwise" and not condition(c) for c in branches)
                outputs = [self.body(branch) for branch in branches]
                return self.graph.either(outputs if is_total else [*outputs, self.graph.empty])
            case "analyze-string" | "merge":
                return self.body(element)
            case "copy-of":
                return self._relative(element, self.add("copy", self.selected(element)))
            case "copy":
                return self.copy(element)
            case "element":
                return self.element(element)
            case "attribute":
                self.visit_content(element)
                return self.new("attribute", *self.name_given(element, "attribute"), None)
            case "document" if "href" not in element.attributes:
                return self.document(element)
            case "map" | "map-entry":
                self.visit_content(element)
                return self.graph.constant(ATOMIC["map"] | ONE)
            case "evaluate":
                self.expose(Target(graph.FUNCTION))
        self.visit_content(element)
        return self.unknown(f"`{element.local}`", element)

    def _selected_or_built(self, element: Element) -> int:
        body = self.body(element)
        if not self.at(element).has("select"):
            return body
        return self.graph.sequence([self._relative(element, self.selected(element)), body])

    def _relative(self, element: Element, value: int) -> int:
        """For a value that holds what the element selects, or copies of that."""
        site = self.sites.get((element, "select"))
        relation = site and self.uses_cells and _relation(site.snippet.tree)
        return self.add(relation, value) if relation else value

    def _is_relative(self, output: int) -> bool:
        kinds = map(self.graph.kind, self.graph.alternatives(output))
        return self.uses_cells and not _ABSOLUTE.issuperset(kinds)

    def _moved(self, output: int, items: int, select: Expr | None) -> int:
        """From relative to the items that were selected, to relative to where that was done."""
        relation = select and _relation(select)
        if relation == SELF or not self._is_relative(output):
            return output
        return self.add("lift" if relation else "settle", output, items)

    def _loop(self, element: Element) -> int:
        site = self.sites.get((element, "select"))
        if site is None or not isinstance(site.opens, Focus) or site.opens.select is None:
            return self.add("counted", self.content(element), detail=COUNTS)
        if (body := self.body(element)) == self.text(COUNTS):
            return body
        output = self._moved(body, self.context(site.opens), site.snippet.tree)
        if self._is_loose(element):
            return output
        if element.local == "iterate":
            return self.add("counted", output, detail=COUNTS)
        items = self.selected(element)
        rounds = items if element.local == "for-each" else self.add("distinct", items)
        return self.add("each", rounds, output)

    # Calls

    def _invoke(self, invocation: Invocation) -> int:
        element, scope, _, select = invocation
        unknown = self.unknown(f"the result of `{element.local}`", element)
        if not self.uses_cells:
            return unknown
        target, items = self._target(invocation), self.context(scope)
        if element.local == "apply-templates":
            items = self.of(select, scope) if select else self.selected(element)
        self.calls[target] = None
        self.write(items, graph.CONTEXT, target)
        for child in element.children if self.records else ():
            if child.local == "with-param" and child in self.module.scopes:
                receiver = Target(graph.TUNNEL, "") if is_set(child, "tunnel") else target
                parameter = self.at(child).declared_name()
                self.write(self.initial(child), graph.ARGUMENT, receiver, parameter)
            elif child in self.module.scopes:
                self.instruction(child)
        if element.local == "call-template":
            return self.add("lookup", unknown, detail=Cell(graph.RESULT, target))
        relation: str | None = SELF
        if element.local == "apply-templates":
            relation = _relation(select.tree) if select else None
        return self.add(APPLY[relation], items, self.read(graph.RESULT, target))

    def _target(self, invocation: Invocation) -> Target:
        element, name = invocation.element, invocation.target
        if element.local == "call-template":
            return Target(graph.TEMPLATE, name)
        if element.local != "apply-templates":
            return self.own(element.local, element)
        if name == "#current":
            return self.own(graph.CURRENT_MODE, element)
        return Target(graph.MODE, name)


def _is_text_or_nothing(op: Op) -> bool:
    kind, _, detail = op
    return detail[0] == "text" if kind == "leaf" else kind == "constant" and not detail & ITEMS


def _relation(select: Expr) -> str | None:
    """Whether all that is selected is the context node, or is its children and attributes."""
    match select:
        case syntax.ContextItem() | syntax.Step("self"):
            return SELF
        case syntax.Step("child" | "attribute"):
            return CHILDREN
        case syntax.Filter(base) | syntax.SetOperation(_, base):
            return _relation(base)
        case syntax.Path((syntax.ContextItem(), step)):
            return _relation(step)
        case syntax.Union(parts) | syntax.Sequence(parts):
            relations = set(map(_relation, parts))
            return relations.pop() if len(relations) == 1 else None
    return None
