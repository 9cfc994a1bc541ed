"""XML 1.1 for expat, which reads 1.0: references to control characters, and two more line ends.

Each is replaced by as many characters as it had, so that lines and columns stay what they were.
"""

import re
from typing import Final

_DECLARATION: Final = re.compile(r"""<\?xml\s+version\s*=\s*["']1\.1["']""")
_REFERENCE: Final = re.compile(
    r"(?s)<!--.*?-->|<!\[CDATA\[.*?\]\]>|<\?.*?\?>|&#(?:0*([0-9]{1,2})|x0*([0-9A-Fa-f]{1,2}));"
)
# Unicode sets 32 code points aside for a program's own use. The first pads, and the rest stand in.
_PADDING: Final = 0xFDD0
_CONTROLS: Final = {_PADDING + code: code for code in range(1, 32) if chr(code) not in "\t\n\r"}
_LINE_ENDS: Final = {0x85: " ", 0x2028: " "}


def is_declared(text: str) -> bool:
    return _DECLARATION.match(text) is not None


def disguised(text: str) -> str:
    """The text of a file, as XML 1.0."""
    return _REFERENCE.sub(_stand_in, text).translate(_LINE_ENDS)


def restored(value: str) -> str:
    """What was meant by a value that the parser found in a disguised text."""
    return value.translate(_CONTROLS | {_PADDING: None})


def _stand_in(match: re.Match[str]) -> str:
    code = _PADDING + (int(match[1]) if match[1] else int(match[2] or "0", 16))
    return chr(code).ljust(len(match[0]), chr(_PADDING)) if code in _CONTROLS else match[0]
