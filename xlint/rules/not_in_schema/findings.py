"""A file's findings. Those that have one cause share a topic, so that they are told once."""

from collections import Counter
from collections.abc import Iterator, Sequence

from translators.hosts.parts import steps_of
from translators.hosts.sites import DeclaredFocus
from xlint.analysis.typed.check import TypeCheck
from xlint.analysis.typed.exclusions import Exclusion
from xlint.analysis.typed.names import name_test, namespace_words
from xlint.analysis.typed.provisions import Intent
from xlint.analysis.typed.slips import Slip, did_you_mean
from xlint.analysis.typed.vocabulary import Vocabulary
from xlint.findings import Finding
from xlint.rules import Rule
from xlint.rules.not_in_schema.messages import finding_of


def findings(check: TypeCheck, rule: Rule, meant: bool) -> Iterator[Finding]:
    examination, vocabulary = check.examination, check.vocabulary
    if vocabulary is None:
        return
    exclusions = [each for each in check.exclusions if _is_reported(each, check)]
    mistake = _wrong_namespace(exclusions, check)
    exclusions = [each for each in exclusions if (each.intent is Intent.MEANT) == meant]
    shared = Counter(subject for each in exclusions for subject in _subjects(each, vocabulary))
    found: list[tuple[Finding, Exclusion]] = []
    for each in exclusions:
        with examination.shielded(each.proof.site):
            finding, test = finding_of(each, check, rule), each.test
            if mistake and test and (test.kind, test.name.uri) == ("element", mistake[0]):
                finding = _in_wrong_namespace(finding, each, *mistake)
            elif test and not (each.suggestions and each.suggestions[0].slip.is_spelling):
                subject = max(_subjects(each, vocabulary), key=shared.__getitem__)
                finding = finding._replace(topic=repr((finding.place.path, subject)))
            found.append((finding, each))
    mistakes = {finding.topic for finding, each in found if each.intent is Intent.MISTAKE}
    for finding, each in found:
        # What a file provides for is most likely of one other version.
        if each.intent is Intent.UNCLEAR and finding.topic and finding.topic not in mistakes:
            finding = finding._replace(cause=finding.place.path)
        opens = each.proof.site.opens
        for site in check.cut_off.get(opens, ()) if opens and not meant else ():
            examination.mark_dead(site.snippet.place, finding)
        yield finding


def _subjects(exclusion: Exclusion, vocabulary: Vocabulary) -> Iterator[object]:
    """What code and schema may disagree on: a name, or the content of the element before it."""
    part, index, test = exclusion.proof.part, exclusion.proof.step, exclusion.test
    if test is None:
        return
    yield test.kind, test.name
    holder = name_test(steps_of(part.tree)[index - 1], part.snippet) if index else None
    is_explained = exclusion.slip not in (None, Slip.OTHER_LEVEL)
    if holder and not is_explained and vocabulary.declares(test.kind, test.name):
        yield "content", holder.name


def _is_reported(exclusion: Exclusion, check: TypeCheck) -> bool:
    """A schema that narrows another leaves rules of that one idle, so only slips count there."""
    file, part = check.examination.file, exclusion.proof.part
    if file.host != "declarations" or part.snippet.place.path == check.examination.unit.path:
        return not exclusion.in_general
    is_constraint = any(isinstance(frame, DeclaredFocus) for frame in part.scope.outwards())
    return is_constraint or (exclusion.is_unknown and bool(exclusion.suggestions))


def _wrong_namespace(exclusions: Sequence[Exclusion], check: TypeCheck) -> tuple[str, str] | None:
    """The one that the whole file uses, and the one that is meant.

    The file has no name right in either namespace, and the other would mend at least half.
    """
    mistakes = (
        (each.test.name.uri, first.meant[1].uri)
        for each in exclusions
        for first in each.suggestions[:1]
        if first.slip is Slip.NAMESPACE
        and first.meant
        and each.test
        and each.test.kind == "element"
    )
    if (mistake := next(mistakes, None)) is None or check.vocabulary is None:
        return None
    declared = set(check.vocabulary.names("element"))
    tests = (
        name_test(expr, site.snippet) for site in check.sites for expr in site.snippet.tree.walk()
    )
    names = {t.name for t in tests if t and t.kind == "element" and t.name.uri in mistake}
    mended = {name._replace(uri=mistake[1]) for name in names} & declared
    return mistake if names.isdisjoint(declared) and 2 * len(mended) >= len(names) else None


def _in_wrong_namespace(finding: Finding, exclusion: Exclusion, used: str, meant: str) -> Finding:
    assert exclusion.test is not None
    message = (
        f"this file is in the wrong namespace for the schema: `{exclusion.test.written}` and its "
        f"other names are in {namespace_words(used)}, and the schema's are in "
        f"{namespace_words(meant)}"
    )
    if exclusion.suggestions:
        message += f"; {did_you_mean(exclusion.suggestions, exclusion.proof.part.snippet)}"
    return finding._replace(message=message, topic=repr((used, meant)))
