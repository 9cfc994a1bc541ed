"""Files as people save them, read into text whose offsets have lines and columns."""

import codecs
import re
from bisect import bisect_right
from functools import cached_property
from typing import Final

from translators.errors import InputError
from translators.places import Place

_MARKS: Final = (
    (codecs.BOM_UTF32_LE, "UTF-32LE"),
    (codecs.BOM_UTF32_BE, "UTF-32BE"),
    (codecs.BOM_UTF16_LE, "UTF-16LE"),
    (codecs.BOM_UTF16_BE, "UTF-16BE"),
    (codecs.BOM_UTF8, "UTF-8"),
    (b"\x84\x31\x95\x33", "GB18030"),
)
# Where the zero bytes stand in a file that starts with ASCII characters and has no mark.
_WIDE: Final[dict[tuple[bool, ...], str]] = {
    (False, True, True, True): "UTF-32LE",
    (True, True, True, False): "UTF-32BE",
    (False, True, False, True): "UTF-16LE",
    (True, False, True, False): "UTF-16BE",
}
_EBCDIC_START: Final = "<?xm".encode("cp037")
_DECLARATION: Final = re.compile(
    r"""\s* (?: <\?xml\s[^>]*?encoding\s*=
              | (?:\(:.*?:\)\s*)*+ xquery\s+ (?:version\s*["'][^"']*["']\s*)? encoding )
        \s*["']([^"']+)["']""",
    re.VERBOSE | re.DOTALL,
)
_QUERY_FILE: Final = re.compile(r"\.xq\w*$", re.IGNORECASE)
# Names that are registered for XML and that Python knows under another.
_ALIASES: Final = {
    "windows-31j": "cp932",
    "x-sjis": "cp932",
    "windows-874": "cp874",
    "windows-949": "cp949",
    "x-gbk": "gbk",
    "x-mac-roman": "mac-roman",
    "iso-10646-ucs-2": "utf-16",
    "ucs-2": "utf-16",
    "unicode": "utf-16",
}
# Editors write a vendor's larger character set under the standard's name.
_SUPERSETS: Final = {
    "shift_jis": "cp932",
    "gb2312": "gb18030",
    "gbk": "gb18030",
    "euc_kr": "cp949",
    "big5": "cp950",
}


class Source:
    """The text of a file, without a byte-order mark and with every line end a line feed."""

    def __init__(self, path: str, text: str) -> None:
        self.path = path
        self.text = _unify_line_ends(text)

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *map(re.Match.end, re.finditer("\n", self.text))]

    def position(self, offset: int) -> tuple[int, int]:
        """The line and column of an offset. Both count from 1, and columns count characters."""
        line = bisect_right(self._line_starts, offset)
        return line, offset - self._line_starts[line - 1] + 1

    def offset(self, line: int, column: int) -> int:
        return self._line_starts[line - 1] + column - 1

    def place(self, start: int, end: int, /) -> Place:
        return Place(self.path, *self.position(start), *self.position(end))

    def line(self, number: int) -> str:
        """The text of a line without its end, or nothing if there is no such line."""
        if not 0 < number <= len(self._line_starts):
            return ""
        start = self._line_starts[number - 1]
        end = self.text.find("\n", start)
        return self.text[start : end if end >= 0 else None]


def source_of(data: bytes, path: str, *, keep_wrong_bytes: bool = False) -> Source:
    """Decode a file in the encoding that it marks or declares, or else in UTF-8.

    Bytes that are not UTF-8 can be kept, as lone surrogates, for a caller that may not need them.
    """
    if keep_wrong_bytes and _encoding_of(data) is None:
        return Source(path, data.decode("utf-8", "surrogateescape"))
    return Source(path, decode(data, path))


def decode(data: bytes, path: str) -> str:
    encoding = _encoding_of(data)
    try:
        return _decode_as(data, encoding or "UTF-8").removeprefix("\ufeff")
    except UnicodeDecodeError as error:
        before = Source(path, data[: error.start].decode(_codec(encoding or "UTF-8"), "replace"))
        can_declare = data.lstrip().startswith(b"<") or _QUERY_FILE.search(path)
        advice = " or declare " + ("the right encoding" if encoding else "its encoding")
        raise InputError(
            f"byte 0x{data[error.start]:02X} is not valid {encoding or 'UTF-8'}: "
            f"save the file as UTF-8{advice if can_declare else ''}",
            path,
            *before.position(len(before.text)),
        ) from None
    except (LookupError, ValueError):
        raise InputError(f"unknown encoding {encoding!r}", path, 1) from None


def codec_of(data: bytes, path: str) -> str:
    """The codec in which `decode` reads the file. It keeps a byte-order mark."""
    decode(data, path)
    codec = codecs.lookup(_codec(_encoding_of(data) or "UTF-8")).name
    try:
        data.decode(codec)
    except UnicodeDecodeError:
        return _SUPERSETS[codec]
    return codec


def _encoding_of(data: bytes) -> str | None:
    """The bytes outrank the declaration, which editors leave alone when they convert a file."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if wide := _WIDE.get(tuple(byte == 0 for byte in data[:4])):
        return wide
    head = data[:4096].decode("cp037" if data.startswith(_EBCDIC_START) else "latin-1")
    declared = _DECLARATION.match(head)
    if declared is None:
        return None
    # A query's encoding is a string literal, which may hold character references.
    name = re.sub(r"&#(x0*[0-7]?[0-9a-fA-F]|0*\d{1,3});", _character, declared[1])
    return None if re.match("utf-?(16|32)", _codec(name)) else name


def _character(reference: re.Match[str]) -> str:
    number = reference[1]
    return chr(int(number[1:], 16) if number[0] == "x" else int(number))


def _codec(encoding: str) -> str:
    return _ALIASES.get(encoding.lower(), encoding.lower())


def _decode_as(data: bytes, encoding: str) -> str:
    codec = codecs.lookup(_codec(encoding)).name
    try:
        return data.decode(codec)
    except UnicodeDecodeError:
        if codec not in _SUPERSETS:
            raise
        return data.decode(_SUPERSETS[codec])


def _unify_line_ends(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text
