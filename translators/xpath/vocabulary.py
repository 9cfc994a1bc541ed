"""The relations and propositions in which HXPath speaks of XML.

Attributes and namespace nodes are children like any other, and come before the rest. So
`parent` is exactly the converse of `child`, and one order among children gives document order.
"""

from __future__ import annotations

from typing import Final, NamedTuple

from translators.hxpath.terms import Term, both, either, prop

CHILD: Final = "child"
PARENT: Final = "parent"
DESCENDANT: Final = "descendant"
ANCESTOR: Final = "ancestor"
LATER: Final = "later"
"""From a node to the children of its parent that follow it."""
EARLIER: Final = "earlier"
ITEM: Final = "item"
"""From the nominal of a variable whose value is not known to the items of that value."""

# Groups of exclusive propositions. All but the first two are facets: strings that a node has.
KIND: Final = "kind"
TYPE: Final = "type"
LOCAL: Final = "local"
URI: Final = "uri"
PREFIX: Final = "prefix"
STRING: Final = "string"
"""The string value; also the criterion under which string values are compared."""
NAME: Final = "name"
"""What `name()` gives. Only a `Slot` has this facet: it is PREFIX and LOCAL together."""
IDENTIFIER: Final = "identifier"
"""What `generate-id()` gives: never empty, and another string for each node."""

ELEMENT: Final = prop("element", KIND)
ATTRIBUTE: Final = prop("attribute", KIND)
TEXT: Final = prop("text", KIND)
COMMENT: Final = prop("comment", KIND)
INSTRUCTION: Final = prop("processing-instruction", KIND)
DOCUMENT: Final = prop("document-node", KIND)
NAMESPACE: Final = prop("namespace-node", KIND)
ATOMIC: Final = prop("atomic", KIND)
"""Whatever is not a node: a string or a number, but also the nominal of a variable."""
KINDS: Final = (ELEMENT, ATTRIBUTE, TEXT, COMMENT, INSTRUCTION, DOCUMENT, NAMESPACE, ATOMIC)
CONTENT: Final = both(ATTRIBUTE.negation, NAMESPACE.negation)
"""What XPath's child, descendant and sibling axes can reach."""
CONTAINER: Final = either(ELEMENT, DOCUMENT)

PARSED: Final = prop("parsed")
"""The document node of a parsed document: one root element, and no text beside it."""

# The type of an atomic item, or of a variable. Its STRING facet is what `string()` would give.
IS_STRING: Final = prop("string", TYPE)
IS_NODES: Final = prop("nodes", TYPE)
IS_NUMBER: Final = prop("number", TYPE)
IS_TRUE: Final = prop("true", TYPE)
IS_FALSE: Final = prop("false", TYPE)
TYPES: Final = (IS_STRING, IS_NODES, IS_NUMBER, IS_TRUE, IS_FALSE)
FRAGMENT: Final = prop("fragment")
"""With IS_STRING: a result tree fragment, which compares as a string but is always true."""

LIBXML2: Final = prop("libxml2")
"""At the start of a `following` or `preceding` step: libxml2's departure from XPath applies."""


class Slot(NamedTuple):
    """A facet of this node (`node` is 0), or of the proposition's first, second... nominal.

    A facet that is not named above is a value that we do not interpret.
    """

    facet: str
    node: int = 0


class Apply(NamedTuple):
    """An XPath function or operator, on strings and numbers, with XPath 1.0's conversions.

    As the symbol of a proposition it is a constraint on the slots in it.
    """

    function: str
    arguments: tuple[Calculation, ...]


Calculation = Apply | Slot | str | float


class Uninterpreted(NamedTuple):
    """The symbol of a proposition that stands for a test which is not understood."""

    key: str


def has(facet: str, value: str) -> Term:
    """The facet of this node is exactly this string. A missing name or prefix is empty."""
    return prop(value, facet)
