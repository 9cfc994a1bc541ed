"""Looks up each name of a file's paths, and weighs the slips that could explain an unknown one."""

from collections.abc import Iterator
from functools import cached_property
from typing import Final

from translators.hosts.parts import Part, Use, steps_of
from translators.names import QName
from translators.xpath import syntax
from translators.xpath.context import Snippet
from xlint.analysis.examination import Examination
from xlint.analysis.typed import noise
from xlint.analysis.typed.check import TypeCheck
from xlint.analysis.typed.names import NameTest, asked_name, name_test, namespace_words
from xlint.analysis.typed.slips import (
    BY_CHANCE,
    LONG_WORD,
    MOST_OFFERED,
    Slip,
    Suggestion,
    did_you_mean,
    fixes,
    name_slips,
)
from xlint.analysis.typed.vocabulary import OF_THE_VOCABULARY, Vocabulary
from xlint.findings import Finding, Related
from xlint.project.flow import Origin, Types
from xlint.rules import RULES
from xlint.rules.misspelt_name.declared_types import named_types

_HABIT: Final = 3
"""A name that a file has so often is hardly a slip, unless the right one is there more often."""
_MANY_UNKNOWN: Final = 4
"""A file that asks for so many unknown names knows another vocabulary or version."""
_DOWNWARD: Final = ("child", "attribute", "descendant", "descendant-or-self")
_SURE: Final = (Slip.SWAP, Slip.DOUBLING)
_SYSTEMATIC: Final = (Slip.CASE, Slip.NAMESPACE)


def findings(examination: Examination) -> Iterator[Finding]:
    proved = {each.proof.part.snippet.place: each for _, each in examination.exclusions()}
    for check in examination.type_checks:
        if check.vocabulary is None:
            continue
        search = _Search(check, check.vocabulary)
        for site, part in check.paths:
            with examination.shielded(site):
                for count, (index, test) in enumerate(search.unknown_names(part)):
                    exclusion = proved.get(part.snippet.place) if proved else None
                    if exclusion and exclusion.proof.step == index:
                        continue
                    meant = search.meant(part, index, test, after_unknown=count > 0)
                    if meant and not noise.is_deliberate(site, part, after_others=False):
                        yield _finding(part.snippet, test, meant)
        for snippet in named_types(examination.unit):
            named = name_test(snippet.tree, snippet)
            if named and (meant := search.meant_in_type(snippet, named)):
                yield _finding(snippet, named, meant)


class _Search:
    def __init__(self, check: TypeCheck, vocabulary: Vocabulary) -> None:
        self.check = check
        self.vocabulary = vocabulary
        self.habits = check.habits

    def unknown_names(self, part: Part) -> Iterator[tuple[int, NameTest]]:
        for index, step in enumerate(steps_of(part.tree)):
            test = name_test(step, part.snippet)
            if test and not self.vocabulary.has(test, part.snippet.static):
                yield index, test

    def meant(
        self, part: Part, index: int, test: NameTest, after_unknown: bool
    ) -> tuple[Suggestion, ...]:
        """The likeliest names that are one slip away."""
        slips = list(name_slips(test, part.snippet, self.vocabulary.names))
        if after_unknown:  # The path may well be in another vocabulary by now.
            slips = [each for each in slips if each.slip in _SURE and self.habits.uses[each.meant]]
        beside = [each for each in slips if noise.stands_beside(each.shown(part.snippet), part)]
        if beside:  # That explains the name, but `lang | @xml:lang` can still mean `@lang`.
            slips = [each for each in slips if each.slip is Slip.KIND and each not in beside]
            slips = slips if beside[0].slip is Slip.KIND else []
        if not slips:
            return ()
        start = self.check.questions.start_of(part, index)
        if start.origins == Origin.FILE:
            return ()
        slips = [
            each
            for each in slips
            if self._lacks_only_its_at(each, test, start)
            or not _may_be_computed(each.slip, test, part, start)
        ]
        ranked = [
            ((not _fits(each, test, start), each.slip), each)
            for each in slips
            if self._is_likely(each, part, test, start)
        ]
        best = min((rank for rank, _ in ranked), default=None)
        found = tuple(each for rank, each in ranked if rank == best)
        return found if len(found) <= MOST_OFFERED else ()

    def meant_in_type(self, snippet: Snippet, test: NameTest) -> tuple[Suggestion, ...]:
        """For the name in a declared type. Only its namespace says that it is the schema's."""
        vocabulary = self.vocabulary
        if test.name.uri not in vocabulary.namespaces or vocabulary.has(test, snippet.static):
            return ()
        slips = [
            each
            for each in name_slips(test, snippet, vocabulary.names)
            if each.slip.is_spelling and not self._may_be_chance(each.slip, test)
        ]
        likeliest = min((each.slip for each in slips), default=None)
        return tuple(each for each in slips if each.slip is likeliest)[:MOST_OFFERED]

    def _lacks_only_its_at(self, suggestion: Suggestion, test: NameTest, start: Types) -> bool:
        """Whether the file shows that it expects no pass to have made an attribute an element."""
        if suggestion.slip is not Slip.KIND:
            return False
        uses = self.habits.uses
        is_once = self.habits.is_telling and uses[test.kind, test.name] == 1
        return uses[suggestion.meant] > 0 or (is_once and _fits(suggestion, test, start))

    def _may_have_attribute(self, part: Part, start: Types, fits: bool, is_read: bool) -> bool:
        """An element that the schema lacks seems to allow any, so there the file must read it."""
        names, vocabulary = start.names("element") or _matched_name(part), self.vocabulary
        known = (
            vocabulary.declares("element", n) or vocabulary.builds("element", n) for n in names
        )
        if not names or any(known):
            return is_read or fits or not start.is_known
        return is_read and any(name.uri in vocabulary.namespaces for name in names)

    def _may_be_chance(self, slip: Slip, test: NameTest) -> bool:
        """Where many names are unknown, some are like a known one, or are that one in capitals."""
        is_short = len(test.name.local) < LONG_WORD
        is_made_up = test.name.local.isupper()
        is_weak = slip is Slip.PLURAL or is_made_up or (is_short and slip in BY_CHANCE)
        return is_weak and self._unknown_count >= _MANY_UNKNOWN

    @cached_property
    def _unknown_count(self) -> int:
        tests = (test for _, part in self.check.paths for _, test in self.unknown_names(part))
        return len({(test.kind, test.name) for test in tests})

    def _is_likely(self, suggestion: Suggestion, part: Part, test: NameTest, start: Types) -> bool:
        """Whether a slip explains the name better than another vocabulary or version does."""
        slip, (uri, local) = suggestion.slip, test.name
        uses, is_long = self.habits.uses[test.kind, test.name], len(local) >= LONG_WORD
        if self._may_be_chance(slip, test):
            return False
        fits = _fits(suggestion, test, start)
        is_own = bool(uri) and uri in self.vocabulary.namespaces
        rightly = self.habits.uses[suggestion.meant]
        is_near, is_rare = fits or is_own or rightly > 0, uses < max(_HABIT, rightly)
        if slip in _SURE:
            return is_long or is_rare or is_own
        if slip is Slip.CASE:
            return is_near and is_rare
        if slip.is_spelling and is_long:
            return is_near and (is_rare or fits or is_own)
        # A template for an element is written by someone who has such elements.
        is_last = test.step is steps_of(part.tree)[-1]
        if part.use is Use.PATTERN and is_last and test.kind == "element":
            axes = {getattr(steps_of(each)[-1], "axis", None) for each in noise.alternatives(part)}
            if axes != {"attribute"}:
                if is_own and slip.is_spelling:  # No other vocabulary explains this namespace.
                    return uses == 1 and not (slip is Slip.OTHER_LETTER and rightly)
                return local == "processing-instruction"
        if slip is Slip.KIND:
            is_plain = test.written == local and not suggestion.edits[0][1].count(":")
            if test.kind == "attribute":
                return is_plain and fits and uses == 1
            is_possible = self._may_have_attribute(part, start, fits, is_read=rightly > 0)
            return is_plain and is_possible and is_rare and not _looks_inside(part, test.step)
        if slip is Slip.NAMESPACE:
            assert suggestion.meant is not None
            is_plain = (is_own or not uri) and not suggestion.static and test.kind == "element"
            uris = [
                name.uri
                for kind, name in filter(None, self.habits.uses.elements())
                if kind == "element"
            ]
            return fits and is_plain and uris.count(uri) <= uris.count(suggestion.meant[1].uri)
        if slip is Slip.BRACKETS:
            return local == "processing-instruction"
        return is_near and uses == 1


