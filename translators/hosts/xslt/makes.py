"""What XSLT's instructions make."""

from typing import Final

MAKES: Final = {
    **dict.fromkeys(("value-of", "text", "number"), "text"),
    **{kind: kind for kind in ("comment", "processing-instruction", "namespace")},
    **{kind: kind for kind in ("element", "attribute")},
}
"""For the instructions that make one node of a fixed kind, that kind."""
LOOPS: Final = ("for-each", "for-each-group", "iterate")
"""They give what their content makes, once for each item or group."""
