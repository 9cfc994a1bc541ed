"""References from one file to another. Only local files are ever followed."""

import os
import re
from typing import Final

_SCHEME: Final = re.compile(r"[A-Za-z][A-Za-z0-9+.-]+:|//|\\\\")
_LOCAL_FILE: Final = re.compile(r"file:(?://(?:localhost)?(?=/))?(?!//)", re.IGNORECASE)


def local_path(reference: str, base: str | None) -> str | None:
    """The file that a URI reference names, or None if it is not on this machine.

    `base` is the path of the file that holds the reference, or None if that is remote.
    """
    reference = reference.strip().partition("#")[0]
    if scheme := _LOCAL_FILE.match(reference):
        reference = re.sub(r"^/(?=[A-Za-z]:)", "", reference[scheme.end() :])
    elif base is None or _SCHEME.match(reference):
        return None
    if not reference:
        return base
    if "%" in reference:
        from urllib.parse import unquote

        reference = unquote(reference)
    path = os.path.normpath(os.path.join(os.path.dirname(base or ""), reference))
    names_folder = reference.rpartition("/")[2] in ("", ".", "..")
    return os.path.join(path, "") if names_folder else path
