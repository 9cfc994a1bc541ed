import pytest

from tests.editor import CURSOR, schematron, sheet
from xlint.project.flow import solving

IN_PLANT = {"height", "note", "@id", "@kind"}


def items(editor, name, text):
    return editor.at_cursor("completion", name, text)


def labels(editor, name, text):
    """But for the standard functions."""
    found = items(editor, name, text)
    return {each["label"] for each in found if not each["detail"].startswith("takes")}


def accepted(editor, name, text, label):
    (item,) = (each for each in items(editor, name, text) if each["label"] == label)
    return editor.edited(name, [item["textEdit"]])


@pytest.mark.parametrize(
    ("body", "offered"),
    [
        ('<xsl:value-of select="‸"/>', IN_PLANT),
        ('<xsl:value-of select="../plant/‸"/>', IN_PLANT),
        ('<xsl:value-of select="../pl‸ant/height"/>', {"label", "plant"}),
        ('<xsl:value-of select="/‸"/>', {"bed"}),
        ('<xsl:value-of select="@‸"/>', {"id", "kind"}),
        ('<xsl:value-of select="ancestor::‸"/>', {"bed"}),
        ('<xsl:value-of select="preceding-sibling::l‸"/>', {"label", "plant"}),
        ('<xsl:value-of select="height/‸"/>', set()),
        ('<xsl:value-of select="🌱/../‸"/>', set()),
        ('🌱<xsl:value-of select="parent::*[‸]"/>', {"label", "plant"}),
        ('<xsl:for-each select=".."><xsl:copy-of select="‸"/></xsl:for-each>', {"label", "plant"}),
        ('<xsl:variable name="v" select="/bed"/><a b="x{$v/‸}y"/>', {"label", "plant"}),
        ('<a xsl:expand-text="yes">{{ {count(./‸)} </a>', IN_PLANT),
        ('<xsl:if test="1 &lt; count(./‸)"/>', IN_PLANT),
        ("<xsl:if test=\"@kind = '‸'\"/>", {"herb", "tree"}),
        ("<xsl:if test=\"@kind = ('herb', 't‸')\"/>", {"herb", "tree"}),
        ('<xsl:if test="@kind != ‸"/>', {"'herb'", "'tree'", *IN_PLANT}),
        ("<xsl:if test=\"@id = '‸'\"/>", set()),
        # Half typed
        ('<xsl:value-of select="./‸', IN_PLANT),
        ('<xsl:value-of select="./‸/>', IN_PLANT),
        ('<xsl:value-of select="./‸"', IN_PLANT),
        ('<xsl:if test="./‸">', IN_PLANT),
        ('<xsl:if test="./‸>x</xsl:if>', IN_PLANT),
        ('<p><b><xsl:if test="not(../plant[@‸', {"id", "kind"}),
        ("<xsl:if test='@kind = \"‸", {"herb", "tree"}),
        ('<xsl:if test="some $p in ../‸"/>', {"label", "plant"}),
        ('<xsl:value-of select="for $p in .. return if ($p/‸"/>', {"label", "plant"}),
        ('<a b="{./‸', IN_PLANT),
        # No expression
        ('<a b="./‸"/>', set()),
        ('<a b="{.} {{./‸"/>', set()),
        ("<a>{./‸}</a>", set()),
        ('<!-- <xsl:value-of select="./‸"/> -->', set()),
        ("<xsl:value-of ‸/>", set()),
        ("<xsl:if test=\". = 'a/‸'\"/>", set()),
    ],
)
def test_only_what_can_stand_there_is_offered(garden, body, offered):
    assert labels(garden, "a.xsl", sheet(body)) == offered


def test_a_pattern_can_start_anywhere(garden):
    def offered(pattern):
        return labels(garden, "a.xsl", sheet("", f'<xsl:template match="{pattern}"/>'))

    assert offered("‸") == {"bed", "label", "plant", *IN_PLANT}
    assert offered("label | bed/‸") == {"label", "plant"}
    assert offered("plant[@‸]") == {"id", "kind"}


def test_the_context_of_a_named_template_comes_from_another_module(project, garden):
    project.write("a.xsl", sheet('<xsl:call-template name="t"/>', '<xsl:include href="b.xsl"/>'))
    part = sheet('<xsl:value-of select="./‸"/>').replace('match="plant"', 'name="t"')
    assert labels(garden, "b.xsl", part) == IN_PLANT


