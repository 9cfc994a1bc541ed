"""A relation between the bits of sets that are thousands of bits wide."""

from collections import defaultdict
from struct import iter_unpack, unpack
from typing import Final

from translators.schemas.particles import members

_WORD: Final = 64
_WORDS: Final = 8
_BLOCK: Final = _WORD * _WORDS
_BLOCK_FORMAT: Final = f"{_BLOCK // 8}s"
_EMPTY: Final = bytes(_BLOCK // 8)


class Relation:
    """`rows[n]` is what bit n leads to. Sets have many words in common, so images go by word."""

    def __init__(self) -> None:
        self.rows: dict[int, int] = {}
        self._words: dict[int, dict[int, int]] = defaultdict(dict)
        self._blocks: dict[int, dict[bytes, int]] = defaultdict(dict)
        self._images: dict[int, int] = {}

    def __getstate__(self) -> dict[int, list[int]]:
        """Many rows are the same, and a pickle would hold each in full."""
        alike: dict[int, list[int]] = {}
        for number, row in self.rows.items():
            alike.setdefault(row, []).append(number)
        return alike

    def __setstate__(self, alike: dict[int, list[int]]) -> None:
        Relation.__init__(self)
        self.rows = {number: row for row, numbers in alike.items() for number in numbers}

    def add(self, sources: int, targets: int) -> int:
        """Lead each of the sources to all the targets. Gives those that are new to some source."""
        rows, grown = self.rows, 0
        for index, word in _words(sources):
            for offset in members(word):
                row = rows.get(number := index * _WORD + offset, 0)
                if (longer := row | targets) != row:
                    rows[number] = longer
                    self._words.pop(index, None)
                    self._blocks.pop(index // _WORDS, None)
                    grown |= longer ^ row
        if grown:
            self._images.clear()
        return grown

    def image(self, bits: int) -> int:
        found = self._images.get(bits)
        if found is None:
            found = 0
            data = bits.to_bytes(-(-bits.bit_length() // _BLOCK) * _BLOCK // 8, "little")
            for index, (block,) in enumerate(iter_unpack(_BLOCK_FORMAT, data)):
                if block != _EMPTY:
                    known = self._blocks[index]
                    if (part := known.get(block)) is None:
                        part = known[block] = self._of_block(index, block)
                    found |= part
            self._images[bits] = found
        return found

    def _of_block(self, index: int, block: bytes) -> int:
        found, rows = 0, self.rows
        for place, word in enumerate(unpack(f"<{_WORDS}Q", block), index * _WORDS):
            if word:
                known = self._words[place]
                if (part := known.get(word)) is None:
                    part, start = 0, place * _WORD
                    for offset in members(word):
                        part |= rows.get(start + offset, 0)
                    known[word] = part
                found |= part
        return found


def _words(bits: int) -> list[tuple[int, int]]:
    """The words that have a bit set, with their numbers."""
    size = -(-bits.bit_length() // _WORD)
    words = unpack(f"<{size}Q", bits.to_bytes(size * 8, "little"))
    return [pair for pair in enumerate(words) if pair[1]]
