"""XSD's identity constraints, whose paths are a small part of XPath."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from translators.schemas.grammar import Key, KeyPath
from translators.schemas.names import ANY_NAME, Names


def keys_of(element: Any) -> Iterator[Key]:
    for identity in element.identities:
        if identity.selector is not None:
            refers = getattr(getattr(identity, "refer", None), "name", "")
            fields = tuple(_paths(field) for field in identity.fields)
            kind = identity.elem.tag.rpartition("}")[2]
            yield Key(kind, identity.name, refers, _paths(identity.selector), fields)


def _paths(selector: Any) -> tuple[KeyPath, ...]:
    namespaces = {**selector.namespaces, "": selector.xpath_default_namespace or ""}
    text = re.sub(r"\s+|child\s*::", "", selector.path).replace("attribute::", "@")
    return tuple(
        KeyPath(
            path.startswith(".//"),
            tuple(_step(step, namespaces) for step in path.split("/") if step not in ("", ".")),
        )
        for path in text.split("|")
    )


def _step(step: str, namespaces: Mapping[str, str]) -> tuple[bool, Names]:
    is_attribute = step.startswith("@")
    prefix, _, local = step.removeprefix("@").rpartition(":")
    if local == "*" and not prefix:
        return is_attribute, ANY_NAME
    uri = "" if is_attribute and not prefix else namespaces.get(prefix, "")
    return is_attribute, Names(None if local == "*" else local, (uri,))