def test_without_a_schema_the_trees_that_are_built_are_known(editor):
    body = '<xsl:variable name="v"><a><b/></a></xsl:variable><xsl:copy-of select="{}"/>'
    assert labels(editor, "a.xsl", sheet(body.format("$v/a/‸"))) == {"b"}
    assert labels(editor, "a.xsl", sheet(body.format("./‸"))) == set()


def test_samples_stand_in_for_a_schema(project, editor):
    project.write("xlint.toml", '[[schemas]]\nfiles = ["*.xsl"]\nsamples = ["s.xml"]')
    project.write("s.xml", "<bed><plant id='a'><height/></plant></bed>")
    assert labels(editor, "a.xsl", sheet('<a b="{./‸}"/>')) == {"height", "@id"}


def test_names_are_spelt_with_the_prefixes_in_scope(project, editor):
    project.write("xlint.toml", '[[schemas]]\nfiles = ["*.xsl"]\nschema = "s.rnc"')
    project.write("s.rnc", 'default namespace = "urn:g"\nelement bed { element plant { empty } }')
    select = '<xsl:template match="/"><xsl:copy-of {} select="*/{}‸"/></xsl:template>'

    def text(attribute, typed="", version="3.0"):
        return sheet("", select.format(attribute, typed), version)

    assert labels(editor, "a.xsl", text('xmlns:g="urn:g"')) == {"g:plant"}
    assert labels(editor, "a.xsl", text('xpath-default-namespace="urn:g"')) == {"plant"}
    assert labels(editor, "a.xsl", text("")) == {"*:plant"}
    assert labels(editor, "a.xsl", text("", "*:")) == {"plant"}
    assert labels(editor, "a.xsl", text("", version="1.0")) == set()
    assert '"*/g:plant"' in accepted(editor, "a.xsl", text('xmlns:g="urn:g"', "g:p"), "g:plant")


def test_a_value_replaces_all_that_was_typed_of_it_and_is_escaped(project, editor):
    project.write("xlint.toml", '[[schemas]]\nfiles = ["*.xsl"]\nschema = "s.rnc"')
    project.write("s.rnc", 'element plant { attribute use { "salt & pepper" | "tea" } }')
    text = sheet("<xsl:if test=\"@use = 'salt ‸'\"/>")
    assert "= 'salt &amp; pepper'" in accepted(editor, "a.xsl", text, "salt & pepper")


LIBRARY = sheet(
    "",
    '<xsl:param name="depth"/><xsl:key name="by-id" match="*" use="@id"/>'
    '<xsl:template name="tag"><xsl:param name="size"/><xsl:param name="ink"/></xsl:template>'
    '<xsl:template match="note" mode="brief"/><xsl:attribute-set name="bold"/>'
    '<xsl:function name="g:grow" xmlns:g="urn:f"><xsl:param name="by"/></xsl:function>',
)


@pytest.mark.parametrize(
    ("body", "offered"),
    [
        ('<xsl:variable name="v"/><a b="{$‸}"/><xsl:variable name="w"/>', {"v", "depth"}),
        ('<a><xsl:variable name="v"/></a><xsl:copy-of select="$d‸', {"depth"}),
        ('<xsl:copy-of select="for $i in 1 return $‸"/>', {"i", "depth"}),
        ('<xsl:copy-of select="‸" xmlns:f="urn:f"/>', {"$depth", "f:grow()"}),
        ('<xsl:call-template name="‸"/>', {"tag"}),
        ('<xsl:call-template name="t‸', {"tag"}),
        ('<xsl:apply-templates mode="‸"/>', {"brief"}),
        ('<xsl:copy-of select="key(\'‸"/>', {"by-id"}),
        ('<xsl:copy use-attribute-sets="‸"/>', {"bold"}),
        (
            '<xsl:call-template name="tag"><xsl:with-param name="ink"/>'
            '<xsl:with-param name="‸"/></xsl:call-template>',
            {"size"},
        ),
        ('</xsl:template><xsl:template match="a" mode="‸">', {"brief"}),
        ('<xsl:variable name="‸"/>', set()),
    ],
)
def test_declared_names(project, editor, body, offered):
    project.write("library.xsl", LIBRARY)
    assert labels(editor, "a.xsl", sheet(body, '<xsl:import href="library.xsl"/>')) == offered


def test_the_standard_functions_are_those_of_the_version(editor):
    def offered(version):
        text = sheet('<xsl:value-of select="‸"/>', version=version)
        return {each["label"] for each in items(editor, "a.xsl", text)}

    assert {"count()", "generate-id()"} <= offered("1.0")
    assert "tokenize()" in offered("2.0") - offered("1.0")
    assert '"count("' in accepted(editor, "a.xsl", sheet('<xsl:if test="co‸"/>'), "count()")


