import pytest

from tests.library import DTD, XSD, findings, stylesheet, template, value

OTHER = '<xsl:variable name="o" select="document(@id)"/>'


def messages(project, *selects, more=""):
    code = stylesheet(template(OTHER + more + "".join(map(value, selects))))
    found = findings(project, code)
    assert {each["rule"] for each in found} <= {"misspelt-name"}
    return [each["message"].partition("did you mean ")[2] for each in found]


@pytest.mark.parametrize(
    ("selects", "meant"),
    [
        (["$o//titel"], "$o//title"),
        (["count($o/*[@cvoer = 1])"], "@cover"),
        (["$o//autthor/name"], "$o//author/name"),
        (["$o/catalogue/titel", "title"], "$o/catalogue/title"),
        (["$o//Title", "title"], "$o//title"),
        (["$o/*/cover"], "$o/*/@cover"),
        (["$o/*/cover/.."], "$o/*/@cover/.."),
        (["$o//authors", "author"], "$o//author"),
        (["$o/processing-instruction"], "$o/processing-instruction()"),
    ],
)
def test_one_slip_from_a_name_of_the_schema(project, selects, meant):
    assert messages(project, *selects) == [f"`{meant}`?"]


@pytest.mark.parametrize(
    "selects",
    [
        ["$o//price"],
        ["$o//notes"],
        ["$o/catalogue/titel"],
        ["$o//f:titel"],
        ["$o//cover/image", "$o//cover[@src]"],
        ["$o//@f:title"],
        ["$o//title | $o//titel"],
        ["$o//tone", "$o//comment"],
        ["$o//nmae"] * 3,
    ],
)
def test_another_vocabulary_explains_it_as_well(project, selects):
    assert messages(project, *selects) == []


def test_a_name_that_the_project_builds_is_known(project):
    assert messages(project, "$o//titel", more="<titel/>") == []


@pytest.mark.parametrize(("sample", "count"), [("<a><titel/></a>", 0), ("<a/>", 1)])
def test_a_name_in_a_sample_is_known(project, sample, count):
    project.write("s.dtd", DTD)
    project.write("in.xml", sample)
    project.write(
        "xlint.toml", '[[schemas]]\nfiles = ["*.xsl"]\nschema = "s.dtd"\nsamples = ["in.xml"]'
    )
    project.write("a.xsl", stylesheet(template(OTHER + value("$o//titel"))))
    assert project.found("a.xsl") == ["a.xsl:2 misspelt-name"] * count


def test_the_name_in_a_type_counts_too(project):
    query = "typeswitch (collection()/*) case element(titel) return 1 default return 2"
    [finding] = findings(project, query, "a.xq")
    assert finding["message"].endswith("did you mean `element(title)`?")


def test_what_is_proved_is_left_to_the_proof(project):
    found = findings(project, stylesheet(template(value("titel"))))
    assert [each["rule"] for each in found] == ["not-in-schema"]


def test_the_fix_restores_the_name(project):
    project.write("s.dtd", DTD)
    path = project.write("a.xsl", stylesheet(template(OTHER + value("$o//titel[1]"))))
    project.xlint("check --fix --schema s.dtd a.xsl")
    assert path.read_text() == stylesheet(template(OTHER + value("$o//title[1]")))


@pytest.mark.parametrize(
    ("patterns", "meant"),
    [
        (["b:brook"], "b:book"),
        (["b:tite"], "b:title"),
        (["b:boot"], "b:book"),
        (["b:boot", "b:book"], None),
        (["b:brook", "b:brook/b:title"], None),
        (["f:brook"], None),
    ],
)
def test_a_short_name_in_a_pattern_in_the_namespace_of_the_schema(project, patterns, meant):
    title = '<xs:element name="title" type="xs:string"/>'
    anything = '<xs:any processContents="skip" minOccurs="0"/>'
    code = stylesheet(
        "".join(template("", each) for each in patterns), "1.0", 'xmlns:b="urn:books"'
    )
    found = findings(project, code, schema=XSD.replace(title, title + anything))
    said = [each["message"] for each in found if each["rule"] == "misspelt-name"]
    assert [each.partition("did you mean ")[2] for each in said] == [f"`{meant}`?"] * bool(meant)


@pytest.mark.parametrize(
    ("select", "among_unknown"),
    [
        ("$o//authors", False),
        ("$o//AUTHOR", False),
        ("$o//isbm", False),
        ("$o//auhtor", True),
        ("$o//autor", False),
    ],
)
def test_among_many_unknown_names_a_likeness_can_be_chance(project, select, among_unknown):
    known = ("author", "isbn")
    assert len(messages(project, select, *known)) == 1
    others = ("$o//price", "$o//weight", "$o//vendor")
    assert len(messages(project, select, *known, *others)) == among_unknown


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("element(b:titel)*", "element(b:title)"),
        ("map(xs:string, element(b:Book))", "element(b:book)"),
        ("element(b:title)", None),
        ("element(b:price)", None),
        ("element(f:titel)", None),
        ("element(titel)", None),
    ],
)
def test_a_name_in_the_type_of_a_parameter(project, written, meant):
    prefixes = 'xmlns:b="urn:books" xmlns:xs="http://www.w3.org/2001/XMLSchema"'
    function = f'<xsl:function name="f:f"><xsl:param name="p" as="{written}"/>{value("$p")}'
    found = findings(project, stylesheet(f"{function}</xsl:function>", "3.0", prefixes), schema=XSD)
    said = [each["message"].partition("did you mean ")[2] for each in found]
    assert said == [f"`{meant}`?"] * bool(meant)


@pytest.mark.parametrize(
    ("code", "count"),
    [
        ("declare function local:f($a as element(b:titel)) { $a }; 1", 1),
        ("declare function local:f($a) as element(b:titel)? { $a }; 1", 1),
        ("(: $a as element(b:titel) :) '$a as element(b:titel)'", 0),
    ],
)
def test_a_name_in_a_type_of_a_query_is_mended(project, code, count):
    project.write("s.xsd", XSD)
    query = f"declare namespace b = 'urn:books'; {code}, /b:library"
    path = project.write("a.xq", query)
    project.xlint("check --fix --schema s.xsd a.xq")
    assert path.read_text() == query.replace("titel", "title", count)


@pytest.mark.parametrize(("other", "count"), [("@xml:lang", 1), ("@lang", 0)])
def test_a_missing_at_beside_another_attribute(project, other, count):
    schema = DTD + "<!ATTLIST title lang CDATA #IMPLIED xml:lang CDATA #IMPLIED>"
    code = stylesheet(template(OTHER + value(f"$o/*/lang | $o/*/{other}")))
    assert len(findings(project, code, schema=schema)) == count


@pytest.mark.parametrize(("holder", "count"), [("book", 1), ("gadget", 0)])
def test_an_element_that_the_schema_lacks_has_no_known_attributes(project, holder, count):
    code = template(OTHER + '<xsl:apply-templates select="$o/*" mode="m"/>')
    code += template(value("cover"), holder, 'mode="m"')
    assert len(findings(project, stylesheet(code))) == count
