"""Small stylesheets and Schematron schemas, with one declaration a line from line 2 on."""

XSLT = "http://www.w3.org/1999/XSL/Transform"
ISO = "http://purl.oclc.org/dsdl/schematron"


def sheet(*lines, version="1.0", root=""):
    start = f'<xsl:stylesheet version="{version}" xmlns:xsl="{XSLT}" xmlns:h="urn:h" {root}>'
    return "\n".join([start, *lines, "</xsl:stylesheet>"])


def template(match, body="", **attributes):
    more = "".join(
        f' {name.replace("use_", "use-")}="{value}"' for name, value in attributes.items()
    )
    return f'<xsl:template match="{match}"{more}>{body}</xsl:template>'


def include(href):
    return f'<xsl:include href="{href}"/>'


def import_(href):
    return f'<xsl:import href="{href}"/>'


def schema(*lines, binding=None, namespace=ISO):
    query = f' queryBinding="{binding}"' if binding else ""
    start = f'<schema xmlns="{namespace}" xmlns:xsl="{XSLT}"{query}>'
    return "\n".join([start, *lines, "</schema>"])


def pattern(*rules, attributes=""):
    return f"<pattern {attributes}>" + "\n".join(rules) + "</pattern>"


def rule(context, *checks):
    return f'<rule context="{context}">' + "\n".join(checks) + "</rule>"


def assert_(test, message=""):
    return f'<assert test="{test}">{message}</assert>'


def report(test, message=""):
    return f'<report test="{test}">{message}</report>'
