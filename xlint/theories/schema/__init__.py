"""A tree grammar as a theory. It speaks only of the tree below a node where VALID holds."""

from typing import Final

from translators.hxpath.terms import prop

VALID: Final = prop("valid")
"""The document node of a valid source document."""
