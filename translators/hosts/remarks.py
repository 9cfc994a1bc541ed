"""What a file says to xlint, and xlint about a file. A cached run loads these without sites."""

from typing import NamedTuple

from translators.places import Place


class Comment(NamedTuple):
    """A comment that mentions xlint, and the code that a suppression in it would cover."""

    text: str
    place: Place
    covers: Place | None


class Note(NamedTuple):
    """Something that the user should know, and that is neither a finding nor an error."""

    path: str
    line: int | None
    message: str
