"""From what the types rule out to what is worth a finding, each with what was probably meant."""

from __future__ import annotations

from collections import Counter
from typing import TYPE_CHECKING, NamedTuple

from translators.hosts.parts import Use, earlier_branches, is_condition, steps_of
from xlint.analysis.proofs import Fault, Proof
from xlint.analysis.typed import noise
from xlint.analysis.typed.names import NameTest, name_test
from xlint.analysis.typed.provisions import Intent, intents
from xlint.analysis.typed.slips import Slip, Suggestion
from xlint.analysis.typed.suggestions import Suggester, Values
from xlint.project.flow import Origin, Types

if TYPE_CHECKING:
    from xlint.analysis.typed.check import TypeCheck


class Exclusion(NamedTuple):
    proof: Proof
    test: NameTest | None = None
    """The step that finds nothing, if it asks for a name."""
    is_unknown: bool = False
    """Neither the schema nor the project has that name anywhere."""
    suggestions: tuple[Suggestion, ...] = ()
    values: Values = Values()
    duplicate: str | None = None
    """What would be suggested, if it did not stand beside the part already."""
    slip: Slip | None = None
    in_general: bool = False
    """The path is dead whatever the schema and the callers: it leads into a tree built here."""
    intent: Intent = Intent.MISTAKE


def exclusions(check: TypeCheck) -> list[Exclusion]:
    suggester, found = Suggester(check), []
    live_uses = _live_uses(check)
    for proof in check.proofs:
        with check.examination.shielded(proof.site):
            if noise.is_deliberate(proof.site, proof.part, proof.fault is Fault.COVERED):
                continue
            if proof.fault is Fault.EMPTY:
                each = _of_step(check, suggester, proof)
                is_shared = noise.is_shared(proof.part) and not each.is_unknown
                fits_elsewhere = is_shared and (
                    not live_uses or live_uses[proof.part.snippet.place] > 0
                )
                if not fits_elsewhere and not _is_noise(check, each):
                    found.append(each)
            else:
                values = suggester.for_test(proof.part)
                is_spare = noise.has_live_alternative(proof.part, check.dead_parts[proof.site])
                is_spare = is_spare or noise.leaves_out(proof.part)
                if values.suggestions or not (is_spare or noise.asks_for_vocabulary(proof.part)):
                    found.append(Exclusion(proof, suggestions=values.suggestions, values=values))
    pairs = zip(found, intents(check, found), strict=True)
    return [each._replace(intent=intent) for each, intent in pairs]


def _live_uses(check: TypeCheck) -> Counter[object]:
    """For Schematron, where abstract patterns use one piece of code several times."""
    if check.examination.file.host != "schematron":
        return Counter()
    uses: Counter[object] = Counter(part.snippet.place for _, part in check.paths)
    uses.subtract(proof.part.snippet.place for proof in check.proofs)
    return uses


def _of_step(check: TypeCheck, suggester: Suggester, proof: Proof) -> Exclusion:
    part, vocabulary = proof.part, check.vocabulary
    test = name_test(steps_of(part.tree)[proof.step], part.snippet)
    found = Exclusion(proof, test, in_general=check.is_dead_without_schema(proof))
    if test is None:
        return found
    is_unknown = bool(vocabulary and not vocabulary.has(test, part.snippet.static))
    suggestions = suggester.for_step(part, proof.step, test)
    slip = suggestions[0].slip if suggestions else None
    beside = [each for each in suggestions if noise.stands_beside(each.shown(part.snippet), part)]
    found = found._replace(is_unknown=is_unknown, slip=slip)
    # In `a/b/x | a/x`, where `a/c/x` is possible too, that is what the list leaves out.
    is_gap = slip is Slip.MISSING_LEVEL and proof.step > 0 and len(beside) < len(suggestions)
    if beside and not is_gap:
        return found._replace(duplicate=beside[0].shown(part.snippet))
    return found._replace(suggestions=tuple(each for each in suggestions if each not in beside))


def _is_noise(check: TypeCheck, exclusion: Exclusion) -> bool:
    """Code runs ahead of its schema, serves old versions of it, and forbids what it forbids."""
    proof, test, vocabulary = exclusion.proof, exclusion.test, check.vocabulary
    start = check.questions.start_of(proof.part, proof.step)
    origins = start.origins
    if proof.part.use is not Use.PATTERN and Origin.FILE in origins:
        return True  # The file can be another one when the code runs.
    if test is None and Origin.BUILT in origins:
        return True  # `$content/*` asks whether anything was built.
    if test and vocabulary and vocabulary.is_extra(test, proof.part.snippet.static):
        return True
    if _is_added_by_the_project(check, exclusion, start):
        return True
    # `@id | @xml:id` and `title | info/title` serve two versions, but `title | titel` does not.
    slip, part = exclusion.slip, proof.part
    if slip and slip is not Slip.OTHER_LEVEL and (slip.is_spelling or not exclusion.duplicate):
        return False
    return (
        _is_stock_attribute(check, exclusion)
        or noise.leaves_out(part)
        or _serves_another_vocabulary(check, exclusion, start)
        or noise.has_live_alternative(part, check.dead_parts[proof.site])
        or noise.forbids(proof.site, part)
        or check.questions.is_dead(part.scope, earlier_branches(part))  # It is for invalid input.
    )


def _is_added_by_the_project(check: TypeCheck, exclusion: Exclusion, start: Types) -> bool:
    """The source can be what another stylesheet has written, with a name that it added there."""
    test, vocabulary = exclusion.test, check.vocabulary
    if not (test and vocabulary and Origin.SOURCE in start.origins):
        return False
    name = test.kind, test.name
    if vocabulary.declares(*name) or not vocabulary.another_file_builds(*name):
        return False
    holders = start.along("child") if start.kinds == {"document"} else start
    return holders.copies_alike().along(test.step.axis).has_name(test.kind, test.name)


def _serves_another_vocabulary(check: TypeCheck, exclusion: Exclusion, start: Types) -> bool:
    """It tests for the root of one, or has only the project's own elements of it to go by."""
    test, vocabulary = exclusion.test, check.vocabulary
    if not (test and vocabulary) or test.name.uri in ("", *vocabulary.namespaces):
        return False
    if start.origins == Origin.BUILT:
        return not (exclusion.in_general or exclusion.slip)
    return start.kinds == {"document"} and is_condition(exclusion.proof.part)


def _is_stock_attribute(check: TypeCheck, exclusion: Exclusion) -> bool:
    """Code that passes on `@id` or `@class` is written alike for every element."""
    test, vocabulary = exclusion.test, check.vocabulary
    if not (test and vocabulary and test.step is exclusion.proof.part.tree):
        return False
    is_declared = test.kind == "attribute" and vocabulary.declares(test.kind, test.name)
    return is_declared and vocabulary.is_common(test.kind, test.name)
