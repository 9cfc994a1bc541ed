"""A document for elementpath, with the string values that the standard gives its nodes.

elementpath's own leave out the text after a comment, put the text after an element before the
text inside it, and count the comments beside the root element. lxml has these right.
"""

from collections.abc import Iterator
from typing import Any

from elementpath import get_node_tree
from elementpath.datatypes import UntypedAtomic
from elementpath.xpath_nodes import EtreeDocumentNode, EtreeElementNode

from xlint.witness.replay.libxslt import parse_xml


class _Element(EtreeElementNode):
    __slots__ = ()

    @property
    def string_value(self) -> str:
        return _string(self.value)

    @property
    def iter_typed_values(self) -> Iterator[UntypedAtomic]:
        yield UntypedAtomic(self.string_value)

    compat_string_value = string_value


class _Document(EtreeDocumentNode):
    __slots__ = ()

    @property
    def string_value(self) -> str:
        return _string(self.value.getroot())

    compat_string_value = string_value


def _string(element: Any) -> str:
    return str(element.xpath("string()"))


def document_node(xml: str) -> Any:
    root: Any = get_node_tree(parse_xml(xml))
    root.__class__ = _Document
    for node in root.iter_descendants():
        if isinstance(node, EtreeElementNode):
            node.__class__ = _Element
    return root


def fragment_node(content: str) -> Any:
    """A temporary tree, whose root can hold text and any number of elements."""
    root = document_node(f"<tree>{content}</tree>")
    root.children = list(root.children[0].children)
    for child in root.children:
        child.parent = root
    return root
