"""The functions that an XPath 1.0 engine inside XSLT has."""

from typing import Final

FIRST_VERSION: Final = {
    # A letter a parameter: string, number, or * for any other. The last can be optional or many.
    **dict.fromkeys(("last", "position", "true", "false", "current"), ""),
    **dict.fromkeys(("count", "sum", "id", "boolean", "not"), "*"),
    **dict.fromkeys(("name", "local-name", "namespace-uri", "generate-id"), "*?"),
    **dict.fromkeys(("string", "string-length", "normalize-space"), "s?"),
    **dict.fromkeys(("contains", "starts-with", "substring-before", "substring-after"), "ss"),
    **dict.fromkeys(("floor", "ceiling", "round"), "n"),
    **dict.fromkeys(("lang", "unparsed-entity-uri", "system-property"), "s"),
    **dict.fromkeys(("element-available", "function-available"), "s"),
    "number": "n?",
    "concat": "ss+",
    "substring": "snn?",
    "translate": "sss",
    "format-number": "nss?",
    "document": "**?",
    "key": "s*",
}
