"""What a query's text says about the processor that it was written for."""

import re
from typing import NamedTuple

from translators.lalr.scanner import NCNAME

_MARKLOGIC = re.compile(r"\b(?:xdmp|cts):|marklogic\.com|\bcatch\s*\(\s*\$|\bdeclare\s+private\b")
_EXIST = re.compile(
    r"exist-db\.org|\b(?:exist|xmldb|util):|\bupdate\s+(?:insert|delete|replace|value|rename)\s+[$<]"
)
_BASEX = re.compile(r"(?i:basex)|\bdb:")
_ASSIGNMENT = re.compile(rf"xdmp:set(?![\w-])[^$]*\$\s*(?:{NCNAME}:)?({NCNAME})")


class Dialect(NamedTuple):
    """One grammar takes every dialect. These settle what it leaves open."""

    marklogic: bool
    exist: bool
    draft: bool
    """XQuery 4.0, or BaseX, which takes it under any version number."""
    version: str | None
    assigned: frozenset[str]
    """The local names of the variables that `xdmp:set` changes."""


def dialect_of(text: str, version: str | None) -> Dialect:
    marklogic = version.endswith("-ml") if version else bool(_MARKLOGIC.search(text))
    exist = not marklogic and bool(_EXIST.search(text))
    draft = version == "4.0" or bool(_BASEX.search(text))
    return Dialect(marklogic, exist, draft, version, frozenset(_ASSIGNMENT.findall(text)))
