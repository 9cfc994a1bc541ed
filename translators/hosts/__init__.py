"""The languages that hold XPath: files in, sites out."""

from __future__ import annotations

import os
from importlib import import_module
from typing import TYPE_CHECKING, Final

from translators.errors import InputError

if TYPE_CHECKING:
    from translators.hosts.sites import Unit

PROGRAM_HOSTS: Final = {
    ".xsl": "xslt",
    ".xslt": "xslt",
    ".sch": "schematron",
    ".xq": "xquery",
    ".xql": "xquery",
    ".xqm": "xquery",
    ".xqy": "xquery",
    ".xquery": "xquery",
    ".xpath": "xquery",
}
"""The extensions that a folder walk takes, each with the package here that reads it."""
SCHEMA_HOSTS: Final = dict.fromkeys((".xsd", ".rng", ".rnc", ".dtd"), "declarations")
"""Schemas are checked only when they are named."""


def extension(path: str) -> str:
    return os.path.splitext(path)[1].lower()


def host_of(path: str) -> str | None:
    return PROGRAM_HOSTS.get(extension(path)) or SCHEMA_HOSTS.get(extension(path))


def read_unit(path: str, catalogs: tuple[str, ...] = ()) -> Unit:
    """Read a file with the host that its extension names. Raises InputError."""
    host = host_of(path)
    if host is None:
        known = ", ".join([*PROGRAM_HOSTS, *SCHEMA_HOSTS])
        raise InputError(f"not a kind of file that xlint reads ({known})", path)
    read = import_module(f"{__name__}.{host}").read
    unit: Unit = read(path, catalogs) if extension(path) in SCHEMA_HOSTS else read(path)
    return unit
