"""A path, a pattern or a test finds nothing, or is false, in every valid document.

The usual causes are a misspelt name, a missing `@`, a missing prefix, a missing level, and a value
that the schema does not allow. The rule needs a schema: `--schema`, or `[[schemas]]` in the
configuration. A correction is suggested only if the path would then select something.

Bad, where `side` is an attribute of `seat`:

```xml
<xsl:template match="seat">
  <xsl:if test="side = 'window'">Best view</xsl:if>
</xsl:template>
```

Good:

```xml
<xsl:template match="seat">
  <xsl:if test="@side = 'window'">Best view</xsl:if>
</xsl:template>
```

xlint follows the types of nodes through paths, variables, keys, modes, parameters, calls, copies
and constructors. The proof rests on two assumptions:

1. **The project shows its calls.** What nothing calls is an entry point: a mode or a query receives
   source nodes, and a parameter holds what its type, its default and its callers show.
2. **The schema owns its names.** An element with a declared name has the declared content, plus
   what the project's own code builds under that name. That holds for nodes of unknown origin, and
   beside a wildcard. Without a namespace it holds only where source nodes arrive too.
   Where code that copies any element is filled with nodes of unknown origin, or an element's name
   is computed, elements with declared names are taken to stand where the schema allows them.

If your documents have names that the schema lacks, list them under `extra-names`.

In an XSD that is checked itself, the rule reports identity constraints that select nothing, and
assertions and type alternatives that cannot hold.

Not reported: a name that no typo explains, if it stands beside a live alternative or in a check
that forbids it; a guard that is always true because the schema requires it, and a fallback under
its negation; a made-up name as a parameter's default or, in capitals, as an argument. Left
to `beyond-schema`: a pattern, a test or a loop for a name in a forbidden place, where no slip
explains it and the file shows that it serves other documents too.
"""

from collections.abc import Iterable

from xlint.analysis.examination import Examination
from xlint.findings import Finding
from xlint.rules import RULES, Rule


def check(examination: Examination) -> Iterable[Finding]:
    return schema_findings(examination, RULES["not-in-schema"], meant=False)


def schema_findings(examination: Examination, rule: Rule, meant: bool) -> Iterable[Finding]:
    """For the code that its file shows to be `meant`, or for the rest."""
    checks = dict.fromkeys(check for check, _ in examination.exclusions())
    if not checks:
        return ()
    from xlint.rules.not_in_schema.findings import findings

    return [finding for check in checks for finding in findings(check, rule, meant)]
