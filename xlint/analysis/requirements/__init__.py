"""The places in a file where a value must have some type. It never knows what type a value has."""

from collections.abc import Iterator

from xlint.analysis.examination import Examination
from xlint.analysis.requirements.expressions import Expressions, may_need_nodes
from xlint.analysis.requirements.model import Host, Interest, Requirement


def host_of(examination: Examination) -> Host:
    if examination.file.host == "xslt":
        from xlint.analysis.requirements.xslt import XsltHost

        return XsltHost(examination)
    if examination.file.host == "xquery":
        from xlint.analysis.requirements.xquery import QueryHost

        return QueryHost(examination)
    return Host(examination)


def requirements(host: Host, is_of_interest: Interest) -> Iterator[Requirement]:
    """Those of interest, outside code that catches errors."""
    yield from host.own_requirements(is_of_interest)
    expressions = Expressions(host)
    plain: set[object] = set()
    for site in host.examination.unit.sites:
        snippet = site.snippet
        is_first_version = snippet.static.version == "1.0"
        if is_first_version and not may_need_nodes(snippet.text):
            continue
        # In XPath 1.0 the context item is always a node.
        has_node = is_first_version or host.has_node(site.scope)
        key = snippet.text, snippet.tree.span, id(snippet.static), site.role, has_node
        if key not in plain:
            found = list(filter(is_of_interest, expressions.in_site(site)))
            if not found:
                plain.add(key)
            elif not host.is_excused(site):
                yield from found
