import pytest

from tests.folder import DEAD, LIVE, stylesheet
from xlint.runner import examine as examining
from xlint.runner import projects

DTD = "<!ELEMENT item ({})><!ELEMENT a EMPTY><!ELEMENT b EMPTY>"


@pytest.fixture
def examined(monkeypatch):
    """The files that were really examined."""
    paths = []
    examine = examining.examine
    monkeypatch.setattr(examining, "examine", lambda *job: paths.append(job[1]) or examine(*job))
    return paths


def cached_and_fresh_agree(project, flags=""):
    cached = project.xlint(f"check {flags}")
    assert cached == project.xlint(f"check {flags}") == project.xlint(f"check --no-cache {flags}")
    return cached


def test_only_a_changed_file_is_examined_again(project, examined):
    project.write("a.xsl", stylesheet(DEAD))
    project.write("b.xsl", stylesheet(DEAD))
    first = project.xlint("check")
    assert project.xlint("check") == first
    project.write("b.xsl", stylesheet(LIVE))
    assert project.found() == ["a.xsl:3 always-false"]
    assert examined == ["a.xsl", "b.xsl", "b.xsl"]


def test_no_cache_neither_reads_nor_writes(project, examined):
    project.write("a.xsl", stylesheet(DEAD))
    for flags in ("--no-cache", "", "--no-cache"):
        project.xlint(f"check {flags}")
    assert len(examined) == 3


def test_settings_and_our_own_version_are_part_of_the_key(project, examined, monkeypatch):
    project.write("a.xsl", stylesheet(DEAD))
    assert project.found("--ignore always-false") == []
    assert project.found() == ["a.xsl:3 always-false"]
    monkeypatch.setattr(projects, "_software", lambda: "a later xlint")
    project.found()
    assert len(examined) == 3


def test_an_entity_file_is_a_dependency(project):
    doctype = '<!DOCTYPE x [<!ENTITY % e SYSTEM "e.ent">%e;]>'
    project.write("a.xsl", doctype + stylesheet('<xsl:if test="&test;"/>'))
    project.write("e.ent", '<!ENTITY test "a and not(b)">')
    assert cached_and_fresh_agree(project).code == 0
    project.write("e.ent", '<!ENTITY test "a and not(a)">')
    assert cached_and_fresh_agree(project).code == 1


def test_an_include_is_a_dependency_even_while_it_is_missing(project):
    project.write("a.xsl", stylesheet(before='<xsl:include href="b.xsl"/>'))
    assert "missing-file" in cached_and_fresh_agree(project, "a.xsl").out
    project.write("b.xsl", stylesheet(match="other"))
    assert cached_and_fresh_agree(project, "a.xsl") == (0, "", "No findings in 1 file.\n")
    project.write("b.xsl", stylesheet(LIVE))
    assert cached_and_fresh_agree(project, "a.xsl").code == 1


def test_each_file_of_a_schema_is_a_dependency(project):
    project.write("a.xsl", stylesheet(LIVE))
    project.write("main.dtd", '<!ENTITY % part SYSTEM "part.mod">%part;')
    project.write("part.mod", DTD.format("a?"))
    assert cached_and_fresh_agree(project, "--schema main.dtd").code == 0
    project.write("part.mod", DTD.format("b?"))
    assert "not-in-schema" in cached_and_fresh_agree(project, "--schema main.dtd").out


def test_the_other_files_of_a_schemas_entry_are_dependencies(project):
    project.write("xlint.toml", '[[schemas]]\nfiles = ["*.xsl"]\nschema = "item.dtd"')
    project.write("item.dtd", DTD.format("b?"))
    project.write("a.xsl", stylesheet(LIVE))
    assert "not-in-schema" in cached_and_fresh_agree(project, "a.xsl").out
    builds_one = """<xsl:variable name="v"><item><a/></item></xsl:variable>
        <xsl:apply-templates select="$v/item"/>"""
    project.write(
        "b.xsl",
        stylesheet(builds_one, match="/", before='<xsl:import href="a.xsl"/>').replace(
            '"1.0"', '"2.0"'
        ),
    )
    assert cached_and_fresh_agree(project, "a.xsl").code == 0


def test_a_file_saved_during_the_run_is_remembered_as_it_was_read(project, monkeypatch):
    project.write("a.xsl", stylesheet(DEAD))
    examine = examining.examine

    def examine_after_a_save(*job):
        project.write("a.xsl", stylesheet(LIVE))
        return examine(*job)

    with monkeypatch.context() as patch:
        patch.setattr(examining, "examine", examine_after_a_save)
        assert project.found() == []
    project.write("a.xsl", stylesheet(DEAD))
    assert project.found() == ["a.xsl:3 always-false"]


def test_an_edit_inside_a_template_leaves_the_other_modules_alone(project, examined):
    callee = '<xsl:template name="n"><xsl:param name="{}"/></xsl:template>'
    call = '<xsl:call-template name="n"><xsl:with-param name="p" select="1"/></xsl:call-template>'
    project.write("a.xsl", stylesheet(call, match="/", before='<xsl:include href="b.xsl"/>'))
    for body, parameter, again in ((LIVE, "p", "ab"), (f"\n{LIVE}", "p", "b"), (LIVE, "q", "ab")):
        project.write("b.xsl", stylesheet(body, after=callee.format(parameter)))
        examined.clear()
        project.found()
        assert examined == [f"{name}.xsl" for name in again]


@pytest.mark.parametrize(
    ("select", "again"),
    [("a", "b"), ("b", "bc"), ("a | b", "bc"), ("a[2]", "b")],
)
def test_under_a_schema_only_the_files_that_other_nodes_reach_are_examined_again(
    project, examined, select, again
):
    project.write("xlint.toml", '[[schemas]]\nfiles = ["*.xsl"]\nschema = "item.dtd"')
    project.write("item.dtd", DTD.format("a*, b"))
    includes = '<xsl:include href="b.xsl"/><xsl:include href="c.xsl"/>'
    project.write("a.xsl", stylesheet("<xsl:apply-templates/>", match="/", before=includes))
    asks = '<xsl:template match="*" mode="m"><xsl:value-of select="self::b"/></xsl:template>'
    project.write("c.xsl", stylesheet("", match="a", after=asks))
    for each in ("a[1] | a[3]", select):
        applies = f'<xsl:apply-templates select="{each}" mode="m"/>'
        project.write("b.xsl", stylesheet(applies, match="item"))
        examined.clear()
        project.found()
    assert examined == [f"{name}.xsl" for name in again]
    cached_and_fresh_agree(project)


def test_a_file_that_reads_what_a_template_gives_is_examined_again(project):
    project.write("xlint.toml", '[[schemas]]\nfiles = ["*.xsl"]\nschema = "item.dtd"')
    project.write("item.dtd", DTD.format("a, b"))
    reads = (
        '<xsl:variable name="v" as="element()*"><xsl:call-template name="n"/></xsl:variable>'
        '<xsl:value-of select="$v/self::b"/>'
    )
    include = '<xsl:include href="b.xsl"/>'
    project.write("a.xsl", stylesheet(reads, before=include).replace('"1.0"', '"2.0"'))
    for select, found in (("b", []), ("a", ["a.xsl:3 not-in-schema"])):
        gives = f'<xsl:template name="n"><xsl:sequence select="{select}"/></xsl:template>'
        project.write("b.xsl", stylesheet("", match="a", after=gives).replace('"1.0"', '"2.0"'))
        assert project.found() == found
