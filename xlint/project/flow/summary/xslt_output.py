"""What XSLT's instructions give, and what they pass to modes and templates.

The output of an instruction can be *relative*: it then keeps the copies of the context node and of
its children apart. So an identity pass gives each element its own children, and not everyone's.
"""

from __future__ import annotations

from typing import Final

from translators.hosts.xslt import Invocation
from translators.hosts.xslt.extensions import EXSLT_DOCUMENT, EXSLT_RESULT
from translators.hosts.xslt.settings import attribute, condition, is_computed, is_set
from translators.markup import Element
from translators.names import XSLT_NAMESPACE
from translators.schemas.grammar import Kind
from translators.xpath import syntax
from translators.xpath.context import Focus
from translators.xpath.syntax import Expr
from translators.xpath.translation.library import function_name
from xlint.project.flow.nodes.bits import ATOMIC, COUNTS, ITEMS, ONE
from xlint.project.flow.nodes.tests import Compound, Test
from xlint.project.flow.summary import graph
from xlint.project.flow.summary.conditions import CONTEXT_ITEM
from xlint.project.flow.summary.graph import Cell, Op, Target
from xlint.project.flow.summary.xslt import XsltScopes

_OWN: Final = f"{{{XSLT_NAMESPACE}}}"
_SELF: Final = "own"
_CHILDREN: Final = "children"
_ABSOLUTE: Final = frozenset(("constant", "leaf", "new", "aliased", "settle", "apply_elsewhere"))
"""Operations whose output is never relative."""
_APPLY: Final = {_SELF: "apply", _CHILDREN: "apply_to_children", None: "apply_elsewhere"}
_LEAVES: Final = {
    **dict.fromkeys(("value-of", "text", "number"), "text"),
    **{kind: kind for kind in ("comment", "processing-instruction", "namespace")},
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
_LOOPS: Final = ("for-each", "for-each-group", "iterate")
_WITH_OTHER_FOCUS: Final = (
    *("matching-substring", "non-matching-substring", "on-completion"),
    *("source-document", "stream", "merge-action"),
)


class XsltOutput(XsltScopes):
    def content(self, element: Element) -> int:
        inner = next((c for c in element.children if c in self.module.scopes), None)
        body = self.body(element)
        if inner is None or not self._is_relative(body):
            return body
        return self.add("settle", body, self.context(self.module.scopes[inner]))

    def body(self, element: Element) -> int:
        """Relative to the context of the element's children."""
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
        return output if condition(element) is None else self._perhaps(output)

    def instruction(self, element: Element) -> int:
        name, empty = element.local, self.graph.empty
        if element.uri != XSLT_NAMESPACE:
            return self._foreign(element)
        if name in _LEAVES or name in _SILENT:
            self._visit(element)
            return self.add("leaf", detail=(_LEAVES[name], ONE)) if name in _LEAVES else empty
        if name in _VARIABLES:
            if self.records and not self.at(element).has("select"):
                self.initial(element)
            return empty
        if name in _PERHAPS:
            return self._perhaps(self._selected_or_built(element))
        if name in _ALWAYS:
            return self._selected_or_built(element)
        if name in _LOOPS:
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
                return self._copy(element)
            case "element":
                return self._element(element)
            case "attribute":
                self._visit(element)
                return self.new("attribute", *self._name(element, "attribute"), None)
            case "document" if "href" not in element.attributes:
                return self.document(element)
            case "map" | "map-entry":
                self._visit(element)
                return self.graph.constant(ATOMIC["map"] | ONE)
            case "evaluate":
                self.expose(Target(graph.FUNCTION))
        self._visit(element)
        return self.unknown(f"`{element.local}`", element)

    def _visit(self, element: Element) -> None:
        if self.records and element.children:
            self.body(element)

    def _perhaps(self, output: int) -> int:
        return self.graph.either([output, self.graph.empty])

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
        if relation == _SELF or not self._is_relative(output):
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
        relation: str | None = _SELF
        if element.local == "apply-templates":
            relation = _relation(select.tree) if select else None
        return self.add(_APPLY[relation], items, self.read(graph.RESULT, target))

    def _target(self, invocation: Invocation) -> Target:
        element, name = invocation.element, invocation.target
        if element.local == "call-template":
            return Target(graph.TEMPLATE, name)
        if element.local != "apply-templates":
            return self.own(element.local, element)
        if name == "#current":
            return self.own(graph.CURRENT_MODE, element)
        return Target(graph.MODE, name)

    # Constructors

    def _foreign(self, element: Element) -> int:
        if element.name == EXSLT_RESULT:
            return self.initial(element)
        if element.uri in self.at(element).settings.extensions:
            self._visit(element)
            if element.name == EXSLT_DOCUMENT:
                return self.graph.empty
            return self.unknown(f"the extension `{element.local}`", element)
        new = self._literal("element", element.uri, element.local, element)
        if not self.needs_content:
            return new
        attributes = [
            self._literal("attribute", *key.lstrip("{").rpartition("}")[::2], element)
            for key in element.attributes
            if not key.startswith(_OWN)
        ]
        sets = self.attribute_sets(element)
        return self.build(new, self.graph.either([*attributes, *sets, self.content(element)]))

    def _literal(self, kind: Kind, uri: str, local: str, element: Element) -> int:
        new = self.new(kind, uri, local, (element.line, element.column))
        return new if kind == "attribute" and not uri else self.add("aliased", new)

    def attribute_sets(self, element: Element) -> list[int]:
        key = "use-attribute-sets" if element.uri == XSLT_NAMESPACE else f"{_OWN}use-attribute-sets"
        words = element.attributes.get(key, "").split()
        if not words and f"_{key}" not in element.attributes:
            return []
        anything = self.new("attribute", None, None, None)
        if not self.uses_cells:
            return [anything]
        found = []
        scope = self.module.scopes[element]
        for name in [element.resolve(word) for word in words] or [None]:
            target = Target(graph.ATTRIBUTE_SET, name)
            self.calls[target] = None
            if element not in self.routines or element.parent is None:
                self.write(self.context(scope), graph.CONTEXT, target)
            else:
                self.write(self.read(graph.CONTEXT, self.names(element)[0]), graph.CONTEXT, target)
            found.append(self.add("lookup", anything, detail=Cell(graph.RESULT, target)))
        return found

    def _name(self, element: Element, kind: str) -> tuple[str | None, str | None]:
        """The namespace and the local name that an instruction gives; None where it is computed."""
        written = attribute(element, "name")
        prefix, _, local = (written or "{").strip().rpartition(":")
        is_plain = written is not None and "{" not in written
        known = None if "{" in local or "}" in local else local
        uri = attribute(element, "namespace")
        if uri is not None or is_computed(element, "namespace"):
            return None if uri is None or "{" in uri else uri, known
        if not is_plain and (not prefix or "{" in prefix):
            return None, known
        default = element.namespaces.get("", "") if kind == "element" else ""
        return element.namespaces.get(prefix) if prefix else default, known

    def _element(self, element: Element) -> int:
        uri, local = self._name(element, "element")
        new = self.new("element", uri, local, self.site_number(element))
        keeps_name = self._is_call(element, "name", ("name", "local-name", "node-name"))
        if keeps_name and self.uses_cells:
            return self._renamed(element, new)
        if not self.needs_content:
            return new
        content = [*self.attribute_sets(element), self.content(element)]
        return self.build(new, self.graph.either(content))

    def _renamed(self, element: Element, computed: int) -> int:
        """An element with the local name of the context node is a copy, if the namespace stays."""
        context = self.context(self.module.scopes[element])
        uri = attribute(element, "namespace")
        stays: Test | None = Test("element", element.namespaces.get("", "") if uri is None else uri)
        if self._is_call(element, "namespace", ("namespace-uri",)):
            stays = Test("element")
        elif "{" in (uri or "") or is_computed(element, "namespace"):
            stays = None
        copies = self._shallow(element, self.select(context, stays)) if stays else self.graph.empty
        moved = self.select(context, Compound("not", (stays,)))
        if self.needs_content:
            content = self.graph.either([*self.attribute_sets(element), self.content(element)])
            computed = self.build(computed, content)
        output = self.graph.either([copies, self.add("renamed", moved, computed)])
        return self.add("counted", output, detail=ONE)

    def _is_call(self, element: Element, key: str, functions: tuple[str, ...]) -> bool:
        """Whether a value template is nothing but one of the functions, of the context node."""
        site, written = self.sites.get((element, key)), (attribute(element, key) or "").strip()
        if site is None or written != f"{{{site.snippet.text}}}":
            return False
        call = site.snippet.tree
        if not isinstance(call, syntax.Call) or call.arguments not in ((), (CONTEXT_ITEM,)):
            return False
        return function_name(call, site.snippet.static) in functions

    def _copy(self, element: Element) -> int:
        if not self.at(element).has("select"):
            return self._shallow(element, self.context(self.module.scopes[element]))
        site = self.sites.get((element, "select"))
        item = self.context(site.opens) if site else self.add("item", self.selected(element))
        copy = self._shallow(element, item)
        return self._perhaps(self.add("settle", copy, item) if self.uses_cells else copy)

    def _shallow(self, element: Element, originals: int) -> int:
        copies = self.add("copy", originals)
        if self.needs_content:
            rest = self.attribute_sets(element)
            for part in self.graph.alternatives(self.body(element)):
                kind, operands, _ = self.graph.ops[part]
                if kind == "lift":  # A loop over the children, which may apply templates to each.
                    kind, operands, _ = self.graph.ops[operands[0]]
                    kind = _APPLY[_CHILDREN] if kind == _APPLY[_SELF] else "lift"
                if kind == _APPLY[_CHILDREN]:
                    self.add("refill_by_mode", originals, *operands)
                else:
                    rest.append(part)
            copies = self.refill(originals, self.graph.either(rest))
        return self.add(_SELF, copies) if self.uses_cells else copies


def _is_text_or_nothing(op: Op) -> bool:
    kind, _, detail = op
    return detail[0] == "text" if kind == "leaf" else kind == "constant" and not detail & ITEMS


def _relation(select: Expr) -> str | None:
    """Whether all that is selected is the context node, or is its children and attributes."""
    match select:
        case syntax.ContextItem() | syntax.Step("self"):
            return _SELF
        case syntax.Step("child" | "attribute"):
            return _CHILDREN
        case syntax.Filter(base) | syntax.SetOperation(_, base):
            return _relation(base)
        case syntax.Path((syntax.ContextItem(), step)):
            return _relation(step)
        case syntax.Union(parts) | syntax.Sequence(parts):
            relations = set(map(_relation, parts))
            return relations.pop() if len(relations) == 1 else None
    return None
