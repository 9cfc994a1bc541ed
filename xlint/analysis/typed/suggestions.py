"""What a dead path or comparison was probably meant to be. Each suggestion is live by its types."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby, islice
from typing import TYPE_CHECKING, Final, NamedTuple

from translators.errors import ParseError
from translators.hosts.parts import Part, Use, path_of, steps_of
from translators.names import QName
from translators.xpath import syntax
from translators.xpath.context import Snippet
from translators.xpath.parser import parse
from xlint.analysis.typed.names import NameTest, name_test, spelling
from xlint.analysis.typed.questions import entering
from xlint.analysis.typed.slips import MOST_OFFERED, Slip, Suggestion, name_slips, spelling_slip
from xlint.project.flow import Types

if TYPE_CHECKING:
    from xlint.analysis.typed.check import TypeCheck

_FEW_BELOW: Final = 30
_MOST_LISTED: Final = 12


class Values(NamedTuple):
    """What could stand in the place of a string that nothing equals."""

    suggestions: tuple[Suggestion, ...] = ()
    allowed: tuple[str, ...] = ()
    has_more: bool = False


class Suggester:
    def __init__(self, check: TypeCheck) -> None:
        """Without a vocabulary, the nodes are those of built trees."""
        self.questions = check.questions
        self.flow = check.flow
        self.vocabulary = check.vocabulary
        self.habits = check.habits

    def for_step(self, part: Part, index: int, test: NameTest) -> tuple[Suggestion, ...]:
        """The likeliest ways to mend the step of a path that finds nothing."""
        start, axis = self.questions.start_of(part, index), test.step.axis
        axes = (
            {"element": "child", "attribute": "attribute"} if axis in ("child", "attribute") else {}
        )
        found = [
            self._for_whole_path(each, part, test) if each.slip is Slip.NAMESPACE else each
            for each in name_slips(
                test, part.snippet, lambda kind: start.along(axes.get(kind, axis)).names(kind)
            )
            if self._is_believable(each, test, start)
        ]
        found += self._other_levels(part, index, test)
        for _, level in groupby(sorted(found, key=lambda each: each.slip), lambda each: each.slip):
            live = tuple(islice((e for e in level if self._is_live(part, e)), MOST_OFFERED + 1))
            if 0 < len(live) <= MOST_OFFERED:
                return live
        return ()

    def for_test(self, part: Part) -> Values:
        """For a comparison with a string: the values, or the names, that are possible."""
        match part.tree:
            case syntax.Comparison("=" | "eq", subject, syntax.Literal() as literal):
                pass
            case syntax.Comparison("=" | "eq", syntax.Literal() as literal, subject):
                pass
            case _:
                return Values()

        def putting(value: str, slip: Slip = Slip.OTHER_LETTER) -> Suggestion:
            return Suggestion(slip, ((literal.span, string_literal(value)),))

        values, is_list = self._values_of(subject, part)
        near = [
            putting(each, slip) for each in values if (slip := spelling_slip(literal.value, each))
        ]
        near = [each for each in near if self._is_live(part, each)]
        likeliest = tuple(each for each in near if each.slip == min(other.slip for other in near))
        listed = values[:_MOST_LISTED] if is_list else ()
        allowed = tuple(value for value in listed if self._is_live(part, putting(value)))
        return Values(likeliest[:MOST_OFFERED], allowed, len(values) > _MOST_LISTED)

    def _values_of(self, subject: syntax.Expr, part: Part) -> tuple[list[str], bool]:
        """With whether the schema lists them as values."""
        function = subject.name.local if isinstance(subject, syntax.Call) else None
        if isinstance(subject, syntax.Call):
            subject = subject.arguments[0] if subject.arguments else syntax.ContextItem()
        types = self.flow.of(part.snippet.part(subject), part.scope)
        names = (*types.names("element"), *types.names("attribute"))
        if function == "namespace-uri":
            return sorted({name.uri for name in names}), False
        if function in ("name", "local-name"):
            return sorted({name.local for name in names}), False
        return list(types.values or ()), True

    def _is_believable(self, suggestion: Suggestion, test: NameTest, start: Types) -> bool:
        vocabulary = self.vocabulary
        if vocabulary is None:
            return True
        is_declared, meant = vocabulary.declares(test.kind, test.name), suggestion.meant
        if is_declared and meant:
            # One name of the schema is mistaken for another only where the schema has that one.
            grammar = vocabulary.grammar
            if not vocabulary.declares(*meant):
                return False
            if suggestion.slip is Slip.KIND:
                is_there = grammar.children_of(start.declared) & grammar.named(*meant)
                return bool(is_there) and not (
                    meant[0] == "attribute" and vocabulary.is_common(*meant)
                )
        if suggestion.slip is Slip.NAMESPACE:
            if suggestion.static and test.name.uri in vocabulary.namespaces - {""}:
                return False
            # `@xlink:role` is another vocabulary's attribute, not a slip for `@role`.
            return test.kind == "element" or test.name.uri in ("", *vocabulary.namespaces)
        # Who writes a name of the schema has hardly mistyped another.
        is_chance = suggestion.slip in (Slip.LETTER_MORE_OR_LESS, Slip.OTHER_LETTER)
        return not (is_chance and is_declared)

    def _is_live(self, part: Part, suggestion: Suggestion) -> bool:
        """A later step with an unknown name is a fault of its own, and is left out."""
        snippet, text = part.snippet, suggestion.applied(part.snippet)
        try:
            tree = parse(text, snippet.static.version)
        except ParseError:
            return False
        mended = Snippet(tree, suggestion.static or snippet.static, text, snippet.locate)
        steps, part = steps_of(tree), part._replace(snippet=mended)
        for index, step in enumerate(steps[1:], 1) if self.vocabulary else ():
            test = name_test(step, mended)
            if test and self.vocabulary and not self.vocabulary.has(test, mended.static):
                return not self.questions.types_of(part, path_of(steps[:index])).is_empty
        if isinstance(tree, syntax.Comparison):
            return not self.questions.is_dead(entering(part))
        return not self.questions.types_of(part, tree).is_empty

    def _for_whole_path(self, suggestion: Suggestion, part: Part, test: NameTest) -> Suggestion:
        """Every name of the path that is in the same wrong namespace is moved."""
        assert suggestion.meant is not None
        uri, prefix = suggestion.meant[1].uri, suggestion.edits[0][1].removesuffix(test.name.local)
        tests = filter(None, (name_test(step, part.snippet) for step in part.tree.walk()))
        edits = sorted(
            (each.span, prefix + each.name.local)
            for each in tests
            if (each.kind, each.name.uri) == (test.kind, test.name.uri)
            and self.flow.anywhere.has_name(test.kind, QName(uri, each.name.local))
        )
        return suggestion._replace(edits=tuple(edits) or suggestion.edits)

    def _other_levels(self, part: Part, index: int, test: NameTest) -> Iterator[Suggestion]:
        """A level is missing, or there is one too many."""
        snippet, step = part.snippet, test.step
        before = steps_of(part.tree)[index - 1] if index else None
        own = (step.span[0], test.span[1])
        written = snippet.text[slice(*own)]
        # Only a wildcard can allow an unknown name, and a common one is nearly everywhere.
        vocabulary = self.vocabulary
        if vocabulary and not vocabulary.has(test, snippet.static):
            return
        if step.axis == "parent":
            yield Suggestion(Slip.OTHER_LEVEL, ((own, f"ancestor::{test.written}"),))
        if step.axis not in ("child", "attribute"):
            return
        children = self.questions.start_of(part, index).along("child")
        if before or part.use is not Use.PATTERN:
            yield from self._missing_levels(part, index, test)
        if isinstance(before, syntax.Step) and before.axis == "child" and not before.predicates:
            without = (((before.span[0], own[1]), written),)
            holders = self.questions.start_of(part, index - 1).names("element")
            if before.test == step.test:
                yield Suggestion(Slip.REPEATED_STEP, without)
            elif len(holders) <= MOST_OFFERED and not (part.use is Use.PATTERN and index == 1):
                yield Suggestion(Slip.OTHER_LEVEL, without)
        if vocabulary and vocabulary.is_common(test.kind, test.name):
            return
        if before is None and part.use is not Use.PATTERN:
            yield Suggestion(Slip.OTHER_LEVEL, ((own, f"../{written}"),))
        # Where elements nest freely, nearly every name is somewhere below.
        is_shallow = len(children.along("descendant").names("element")) <= _FEW_BELOW
        if is_shallow and step.axis == "child" and (before or part.use is not Use.PATTERN):
            yield Suggestion(Slip.OTHER_LEVEL, ((own, ("/" if before else ".//") + written),))

    def _missing_levels(self, part: Part, index: int, test: NameTest) -> Iterator[Suggestion]:
        """Of too many levels that would do, those that the file's other paths go through."""
        start, static = self.questions.start_of(part, index), part.snippet.static
        children, holders = start.along("child"), start.names("element")
        signs: dict[str, tuple[bool, bool]] = {}
        above = children.step(test.step.axis, test.step.test, static).along("parent")
        for name in sorted({*children.names("element")} & {*above.names("element")}):
            between = syntax.NodeTest(None, syntax.Name(None, name.local, name.uri))
            inside = children.step("self", between, static).along(test.step.axis)
            level = spelling(name, "element", static)
            if not (level and inside.has_name(test.kind, test.name)):
                continue
            goes_in = any(self.habits.goes(each, "element", name) for each in holders)
            goes_on = self.habits.goes(name, test.kind, test.name)
            if (goes_in and goes_on) or self._may_nest(start, name, test):
                signs[level] = goes_in, goes_on
        least = max(map(sum, signs.values())) if len(signs) > MOST_OFFERED else 0
        is_common = self.vocabulary and self.vocabulary.is_common(test.kind, test.name)
        is_open, own = len(signs) > 1 or bool(is_common), (test.step.span[0], test.span[1])
        for level, (goes_in, goes_on) in signs.items():
            if goes_in + goes_on >= least:
                edit = (own, f"{level}/{part.snippet.text[slice(*own)]}")
                yield Suggestion(Slip.MISSING_LEVEL, (edit,), is_guess=is_open and not goes_in)

    def _may_nest(self, start: Types, level: QName, test: NameTest) -> bool:
        """A copying pass seems to put many names anywhere, so the schema decides on its own."""
        vocabulary, name = self.vocabulary, (test.kind, test.name)
        if not (vocabulary and start.declared and start.kinds == {"element"}):
            return True
        is_own = vocabulary.declares("element", level) and vocabulary.declares(*name)
        return not is_own or vocabulary.nests(start.declared, level, *name)


def string_literal(value: str) -> str:
    return f'"{value}"' if "'" in value else f"'{value}'"
