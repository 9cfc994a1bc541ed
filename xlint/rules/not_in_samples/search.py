"""Tries each path of a file on the types that its samples, or the files that it names, have."""

import os
from collections.abc import Iterator
from typing import NamedTuple

from translators.hosts.parts import WAYS, Part, Use, inner, steps_of
from translators.hosts.remarks import Note
from translators.hosts.sites import Site
from translators.xpath import syntax
from xlint.analysis.examination import Examination
from xlint.analysis.typed import noise
from xlint.analysis.typed.check import TypeCheck
from xlint.analysis.typed.names import NameTest, name_test, namespace_words
from xlint.analysis.typed.slips import (
    BY_CHANCE,
    LONG_WORD,
    Slip,
    Suggestion,
    did_you_mean,
    fixes,
    name_slips,
)
from xlint.analysis.typed.suggestions import Suggester
from xlint.analysis.typed.vocabulary import OF_THE_VOCABULARY, Vocabulary
from xlint.findings import Finding, Related
from xlint.project.flow import Origin, Types, local_flow, project_flow
from xlint.project.samples import read_samples
from xlint.rules import RULES


class _Miss(NamedTuple):
    part: Part
    test: NameTest
    start: Types
    """Of the nodes from which the step is taken."""
    meant: tuple[Suggestion, ...]


def findings(examination: Examination, names_a_file: bool) -> Iterator[Finding]:
    project, file, request = examination.project, examination.file, examination.request
    sites = [site for site in examination.unit.sites if site not in examination.dead_code.dead]
    if names_a_file:
        check = TypeCheck(examination, sites, local_flow(project, file, trusting=True))
        for miss in _misses(check):
            if miss.start.origins == Origin.FILE:
                where = " or ".join(f"`{os.path.basename(path)}`" for path in miss.start.files)
                yield _finding(miss, where, file.path)
    validity, errors = read_samples(project, request.samples)
    examination.unit.errors += (Note(e.path or file.path, e.line, e.message) for e in errors)
    if validity and not request.schemas:
        flow = project_flow(project, file, request, validity=validity)
        check = TypeCheck(examination, sites, flow, validity)
        for miss in _misses(check):
            if miss.start.origins & OF_THE_VOCABULARY and _is_no_gap_in_the_samples(miss, check):
                yield _finding(miss, "the samples", file.path)


def _misses(check: TypeCheck) -> Iterator[_Miss]:
    """The steps that find nothing and that one slip would mend."""
    suggester = Suggester(check)
    for site in check.sites:
        with check.examination.shielded(site):
            pending = [check.enter(site)]
            while pending:
                part = pending.pop()
                pending += inner(part)
                if isinstance(part.tree, WAYS) and (miss := _miss(site, part, check, suggester)):
                    yield miss


def _miss(site: Site, part: Part, check: TypeCheck, suggester: Suggester) -> _Miss | None:
    index = check.questions.dead_step(part)
    test = None if index is None else name_test(steps_of(part.tree)[index], part.snippet)
    if index is not None and test is not None:
        start, meant = check.questions.start_of(part, index), suggester.for_step(part, index, test)
    elif check.vocabulary and (test := _unknown_in_collection(part, check.vocabulary)):
        slips = list(name_slips(test, part.snippet, check.vocabulary.names))
        likeliest = min((each.slip for each in slips), default=None)
        start, meant = check.flow.anywhere, tuple(s for s in slips if s.slip is likeliest)
    else:
        return None
    if noise.is_deliberate(site, part, after_others=False):
        return None
    if not meant or any(noise.stands_beside(each.shown(part.snippet), part) for each in meant):
        return None
    if meant[0].slip is Slip.OTHER_LEVEL and (
        noise.alternatives(part) or noise.forbids(site, part)
    ):
        return None
    return _Miss(part, test, start, meant)


def _unknown_in_collection(part: Part, vocabulary: Vocabulary) -> NameTest | None:
    """The samples stand for a collection's documents too, of which the flow knows nothing."""
    first, *rest = steps_of(part.tree)
    if not (isinstance(first, syntax.Call) and first.name.local == "collection"):
        return None
    tests = filter(None, (name_test(step, part.snippet) for step in rest))
    return next((test for test in tests if not vocabulary.has(test, part.snippet.static)), None)


def _is_no_gap_in_the_samples(miss: _Miss, check: TypeCheck) -> bool:
    """Whether a slip explains the miss better than a part of the vocabulary that no sample has."""
    part, test, start, (first, *_) = miss
    vocabulary, static = check.vocabulary, part.snippet.static
    assert vocabulary is not None
    if vocabulary.is_extra(test, static):
        return False
    if first.slip in (Slip.MISSING_LEVEL, Slip.OTHER_LEVEL):
        # Many elements can hold a `title`, so only a path that spells out its way is in doubt.
        is_spelt_out = test.step is not steps_of(part.tree)[0] and first.slip is Slip.MISSING_LEVEL
        return not noise.alternatives(part) and (is_spelt_out or start.kinds == {"document"})
    if first.slip in BY_CHANCE:
        is_rule = part.use is Use.PATTERN and first.slip is Slip.PLURAL
        is_known = vocabulary.has(test, static)
        return not is_rule and not is_known and len(test.name.local) >= LONG_WORD
    return first.slip is not Slip.KIND or not vocabulary.declares(test.kind, test.name)


def _finding(miss: _Miss, where: str, path: str) -> Finding:
    (snippet, _, use, _), test, _, meant = miss
    first, what = meant[0], "pattern matches" if use is Use.PATTERN else "path finds"
    fact, help, topic = "", "", repr((path, test.kind, test.name, first.slip))
    if first.slip is Slip.NAMESPACE and first.meant:
        uri = first.meant[1].uri
        fact = (
            f": `{test.written}` is a name in {namespace_words(test.name.uri)}, "
            f"and the {test.kind}s there are in {namespace_words(uri)}"
        )
        topic = repr((path, test.kind, test.name.uri, uri))
        if first.static:
            help = f"bind the prefix `{first.static.namespaces[-1][0]}` to {uri}"
        if uri and not test.name.uri:
            advice = "a document's default namespace does not apply to a path, which needs a prefix"
            help = "; ".join(filter(None, (advice, help)))
    message = f"this {what} nothing in {where}{fact}; {did_you_mean(meant, snippet)}"
    is_whole = test.step.span == snippet.tree.span
    marks = [] if is_whole else [Related(snippet.locate(*test.span), "this step finds nothing")]
    finding = RULES["not-in-samples"].finding(snippet, message, help, marks)
    return finding._replace(fixes=fixes(meant, snippet), topic=topic)
