"""Each route is tried twice: with a source node the slip is found, and with others it is none."""

import pytest

from tests.library import DTD, ruled_out, stylesheet, template, value

SLIP = value("titel")
IN_MODE = template(SLIP, "*", 'mode="m"')
NAMED = f'<xsl:template name="t">{SLIP}</xsl:template>'
EACH = f'<xsl:for-each select="$p">{SLIP}</xsl:for-each>'


def start(body):
    """NODES stands for the nodes that take the route."""
    made = '<xsl:variable name="made"><book><titel><titel/></titel></book></xsl:variable>'
    return template(made + body, "shelf")


def at_nodes(body):
    return start(f'<xsl:for-each select="NODES">{body}</xsl:for-each>')


def passing(instruction, target, more=""):
    argument = f'<xsl:with-param name="p" select="NODES" {more}/>'
    return start(f"<xsl:{instruction} {target}>{argument}</xsl:{instruction}>")


APPLY = start('<xsl:apply-templates select="NODES" mode="m"/>')
CALL = '<xsl:call-template name="t"/>'
ROUTES = {
    "loop": at_nodes(SLIP),
    "variable": start(f'<xsl:variable name="p" select="NODES"/>{EACH}'),
    "union": start(f'<xsl:for-each select="book | NODES">{SLIP}</xsl:for-each>'),
    "predicate": start(value("(NODES)[titel]")),
    "root": at_nodes(f'<xsl:for-each select="/*">{SLIP}</xsl:for-each>'),
    "id": at_nodes(f"<xsl:for-each select=\"id('a')\">{SLIP}</xsl:for-each>"),
    "current": at_nodes(f'<xsl:for-each select="current()">{SLIP}</xsl:for-each>'),
    "sort": start('<xsl:for-each select="NODES"><xsl:sort select="titel"/></xsl:for-each>'),
    "number": at_nodes('<xsl:number count="titel"/>'),
    "mode": APPLY + IN_MODE,
    "pattern": APPLY + template("", "titel", 'mode="m"'),
    "pattern's predicate": APPLY + template("", "*[titel]", 'mode="m"'),
    "default mode": start('<xsl:apply-templates select="NODES"/>') + template(SLIP),
    "mode to mode": start('<xsl:apply-templates select="NODES" mode="n"/>')
    + template('<xsl:apply-templates select="." mode="m"/>', "*", 'mode="n"')
    + IN_MODE,
    "call": at_nodes(CALL) + NAMED,
    "second caller": at_nodes(CALL) + template(CALL) + NAMED,
    "call of a rule": at_nodes(CALL) + template(SLIP, "book", 'name="t"'),
    "call to mode": at_nodes(CALL)
    + '<xsl:template name="t"><xsl:apply-templates mode="m"/></xsl:template>'
    + IN_MODE,
    "argument": passing("call-template", 'name="t"')
    + f'<xsl:template name="t"><xsl:param name="p"/>{EACH}</xsl:template>',
    "argument of a mode": passing("apply-templates", 'mode="m"')
    + template(f'<xsl:param name="p" select="."/>{EACH}', "*", 'mode="m"'),
    "key": at_nodes(value("key('k', 'a')")) + '<xsl:key name="k" match="book" use="titel"/>',
    "attribute set": at_nodes('<a xsl:use-attribute-sets="s"/>')
    + f'<xsl:attribute-set name="s"><xsl:attribute name="a">{SLIP}</xsl:attribute>'
    "</xsl:attribute-set>",
    "context of a function": at_nodes(value("f:f()"))
    + '<func:function name="f:f"><func:result select="titel"/></func:function>',
}
LATER_ROUTES = {
    "all modes": APPLY + template(SLIP, "*", 'mode="#all"'),
    "one of two modes": APPLY + template(SLIP, "*", 'mode="m n"'),
    "current mode": APPLY
    + template(CALL, "book", 'mode="m"')
    + '<xsl:template name="t"><xsl:apply-templates mode="#current"/></xsl:template>'
    + IN_MODE,
    "next match": passing("next-match", "") + template(f'<xsl:param name="p"/>{EACH}', "*"),
    "imports": passing("apply-imports", "") + template(f'<xsl:param name="p"/>{EACH}', "*"),
    "tunnel": passing("apply-templates", 'mode="n"', 'tunnel="yes"')
    + template('<xsl:apply-templates select="." mode="m"/>', "*", 'mode="n"')
    + template(f'<xsl:param name="p" tunnel="yes"/>{EACH}', "*", 'mode="m"'),
    "function's argument": start(value("f:f(NODES)"))
    + f'<xsl:function name="f:f"><xsl:param name="p"/>{EACH}</xsl:function>',
    "function's result": start(f'<xsl:for-each select="f:f(NODES)">{SLIP}</xsl:for-each>')
    + '<xsl:function name="f:f"><xsl:param name="p"/><xsl:sequence select="$p"/></xsl:function>',
    "typed variable": start(
        f'<xsl:variable name="p" as="node()*"><xsl:sequence select="NODES"/></xsl:variable>{EACH}'
    ),
    "group": start(
        '<xsl:for-each-group select="NODES" group-by="1">'
        f'<xsl:for-each select="current-group()">{SLIP}</xsl:for-each></xsl:for-each-group>'
    ),
    "condition": start(f'<xsl:variable name="p" select="if (*[2]) then book else NODES"/>{EACH}'),
    "sequence function": start(f'<xsl:for-each select="reverse(NODES)">{SLIP}</xsl:for-each>'),
}
OUTSIDE = ("exsl:node-set($made)/book", "document('other.xml')/*", "$given", "f:unknown()/*")
CASES = [
    *(pytest.param(code, "1.0", id=name) for name, code in ROUTES.items()),
    *(pytest.param(code, "3.0", id=name) for name, code in LATER_ROUTES.items()),
]


