"""What the schema rules out, in XPath's words."""

import re
from typing import Final

from translators.hosts.parts import Use, steps_of
from translators.xpath import syntax
from translators.xpath.context import Snippet
from xlint.analysis.proofs import Fault
from xlint.analysis.typed.check import TypeCheck
from xlint.analysis.typed.exclusions import Exclusion
from xlint.analysis.typed.names import NameTest, bare_step, namespace_words
from xlint.analysis.typed.slips import Slip, Suggestion, did_you_mean, fixes
from xlint.analysis.typed.suggestions import string_literal
from xlint.analysis.wording import frame_marks, noun, quoted
from xlint.findings import Finding, Related
from xlint.project.flow import Origin
from xlint.rules import Rule

_LAST_RESORT: Final = "correct it, or remove it"
_MOST_NAMED: Final = 3
_PLACES: Final = {
    "child": "in",
    "attribute": "on",
    "descendant": "below",
    "parent": "as the parent of",
    "ancestor": "above",
    "following-sibling": "after",
    "preceding-sibling": "before",
}


def finding_of(exclusion: Exclusion, check: TypeCheck, rule: Rule) -> Finding:
    proof = exclusion.proof
    snippet, marks = proof.part.snippet, [*frame_marks(proof.frames, check.examination.unit)]
    if proof.fault is Fault.EMPTY:
        message, help = _on_step(exclusion, check)
        marks += _step_marks(exclusion, check)
    elif proof.fault is Fault.COVERED:
        message = "this branch is never taken: in a valid document, an earlier one always is"
        help = "move it up, or remove it"
    else:
        message, help = _on_test(exclusion)
    finding = rule.finding(snippet, message, help, marks)
    return finding._replace(fixes=fixes(exclusion.suggestions, snippet))


def _on_test(exclusion: Exclusion) -> tuple[str, str]:
    proof, values = exclusion.proof, exclusion.values
    message = (
        f"this {noun(proof.part)} is never true{' here' * bool(proof.frames)} in a valid document"
    )
    if values.allowed:
        listed = ", ".join(map(string_literal, values.allowed)) + ", ..." * values.has_more
        message += f": the schema allows only {listed}"
    if values.suggestions:
        message += f"; did you mean {' or '.join(each.edits[0][1] for each in values.suggestions)}?"
    return message, "" if values.allowed or values.suggestions else _LAST_RESORT


def _on_step(exclusion: Exclusion, check: TypeCheck) -> tuple[str, str]:
    part, test, suggestions = exclusion.proof.part, exclusion.test, exclusion.suggestions
    help = "" if suggestions else _LAST_RESORT
    if test and suggestions and suggestions[0].slip is Slip.NAMESPACE and suggestions[0].meant:
        reason = (
            f"the schema's `{test.name.local}` is in {namespace_words(suggestions[0].meant[1].uri)}"
        )
        help = _on_namespace(test, suggestions[0], part.snippet)
    elif test and exclusion.is_unknown:
        reason = f"the schema has no {test.kind} `{test.written}`"
        if not suggestions:
            help = "remove it; if documents do have it, add it to the schema or to `extra-names`"
    else:
        reason = _misplaced(exclusion, check)
    if exclusion.duplicate:
        help = f"remove it: {quoted(exclusion.duplicate)} stands beside it already"
    what = "pattern never matches" if part.use is Use.PATTERN else "path never selects anything"
    ending = f"; {did_you_mean(suggestions, part.snippet)}" if suggestions else ""
    return f"this {what}: {reason}{ending}", help


def _on_namespace(test: NameTest, suggestion: Suggestion, snippet: Snippet) -> str:
    if suggestion.static:
        prefix, uri = suggestion.static.namespaces[-1]
        return f"declare a prefix such as `{prefix}` for {uri}"
    if test.written != test.name.local:
        return f"`{test.written}` is in {namespace_words(test.name.uri)}"
    if not test.name.uri:
        return "here, a name without a prefix is in no namespace"
    declaration = rf"""\sxmlns\s*=\s*["']{re.escape(test.name.uri)}["']"""
    in_constructor = re.search(declaration, snippet.text[: test.span[0]])
    cause = "the constructor's `xmlns`" if in_constructor else "the default namespace"
    return f"{cause} puts a name without a prefix in {test.name.uri}"


def _misplaced(exclusion: Exclusion, check: TypeCheck) -> str:
    proof, test, bare = exclusion.proof, exclusion.test, _bare_step(exclusion)
    step, start = bare.tree, check.questions.start_of(proof.part, proof.step)
    assert isinstance(step, syntax.Step)
    if step.axis == "child" and steps_of(proof.part.tree)[: proof.step][-1:] == (syntax.ANY_DEPTH,):
        step, start = (
            syntax.Step("descendant", step.test),
            check.questions.start_of(proof.part, proof.step - 1),
        )
    allows = "the code builds" if start.origins == Origin.BUILT else "the schema allows"
    # A place is named only where the types alone show that nothing else plays a part.
    if test and step.axis in _PLACES and start.step(step.axis, step.test, bare.static).is_empty:
        asked, names = f"{test.kind} `{test.written}`", start.names("element")
        if start.kinds == {"document"} and step.axis == "child":
            return f"{allows} no root {asked}"
        if start.kinds == {"element"} and 0 < len(names) <= _MOST_NAMED and check.vocabulary:
            # Elements of one name can have several declarations.
            grammar = check.vocabulary.grammar
            alike = (grammar.with_local(name.local) & grammar.of_kind("element") for name in names)
            others = any(types & ~start.declared for types in alike)
            holders = "this " * others + " or ".join(f"`{name.local}`" for name in names)
            return f"{allows} no {asked} {_PLACES[step.axis]} {holders}"
    return f"{allows} no {quoted(bare.written)} here"


def _bare_step(exclusion: Exclusion) -> Snippet:
    part = exclusion.proof.part
    return bare_step(steps_of(part.tree)[exclusion.proof.step], part.snippet)


def _step_marks(exclusion: Exclusion, check: TypeCheck) -> list[Related]:
    """The step, and the loop or the pattern from whose node a misplaced first step is taken."""
    part, bare, marks = exclusion.proof.part, _bare_step(exclusion), list[Related]()
    if not (exclusion.is_unknown or exclusion.proof.step or part.use is Use.PATTERN):
        focus = part.scope.nearest_focus
        marks += frame_marks([focus] if focus and focus.is_current else (), check.examination.unit)
    if bare.tree.span != part.tree.span:
        marks.append(Related(bare.place, "this step finds nothing"))
    return marks
