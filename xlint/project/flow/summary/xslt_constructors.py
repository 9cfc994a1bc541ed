"""The XSLT instructions that build or copy one node."""

from __future__ import annotations

from abc import abstractmethod
from typing import Final

from translators.hosts.xslt.extensions import EXSLT_DOCUMENT, EXSLT_RESULT
from translators.hosts.xslt.settings import attribute, is_computed
from translators.markup import Element
from translators.names import XSLT_NAMESPACE
from translators.schemas.grammar import Kind
from translators.xpath import syntax
from translators.xpath.translation.library import function_name
from xlint.project.flow.nodes.bits import ONE
from xlint.project.flow.nodes.tests import Compound, Test
from xlint.project.flow.summary import graph
from xlint.project.flow.summary.conditions import CONTEXT_ITEM
from xlint.project.flow.summary.graph import Cell, Target
from xlint.project.flow.summary.xslt import XsltScopes

SELF: Final = "own"
CHILDREN: Final = "children"
APPLY: Final = {SELF: "apply", CHILDREN: "apply_to_children", None: "apply_elsewhere"}
"""The operation that applies templates, by how the nodes are related to the context node."""
_OWN: Final = f"{{{XSLT_NAMESPACE}}}"


class XsltConstructors(XsltScopes):
    @abstractmethod
    def body(self, element: Element) -> int:
        """What the element's children give, relative to their context."""

    def visit_content(self, element: Element) -> None:
        """For content whose output is of no use here, but which may call or build."""
        if self.records and element.children:
            self.body(element)

    def perhaps(self, output: int) -> int:
        return self.graph.either([output, self.graph.empty])

    def foreign(self, element: Element) -> int:
        if element.name == EXSLT_RESULT:
            return self.initial(element)
        if element.uri in self.at(element).settings.extensions:
            self.visit_content(element)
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

    def name_given(self, element: Element, kind: str) -> tuple[str | None, str | None]:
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

    def element(self, element: Element) -> int:
        uri, local = self.name_given(element, "element")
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

    def copy(self, element: Element) -> int:
        if not self.at(element).has("select"):
            return self._shallow(element, self.context(self.module.scopes[element]))
        site = self.sites.get((element, "select"))
        item = self.context(site.opens) if site else self.add("item", self.selected(element))
        copy = self._shallow(element, item)
        return self.perhaps(self.add("settle", copy, item) if self.uses_cells else copy)

    def _shallow(self, element: Element, originals: int) -> int:
        copies = self.add("copy", originals)
        if self.needs_content:
            rest = self.attribute_sets(element)
            for part in self.graph.alternatives(self.body(element)):
                kind, operands, _ = self.graph.ops[part]
                if kind == "lift":  # A loop over the children, which may apply templates to each.
                    kind, operands, _ = self.graph.ops[operands[0]]
                    kind = APPLY[CHILDREN] if kind == APPLY[SELF] else "lift"
                if kind == APPLY[CHILDREN]:
                    self.add("refill_by_mode", originals, *operands)
                else:
                    rest.append(part)
            copies = self.refill(originals, self.graph.either(rest))
        return self.add(SELF, copies) if self.uses_cells else copies
