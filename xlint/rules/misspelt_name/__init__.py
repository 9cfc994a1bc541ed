"""A name that the vocabulary does not have is one typo away from one that it has.

This is for the places where `not-in-schema` has no proof: the nodes are of unknown origin, or a
wildcard would allow the name. So the rule states only facts. The name is not in the schema, in what
the project builds, in its samples or in `extra-names`, and one change gives a name that is: in the
letters, the case, the `@` or the prefix. The rule needs a schema. It reads the names in paths, and
those with a prefix in declared types, as in `as="element(t:seat)"`.

Bad, where the schema has `side` and no `sdie`:

```xml
<xsl:template match="/">
  <xsl:value-of select="document($plan)//@sdie"/>
</xsl:template>
```

Good:

```xml
<xsl:template match="/">
  <xsl:value-of select="document($plan)//@side"/>
</xsl:template>
```

Not reported: the names in a path through another vocabulary, and a likeness that could be chance,
such as `xref` for `href`, unless the nodes can be the schema's. In a file with four unknown names
or more, a plural, a name in capitals and one letter in a short name count as chance. If the name is
right, list it under `extra-names`. A name that the code can have computed there is reported only
for swapped or doubled letters, or for a missing `@`.
"""

from __future__ import annotations

from collections.abc import Iterable

from xlint.analysis.examination import Examination
from xlint.findings import Finding


def check(examination: Examination) -> Iterable[Finding]:
    if not examination.request.schemas or examination.file.host == "declarations":
        return ()
    from xlint.rules.misspelt_name.search import findings

    return findings(examination)
