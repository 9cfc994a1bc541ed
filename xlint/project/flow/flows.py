"""The flow of a file: on its own, or in its project."""

from __future__ import annotations

from collections.abc import Callable, Container
from contextlib import suppress
from functools import cache, partial
from typing import TYPE_CHECKING, NamedTuple

from translators.errors import InputError
from translators.memo import Dependency
from translators.names import QName
from xlint.project.file import File
from xlint.project.flow.evaluation import LocalEvaluation, ProjectEvaluation
from xlint.project.flow.flow import Cause, Flow
from xlint.project.flow.inputs import (
    Code,
    line_in,
    names_built_in,
)
from xlint.project.flow.nodes.universe import Universe
from xlint.project.flow.solver.solution import Inputs, Solution
from xlint.project.flow.solver.views import is_in_view
from xlint.project.flow.solving import Settings, Setup, code_of, solution_for
from xlint.project.flow.summary.frames import Reach
from xlint.project.flow.summary.graph import Cell
from xlint.project.flow.summary.hosts import reader_for
from xlint.project.project import Project
from xlint.project.shapes import document_shape

if TYPE_CHECKING:
    from xlint.project.flow.nodes.joined import Joined
    from xlint.prover.validity import Validity


class BuiltNames(NamedTuple):
    """Each name is a namespace, or None if that is computed, and a local name."""

    elements: frozenset[tuple[str | None, str]]
    attributes: frozenset[tuple[str | None, str]]

    def has(self, kind: str, name: QName) -> bool:
        names = self.elements if kind == "element" else self.attributes
        return name in names or (None, name.local) in names


def local_flow(project: Project, file: File, trusting: bool = False) -> Flow:
    """What holds for every document, every caller and every importer.

    If `trusting`, no importer overrides a variable, and files that literals name do not change.
    """
    return _local(project, file, Reach.FILE if trusting else Reach.LOCAL, None)


def project_flow(
    project: Project,
    file: File,
    settings: Settings,
    validity: Validity | None = None,
    recent: bool = False,
) -> Flow:
    """What holds if the project shows its calls, and the schema owns its names.

    `validity` takes the place of the schemas of the settings. With neither, the source is unknown.
    With `recent`, the last solution will do, whatever has changed since. That is not for proofs.
    """
    setup = Setup.of(project, settings, validity)
    latest: dict[str, tuple[Code, Solution | None]] = project.remember(
        ("flows", setup.name(project), settings.peers), dict
    )
    summaries: list[Dependency] = []
    if not recent or file.identity not in latest:
        code = code_of(project, settings, file)
        solution, summaries = solution_for(project, code, setup, file)
        latest.update(dict.fromkeys((*code.files, file.identity), (code, solution)))
    code, solution = latest[file.identity]
    if solution is None:
        cause = Cause("a flow of nodes that does not settle", file.path, None)
        return _local(project, file, Reach.LOCAL, cause)
    inputs = solution.inputs.get(file.identity, Inputs({}, [], {}, {}))
    reader = reader_for(file.unit, file.host, file.identity, Reach.PROJECT)

    def blame(cell: Cell | None) -> Cause | None:
        if cell is None or cell not in inputs.blames:
            return None
        what, identity, operation = inputs.blames[cell]
        other = project.file(*code.files[identity])
        return Cause(
            what, other.path, None if operation is None else line_in(project, other, operation)
        )

    def on_read(cell: Cell) -> None:
        if summaries and not is_in_view(cell, inputs.declared.get(file.identity, ())):
            project.files.memo.depend_on(summaries)

    evaluation = ProjectEvaluation(reader.graph, solution, inputs, on_read)
    return Flow(reader, evaluation, lambda: solution.joined, blame)


def built_names(
    project: Project, file: File, settings: Settings, elsewhere: bool = False
) -> BuiltNames:
    """The names that constructors give, in the code that is solved together with the file.

    If `elsewhere`, the file's own are left out.
    """
    code, left_out = code_of(project, settings, file), file.identity if elsewhere else ""

    def compute() -> BuiltNames:
        own = [each for name, each in names_built_in(project, code).items() if name != left_out]
        aliased = {uri for _, namespaces in own for uri in namespaces}
        names = {name for built, _ in own for name in built}
        named = [(kind, None if uri in aliased else uri, local) for kind, uri, local in names]
        kinds = ("element", "attribute")
        return BuiltNames(*(frozenset(n[1:] for n in named if n[0] == kind) for kind in kinds))

    return project.keep(f"built names {code.name} {left_out}", compute)


def _joined(universe: Universe, renamed: Container[str]) -> Joined:
    from xlint.project.flow.nodes.joined import Joined

    return Joined(universe, renamed)


def _local(project: Project, file: File, reach: Reach, cause: Cause | None) -> Flow:
    reader = reader_for(file.unit, file.host, file.identity, reach)
    evaluation = LocalEvaluation(reader.graph, partial(document_shape, project))
    universe = evaluation.universe
    aliased = cache(partial(_aliased, project, file))
    by_state: Callable[[int], Joined] = cache(lambda _: _joined(universe, aliased()))
    return Flow(reader, evaluation, lambda: by_state(universe.changes), lambda _: cause)


def _aliased(project: Project, file: File) -> set[str]:
    """The namespaces that some program with this file replaces in literal result elements."""
    from xlint.project.flow.summary.xslt_module import aliased_namespaces

    found: set[str] = set()
    for program in project.programs(file) if file.host == "xslt" else ():
        for module in program.edges:
            with suppress(InputError):
                if "namespace-alias" in module.text:
                    found |= aliased_namespaces(module.document.root)
    return found
