"""The shape of the document that an open branch describes. Names and values come later."""

from __future__ import annotations

from random import Random

from translators.xpath import vocabulary as xml
from translators.xpath.translation.environment import ROOT
from xlint.tableau.branch import Branch, Node
from xlint.witness.document import DOCUMENT, ELEMENT, XmlNode


class Layout:
    """With `random`, siblings are shuffled as far as the branch leaves their order open."""

    def __init__(self, branch: Branch, random: Random | None = None) -> None:
        self.branch = branch
        self.random = random
        self.placed: dict[Node, XmlNode] = {}
        root = self.node(ROOT)
        self.document = self._grow(root) if root else XmlNode(DOCUMENT)
        if not any(child.kind == ELEMENT for child in self.document.children):
            self.document.add(XmlNode(ELEMENT))

    @property
    def root_element(self) -> XmlNode:
        return next(child for child in self.document.children if child.kind == ELEMENT)

    def node(self, nominal: str) -> Node | None:
        return self.branch.named(nominal)[0] if nominal in self.branch.names else None

    def place(self, node: Node) -> XmlNode:
        """The node in its tree. A tree without a document node is hung below the root element."""
        if node not in self.placed:
            top = node
            while edge := top.successor(xml.PARENT):
                top = edge[0]
            tree = self._grow(top)
            if tree.kind != DOCUMENT:
                self.root_element.add(tree)
        return self.placed[node]

    def _grow(self, top: Node) -> XmlNode:
        self.placed[top] = XmlNode(_kind(top))
        pending = [top]
        for node in pending:
            for child in self._children(node):
                self.placed[child] = self.placed[node].add(XmlNode(_kind(child)))
                pending.append(child)
        return self.placed[top]

    def _children(self, node: Node) -> list[Node]:
        """Each after all that the `later` edges put before it."""
        children = [child for child, _ in node.successors(xml.CHILD)]
        if self.random is not None:
            self.random.shuffle(children)
        ordered: dict[Node, None] = {}
        pending = children[::-1]
        while pending:
            earlier = [n for n, _ in pending[-1].successors(xml.EARLIER) if n not in ordered]
            if earlier:
                pending += earlier
            else:
                ordered[pending.pop()] = None
        return list(ordered)


def _kind(node: Node) -> str:
    kind = node.groups.get(xml.KIND, xml.ELEMENT)
    return ELEMENT if kind is xml.ATOMIC else str(kind.symbol)
