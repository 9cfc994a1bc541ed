"""Which rule gets a known name in a forbidden place."""

import re

import pytest

from tests.library import DTD, findings, stylesheet, template, value
from tests.lint import if_
from xlint.rules import RULES

BOTH = "--select not-in-schema,beyond-schema"
LIVE = template(value("title") * 20, more='mode="live"')


def sorted_out(project, code, name="a.xsl", schema=DTD):
    """The expressions that are mistakes, and those that are meant."""
    found = findings(project, code, name, schema, BOTH)
    return tuple(
        [each["expression"] for each in found if each["rule"] == rule]
        for rule in ("not-in-schema", "beyond-schema")
    )


def applying(select):
    return f'<xsl:apply-templates select="{select}"/>'


def choose(*tests):
    branches = "".join(f'<xsl:when test="{test}">x</xsl:when>' for test in tests)
    return f"<xsl:choose>{branches}</xsl:choose>"


MEANT = {
    "the same name in another template": (
        template(if_("note/name")) + template("x", "title/name"),
        ["note/name"],
    ),
    "the same element in another template": (
        template("x", "note/name") + template(applying("library"), "note"),
        ["note/name", "library"],
    ),
    "three elements": (
        template(if_("note/name") + if_("title/library") + applying("isbn/shelf")),
        ["note/name", "title/library", "isbn/shelf"],
    ),
    "a later branch of the same form": (
        template(choose("parent::library", "parent::shelf")),
        ["parent::library"],
    ),
    "an earlier branch with the level": (
        template(choose("author/name", "name")),
        ["name"],
    ),
    "a branch that takes over": (template(choose("note/name", "isbn")), ["note/name"]),
    "an empty template": (template("", "note/name"), ["note/name"]),
    "the level beside it": (template(applying("author | name")), ["name"]),
    "a test for absence": (template(if_("not(note/name)")), ["note/name"]),
    "a filter on an unknown name": (template(value("author[not(@rank)]")), ["@rank"]),
}


@pytest.mark.parametrize(("code", "expected"), MEANT.values(), ids=MEANT)
def test_the_file_shows_that_it_is_meant(project, code, expected):
    assert sorted_out(project, stylesheet(LIVE + code)) == ([], expected)
    assert findings(project, stylesheet(LIVE + code)) == []


@pytest.mark.parametrize(("code", "expected"), MEANT.values(), ids=MEANT)
def test_a_small_file_shows_nothing(project, code, expected):
    assert sorted_out(project, stylesheet(code)) == (expected, [])


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        (template(if_("note/name")), ["note/name"]),
        (template(if_("note/name") + applying("note/name")), ["note/name"]),
        (
            template(if_("note/name")) + template("x", "title/library"),
            ["note/name"],
        ),
        (template(value("note/name")) + template(value("name"), "title"), ["note/name"]),
        (template(if_("name")) + template("", "book/name"), ["name"]),
        (template(if_("heading")) + template("", "book/heading"), ["heading"]),
        (template(if_("not(name)")), ["name"]),
        (template(if_("not(heading)")), ["heading"]),
        (template(value("author[not(nmae)]")), ["nmae"]),
        (template(choose("name", "isbn")), ["name"]),
        (template(choose("isbn", "note/name")), ["note/name"]),
        (template(applying("title | name")), ["name"]),
        (template("", "book/name"), ["book/name"]),
        (template(choose("heading", "isbn")), ["heading"]),
    ],
)
def test_a_mistake_stays_one(project, code, expected):
    assert sorted_out(project, stylesheet(LIVE + code)) == (expected, [])


def test_what_a_file_only_provides_for_is_told_once(project):
    handled = "".join(map(applying, ("heading", "caption", "heading", "note/name", "legend")))
    code = stylesheet(LIVE + template(handled + value("legend") + applying("titel")))
    found = findings(project, code)
    assert [each["expression"] for each in found] == ["heading", "legend", "titel"]
    assert found[0]["message"].endswith("(and 3 more like it: `caption`, `note/name`)")


def test_a_baseline_accepts_each_name_alone(project):
    project.write("s.dtd", DTD)
    project.write("a.xsl", stylesheet(LIVE + template(applying("heading") + applying("caption"))))
    project.xlint("check --schema s.dtd --write-baseline accepted.json a.xsl")
    names = "".join(map(applying, ("heading", "caption", "legend")))
    project.write("a.xsl", stylesheet(LIVE + template(names)))
    report = project.report("--schema s.dtd --baseline accepted.json a.xsl")
    assert [each["expression"] for each in report["findings"]] == ["legend"]


def test_a_level_can_be_missing_between_versions_too(project):
    others = template(if_("note/name") + if_("title/isbn") + if_("library"))
    code = LIVE + others + template("", "book/name") + template("", "library/book")
    assert sorted_out(project, stylesheet(code))[0] == ["library/book"]


def test_a_misspelling_in_code_that_is_meant_is_still_found(project):
    code = LIVE + template(if_("not(note/name)")) + template(value("titel"), "title/name")
    found = findings(project, stylesheet(code), flags=f"{BOTH},misspelt-name")
    assert [each["expression"] for each in found if each["rule"] == "misspelt-name"] == ["titel"]


@pytest.mark.parametrize(
    ("use", "expected"),
    [
        ("for $n in {} return 1", ([], ["//note/name"])),
        ("if ({}) then 1 else 2", ([], ["//note/name"])),
        ("string({})", (["//note/name"], [])),
    ],
)
def test_in_a_query(project, use, expected):
    body = use.format("//note/name").replace("//", "$d//")
    functions = "".join(f"declare function local:{name}($d) {{ {body} }};" for name in "fg")
    query = f"{functions} local:f(/), local:g(/)" + ", //title" * 20
    found = sorted_out(project, query, "a.xq")
    assert tuple([each.removeprefix("$d") for each in part] for part in found) == expected


@pytest.mark.parametrize(
    ("check", "expected"),
    [
        ('<assert test="note/name"/>', (["note/name"], [])),
        ('<report test="not(note/name)"/>', (["note/name"], [])),
        ('<report test="author[not(isbn)]"/>', ([], ["isbn"])),
    ],
)
def test_a_check_that_always_objects_is_a_mistake(project, check, expected):
    rule = f'<pattern><rule context="book">{check}</rule></pattern>'
    live = '<pattern><rule context="book">' + '<report test="isbn"/>' * 20 + "</rule></pattern>"
    code = f'<schema xmlns="http://purl.oclc.org/dsdl/schematron">{live}{rule * 2}</schema>'
    assert sorted_out(project, code, "a.sch") == expected


def test_a_comment_for_the_former_rule_holds(project):
    code = LIVE + "\n<!-- xlint: ignore-file[not-in-schema] -->\n" + template(if_("not(note/name)"))
    assert sorted_out(project, stylesheet(code)) == ([], [])


def test_the_examples_in_the_documentation(project):
    schema = DTD + "<!ELEMENT row (seat*)><!ELEMENT seat EMPTY>"
    bad, good = re.findall(r"```xml\n(.*?)```", RULES["beyond-schema"].documentation, re.DOTALL)
    assert sorted_out(project, stylesheet(LIVE + bad), schema=schema) == ([], ["seat/row"])
    assert sorted_out(project, stylesheet(LIVE + good), schema=schema) == ([], [])