@pytest.mark.parametrize(
    ("query", "offered"),
    [
        ("/bed/‸", {"label", "plant"}),
        ("for $p in /bed/plant\nwhere $p/‸\nreturn $p", IN_PLANT),
        ("for $p in /bed/plant[@‸\nreturn $p", {"id", "kind"}),
        ("for $p in /bed/plant where $p/@kind = '‸\nreturn 'a'", {"herb", "tree"}),
        ("let $p := /bed/‸", {"label", "plant"}),
        ("<a>it's { count(/bed/‸ }</a>", {"label", "plant"}),
        ('<a><b c="{/bed/‸', {"label", "plant"}),
        ("declare function local:f($p) { $p/‸ };\nlocal:f(/bed/plant)", IN_PLANT),
        ("declare variable $g := 1; for $p in 1 return ($‸, let $q := 1 return $q)", {"g", "p"}),
        ("declare function local:f() { 1 }; 1 ! local:‸()", {"local:f()"}),
        ("import module namespace n = 'urn:m' at 'm.xqm'; $‸", {"n:open"}),
        ("(: /bed/‸ :) 1", set()),
        ("<a>/bed/‸</a>", set()),
    ],
)
def test_a_query(project, garden, query, offered):
    project.write(
        "m.xqm",
        "module namespace m = 'urn:m';"
        "declare variable $m:open := 1; declare %private variable $m:shut := 1;",
    )
    assert labels(garden, "a.xq", query) == offered


@pytest.mark.parametrize(
    ("body", "offered"),
    [
        ('<assert test="./‸">x</assert>', IN_PLANT),
        ('<report test="../plant[@‸', {"id", "kind"}),
        ("<assert test=\"@kind = '‸'\"/>", {"herb", "tree"}),
        (
            '<let name="v" value=".."/><assert test="1"><value-of select="$v/‸"/></assert>',
            {"label", "plant"},
        ),
        ('<let name="v" value="1"/><assert test="$‸"/>', {"v", "g"}),
        ('<assert test="1" diagnostics="‸"/>', {"why"}),
    ],
)
def test_schematron(garden, body, offered):
    top = (
        '<let name="g" value="1"/><pattern><let name="other" value="1"/></pattern>'
        '<diagnostics><diagnostic id="why"/></diagnostics>'
    )
    assert labels(garden, "a.sch", schematron(body, top)) == offered


def test_schematron_has_the_variables_of_abstract_parts(editor):
    instances = (
        '<pattern is-a="p"><param name="node" value="a"/></pattern>'
        '<pattern is-a="q"><param name="other" value="a"/></pattern>'
    )
    abstract = '<pattern abstract="true" id="p"><rule context="$‸"/></pattern>'
    assert labels(editor, "a.sch", schematron("", instances + abstract)) == {"node"}
    rule = '<pattern><rule abstract="true" id="r"><let name="v" value="1"/></rule></pattern>'
    text = schematron('<extends rule="r"/><assert test="$‸"/>', rule)
    assert labels(editor, "a.sch", text) == {"v"}


def test_the_project_is_not_solved_anew(garden, monkeypatch):
    garden.type("a.xsl", sheet('<xsl:value-of select="height"/>'))
    monkeypatch.setattr(solving, "solve", lambda *_: 1 / 0)
    text = sheet('<xsl:for-each select="/bed"><xsl:apply-templates select="‸')
    assert labels(garden, "a.xsl", text) == {"label", "plant"}


def test_the_findings_are_those_of_the_real_text_afterwards(garden):
    items(garden, "a.xsl", sheet('<xsl:value-of select="./‸"/>'))
    assert garden.codes("a.xsl") == ["syntax-error"]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.xsl", sheet("<a b='{@id}'>x<xsl:if test=\"note[. = 'a']\"/></a>")[80:-30]),
        ("a.xq", "for $p in //plant[@id = 'a'] (: c :) return <a b='{$p}'>{f($p)}</a>"),
    ],
)
def test_no_place_and_no_cut_is_a_fault(garden, name, text):
    head = sheet("")[:80] if name == "a.xsl" else ""
    for cut in range(len(text)):
        for rest in ("", text[cut:]):
            assert isinstance(items(garden, name, head + text[:cut] + CURSOR + rest), list)
