"""Code provides for nodes that the schema forbids, and its file shows that this is meant.

These are the proofs that `not-in-schema` leaves. The code only asks whether a node is there, or
handles it if it is, as a stylesheet does that serves several versions of a vocabulary. So the rule
is off by default. Select it after a change to the schema, or to find the code that can go when an
old version is dropped.

Bad, where `seat` once had a child `row`, which now stands above it:

```xml
<xsl:template match="seat/row" mode="upgrade"/>
<xsl:template match="seat" mode="upgrade">
  <xsl:if test="row">Old style</xsl:if>
</xsl:template>
```

Good:

```xml
<xsl:template match="seat" mode="upgrade"/>
```

A file shows that it means such code if it says the same in another template or function, or is at
odds with the content of three elements or more. The code shows it if another branch takes over, if
it is an empty template, or if it only tests that the node is absent. A file of fewer than 20 paths
shows too little, so there all such code is `not-in-schema`.
"""

from collections.abc import Iterable

from xlint.analysis.examination import Examination
from xlint.findings import Finding
from xlint.rules import RULES
from xlint.rules.not_in_schema import schema_findings


def check(examination: Examination) -> Iterable[Finding]:
    return schema_findings(examination, RULES["beyond-schema"], meant=True)