def slips(project, code, version="1.0"):
    code += '<xsl:param name="given"/>'
    return ruled_out(project, stylesheet(code, version), flags="--select not-in-schema")


@pytest.mark.parametrize(("code", "version"), CASES)
def test_source_nodes_are_followed(project, code, version):
    assert slips(project, code.replace("NODES", "book"), version) == ["titel"]


@pytest.mark.parametrize(("code", "version"), CASES)
def test_other_nodes_are_outside_the_schema(project, code, version):
    for nodes in OUTSIDE:
        assert slips(project, code.replace("NODES", nodes), version) == [], nodes


@pytest.mark.parametrize(
    "code",
    [
        NAMED,
        f'<xsl:template name="u">{CALL}</xsl:template>' + template(CALL) + NAMED,
        f'<xsl:template name="t">{SLIP}{CALL}</xsl:template>',
        template(f'<xsl:for-each select=". | $undeclared">{SLIP}</xsl:for-each>'),
        template('<xsl:variable name="p"><a/></xsl:variable>' + EACH),
        template('<xsl:variable name="p" as="element()"><a/></xsl:variable>' + EACH),
        template(f'<xsl:source-document href="a.xml">{SLIP}</xsl:source-document>'),
        template(value("f:f(.)") + value("for-each(doc('a'), f:f#1)"))
        + f'<xsl:function name="f:f"><xsl:param name="p"/>{EACH}</xsl:function>',
        template('<xsl:apply-templates select="doc(@id)" _mode="{$chosen}"/>') + IN_MODE,
    ],
)
def test_nodes_of_unknown_origin_are_outside_the_schema(project, code):
    assert slips(project, code, "3.0") == []


@pytest.mark.parametrize(
    "code",
    [
        IN_MODE,
        '<xsl:template name="t"><xsl:apply-templates mode="m"/></xsl:template>'
        + template(SLIP, "book", 'mode="m"'),
        '<xsl:variable name="p" select="//book"/>' + template(EACH),
        '<xsl:key name="k" match="titel" use="."/>',
        '<xsl:param name="p" select="/library"/>' + template(EACH),
        template(f'<xsl:param name="p" select="."/>{EACH}'),
        template(f'<xsl:for-each select="copy-of(.)">{SLIP}</xsl:for-each>'),
        template('<xsl:apply-templates select="doc(\'a\')" mode="n"/>')
        + template('<xsl:apply-templates mode="#current"/>', "*", 'mode="#all"')
        + template(SLIP, "book", 'mode="m"'),
    ],
)
def test_what_the_files_do_not_show_to_be_foreign_is_checked(project, code):
    assert slips(project, code, "3.0") == ["titel"]


def test_a_global_variable_can_be_overridden(project):
    project.write("base.xsl", stylesheet('<xsl:variable name="p" select="doc(\'a\')"/>'))
    code = '<xsl:import href="base.xsl"/><xsl:variable name="p" select="//book"/>'
    assert slips(project, code + template(EACH)) == []


FEEDER = template(
    '<xsl:variable name="v"><book><titel/></book></xsl:variable>'
    '<xsl:apply-templates select="exsl:node-set($v)"/>',
    "/",
)


