"""What the solver needs of a project, as plain data that is kept between runs.

A result that rests on a summary or on one line depends on just that, and not on
the bytes of the file. The `…_stamp` functions are what `Project.stamp` calls for those.
"""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Final, NamedTuple

from translators.cache import digest
from translators.errors import InputError
from translators.hosts import PROGRAM_HOSTS, extension
from translators.schemas.grammar import NodeType
from translators.schemas.names import Names
from translators.schemas.observed import Shape
from xlint.project.file import File
from xlint.project.flow.solver.programs import Layout
from xlint.project.flow.summary.graph import Summary
from xlint.project.flow.summary.hosts import Summarized, summarize
from xlint.project.project import Project
from xlint.project.shapes import document_shape
from xlint.project.stylesheet import Stylesheet

SUMMARY: Final = f"{__name__}:summary_stamp"
"""A dependency on a file's summary."""
Built = tuple[list[tuple[str, str | None, str]], tuple[str, ...]]
"""The kind, namespace and local name of all that a file builds, and the namespaces it aliases."""
_SUMMARY: Final = "flow summary"
_DIGESTS: Final = "flow digests"


class Code(NamedTuple):
    """Some files, with all the programs that hold them."""

    name: str
    """A digest of the rest."""
    files: dict[str, tuple[str, str]]
    """By identity, the path and the host."""
    layouts: tuple[Layout, ...]


def code_around(project: Project, paths: Sequence[str], folder: str) -> Code:
    """The programs of these files, or without `paths` of all the project's.

    A program that is not among them counts too if it holds one of those in `folder`. So the
    modules that many programs share need no other solution than their neighbours, and a folder
    that shares nothing does not pay for the programs of the others.
    """
    name = f"flow code {digest(*paths)} {folder if paths else ''}"
    return project.keep(name, lambda: _code(project, paths, folder))


def _code(project: Project, paths: Sequence[str], folder: str) -> Code:
    known = [project.file(path) for path in paths if extension(path) in PROGRAM_HOSTS]
    seeds = sorted(known if paths else project.all_files(), key=lambda file: file.identity)
    files = {file.identity: file for file in seeds}
    stylesheets: dict[str, Stylesheet] = {}
    for file in seeds:
        with suppress(InputError):  # It is reported where it is checked.
            if file.host == "xslt":
                is_near = paths and os.path.dirname(file.identity) == folder
                tops = [each.top for each in project.programs(file)] if is_near else [file]
                stylesheets |= {top.identity: project.stylesheet(top) for top in tops}
            elif file.host == "xquery":
                users = project.users(file) if paths else ()
                for program in (project.program(file), *users):
                    files |= {each.identity: each for each in program.edges}
    largest = _largest([stylesheets[top] for top in sorted(stylesheets)])
    files |= {file.identity: file for each in largest for file in each.edges}
    layouts = list(map(_layout, largest))
    # A query's functions go by their namespaces, whichever module imports them.
    queries = tuple(sorted(identity for identity in files if files[identity].host == "xquery"))
    layouts += [Layout(queries[0], (queries,), {})] if queries else []
    placed = {identity for each in layouts for level in each.levels for identity in level}
    layouts += [Layout(each, ((each,),), {}) for each in sorted(files.keys() - placed)]
    named = {identity: (files[identity].path, files[identity].host) for identity in sorted(files)}
    return Code(digest(repr((named, layouts))), named, tuple(layouts))


def _largest(stylesheets: list[Stylesheet]) -> list[Stylesheet]:
    """Those that are part of no other."""
    holders: dict[str, list[Stylesheet]] = defaultdict(list)
    for stylesheet in stylesheets:
        for file in stylesheet.edges:
            holders[file.identity].append(stylesheet)
    return [s for s in stylesheets if all(s.holds(other.top) for other in holders[s.top.identity])]


