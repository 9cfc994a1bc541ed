import pytest

from tests.library import DTD, XSD, findings, ruled_out, stylesheet, template, value


def if_(test, body="x"):
    return f'<xsl:if test="{test}">{body}</xsl:if>'


def choose(*tests, last=""):
    branches = "".join(f'<xsl:when test="{test}">x</xsl:when>' for test in tests)
    return f"<xsl:choose>{branches}<xsl:otherwise>{last}</xsl:otherwise></xsl:choose>"


def in_book(project, body, version="1.0"):
    return findings(project, stylesheet(template(body), version), flags="--root library")


@pytest.mark.parametrize(
    ("select", "message"),
    [
        ("titel", "the schema has no element `titel`; did you mean `title`?"),
        ("Title", "did you mean `title`?"),
        ("author/nmae[1]", "no element `nmae`; did you mean `author/name[1]`?"),
        ("@cvoer", "no attribute `cvoer`; did you mean `@cover`?"),
        ("cover", "did you mean `@cover`?"),
        ("@title", "did you mean `title`?"),
        ("name", "allows no element `name` in `book`; did you mean `author/name`?"),
        ("title/@id", "allows no attribute `id` on `title`; did you mean `@id`?"),
        ("/shelf", "allows no root element `shelf`; did you mean `/library/shelf`?"),
        ("/library/name", "did you mean `/library//name`?"),
        ("book", "did you mean `../book`?"),
        ("parent::library", "did you mean `ancestor::library`?"),
        ("publisher", "the schema has no element `publisher`"),
        ("titel/name", "the schema has no element `titel`"),
        ("author//isbn", "the schema allows no element `isbn` below `author`"),
        ("note/*", "the schema allows no `*` here"),
        ("author/following-sibling::title", "the schema allows no `following-sibling::title` here"),
        ("@cover = 'paper'", "the schema allows only 'hard', 'soft'"),
        ("@cover = 'sfot'", "the schema allows only 'hard', 'soft'; did you mean 'soft'?"),
        ("name(..) = 'shelv'", "did you mean 'shelf'?"),
    ],
)
def test_the_message_names_the_step_and_a_suggestion_that_works(project, select, message):
    [finding] = in_book(project, value(select))
    assert finding["rule"] == "not-in-schema"
    assert finding["message"].endswith(message)


def test_the_step_that_fails_is_underlined(project):
    project.write("schema.dtd", DTD)
    project.write("a.xsl", stylesheet(template(f"\n{value('author/nmae')}\n")))
    assert project.xlint("check --schema schema.dtd").out.splitlines()[1:4] == [
        '    3 | <xsl:value-of select="author/nmae"/>',
        "      |                       ^^^^^^^^^^^",
        "      |                              ---- this step finds nothing",
    ]


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (value("title | titel | isbm"), ["titel", "isbm"]),
        (value("concat(title, titel)"), ["titel"]),
        (value("author[nmae]/name"), ["nmae"]),
        (value("author[not(nmae)]/title"), ["author[not(nmae)]/title", "nmae"]),
        (value("titel[x]/y"), ["titel[x]/y"]),
        (value("(author/nmae)[1]"), ["author/nmae"]),
        (value("title[2]"), ["2"]),
        ('<a href="{titel}"/>', ["titel"]),
        (if_("@id = 'a'", value("author[@idd = 'b']")), ["@idd"]),
        (if_("not(titel)"), ["titel"]),
        (if_("titel = 'a'"), ["titel"]),
        (if_("count(titel) > 0"), ["titel"]),
        (if_("title or titel"), ["titel"]),
        (if_("isbn and issn"), ["issn"]),
        (if_("note and (isbn and (issn or title/*))"), ["title/*"]),
        (if_("count(title) > 1"), ["count(title) > 1"]),
        (
            '<xsl:apply-templates><xsl:with-param name="p" select="titel"/></xsl:apply-templates>',
            ["titel"],
        ),
        (value("self::*[not(@id)]"), ["not(@id)"]),
        (if_("not(@cover = 'paper')"), ["@cover = 'paper'"]),
        (if_("isbn", value("issn")), ["issn"]),
        (if_("titel", value("isbm") + if_("a and not(a)")), ["titel"]),
        (f'<xsl:for-each select="titel">{value("isbm")}</xsl:for-each>', ["titel"]),
        ('<xsl:variable name="v" select="titel"/>' + value("$v/a") + if_("$v = 1"), ["titel"]),
        ('<xsl:variable name="v" select="@cover"/>' + if_("$v = 'paper'"), ["$v = 'paper'"]),
        (choose("title", "author", "note"), ["author"]),
        (choose("@cover = 'hard'", "@cover = 'paper'", "isbn"), ["@cover = 'paper'"]),
        (choose("not(isbn)", "issn"), ["issn"]),
        (choose("author[name]", "author[2]"), ["author[2]"]),
        (choose("../*[title]", "../*[isbn]"), ["../*[isbn]"]),
    ],
)
def test_one_fault_gives_one_finding(project, body, expected):
    found = in_book(project, body)
    assert [(each["rule"], each["expression"]) for each in found] == [
        ("not-in-schema", expression) for expression in expected
    ]


