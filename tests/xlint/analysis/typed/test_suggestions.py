import pytest

from tests.library import DTD, findings, stylesheet, template, value

LIFE = "<!ELEMENT book (death)><!ELEMENT death (depth?)><!ELEMENT depth EMPTY>"


def fixed(project, select, schema=DTD):
    project.write("s.dtd", schema)
    path = project.write("a.xsl", stylesheet(template(value(select))))
    project.xlint("check --fix --schema s.dtd --root library a.xsl")
    return path.read_text().split('select="')[1].split('"')[0]


@pytest.mark.parametrize(
    ("select", "meant"),
    [
        ("author/nmae[1]", "author/name[1]"),
        ("author[ nmae &lt; 1 ]", "author[ name &lt; 1 ]"),
        ("cover", "@cover"),
        ("attribute::title", "title"),
        ("name", "author/name"),
        ("title/text", "title/text()"),
        ("@cover = 'sfot'", "@cover = 'soft'"),
        ("heading", "heading"),
        ("isxn", "isxn"),
    ],
)
def test_a_fix_restores_exactly_what_was_meant(project, select, meant):
    assert fixed(project, select) == meant


@pytest.mark.parametrize(
    ("select", "ending"),
    [("death/death", "did you mean `death`?"), ("deaht/detph", "did you mean `death/detph`?")],
)
def test_a_suggestion_is_a_slip_that_a_person_makes(project, select, ending):
    first = findings(project, stylesheet(template(value(select))), schema=LIFE)[0]
    assert first["message"].endswith(ending)


def test_a_declared_element_is_not_taken_for_an_attribute_that_only_a_copy_has(project):
    copying = '<xsl:copy><xsl:attribute name="isbn"/></xsl:copy>'
    code = template(
        f'<xsl:variable name="v"><xsl:for-each select="title">{copying}</xsl:for-each>'
        + "</xsl:variable>"
        + value("$v/title/isbn")
    )
    [finding] = findings(project, stylesheet(code, "2.0"))
    assert "@isbn" not in finding["message"]


WAYS = "<!ELEMENT book (a, b, c, d)><!ELEMENT x EMPTY><!ELEMENT y EMPTY>" + "".join(
    f"<!ELEMENT {level} (x, y)>" for level in "abcd"
)


@pytest.mark.parametrize(
    ("other", "ending"),
    [
        ("b/x", "did you mean `b/x`?"),
        ("/book/c/y", "did you mean `c/x`?"),
        ("b/y", "did you mean `../x` or `.//x`?"),
    ],
)
def test_of_many_levels_the_file_shows_the_missing_one(project, other, ending):
    [finding] = findings(project, stylesheet(template(value("x") + value(other))), schema=WAYS)
    assert finding["message"].endswith(ending)


def test_a_level_is_offered_only_where_the_schema_has_it(project):
    copy = '<xsl:copy><xsl:copy-of select="../author/name"/></xsl:copy>'
    titles = f'<xsl:for-each select="title">{copy}</xsl:for-each>'
    code = f'<xsl:variable name="v"><xsl:copy>{titles}</xsl:copy></xsl:variable>'
    [finding] = findings(project, stylesheet(template(code + value("$v/book/name")), "2.0"))
    assert "title/name" not in finding["message"]


@pytest.mark.parametrize("predicate", ["[ 1 ]", "[(name)]", " [ (name) or @a ]"])
def test_a_name_is_mended_whatever_opens_its_predicate(project, predicate):
    assert fixed(project, f"autohr{predicate}") == f"author{predicate}"
