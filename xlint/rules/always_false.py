"""A test or a predicate is false wherever it is evaluated.

It contradicts itself, or the pattern, loops and tests around it. The code that it guards never
runs, and is not checked further.

Bad: one attribute cannot have two values.

```xml
<xsl:template match="dish">
  <xsl:if test="@course = 'starter' and @course = 'dessert'">small plate</xsl:if>
</xsl:template>
```

Good:

```xml
<xsl:template match="dish">
  <xsl:if test="@course = 'starter' or @course = 'dessert'">small plate</xsl:if>
</xsl:template>
```

Not reported: switches such as `false()`, `0`, `1 = 0` and variables that are bound to a constant.
"""

from collections.abc import Iterator

from xlint.analysis import wording
from xlint.analysis.examination import Examination
from xlint.analysis.proofs import Fault
from xlint.findings import Finding
from xlint.rules import RULES


def check(examination: Examination) -> Iterator[Finding]:
    unit = examination.unit
    for proof in examination.proofs(Fault.FALSE):
        message = f"this {wording.noun(proof.part)} is always false"
        help = "correct it, or remove it with the code that depends on it"
        finding = RULES["always-false"].finding(*wording.fixed_value(proof, unit, message, help))
        yield finding._replace(cause=wording.shared_cause(proof, unit))