def test_a_branch_that_the_schema_makes_unreachable_points_at_the_earlier_one(project):
    [finding] = in_book(project, choose("not(isbn)", "issn"))
    assert finding["message"].startswith("this branch is never taken")
    assert [mark["message"] for mark in finding["related"]] == ["this test is false there"]


@pytest.mark.parametrize(
    ("body", "rule"),
    [
        (value("@id/titel"), "never-selects"),
        (if_("titel and not(titel)", value("isbm")), "always-false"),
        (choose("author", "author/name"), "unreachable-branch"),
    ],
)
def test_what_is_dead_in_general_keeps_its_rule(project, body, rule):
    assert [each["rule"] for each in in_book(project, body)] == [rule]


@pytest.mark.parametrize(
    "body",
    [
        if_("title") + if_("@id and title"),
        choose("title", last=value("heading")),
        choose("title", "not(title)"),
        if_("not(title)", "<xsl:message>no title</xsl:message>"),
        if_("not(@id)"),
        '<xsl:apply-templates><xsl:with-param name="p" select="NONE"/></xsl:apply-templates>',
        if_("not(@id) or @id = ''"),
        if_("not(isbn and issn)") + if_("not(title[2])") + if_("not(count(title) > 1)"),
        if_("isbn", value("isbn | issn")),
        if_("false()", value("titel")),
        if_("namespace-uri(..) = 'urn:another-vocabulary'"),
        '<xsl:param name="skip" select="NOTANODE"/><xsl:param name="none" select="/.."/>',
        '<xsl:for-each select="title"><xsl:copy-of select="@* | node()"/></xsl:for-each>',
        '<xsl:for-each select="title"><xsl:copy-of select="@*"/></xsl:for-each>',
        value("text() | comment() | processing-instruction()"),
        if_("@cover = ' hard'"),
    ],
)
def test_deliberate_and_live_code_is_silent(project, body):
    assert in_book(project, body) == []


def test_a_dead_pattern_hides_its_template(project):
    code = template(value("isbm"), "shelf/titel") + template(value("isbm"), "book | boook")
    assert ruled_out(project, stylesheet(code)) == ["shelf/titel", "boook", "isbm"]


def test_a_suggestion_that_is_there_already_is_not_offered(project):
    [finding] = in_book(project, value("@id | @ID"))
    assert "did you mean" not in finding["message"]
    assert finding["help"] == "remove it: `@id` stands beside it already"


def test_a_name_of_another_vocabulary_is_told_once_and_a_slip_each_time(project):
    found = in_book(project, (value("publisher") + value("titel")) * 3)
    assert [each["expression"] for each in found] == ["publisher", "titel", "titel", "titel"]
    assert found[0]["message"].endswith("(and 2 more like it)")


