"""Validators that owe nothing to our grammar. They read our copies, and open no file."""

import io
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

from lxml import etree

from translators.schemas.compiled import Schema
from translators.schemas.copies import copy_address, copy_at

Validator = Callable[[Any], bool]
"""Takes the root element, as lxml has parsed it."""


@lru_cache(maxsize=16)
def validator(schema: Schema) -> Validator:
    """lxml; xmlschema for an XSD that lxml cannot read; and failing both, one that says no."""
    language, texts = schema.reading.language, schema.reading.texts
    if language == "xsd-1.0" and (compiled := libxml2_schema(texts)) is not None:
        return compiled.validate
    if language.startswith("xsd"):
        return _by_xmlschema(texts, language.removeprefix("xsd-"))
    try:
        if language == "relaxng":
            validate: Validator = etree.RelaxNG(_main_document(texts)).validate
        else:
            validate = etree.DTD(io.BytesIO(texts[0])).validate
    except etree.LxmlError:
        return lambda root: False
    return validate


def libxml2_schema(texts: Sequence[bytes]) -> etree.XMLSchema | None:
    try:
        return etree.XMLSchema(_main_document(texts))
    except etree.LxmlError:
        return None


def _main_document(texts: Sequence[bytes]) -> Any:
    parser = etree.XMLParser(huge_tree=True)
    parser.resolvers.add(_Copies(texts))
    return etree.fromstring(texts[0], parser, base_url=copy_address(0))


def _by_xmlschema(texts: Sequence[bytes], version: str) -> Validator:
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
    def __init__(self, texts: Sequence[bytes]) -> None:
        super().__init__()
        self._texts = texts

    def resolve(self, address: str, public: str | None, context: Any) -> Any:  # type: ignore[override]
        return self.resolve_string(copy_at(address, self._texts), context, base_url=address)
