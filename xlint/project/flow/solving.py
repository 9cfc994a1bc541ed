"""The solution for a file's code: found once, kept, and depended on only as far as it is read."""

from __future__ import annotations

import json
import os
import pickle
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import TYPE_CHECKING, NamedTuple, Protocol

from translators.cache import digest
from translators.memo import Dependency
from xlint.project.file import File
from xlint.project.flow.inputs import (
    SUMMARY,
    Code,
    code_around,
    extra_types,
    has_summary,
    keep_summary,
    named_documents,
    summaries_of,
)
from xlint.project.flow.nodes.layers import NO_SCHEMA
from xlint.project.flow.solver.fixed_point import UnsettledError
from xlint.project.flow.solver.solution import Problem, Solution, solve
from xlint.project.flow.solver.views import view_digests
from xlint.project.project import Project

if TYPE_CHECKING:
    from xlint.prover.validity import Validity


class Settings(Protocol):
    @property
    def schemas(self) -> tuple[str, ...]: ...
    @property
    def roots(self) -> tuple[str, ...]: ...
    @property
    def peers(self) -> tuple[str, ...]: ...
    @property
    def source_modes(self) -> tuple[str, ...]: ...
    @property
    def extra_names(self) -> tuple[str, ...]: ...


class Setup(NamedTuple):
    """All that a solution rests on beside the code."""

    schemas: tuple[str, ...]
    roots: tuple[str, ...]
    peers: tuple[str, ...]
    source_modes: tuple[str, ...]
    extra_names: tuple[str, ...]
    validity: Validity | None = None
    """It takes the place of the schemas."""

    @classmethod
    def of(cls, project: Project, settings: Settings, validity: Validity | None = None) -> Setup:
        schemas, roots = settings.schemas, settings.roots
        if validity and schemas and validity is project.validity(schemas, roots):
            validity = None
        modes, extra_names = settings.source_modes, settings.extra_names
        return cls(schemas, roots, settings.peers, modes, extra_names, validity)

    def name(self, project: Project) -> str:
        """The same for setups that give the same code the same solution."""
        grammar: object = self.schemas, self.roots
        if validity := self.validity:
            grammar = project.remember((validity, "digest"), partial(_digest, validity))
        return digest(repr((grammar, self.source_modes, self.extra_names)))


class Work(NamedTuple):
    """Something to keep, which another process can do."""

    run: Callable[[Project], object]
    paths: tuple[str, ...]
    """The files that it is about."""


def code_of(project: Project, settings: Settings, file: File) -> Code:
    paths = (file.path,) if file.host == "declarations" else settings.peers
    code = code_around(project, paths, folder := os.path.dirname(file.identity))
    if file.identity in code.files or file.host == "declarations":
        return code
    # It was named, though the walk leaves it out.
    return code_around(project, [*(path for path, _ in code.files.values()), file.path], folder)


def solution_of(project: Project, code: Code, setup: Setup) -> Solution | None:
    """None if the flow does not settle."""
    return project.keep(_name(project, code, setup), partial(_solve, project, code, setup))


def solution_for(
    project: Project, code: Code, setup: Setup, file: File
) -> tuple[Solution | None, list[Dependency]]:
    """The caller comes to depend on the file's view of the solution, and not on the summaries.

    Also gives what it must depend on if it reads a cell outside that view.
    """
    if setup.validity:  # The name of a dependency could not tell which one it is.
        return solution_of(project, code, setup), []
    with project.files.memo.recording() as used:
        solution = solution_of(project, code, setup)
    view = f"{__name__}:view_stamp", json.dumps([file.path, file.host, *setup[:-1]])
    project.files.memo.depend_on([view, *(each for each in used if each[0] != SUMMARY)])
    return solution, [each for each in used if each[0] == SUMMARY]


def view_stamp(project: Project, name: str) -> str:
    path, host, *settings = json.loads(name)
    schemas, roots, peers, modes, extra_names = map(tuple, settings)
    file, setup = project.file(path, host), Setup(schemas, roots, peers, modes, extra_names)

    def compute() -> dict[str, str]:
        solution = solution_of(project, code, setup)
        return view_digests(solution) if solution else {}

    try:
        code = code_of(project, setup, file)
        views = project.keep(f"views of {_name(project, code, setup)}", compute)
    except Exception:  # Bad input or a bug of ours: the check of each file reports it.
        return "broken"
    return views.get(file.identity, "unsettled")


def preparation(project: Project, asked: Iterable[tuple[File, Settings]]) -> Iterator[list[Work]]:
    """What the flows of these files need and is not kept yet. Each list needs those before it."""
    setups = [(code_of(project, each, file), Setup.of(project, each)) for file, each in asked]
    named = {_name(project, code, setup): (code, setup) for code, setup in setups}
    files = dict.fromkeys(each for code, _ in named.values() for each in code.files.values())
    yield [
        Work(partial(keep_summary, path=path, host=host), (path,))
        for path, host in files
        if not has_summary(project, path, host)
    ]
    yield [
        Work(partial(solution_of, code=code, setup=setup), tuple(p for p, _ in code.files.values()))
        for name, (code, setup) in named.items()
        if not project.store.has(name)
    ]


def _name(project: Project, code: Code, setup: Setup) -> str:
    return f"flow {code.name} {setup.name(project)}"


def _digest(validity: Validity) -> str:
    return digest(pickle.dumps((validity.grammar.types, validity.grammar.roots)))


def _solve(project: Project, code: Code, setup: Setup) -> Solution | None:
    validity = setup.validity
    if validity is None and setup.schemas:
        validity = project.validity(setup.schemas, setup.roots)
    summaries = summaries_of(project, code)
    problem = Problem(
        validity.grammar if validity else NO_SCHEMA,
        summaries,
        code.layouts,
        named_documents(project, summaries.values()),
        tuple(extra_types(setup.extra_names, summaries)),
        setup.source_modes,
    )
    try:
        return solve(problem, project.checkpoint)
    except UnsettledError:
        return None
