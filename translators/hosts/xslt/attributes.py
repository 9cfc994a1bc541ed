"""Which attributes of XSLT's elements hold XPath, beyond those that make a frame."""

from typing import Final

_SORT: Final = ("lang", "order", "collation", "stable", "case-order", "data-type")
_OUTPUT: Final = (
    "allow-duplicate-names",
    "build-tree",
    "byte-order-mark",
    "cdata-section-elements",
    "doctype-public",
    "doctype-system",
    "encoding",
    "escape-uri-attributes",
    "format",
    "href",
    "html-version",
    "include-content-type",
    "indent",
    "item-separator",
    "json-node-output-method",
    "media-type",
    "method",
    "normalization-form",
    "omit-xml-declaration",
    "output-version",
    "parameter-document",
    "standalone",
    "suppress-indentation",
    "undeclare-prefixes",
)

VALUE_TEMPLATES: Final[dict[str, tuple[str, ...]]] = {
    "analyze-string": ("regex", "flags"),
    "assert": ("error-code",),
    "attribute": ("name", "namespace", "separator"),
    "document": _OUTPUT,  # In XSLT 1.1 it writes a file.
    "element": ("name", "namespace"),
    "evaluate": ("base-uri", "schema-aware"),
    "for-each-group": ("collation",),
    "merge-key": _SORT,
    "message": ("terminate", "error-code"),
    "namespace": ("name",),
    "number": (
        "format",
        "lang",
        "letter-value",
        "ordinal",
        "start-at",
        "grouping-separator",
        "grouping-size",
    ),
    "processing-instruction": ("name",),
    "result-document": _OUTPUT,
    "sort": _SORT,
    "source-document": ("href",),
    "stream": ("href",),
    "value-of": ("separator",),
}

EXPRESSIONS: Final[dict[str, tuple[str, ...]]] = {
    **dict.fromkeys(
        (
            "analyze-string",
            "attribute",
            "break",
            "comment",
            "copy-of",
            "message",
            "namespace",
            "processing-instruction",
            "sequence",
            "on-empty",
            "on-non-empty",
            "try",
            "value-of",
            "with-param",
        ),
        ("select",),
    ),
    **dict.fromkeys(
        (
            "context-item",
            "document",
            "element",
            "fallback",
            "fork",
            "map",
            "merge",
            "next-iteration",
            "result-document",
            "text",
            "where-populated",
        ),
        (),
    ),
    "evaluate": ("xpath", "context-item", "namespace-context", "with-params"),
    "map-entry": ("key", "select"),
}
"""The instructions whose content has the focus that they have, and their expressions."""
