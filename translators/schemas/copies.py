"""Writes a schema's elements out again, for the libraries that read and validate with it."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Final
from xml.sax.saxutils import escape, quoteattr

_ESCAPES: Final = {"\n": "&#10;", "\r": "&#13;"}


class Copy:
    """Start tag n ends on line n + 1, so a library's line number leads back to the original."""

    def __init__(self) -> None:
        self.places: list[tuple[str, int]] = []
        self._pieces: list[str] = []

    def start(self, tag: str, attributes: Mapping[str, str], path: str, line: int) -> None:
        written = "".join(f" {name}={quoteattr(value)}" for name, value in attributes.items())
        line_break = "\n" if self.places else ""
        self._pieces.append(f"<{tag}{written}{line_break}>")
        self.places.append((path, line))

    def end(self, tag: str, text: str = "") -> None:
        self._pieces.append(f"{escape(text, _ESCAPES)}</{tag}>")

    def place(self, line: int) -> tuple[str, int]:
        return self.places[line - 1 if 0 < line <= len(self.places) else 0]

    def __bytes__(self) -> bytes:
        return "".join(self._pieces).encode("utf-8", "surrogatepass")


def namespace_declarations(namespaces: Iterable[tuple[str, str]]) -> dict[str, str]:
    return {f"xmlns:{prefix}".rstrip(":"): uri for prefix, uri in namespaces if prefix != "xml"}


def copy_address(number: int) -> str:
    """The address by which one copy refers to another. There is no such file."""
    return f"file:///xlint-copies/{number}"


def copy_at(address: str, texts: Sequence[bytes]) -> bytes:
    folder, _, number = address.rpartition("/")
    if not folder.endswith("/xlint-copies") or not number.isdigit() or int(number) >= len(texts):
        raise OSError(f"{address} is no part of the schema")
    return texts[int(number)]
