"""A test or a predicate is true wherever it is evaluated.

It rules nothing out, so it usually does not say what was meant. A bare string is true, and so is
a variable that is built from content, even when its text is empty or `false`.

Bad: `'student'` is not compared with anything.

```xml
<xsl:template match="ticket">
  <xsl:if test="@fare = 'child' or 'student'">reduced</xsl:if>
</xsl:template>
```

Good:

```xml
<xsl:template match="ticket">
  <xsl:if test="@fare = 'child' or @fare = 'student'">reduced</xsl:if>
</xsl:template>
```

Not reported: switches such as `true()` and `1`, a branch that is simply the opposite of those
before it, and what holds only because a schema requires it. A guard that repeats what is known
and has no other branch after it is left to `redundant-predicate`.
"""

from collections.abc import Iterator

from xlint.analysis import wording
from xlint.analysis.examination import Examination
from xlint.analysis.proofs import Fault
from xlint.findings import Finding
from xlint.rules import RULES


def check(examination: Examination) -> Iterator[Finding]:
    unit = examination.unit
    for proof in examination.proofs(Fault.TRUE):
        noun = wording.noun(proof.part)
        message = f"this {noun} is always true"
        help = f"correct the {noun}, or do without it"
        finding = RULES["always-true"].finding(*wording.fixed_value(proof, unit, message, help))
        yield finding._replace(cause=wording.shared_cause(proof, unit))
