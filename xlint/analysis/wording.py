"""A proof in XPath's words: what to underline, and what was probably meant."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Final

from translators.hosts.parts import Part, Use, steps_of
from translators.hosts.sites import ImpliedBinding, ImpliedFocus, Unit
from translators.xpath import syntax
from translators.xpath.context import Binding, Focus, Guard, Scope, Snippet
from translators.xpath.syntax import Expr
from xlint.analysis.idioms import negates
from xlint.analysis.proofs import Fault, Proof
from xlint.findings import Related

_LEAVES: Final = {
    "text": "a text node",
    "comment": "a comment",
    "processing-instruction": "a processing instruction",
}
_NOUNS: Final = {Use.PREDICATE: "predicate", Use.TEST: "test", Use.BRANCH: "test"}
_LONGEST_QUOTE: Final = 40


def noun(part: Part) -> str:
    return _NOUNS.get(part.use, "condition")


def quoted(text: str) -> str:
    text = " ".join(text.split())
    return f"`{text if len(text) <= _LONGEST_QUOTE else text[: _LONGEST_QUOTE - 3] + '...'}`"


def fixed_value(
    proof: Proof, unit: Unit, message: str, last_resort: str
) -> tuple[Snippet, str, str, list[Related]]:
    """Place, message, help and marks for a fixed part. `last_resort` is the help if none fits."""
    marks = [*frame_marks(proof.frames, unit), *_cause_marks(proof)]
    here = " here" if any(map(_is_outside, proof.frames)) else ""
    return proof.part.snippet, message + here, _advice(proof) or last_resort, marks


def shared_cause(proof: Proof, unit: Unit) -> str:
    """Equal for one mistake that a file repeats: a tree as a test, or a piece that is copied."""
    path, frames = proof.part.snippet.place.path, proof.frames
    if len(frames) == 1 and isinstance(frames[0], Binding) and frames[0].tree:
        is_tested = all(isinstance(piece.tree, syntax.Variable) for piece in proof.causes)
        return str(unit.place_of(frames[0]) or "") if is_tested else ""
    if frames or proof.part.parent is None:
        return ""
    pieces = (proof.part.snippet, *proof.causes)
    return repr((path, *(piece.written.split() for piece in pieces)))


def frame_marks(frames: Iterable[Scope], unit: Unit) -> Iterator[Related]:
    """The code around a part that a proof rests on."""
    for frame in frames:
        if isinstance(frame, Guard):
            known = "holds" if frame.holds else "is false"
            yield Related(frame.test.place, f"this test {known} there")
        elif isinstance(frame, Binding):
            yield from _binding_mark(frame, unit)
        elif isinstance(frame, Focus) and (snippet := frame.select or frame.pattern):
            verb = "selects" if frame.select else "matches"
            reason = frame.reason if isinstance(frame, ImpliedFocus) else None
            yield Related(snippet.place, reason or f"the context is a node that this {verb}")


def _binding_mark(binding: Binding, unit: Unit) -> Iterator[Related]:
    name = f"${binding.name.local}"
    if binding.value is not None:
        verb = "is an item of this" if binding.each else "has this value"
        reason = binding.reason if isinstance(binding, ImpliedBinding) else f"{name} {verb}"
        yield Related(binding.value.place, reason)
    elif place := unit.place_of(binding):
        what = "is built from content, so it is a tree" if binding.tree else "is declared here"
        yield Related(place, f"{name} {what}")


def _cause_marks(proof: Proof) -> Iterator[Related]:
    """The pieces of the part that fix its value."""
    pieces = proof.causes
    if len(pieces) > 1:
        together = "cover every case" if _value_of(pieces[0], proof) else "cannot hold together"
        yield from (Related(piece.place, "this") for piece in pieces[:-1])
        yield Related(pieces[-1].place, f"and this {together}")
    elif pieces and pieces[0].tree.span != proof.part.tree.span:
        piece, value = pieces[0], _value_of(pieces[0], proof)
        if isinstance(piece.tree, syntax.Step | syntax.Variable) and not value:
            what = "step finds nothing" if isinstance(piece.tree, syntax.Step) else "is empty"
            yield Related(piece.place, f"this {what}")
        else:
            subject = "a string like this" if isinstance(piece.tree, syntax.Literal) else "this"
            yield Related(piece.place, f"{subject} is always {'true' if value else 'false'}")


def _value_of(piece: Snippet, proof: Proof) -> bool:
    """The value that a cause has: that of the part, turned over by each `not` around it."""
    start, end = piece.tree.span
    negations = sum(
        negates(expr)
        for expr in proof.part.tree.walk()
        if expr.span[0] <= start and end <= expr.span[1] and expr is not piece.tree
    )
    return (proof.fault is Fault.TRUE) != bool(negations % 2)


def _advice(proof: Proof) -> str | None:
    """What to do, if the mistake is one of the common ones."""
    pieces = proof.causes
    if len(pieces) == 2:
        return _on_pair(proof, *(piece.tree for piece in pieces))
    if len(pieces) != 1:
        return None
    piece = pieces[0]
    match piece.tree:
        case syntax.Literal():
            return _on_string(proof, piece)
        case syntax.Variable(name) if any(isinstance(f, Binding) and f.tree for f in proof.frames):
            return (
                "a tree is true even when its text is empty or 'false': "
                f"test `string(${name.local})`, or give the variable a `select`"
            )
        case syntax.Number() | syntax.Comparison(_, syntax.Call(syntax.Name(_, "position")), _):
            return (
                "positions start at 1"
                if not any(isinstance(f, Guard) for f in proof.frames)
                else None
            )
        case syntax.Step() as step if not _value_of(piece, proof):
            return _on_step(proof, piece, step)
    return None


def _on_pair(proof: Proof, first: Expr, second: Expr) -> str | None:
    if _value_of(proof.causes[0], proof):
        negated = all(
            isinstance(test, syntax.Call) or getattr(test, "operator", "") in ("!=", "ne")
            for test in (first, second)
        )
        return "to rule out both, join them with `and`" if negated else None
    equations = all(getattr(test, "operator", "") in ("=", "eq") for test in (first, second))
    steps = all(isinstance(test, syntax.Step) for test in (first, second))
    return "to accept either, join them with `or`" if equations or steps else None


def _on_string(proof: Proof, string: Snippet) -> str:
    for expr in proof.part.tree.walk():
        if isinstance(expr, syntax.Comparison) and isinstance(expr.right, syntax.Literal):
            subject = string.part(expr.left).written
            return f"compare each value: {quoted(f'{subject} {expr.operator} {string.written}')}"
    return "compare the string with something, or take the quotes away"


def _on_step(proof: Proof, piece: Snippet, step: syntax.Step) -> str | None:
    if piece.written in ("true", "false"):
        return f"`{piece.written}` is the name of a child element: write `{piece.written}()`"
    start = _last_step(_way_to(proof, step), proof)
    if isinstance(start, syntax.Root) and step.axis not in ("child", "descendant"):
        return "the root node is above the root element, and has only children: go to `*` first"
    if not isinstance(start, syntax.Step):
        return None
    is_attribute = start.axis == "attribute"
    leaf = "an attribute" if is_attribute else _LEAVES.get(start.test.kind or "")
    if is_attribute and step.axis == "self" and step.test.name:
        name = piece.written.rpartition("::")[2].strip()
        return f"`self::{name}` tests for an element; for an attribute use `name() = '{name}'`"
    if is_attribute and step.axis.endswith("sibling"):
        return "an attribute has no siblings: go to its element first, with `..`"
    if is_attribute and step.test.kind == "text":
        return "an attribute holds no text node: use the attribute itself for its value"
    if leaf and step.axis in ("child", "attribute", "descendant"):
        if proof.part.use is Use.PATTERN:
            return f"{leaf} has no children or attributes: start this step from an element"
        meant = quoted(f"../{piece.written}")
        return f"{leaf} has no children or attributes; those of its element are {meant}"
    return None


def _way_to(proof: Proof, step: Expr) -> Expr | None:
    """What gives the node from which a step starts."""
    before: Expr | None = None
    for expr in proof.part.tree.walk():
        if isinstance(expr, syntax.Step) and expr.span[0] < step.span[0] < expr.span[1]:
            before = expr
        for earlier, later in pairwise(steps_of(expr)):
            if later.span[0] == step.span[0]:
                return earlier
    foci = [f.select or f.pattern for f in proof.frames if isinstance(f, Focus)]
    return before or (foci[-1].tree if foci and foci[-1] else None)


def _last_step(way: Expr | None, proof: Proof) -> Expr | None:
    """Where a way ends, also if a variable stands for it."""
    last = way and steps_of(way)[-1]
    for frame in reversed(proof.frames):
        if isinstance(frame, Binding) and frame.value and isinstance(last, syntax.Variable):
            last = steps_of(frame.value.tree)[-1] if last.name.local == frame.name.local else last
    return last


def _is_outside(frame: Scope) -> bool:
    return isinstance(frame, Guard) or (isinstance(frame, Focus) and frame.is_current)
