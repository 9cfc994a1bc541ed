"""When trees grow, the solver passes over only operations whose results would stay the same."""

import random

import pytest

from tests.sheets import sheet
from tests.xlint.project.flow.random_stylesheets import DTD, Author, document
from translators.files import Files
from xlint.project.flow.solver.operations import Operations
from xlint.project.flow.solving import Setup, code_of, solution_of
from xlint.project.project import Project

HOLDS_THE_SOURCE = sheet(
    '<xsl:variable name="v"><xsl:sequence select="/"/></xsl:variable>',
    '<xsl:template match="/"><xsl:copy><added/></xsl:copy></xsl:template>',
    version="2.0",
)


def solved(folder, modules):
    project = Project(Files(), lambda: [str(folder / name) for name in modules])
    setup = Setup((str(folder / "schema.dtd"),), ("shelf",), (), (), ())
    solution = solution_of(project, code_of(project, setup, project.members[0]), setup)
    cells = {
        cell: inputs.values[number]
        for inputs in solution.inputs.values()
        for cell, number in inputs.numbers.items()
    }
    return solution.universe.down.rows, solution.universe.up.rows, cells


def check(folder, monkeypatch, modules):
    others = {"schema.dtd": DTD, "other.xml": document(random.Random(0), False)}
    for name, content in {**modules, **others}.items():
        (folder / name).write_text(content)
    sparing = solved(folder, modules)
    monkeypatch.setattr(Operations, "is_stale", lambda *_: True)
    assert solved(folder, modules) == sparing


@pytest.mark.parametrize("version", ["1.0", "3.0"])
@pytest.mark.parametrize("seed", range(10))
def test_random_stylesheets(tmp_path, monkeypatch, seed, version):
    check(tmp_path, monkeypatch, Author(random.Random(seed), version).modules())


def test_a_document_in_content_stands_for_its_copy(tmp_path, monkeypatch):
    check(tmp_path, monkeypatch, {"main.xsl": HOLDS_THE_SOURCE})
