"""An operand of a union adds nothing, because the others contain it.

Often it is a copy that was meant to be changed, and some other node is missing.

Bad:

```xml
<xsl:template match="@depth | @height | @height">
  <xsl:copy/>
</xsl:template>
```

Good:

```xml
<xsl:template match="@depth | @height | @width">
  <xsl:copy/>
</xsl:template>
```
"""

from collections.abc import Iterator

from xlint.analysis import wording
from xlint.analysis.examination import Examination
from xlint.analysis.parts import Use
from xlint.analysis.proofs import Fault
from xlint.findings import Finding, Related
from xlint.rules import RULES


def check(examination: Examination) -> Iterator[Finding]:
    for proof in examination.proofs(Fault.CONTAINED):
        snippet, others = proof.part.snippet, proof.culprits
        verb = "matches" if proof.part.use is Use.PATTERN else "selects"
        if len(others) > 1:
            mark = f"this {verb} some of its nodes"
        elif others[0].tree == snippet.tree:
            mark = "it is already here"
        else:
            mark = f"this {verb} all of its nodes"
        yield RULES["redundant-union"].finding(
            snippet,
            f"{wording.quoted(snippet.written)} adds nothing to this union",
            "remove it, or change it to what was meant",
            [
                *(Related(other.place, mark) for other in others),
                *wording.frame_marks(proof, examination.unit),
            ],
        )
