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

Left to `redundant-predicate`: a name beside a wildcard, as in `* | title`; a kind of node beside
`@* | node()`; a usual parent, as in `.//list/item | .//item`; and a special case beside an entity,
or in a union that is a test or of which only `[1]` or `[last()]` is taken.

Not reported: an alternative of a template's pattern whose own, higher priority beats or ties
with another template, as `list[@type = 'plain']` can in `list | list[@type = 'plain']`. Nor one
of a template without a `priority` that uses `xsl:next-match`, which runs it again for each
alternative that matches. Nor `$nodes | $nodes` from XPath 2.0 on, which sorts a sequence.
"""

from collections.abc import Iterator

from translators.hosts.parts import Use
from translators.hosts.xslt import Module
from translators.hosts.xslt.priorities import alternatives
from translators.xpath.context import Scope
from translators.xpath.translation import Situation
from xlint.analysis import wording
from xlint.analysis.examination import Examination
from xlint.analysis.idioms import is_spelt_out
from xlint.analysis.proofs import NODE, Fault, Proof
from xlint.findings import Finding, Related
from xlint.project.next_match import may_pass_on, passes_on
from xlint.rules import RULES, Rule


def check(examination: Examination) -> Iterator[Finding]:
    return union_findings(examination, RULES["redundant-union"], spelt_out=False)


def union_findings(examination: Examination, rule: Rule, *, spelt_out: bool) -> Iterator[Finding]:
    """For the operands that are there for the reader, or else for the others."""
    for proof in examination.proofs(Fault.CONTAINED):
        if is_spelt_out(proof.part, proof.causes) != spelt_out:
            continue
        if _settles_a_conflict(examination, proof) or _runs_again(examination, proof):
            continue
        snippet, others = proof.part.snippet, proof.causes
        verb = "matches" if proof.part.use is Use.PATTERN else "selects"
        if len(others) > 1:
            mark = f"this {verb} some of its nodes"
        elif others[0].tree == snippet.tree:
            mark = "it is already here"
        else:
            mark = f"this {verb} all of its nodes"
        finding = rule.finding(
            snippet,
            f"{wording.quoted(snippet.written)} adds nothing to this union",
            "remove it, or change it to what was meant",
            [
                *(Related(other.place, mark) for other in others),
                *wording.frame_marks(proof.frames, examination.unit),
            ],
        )
        yield finding._replace(cause=wording.shared_cause(proof, examination.unit))


def _runs_again(examination: Examination, proof: Proof) -> bool:
    """Whether `xsl:next-match` can go on from another alternative to this one."""
    module, stylesheet = examination.unit, examination.stylesheet
    if not isinstance(module, Module) or stylesheet is None:
        return False
    template = next((t for t in module.templates if t.match is proof.site.snippet), None)
    if template is None or template.priority is not None:
        return False
    if all(pattern.tree is not proof.part.tree for pattern, _ in alternatives(template)):
        return False
    # A repeat is a slip, unless the code that hands the node on is there to see.
    is_repeat = any(other.tree == proof.part.tree for other in proof.causes)
    return any(
        (passes_on if is_repeat else may_pass_on)(declared, stylesheet)
        for declared in stylesheet.level.templates
        if declared.head.element is template.element
    )


def _settles_a_conflict(examination: Examination, proof: Proof) -> bool:
    """Whether another template's priority lies between the operand's and that of the others."""
    module, stylesheet = examination.unit, examination.stylesheet
    if not isinstance(module, Module) or stylesheet is None:
        return False
    template = next((t for t in module.templates if t.match is proof.site.snippet), None)
    ranks = {id(p.tree): rank for p, rank in alternatives(template)} if template else {}
    if template is None or id(proof.part.tree) not in ranks:
        return False
    raised = ranks[id(proof.part.tree)].high
    usual = min(ranks[id(other.tree)].low for other in proof.causes)
    if raised <= usual:
        return False
    situation = Situation.of(Scope())
    own = situation.matches(proof.part.snippet, NODE)
    return any(
        not examination.reasoner.refutes(own, situation.matches(pattern, NODE))
        for other in stylesheet.level.templates
        if other.head.element is not template.element
        and any(mode == "#all" or other.serves(mode) for mode in template.modes or ("#all",))
        for pattern, rank in alternatives(other.head)
        if usual <= rank.high and rank.low <= raised
    )
