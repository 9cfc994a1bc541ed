"""Has a validator that is independent of our grammar confirm a witness."""

from __future__ import annotations

import io
from collections.abc import Callable
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from lxml import etree

from translators.schemas.compiled import Schema
from translators.schemas.copies import copy_address, copy_at
from xlint.witness.document import XmlNode
from xlint.witness.valid_references import dangling
from xlint.witness.valid_types import assign_types

if TYPE_CHECKING:
    from xlint.schema import Validity

Check = Callable[[Any], bool]


def is_valid(validity: Validity, document: XmlNode) -> bool:
    try:
        root = etree.fromstring(document.xml(), etree.XMLParser(huge_tree=True))
    except (etree.XMLSyntaxError, ValueError):
        return False
    confirmed = any(_validator(schema)(root) for schema in validity.schemas)
    return confirmed and _fits_grammar(validity, document)


def _fits_grammar(validity: Validity, document: XmlNode) -> bool:
    """What libxml2 leaves unchecked: the root, XSD's references, a DTD's ambiguous content."""
    typed = assign_types(validity.tables, document)
    if typed is None:
        return False
    for node, (_, places) in typed.items():
        content = [child for child, _ in places if child is None or child.is_content]
        if content != node.content:
            return False
    return not dangling([(node, validity.tables.types[n].value) for node, (n, _) in typed.items()])


@lru_cache(maxsize=16)
def _validator(schema: Schema) -> Check:
    language, texts = schema.reading.language, schema.reading.texts
    parser = etree.XMLParser(huge_tree=True)
    parser.resolvers.add(_Copies(texts))
    try:
        if language == "dtd":
            return etree.DTD(io.BytesIO(texts[0])).validate
        main = etree.fromstring(texts[0], parser, base_url=copy_address(0))
        if language == "relaxng":
            return etree.RelaxNG(main).validate
        if language == "xsd-1.0":
            return etree.XMLSchema(main).validate
    except etree.LxmlError:
        if not language.startswith("xsd"):
            return lambda root: False
    return _xmlschema_validator(texts, language.removeprefix("xsd-"))


def _xmlschema_validator(texts: tuple[bytes, ...], version: str) -> Check:
    from xmlschema import XMLSchemaException

    from translators.schemas.xsd.library import build_components

    components = build_components(texts, version)

    def check(root: Any) -> bool:
        try:
            return bool(components.is_valid(root))
        except XMLSchemaException:
            return False

    return check


class _Copies(etree.Resolver):
    def __init__(self, texts: tuple[bytes, ...]) -> None:
        super().__init__()
        self._texts = texts

    def resolve(self, address: str, public: str | None, context: Any) -> Any:  # type: ignore[override]
        return self.resolve_string(copy_at(address, self._texts), context, base_url=address)