def _layout(stylesheet: Stylesheet) -> Layout:
    edges = stylesheet.edges
    doubtful = set[File]()
    pending = [edge.target for each in edges.values() for edge in each if edge.link.conditions]
    while pending:
        if (file := pending.pop()) not in doubtful:
            doubtful.add(file)
            pending += [edge.target for edge in edges[file]]
    links, imports = (
        {
            file.identity: tuple(edge.target.identity for edge in each if edge.link.kind in kinds)
            for file, each in edges.items()
        }
        for kinds in (("import", "include"), ("import",))
    )
    return Layout(
        stylesheet.top.identity,
        tuple(tuple(file.identity for file in level.files) for level in stylesheet.levels),
        links,
        imports,
        tuple(sorted(file.identity for file in doubtful)),
        stylesheet.complete,
    )


# Summaries


def summaries_of(project: Project, code: Code, stamp: str = SUMMARY) -> dict[str, Summary]:
    memo = project.files.memo
    memo.depend_on((stamp, f"{host} {path}") for path, host in code.files.values())
    with memo.recording():
        files = {identity: project.file(*each) for identity, each in code.files.items()}
        return {identity: _summarized(project, file).summary for identity, file in files.items()}


def names_built_in(project: Project, code: Code) -> dict[str, Built]:
    summaries = summaries_of(project, code, f"{__name__}:built_stamp")
    return {identity: _built(summary) for identity, summary in summaries.items()}


def _built(summary: Summary) -> Built:
    names = ((made.kind, made.uri, made.local) for made in summary.details("new") if made.local)
    return sorted(set(names), key=repr), summary.aliased


def summary_stamp(project: Project, name: str) -> str:
    return _digests(project, *reversed(name.split(" ", 1)))[0]


def built_stamp(project: Project, name: str) -> str:
    return _digests(project, *reversed(name.split(" ", 1)))[1]


def _digests(project: Project, path: str, host: str) -> tuple[str, str]:
    def compute() -> tuple[str, str]:
        summary = _summarized(project, project.file(path, host)).summary
        return digest(repr(summary)), digest(repr(_built(summary)))

    return project.keep(f"{_DIGESTS} {host} {path}", compute)


def has_summary(project: Project, path: str, host: str) -> bool:
    """Where results are stored, it is enough that its stamps are."""
    what = _DIGESTS if project.store.storage.medium else _SUMMARY
    return project.store.has(f"{what} {host} {path}")


def keep_summary(project: Project, path: str, host: str) -> None:
    _summarized(project, project.file(path, host))
    if project.store.storage.medium:
        _digests(project, path, host)


def line_in(project: Project, file: File, operation: int) -> int | None:
    """Where an operation of the file's summary stands."""
    dependency = f"{__name__}:line_stamp", f"{operation} {file.host} {file.path}"
    project.files.memo.depend_on([dependency])
    return int(project.stamp(dependency)) or None


def line_stamp(project: Project, name: str) -> str:
    operation, host, path = name.split(" ", 2)
    file = project.file(path, host)
    lines = file.keep("flow lines", lambda: _summarized(project, file).lines)
    return str(lines.get(int(operation), 0))


def _summarized(project: Project, file: File) -> Summarized:
    def compute() -> Summarized:
        project.checkpoint()
        try:
            return summarize(file.unit, file.host, file.identity)
        except InputError:
            return Summarized(Summary(complete=False), {})

    return project.keep(f"{_SUMMARY} {file.host} {file.path}", compute)


# Documents and names


def named_documents(project: Project, summaries: Iterable[Summary]) -> dict[str, Shape]:
    paths = sorted({path for summary in summaries for path in summary.details("file")})
    return {path: shape for path in paths if (shape := document_shape(project, path))}


def extra_types(written: Iterable[str], summaries: Mapping[str, Summary]) -> Iterator[NodeType]:
    """For names such as `p:a`, `{uri}a` and `@a`. A prefix means what any file binds it to."""
    bound = {pair for summary in summaries.values() for pair in summary.prefixes}
    for name in written:
        is_attribute = name.startswith("@")
        head, brace, local = name.removeprefix("@").rpartition("}")
        prefix, _, local = local.rpartition(":")
        uris = {uri for known, uri in bound if known == prefix}
        if brace:
            uris = {head.partition("{")[2]}
        elif not prefix:
            uris = {""} if is_attribute else uris | {""}
        names = Names(local, tuple(sorted(uris)), outside=not uris)
        yield NodeType("attribute" if is_attribute else "element", names)