def _may_be_computed(slip: Slip, test: NameTest, part: Part, start: Types) -> bool:
    """Whether the step can find a node whose name a pass has computed from the schema's."""
    if slip in _SURE or Origin.UNKNOWN in start.origins:
        return False
    # A pattern is tried on source nodes even where none arrive.
    in_pattern = any(outer.use is Use.PATTERN for outer in part.outwards())
    static = part.snippet.static
    has_source = Origin.SOURCE in start.step("self", syntax.NodeTest("element"), static).origins
    if has_source and not (slip in _SYSTEMATIC or (in_pattern and slip is Slip.KIND)):
        return False
    return Origin.BUILT in start.step(test.step.axis, test.step.test, static).origins


def _fits(suggestion: Suggestion, test: NameTest, start: Types) -> bool:
    """Whether nodes of the schema arrive at the step that can have the suggested name."""
    if suggestion.meant is None or not start.origins & OF_THE_VOCABULARY:
        return False
    axis = test.step.axis
    if suggestion.slip is Slip.KIND:
        axis = "child" if axis == "attribute" else "attribute"
    return start.along(axis).has_name(*suggestion.meant)


def _matched_name(path: Part) -> tuple[QName, ...]:
    """For a single step: the element that the pattern around it names, if it names one."""
    focus = path.scope.nearest_focus
    if not (focus and focus.pattern and isinstance(path.tree, syntax.Step)):
        return ()
    asked = asked_name(steps_of(focus.pattern.tree)[-1], focus.pattern)
    return (asked[1],) if asked and asked[0] == "element" else ()


def _looks_inside(path: Part, step: syntax.Step) -> bool:
    """Whether the next step or a predicate goes down, as none from an attribute can."""
    later = [each for each in steps_of(path.tree) if each.span[0] >= step.span[1]]
    firsts = [*later[:1], *(steps_of(each)[0] for test in step.predicates for each in test.walk())]
    return any(isinstance(first, syntax.Step) and first.axis in _DOWNWARD for first in firsts)


def _finding(snippet: Snippet, test: NameTest, meant: tuple[Suggestion, ...]) -> Finding:
    first = meant[0]
    fact = f"neither the schema nor the project has an {test.kind} `{test.written}`"
    if first.slip is Slip.NAMESPACE and first.meant:
        fact += f": the schema's is in {namespace_words(first.meant[1].uri)}"
    is_whole = test.step.span == snippet.tree.span
    marks = [] if is_whole else [Related(snippet.locate(*test.span), "this name")]
    help = "if the name is right, add it to the schema or to `extra-names`"
    message = f"{fact}; {did_you_mean(meant, snippet)}"
    finding = RULES["misspelt-name"].finding(snippet, message, help, marks)
    topic = repr((finding.place.path, test.kind, *test.name, first.meant))
    return finding._replace(topic=topic, fixes=fixes(meant, snippet))
