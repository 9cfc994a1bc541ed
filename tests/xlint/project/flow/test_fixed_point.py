"""The solver passes over only operations whose results would stay the same."""

import random

import pytest

from tests.sheets import sheet
from tests.xlint.project.flow.random_stylesheets import DTD, RNC, Author, document
from translators.files import Files
from xlint.project.flow.solver import solution as solver
from xlint.project.flow.solver.fixed_point import FixedPoint
from xlint.project.flow.solver.operations import Dispatch, Operations
from xlint.project.flow.solving import Setup, code_of, solution_of
from xlint.project.project import Project

HOLDS_THE_SOURCE = sheet(
    '<xsl:variable name="v"><xsl:sequence select="/"/></xsl:variable>',
    '<xsl:template match="/"><xsl:copy><added/></xsl:copy></xsl:template>',
    version="2.0",
)


def solved(folder, modules, schema="schema.dtd"):
    others = {"schema.dtd": DTD, "schema.rnc": RNC, "other.xml": document(random.Random(0), False)}
    for name, content in {**modules, **others}.items():
        (folder / name).write_text(content)
    project = Project(Files(), lambda: [str(folder / name) for name in modules])
    setup = Setup((str(folder / schema),), ("shelf",), (), (), ())
    solution = solution_of(project, code_of(project, setup, project.members[0]), setup)
    cells = {
        cell: inputs.values[number]
        for inputs in solution.inputs.values()
        for cell, number in inputs.numbers.items()
    }
    return solution.universe.down.rows, solution.universe.up.rows, cells


def unsettled(network, operations, fixed):
    """What grows when each operation is worked out once more, with no memo."""
    universe, values = operations.universe, [fixed.values[each] for each in fixed.held]
    operations.axes.forget()
    vars(universe).update(universe.__getstate__())
    for relation in (universe.down, universe.up):
        relation.__setstate__(relation.__getstate__())
    before = universe.loosened, universe.changes
    for number, (kind, operands, detail) in enumerate(network.ops):
        operation = getattr(operations, "either" if kind in ("cell", "anywhere") else kind)
        value = operation(detail, *(values[each] for each in network.feeds.get(number, operands)))
        if value != values[number] if isinstance(value, Dispatch) else value & ~values[number]:
            yield kind
    if universe.commit() or (universe.loosened, universe.changes) != before:
        yield "the trees"


def left_to_do(folder, monkeypatch, modules, schema="schema.dtd"):
    solutions = []

    def recorded(network, operations, *limits):
        fixed = FixedPoint(network, operations, *limits)
        solutions.append(list(unsettled(network, operations, fixed)))
        return fixed

    with monkeypatch.context() as patch:
        patch.setattr(solver, "FixedPoint", recorded)
        solved(folder, modules, schema)
    (left,) = solutions
    return left


def check(folder, monkeypatch, modules, schema="schema.dtd"):
    assert left_to_do(folder, monkeypatch, modules, schema) == []
    sparing = solved(folder, modules, schema)
    monkeypatch.setattr(Operations, "is_stale", lambda *_: True)
    assert solved(folder, modules, schema) == sparing


@pytest.mark.parametrize("version", ["1.0", "3.0"])
@pytest.mark.parametrize("seed", range(10))
def test_random_stylesheets(tmp_path, monkeypatch, seed, version):
    schema = "schema.dtd" if seed % 3 else "schema.rnc"
    check(tmp_path, monkeypatch, Author(random.Random(seed), version).modules(), schema)


def test_a_document_in_content_stands_for_its_copy(tmp_path, monkeypatch):
    check(tmp_path, monkeypatch, {"main.xsl": HOLDS_THE_SOURCE})


def test_a_solver_that_redoes_too_little_is_noticed(tmp_path, monkeypatch):
    monkeypatch.setattr(Operations, "is_stale", lambda *_: False)
    assert left_to_do(tmp_path, monkeypatch, {"main.xsl": HOLDS_THE_SOURCE}) == ["the trees"]
