from pathlib import Path

import pytest

import xlint
from tests.project import DEAD, REPEATED, stylesheet


def test_only_the_public_names_are_there():
    assert all(callable(getattr(xlint, name)) for name in xlint.__all__)
    assert not hasattr(xlint, "examine")


def test_check_gives_what_the_command_prints(project):
    project.write("a.xsl", stylesheet(DEAD, REPEATED))
    project.write("broken.xsl", "<")
    assert xlint.check([Path(".")]).as_dict() == project.report()
    chosen = xlint.check("a.xsl", select="always-false,redundant-union", ignore=["always-false"])
    assert [finding.rule for finding in chosen.findings] == ["redundant-union"]


def test_check_takes_a_path_or_a_loaded_schema(project):
    project.write("a.xsl", stylesheet('<xsl:value-of select="nmae"/>'))
    path = project.write("item.dtd", "<!ELEMENT item (name)><!ELEMENT name EMPTY>")
    for schema in (path, [str(path)], xlint.load_schema(path)):
        (finding,) = xlint.check("a.xsl", schema=schema, root="item").findings
        assert finding.rule == "not-in-schema"


@pytest.mark.parametrize("keywords", [{"schema": "none.dtd"}, {"ignore": "nothing"}])
def test_bad_arguments_raise(project, keywords):
    with pytest.raises(xlint.XlintError):
        xlint.check(".", **keywords)
