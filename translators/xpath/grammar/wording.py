"""What a syntax error says: the terminals that could have come next, in the user's words."""

from translators.errors import ParseError
from translators.xpath.grammar.scanner import Token, describe_character
from translators.xpath.grammar.tables import END

_WORDS = {
    END: "the end",
    "NAME": "a name",
    "NCNAME": "a name",
    "WILDCARD": "a name",
    "NUMBER": "a number",
    "STRING": "a string",
    '"$"': "a variable",
}
# Whatever can go on with an expression that is already whole.
_OPERATORS = """
    or and = != < <= > >= << >> eq ne lt le gt ge is || to + - * div idiv mod | union intersect
    except instance treat castable cast => ! / // [ ( ? # ::
"""
_CONTINUATIONS = frozenset(f'"{operator}"' for operator in _OPERATORS.split())
_CLOSERS = ('")"', '"]"', '"}"', '","', END)
_MOST_LISTED = 8


def unexpected(text: str, token: Token, expected: list[str]) -> ParseError:
    _, start, end = token
    found = text[start:end]
    if found in ('"', "'") and "STRING" in expected:
        return ParseError(f"this string is never closed: expected `{found}`", text, start)
    choices = list(dict.fromkeys(_choices(expected)))
    if len(choices) > _MOST_LISTED:
        choices[_MOST_LISTED:] = ["another keyword"]
    listed = " or ".join(filter(None, [", ".join(choices[:-1]), choices[-1]]))
    place = start if found else len(text.rstrip())
    return ParseError(f"expected {listed}, found {_describe(found)}", text, place)


def _choices(expected: list[str]) -> list[str]:
    closers = [_word(terminal) for terminal in _CLOSERS if terminal in expected]
    if '"or"' in expected and '"="' in expected and '"@"' in expected:
        return ["a step", "an operator", *closers]
    if '"@"' in expected:
        return ["an expression" if '"-"' in expected else "a step", *closers]
    if '"empty-sequence"' in expected or '"item"' in expected:
        return ["a type", *closers]
    if '"text"' in expected and "WILDCARD" in expected:
        return ["a name", "`*`", "a kind test such as `text()`"]
    if '"or"' in expected:
        rest = [t for t in expected if t not in _CONTINUATIONS and t not in _CLOSERS]
        return ["an operator", *closers, *map(_word, rest)]
    return [*closers, *map(_word, expected)]


def _word(terminal: str) -> str:
    return _WORDS.get(terminal) or f"`{terminal[1:-1]}`"


def _describe(found: str) -> str:
    if len(found) <= 1:
        return describe_character(found) if found else "the end"
    line = found.splitlines()[0][:30]
    return f"`{line}`" if line == found else f"`{line}...`"