def test_a_module_is_judged_in_the_programs_that_hold_it(project):
    project.write("schema.dtd", DTD)
    project.write("part.xsl", stylesheet(template(SLIP)))
    project.write("feeder.inc", stylesheet(FEEDER))
    links = '<xsl:import href="part.xsl"/><xsl:include href="feeder.inc"/>'
    project.write("main.xsl", stylesheet(links))
    assert project.found("--schema schema.dtd part.xsl") == []
    assert project.found("--schema schema.dtd part.xsl main.xsl") == []
    project.write("feeder.inc", stylesheet(""))
    assert project.found("--schema schema.dtd part.xsl") == ["part.xsl:2 not-in-schema"]


@pytest.mark.parametrize(("modes", "count"), [("#default", 1), ("#all", 1), ("other", 0)])
def test_the_user_can_vouch_for_a_mode(project, modes, count):
    project.write("schema.dtd", DTD)
    entry = f'files = ["*.xsl"]\nschema = "schema.dtd"\nsource-modes = ["{modes}"]'
    project.write("xlint.toml", f"[[schemas]]\n{entry}\n")
    project.write("a.xsl", stylesheet(FEEDER + template(SLIP)))
    project.write("a.xml", "<other/>")
    assert project.found() == ["a.xsl:2 not-in-schema"] * count


def test_whole_stylesheets_that_share_no_file_are_apart(project):
    project.write("schema.dtd", DTD)
    project.write("one.xsl", stylesheet(FEEDER))
    project.write("a.xml", "<other/>")
    project.write("two.xsl", stylesheet(template("<xsl:apply-templates/>", "/") + template(SLIP)))
    assert project.found("--schema schema.dtd") == ["two.xsl:2 not-in-schema"]


QUERIES = [
    "NODES/titel",
    "for $b in NODES where $b/@id return $b/titel",
    "declare variable $v := NODES; $v/titel",
    "declare function local:f($b) { $b/titel }; local:f(NODES)",
    "declare function local:f($b) { for $x in $b return $x }; local:f(NODES)/titel",
    "typeswitch (NODES) case $e as element() return $e/titel default return ()",
]


@pytest.mark.parametrize("query", QUERIES)
def test_a_query_follows_its_context_item(project, query):
    assert len(ruled_out(project, query.replace("NODES", "//book"), "a.xq")) == 1
    for nodes in ("doc('a.xml')/*", "collection()", "<book><titel/></book>", "$given"):
        assert ruled_out(project, query.replace("NODES", nodes), "a.xq") == [], nodes


@pytest.mark.parametrize(("attributes", "found"), [("", ["titel"]), ('documents="//@id"', [])])
def test_a_schematron_rule_reads_the_source_unless_it_names_other_documents(
    project, attributes, found
):
    rules = (
        f'<schema xmlns="http://purl.oclc.org/dsdl/schematron"><pattern {attributes}>'
        '<rule context="book"><assert test="titel or document(@id)/other"/></rule>'
        "</pattern></schema>"
    )
    assert ruled_out(project, rules, "a.sch") == found


def test_a_query_can_give_itself_another_context_item(project):
    assert ruled_out(project, "declare context item := doc('a.xml'); titel", "a.xq") == []


def test_a_copy_that_a_query_changes_is_outside_the_schema(project):
    query = "copy $c := (//book)[1] modify insert node <titel/> into $c return $c/titel"
    assert ruled_out(project, query, "a.xq") == []
    assert ruled_out(project, f"({query})/titel", "a.xq") == []


def test_a_mode_or_a_template_can_be_given_strings_too(project):
    code = (
        template(f"<xsl:apply-templates select=\"'a'\"/>{CALL}")
        + template(CALL, ".[not(. instance of node())]")
        + '<xsl:template name="t"><xsl:if test="not(. instance of node())">a</xsl:if>'
        "</xsl:template>"
    )
    assert slips(project, code, "3.0") == []


@pytest.mark.parametrize("others", ["library", "library/namespace::*", "//@id"])
@pytest.mark.parametrize(("content", "is_dead"), [("$t/text()", False), ("//title", True)])
def test_a_temporary_tree_is_a_parent_whatever_else_arrives(project, others, content, is_dead):
    body = (
        '<xsl:variable name="t">x<row/></xsl:variable>'
        f'<xsl:for-each select="{content}, {others}">{value("..[not(self::*)]/row")}</xsl:for-each>'
    )
    assert bool(slips(project, template(body, "/"), "3.0")) == is_dead
