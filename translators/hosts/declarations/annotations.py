"""The Schematron in a compact RELAX NG file, as XML that has each value at its own place."""

import re
from typing import Final
from xml.sax.saxutils import quoteattr

from translators.errors import InputError
from translators.hosts.schematron.model import NAMESPACES
from translators.markup import Document, parse_document
from translators.schemas.relaxng.compact import ESCAPE, LEXEME
from translators.source import Source

_QUOTES: Final = ('"', "'")


def annotations_of(source: Source) -> Document | None:
    """None if there is no Schematron, or if the annotations do not make well-formed XML."""
    if not any(uri in source.text for uri in NAMESPACES):
        return None
    try:
        return parse_document(Source(source.path, _Transcript(source).xml()))
    except InputError:
        return None


class _Transcript:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.words = [word for word in LEXEME.finditer(source.text) if word[0][0] != "#"]
        self.texts = [word[0] for word in self.words] + [""] * 3
        self.pieces: list[str] = []
        self.line = self.column = 1
        self.prefixes = {
            self.texts[index + 1]: self._literal(index + 3)[0]
            for index, text in enumerate(self.texts[:-3])
            if text == "namespace"
            and self.texts[index + 2] == "="
            and self.texts[index + 3].startswith(_QUOTES)
        }

    def xml(self) -> str:
        declared = (f" xmlns:{p}={quoteattr(uri)}" for p, uri in self.prefixes.items() if uri)
        self._write(f"<annotations{''.join(declared)}>")
        opened: list[str] = []
        index = 0
        while index < len(self.words):
            text = self.texts[index]
            is_ours = self.prefixes.get(text.partition(":")[0]) in NAMESPACES
            if self.texts[index + 1] == "[" and (is_ours or opened):
                opened.append(text.removeprefix("\\"))
                index = self._start_tag(index, opened[-1])
                continue
            if text == "]" and opened:
                self._write(f"</{opened.pop()}>")
            index += 1
        return "".join([*self.pieces, "</annotations>"])

    def _start_tag(self, index: int, name: str) -> int:
        """Write an element's name and attributes, and return where its content starts."""
        self._write(f"<{name}", self.words[index].start() - 1)
        index += 2
        while self.texts[index + 1] == "=" and self.texts[index + 2].startswith(_QUOTES):
            name = self.texts[index].removeprefix("\\")
            literal = self.words[index + 2]
            value, index = self._literal(index + 2)
            self._write(f" {name}=")
            self._write(_quoted(value), literal.start() + _quote_length(literal[0]) - 1)
        self._write(">")
        return index

    def _literal(self, index: int) -> tuple[str, int]:
        """The text of the strings that `~` joins, and the position after them."""
        value = ""
        while True:
            text, length = self.texts[index], _quote_length(self.texts[index])
            value += ESCAPE.sub(lambda found: chr(int(found[1], 16)), text[length:-length])
            if self.texts[index + 1] != "~":
                return value, index + 1
            index += 2

    def _write(self, text: str, offset: int | None = None) -> None:
        """At the place of `offset` in the source, unless what is written has passed that."""
        line, column = self.source.position(offset) if offset else (0, 0)
        if line > self.line:
            text = "\n" * (line - self.line) + " " * (column - 1) + text
        elif line == self.line:
            text = " " * (column - self.column) + text
        self.pieces.append(text)
        self.line += text.count("\n")
        last = text.rpartition("\n")[2]
        self.column = len(last) + (1 if "\n" in text else self.column)


def _quote_length(literal: str) -> int:
    return 3 if len(literal) >= 6 and literal[:3] in ('"""', "'''") else 1


def _quoted(value: str) -> str:
    quote = "'" if '"' in value and "'" not in value else '"'
    return quote + re.sub(f"[<&{quote}]", lambda found: f"&#{ord(found[0])};", value) + quote
