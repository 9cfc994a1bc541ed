"""Messages about names that are nearly right."""

from collections.abc import Iterable


def nearest(name: str, known: Iterable[str], likeness: float = 0.0) -> str | None:
    """The known name most like this one, if any is at least that much alike (0 to 1)."""
    from difflib import get_close_matches

    return next(iter(get_close_matches(name.lower(), list(known), 1, likeness)), None)


def unknown_name(kind: str, name: str, known: Iterable[str]) -> str:
    return f"unknown {kind} '{name}'; did you mean '{nearest(name, known)}'?"
