"""Axioms, by name or written out."""

import re
from typing import Final

from translators.errors import InputError, ParseError
from translators.hxpath.parser import parse_axiom
from translators.hxpath.syntax import Formula

_INVERSE = "(#i:<{a}>#j <-> #j:<{b}>#i)"
NAMED: Final = {
    "irreflexive:a": "#i:~<{a}>#i",
    "transitive:a": "#i:(<{a}><{a}>#j -> <{a}>#j)",
    "trichotomous:a": "#i:<{a}>#j | #i:#j | #j:<{a}>#i",
    "unique:c": "<@i ={{{c}}} @j> -> #i:#j",
    "inverse:a,b": _INVERSE,
    "sibling:a,b,s": _INVERSE + " & #i:(<{s}>#j <-> ~#j & <{b}><{a}>#j)",
    "distinct:s,c": "#i:<{s}>#j -> <@i !={{{c}}} @j>",
    "church-rosser:a": (
        "forall #i #j #k exists #x . #i:<{a}>#j & #i:<{a}>#k -> #j:<{a}>#x & #k:<{a}>#x"
    ),
    "directed:a": "forall #i #j exists #k . #i:<{a}>#k & #j:<{a}>#k",
}
# No pure formula but a constant looks like this.
_NAME = re.compile(r"\s*(?!(?:true|false)\s*$)(\w[\w-]*)\s*(?::(.*))?", re.DOTALL)


def read_axiom(text: str) -> Formula:
    """Raises `InputError`."""
    named = _NAME.fullmatch(text)
    try:
        axiom = parse_axiom(_written_out(named[1], named[2] or "") if named else text)
    except ParseError as error:
        raise ParseError(f"in an axiom, {error.message}", error.text, error.offset) from None
    if axiom.propositions:
        problem = f"`{axiom.propositions[0]}` is a proposition"
        raise InputError(f"an axiom must be pure, but in `{text[:60]}`, {problem}")
    if twice := [name for name in axiom.existential if name in axiom.universal]:
        raise InputError(f"the axiom `{text[:60]}` quantifies over #{twice[0]} twice")
    return axiom


def _written_out(name: str, given: str) -> str:
    usage = next((usage for usage in NAMED if usage.startswith(name + ":")), None)
    if usage is None:
        raise InputError(f"unknown axiom '{name}'; the known ones are {', '.join(NAMED)}")
    parameters = usage.partition(":")[2].split(",")
    arguments = [argument.strip() for argument in given.split(",")]
    if len(arguments) != len(parameters) or not all(re.fullmatch(r"\w+", a) for a in arguments):
        count = ("one name", "two names", "three names")[len(parameters) - 1]
        raise InputError(f"the axiom '{name}' takes {count} after a colon, as in {usage}")
    return NAMED[usage].format_map(dict(zip(parameters, arguments, strict=True)))
