"""The definitions of RELAX NG's grammars, and what each reference means."""

from translators.schemas.relaxng.assembly import components
from translators.schemas.relaxng.syntax import Pattern

Definitions = dict[str | None, Pattern]
"""By name; the start is under None."""


def link(pattern: Pattern) -> dict[Pattern, Pattern]:
    """What each `ref`, `parentRef` and `grammar` in the pattern stands for."""
    meanings: dict[Pattern, Pattern] = {}
    pending: list[tuple[Pattern, tuple[Definitions, ...]]] = [(pattern, ())]
    while pending:
        pattern, scopes = pending.pop()
        name = pattern.attributes.get("name")
        if pattern.tag == "grammar":
            scopes = (_definitions(pattern), *scopes)
            if None not in scopes[0]:
                raise pattern.fault("this grammar has no start")
            meanings[pattern] = scopes[0][None]
        elif pattern.tag in ("ref", "parentRef"):
            visible = scopes[pattern.tag == "parentRef" :]
            if name is None or not visible or name not in visible[0]:
                raise pattern.fault(f"there is no definition of {name or 'an unnamed pattern'}")
            meanings[pattern] = visible[0][name]
        pending += [(child, scopes) for child in reversed(pattern.children)]
    return meanings


def _definitions(grammar: Pattern) -> Definitions:
    parts: dict[str | None, list[Pattern]] = {}
    for each in components(grammar):
        if each.tag not in ("start", "define"):
            raise each.fault(f"expected a start or a definition, not <{each.tag}>")
        parts.setdefault(each.attributes.get("name"), []).append(each)
    return {name: _combine(name or "start", each) for name, each in parts.items()}


def _combine(name: str, parts: list[Pattern]) -> Pattern:
    plain = [part for part in parts if "combine" not in part.attributes]
    ways = {part.attributes["combine"] for part in parts if part not in plain}
    if len(plain) > 1:
        raise plain[1].fault(f"{name} is already defined at {plain[0].path}:{plain[0].line}")
    if len(ways) > 1 or not ways <= {"choice", "interleave"}:
        raise parts[-1].fault(f"{name} must be combined either by choice or by interleave")
    return Pattern(ways.pop(), parts[0].path, parts[0].line, children=parts) if ways else parts[0]