BOOKS = 'xmlns:b="urn:books"'


@pytest.mark.parametrize(
    ("version", "attributes", "match", "select", "meant"),
    [
        ("1.0", BOOKS, "b:library", "book/title", "b:book/b:title"),
        ("1.0", BOOKS, "b:library", "f:book", "b:book"),
        ("2.0", f'{BOOKS} xpath-default-namespace="urn:f"', "b:library", "book", "b:book"),
        ("2.0", 'xpath-default-namespace="urn:books"', "library", "f:book", "book"),
    ],
)
def test_the_missing_prefix_is_named(project, version, attributes, match, select, meant):
    code = stylesheet(template(value(select), match), version, attributes)
    [finding] = findings(project, code, schema=XSD)
    assert finding["message"].endswith(f"is in the namespace urn:books; did you mean `{meant}`?")


def test_a_constructor_s_namespace_is_named(project):
    [finding] = findings(project, '<a xmlns="urn:a">{ /*/shelf }</a>, /library', "a.xq")
    assert finding["message"].endswith("did you mean `/*/Q{}shelf`?")
    assert finding["help"].startswith("the constructor's `xmlns`")


def test_a_stylesheet_in_the_wrong_namespace_is_told_so_once(project):
    project.write("schema.xsd", XSD)
    for name in ("a", "b"):
        code = template(value("title")) + template("", "library") + template(value("book/x"), "*")
        project.write(f"{name}.xsl", stylesheet(code))
    [finding] = project.report("--schema schema.xsd")["findings"]
    assert finding["message"].startswith("this file is in the wrong namespace for the schema")
    assert finding["help"] == "declare a prefix such as `ns` for urn:books"
    assert project.found("--schema schema.xsd b.xsl") == ["b.xsl:2 not-in-schema"]


@pytest.mark.parametrize(
    ("check", "expected"),
    [
        ('<assert test="not(titel)"/>', ["titel"]),
        ("<report test=\"@cover = 'paper'\"/>", ["@cover = 'paper'"]),
        ('<assert test="isbn and issn"/>', ["issn"]),
        ('<let name="all" value="author"/><assert test="$all/nmae"/>', ["$all/nmae"]),
        ('<assert test="title"/><report test="not(@id)"/><assert test="not(isbn and issn)"/>', []),
    ],
)
def test_schematron(project, check, expected):
    rules = (
        '<schema xmlns="http://purl.oclc.org/dsdl/schematron">'
        f'<pattern><rule context="book">{check}</rule></pattern></schema>'
    )
    assert [each["expression"] for each in findings(project, rules, "a.sch")] == expected


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("for $b in //boook return $b/titel", ["//boook"]),
        ("for $b in //book where $b/@cover = 'paper' return $b/titel", ["$b/@cover = 'paper'"]),
        ("//book/titel/string()", ["//book/titel/string()"]),
        ("//book ! titel", ["titel"]),
        ("some $a in //author satisfies $a/nmae", ["$a/nmae"]),
        ("//book/(title, titel)", ["titel"]),
        ("//book/element(titel)", ["//book/element(titel)"]),
        ("//book/(if (isbn) then title else if (title) then 1 else 2)", []),
    ],
)
def test_xquery(project, query, expected):
    assert [each["expression"] for each in findings(project, query, "a.xq")] == expected


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("QName(namespace-uri($b), 'name')", []),
        ("QName('', 'name')", []),
        ("QName('urn:f', 'f:name')", ["$b/name"]),
        ("QName('', 'shelf')", ["$b/name"]),
    ],
)
def test_an_element_that_is_named_by_a_call_is_built_under_that_name(project, name, expected):
    query = f"for $b in //book return (insert node element {{ {name} }} {{ }} into $b, $b/name)"
    assert ruled_out(project, query, "a.xq") == expected
