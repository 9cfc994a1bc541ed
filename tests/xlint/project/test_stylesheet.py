import pytest

from tests.sheets import import_, include, sheet, template
from translators.files import Files
from translators.hosts import read_unit
from translators.hosts.xslt.priorities import alternatives
from translators.names import QName
from xlint.project.program import MAX_IMPORT_DEPTH
from xlint.project.project import Project


def assembled(project, **files):
    for name, lines in files.items():
        project.write(f"{name}.xsl", sheet(*lines))
    model = Project(Files())
    return model.stylesheet(model.file("main.xsl"))


def patterns(level):
    return [declared.head.match.written for declared in level.templates]


def test_included_templates_stand_where_they_are_included(project):
    whole = assembled(
        project,
        main=[template("a"), include("part.xsl"), template("d"), include("inner.xsl")],
        part=[template("b"), include("inner.xsl")],
        inner=[template("c")],
    )
    assert [patterns(level) for level in whole.levels] == [["a", "b", "c", "d"]]


def test_a_later_import_and_an_importer_have_the_higher_precedence(project):
    whole = assembled(
        project,
        main=[import_("b.xsl"), import_("c.xsl"), include("part.xsl"), template("main")],
        part=[import_("f.xsl")],
        b=[import_("d.xsl"), template("b")],
        c=[import_("e.xsl"), template("c")],
        **{name: [template(name)] for name in "def"},
    )
    assert [patterns(level)[0] for level in whole.levels] == ["main", "f", "c", "e", "b", "d"]


def test_a_call_runs_the_template_of_the_highest_precedence(project):
    whole = assembled(
        project,
        main=[import_("base.xsl"), template("new", name="n")],
        base=[template("old", name="n")],
    )
    assert whole.named(QName("", "n")).head.match.written == "new"


def test_of_two_named_templates_of_one_precedence_the_later_runs(project):
    whole = assembled(
        project,
        main=[include("one.xsl"), template("own", name="n"), include("two.xsl")],
        one=[template("early", name="n")],
        two=[template("late", name="n"), template("other", name="m")],
    )
    assert whole.named(QName("", "n")).head.match.written == "late"
    assert whole.named(QName("urn:f", "n")) is None


@pytest.mark.parametrize("mode", ["#unnamed", QName("", "m"), QName("", "other")])
def test_a_mode_has_the_same_rules_module_by_module(project, mode):
    whole = assembled(
        project,
        main=[import_("base.xsl"), template("a | b", mode="m"), include("part.xsl")],
        part=[template("c"), template("d", mode="#default m")],
        base=[template("e", mode="#all")],
    )
    part = next(file for file in whole.edges if file.path == "part.xsl")
    found = [rule.pattern.written for rules in whole.rules_by_module(mode, part) for rule in rules]
    assert sorted(found) == sorted(rule.pattern.written for rule in whole.rules(mode))
    assert found[0] == {"#unnamed": "c", QName("", "m"): "d"}.get(mode, "e")


def test_links_that_cannot_be_followed_get_a_note_each(project):
    project.write("broken.xsl", "<xsl:stylesheet>\n<xsl:include/>")
    links = [import_("gone.xsl"), import_("https://example.org/a.xsl"), include("broken.xsl")]
    whole = assembled(project, main=[*links, template("a")])
    assert [each.link.place[:2] for each in whole.broken] == [("main.xsl", n) for n in (2, 3, 4)]
    assert "no such file" in whole.broken[0].cause
    assert "nothing is fetched" in whole.broken[1].cause
    assert not whole.complete
    assert patterns(whole.level) == ["a"]


def test_a_circle_gets_one_note_whichever_files_are_checked(project):
    assembled(project, main=[include("b.xsl")], b=[import_("c.xsl")], c=[include("main.xsl")])
    for files in ("b.xsl", "c.xsl", "."):
        ran = project.xlint(f"check {files}")
        notes = [line for line in ran.err.splitlines() if line.startswith("note")]
        assert len(notes) == 1
        assert "main.xsl:2" in notes[0]
        assert "circle" in notes[0]
        assert ran.code == 0


def test_depth_has_a_limit(project):
    chain = {f"m{n}": [import_(f"m{n + 1}.xsl")] for n in range(MAX_IMPORT_DEPTH + 5)}
    (broken,) = assembled(project, main=[import_("m0.xsl")], **chain).broken
    assert f"limit of {MAX_IMPORT_DEPTH}" in broken.cause


def test_a_module_that_many_paths_lead_to_is_visited_once(project):
    ladder = {f"m{n}": [import_(f"m{n + 1}.xsl")] * 2 for n in range(40)}
    assert len(assembled(project, main=[import_("m0.xsl")], m40=[], **ladder).levels) == 42


def test_a_program_depends_on_its_modules_their_entities_and_what_is_missing(project):
    project.write("names.ent", '<!ENTITY name "a">')
    doctype = '<!DOCTYPE s [<!ENTITY % names SYSTEM "names.ent">%names;]>'
    project.write("part.xsl", doctype + sheet(template("&name;")))
    project.write("main.xsl", sheet(include("part.xsl"), include("gone.xsl")))
    model = Project(Files())
    for _ in ("computed", "remembered"):
        with model.files.memo.recording() as used:
            assert patterns(model.stylesheet(model.file("main.xsl")).level) == ["a"]
        assert {path for _, path in used} >= {"main.xsl", "part.xsl", "names.ent", "gone.xsl"}


@pytest.mark.parametrize(
    ("priority", "patterns"),
    [
        (-1, "."),
        (-0.5, "* @* node() text() / element() attribute(*) document-node() (*)"),
        (-0.5, "processing-instruction() document-node(element(*)) namespace-node()"),
        (-0.25, "h:* *:a @h:* Q{urn:h}*"),
        (0, "a @a h:a child::a self::a (a) element(a) attribute(a) element(*,h:t) Q{}a"),
        (0, "processing-instruction('p') document-node(element(a))"),
        (0.25, "element(a,h:t) schema-element(a) document-node(element(a,h:t))"),
        (0.5, "a/b //a /a a[1] *[b] id('x') $v a//b (a)[1]"),
        (1, ".[@a]"),
    ],
)
def test_default_priorities(project, priority, patterns):
    project.write("a.xsl", sheet(*map(template, patterns.split()), version="3.0"))
    found = [alternatives(each) for each in read_unit("a.xsl", Files()).templates]
    assert [[one.priority for one in each] for each in found] == [[(priority,) * 2]] * len(found)


def test_each_operand_of_a_union_has_its_own_priority(project):
    lines = template("a | * except b | a/b"), template("a | *", priority=2)
    project.write("a.xsl", sheet(*lines, template("a", _priority="{$p}"), version="3.0"))
    found = [alternatives(each) for each in read_unit("a.xsl", Files()).templates]
    assert [[one.priority.high for one in each] for each in found] == [[0, -0.5, 0.5], [2, 2], []]


@pytest.mark.parametrize(("test", "is_shadowed"), [("current()/@a", False), ("@a", True)])
def test_a_union_that_calls_current_may_have_one_priority(project, test, is_shadowed):
    others = template("a", "2", priority=0.25), template("b", "3", priority=1)
    project.write("a.xsl", sheet(template(f"a | b[{test}]", "1"), *others, version="3.0"))
    assert project.found() == ["a.xsl:2 shadowed-template"] * is_shadowed
