"""A path, a pattern or an operand of a union selects nothing where it stands.

No document has such a node, given the template's pattern, the loops and tests around the path,
and its variables. The code that needs the node never does anything. A tree that the code builds
beside the path, in a variable or a constructor, has only the nodes that are put into it.

Bad: the context is a text node, which has no attributes.

```xml
<xsl:template match="label/text()">
  <xsl:value-of select="@unit"/>
</xsl:template>
```

Good:

```xml
<xsl:template match="label/text()">
  <xsl:value-of select="../@unit"/>
</xsl:template>
```

Not reported: `/..` and a made-up name as a parameter's default, which say "no nodes" on purpose.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from translators.hosts.parts import Use, steps_of
from xlint.analysis import wording
from xlint.analysis.examination import Examination
from xlint.analysis.proofs import Fault
from xlint.findings import Finding, Related
from xlint.rules import RULES

if TYPE_CHECKING:
    from xlint.analysis.typed.check import TypeCheck
    from xlint.analysis.typed.exclusions import Exclusion

_MOST_LISTED = 5


def check(examination: Examination) -> Iterator[Finding]:
    for proof in examination.proofs(Fault.EMPTY):
        what = "pattern never matches" if proof.part.use is Use.PATTERN else "path never selects"
        message = f"this {what} anything"
        help = "correct it, or remove it"
        yield RULES["never-selects"].finding(
            *wording.fixed_value(proof, examination.unit, message, help)
        )
    for types, exclusion in examination.exclusions():
        if exclusion.in_general:
            finding, opens = _in_built_tree(exclusion, types), exclusion.proof.site.opens
            for site in types.cut_off.get(opens, ()) if opens else ():
                examination.mark_dead(site.snippet.place, finding)
            yield finding


def _in_built_tree(exclusion: Exclusion, types: TypeCheck) -> Finding:
    from xlint.analysis.typed.names import bare_step
    from xlint.analysis.typed.slips import did_you_mean, fixes
    from xlint.project.flow import Origin

    part, index, suggestions = exclusion.proof.part, exclusion.proof.step, exclusion.suggestions
    step = bare_step(steps_of(part.tree)[index], part.snippet)
    start = types.questions.start_of(part, index)
    reason = (
        "the code builds no {} there" if Origin.BUILT in start.origins else "no {} can be there"
    )
    message = f"this path never selects anything: {reason.format(wording.quoted(step.written))}"
    help = "correct it, or remove it"
    if suggestions:
        message, help = f"{message}; {did_you_mean(suggestions, part.snippet)}", ""
    elif test := exclusion.test:
        names = start.along(test.step.axis).names(test.kind)
        if 0 < len(names) <= _MOST_LISTED:
            help = f"the {test.kind}s there are " + ", ".join(f"`{name.local}`" for name in names)
    marks = [Related(step.place, "this step finds nothing")] if index else []
    finding = RULES["never-selects"].finding(part.snippet, message, help, marks)
    return finding._replace(fixes=fixes(suggestions, part.snippet))
