"""`--affected`: from the files that have changed to those whose findings may have."""

import os
from collections.abc import Iterator, Sequence
from contextlib import suppress

from translators.errors import InputError
from translators.files import Files
from translators.hosts import PROGRAM_HOSTS, extension
from xlint.project.file import File
from xlint.project.project import Project
from xlint.runner.config import OWN_FILE, SHARED_FILE, Config
from xlint.runner.git import committed_content, staged_paths
from xlint.runner.plan import Job, Planner
from xlint.runner.projects import Root
from xlint.runner.walk import Walk


def changed_paths(named: Sequence[str]) -> list[str]:
    """Those that are named, or else those that git has staged. A hook is told of no deletion."""
    return [*named, *staged_paths(only_deleted=bool(named))]


def affected_files(paths: Sequence[str], planner: Planner) -> list[str]:
    """Files of code, in the projects of the changed files and of the working folder.

    A changed file need not exist any more. The answer may hold more files than it must.
    """
    changed = [path for path in paths if not os.path.isdir(path)]
    changed += Walk(filter(os.path.isdir, paths), planner.configs).files
    inputs = {os.path.realpath(path) for path in changed}
    code = [path for path in changed if extension(path) in PROGRAM_HOSTS]
    found = {os.path.realpath(path): path for path in code if planner.files.exists(path)}
    is_all_code = len(code) == len(changed)
    committed = committed_content(code)
    # A schema can lie outside the folder of the configuration that names it.
    starts = changed if is_all_code else [*changed, OWN_FILE]
    for root in dict.fromkeys(map(planner.root_of, starts)):
        members = planner.projects[root].members
        seeds = [path for path in code if planner.root_of(path) == root]
        if not is_all_code:
            seeds += (file.path for file in members if _reads(planner, file.path, inputs))
        reached = {identity for path in seeds for identity in _linked(planner, path)}
        for peers in {planner.job(path).request.peers for path in seeds}:
            reached.update(map(os.path.realpath, peers))
        reached.update(_linked_before(root, seeds, committed))
        found = {file.identity: file.path for file in members if file.identity in reached} | found
    return list(found.values())


def _linked(planner: Planner, path: str) -> Iterator[str]:
    """The real paths of the file, and of all that share a program with it."""
    project = planner.projects[planner.root_of(path)]
    file = project.file(path)
    for top in (file, *project.possible_users(file)):
        yield top.identity
        with suppress(InputError):
            program = project.program(top)
            yield from (member.identity for member in program.edges)


def _linked_before(root: Root, paths: list[str], committed: dict[str, bytes]) -> Iterator[str]:
    """The real paths of what the files included and imported at the last commit."""
    earlier = Project(Files(root.catalogs, committed))
    for file in map(earlier.file, paths):
        with suppress(InputError):
            if file.identity in committed:
                yield from (member.identity for member in earlier.program(file).edges)


def _reads(planner: Planner, path: str, inputs: set[str]) -> bool:
    """Whether one of the inputs is a setting of the file, or something that it names."""
    job = planner.job(path)
    project = planner.projects[job.root]
    config = planner.configs.of_file(path) or Config()
    settings = [*_settings(path, config), *filter(None, [planner.configs.baseline_of(config)])]
    if not inputs.isdisjoint(
        map(os.path.realpath, (*settings, *job.root.catalogs, *job.request.samples))
    ):
        return True
    file = project.file(path)
    used = project.remember(
        ("schema files", job.request.schemas), lambda: _of_schemas(project, job)
    )
    return not inputs.isdisjoint(used) or _names(project, file, inputs)


def _settings(path: str, config: Config) -> Iterator[str]:
    """Its configuration, and each nearer configuration that there may have been."""
    yield from filter(None, [config.path])
    folder, last = os.path.abspath(path), os.path.dirname(os.path.abspath(config.path))
    while folder != os.path.dirname(folder) and not (config.path and folder == last):
        folder = os.path.dirname(folder)
        yield os.path.join(folder, OWN_FILE)
        if config.path.endswith(SHARED_FILE) or not config.path or folder != last:
            yield os.path.join(folder, SHARED_FILE)


def _of_schemas(project: Project, job: Job) -> set[str]:
    with project.files.memo.recording() as used:
        for path in job.request.schemas:
            with suppress(InputError):
                project.validity((path,), ())
    return {os.path.realpath(path) for _, path in used}


def _names(project: Project, file: File, inputs: set[str]) -> bool:
    """Whether it has one as an entity, or has its name in a link or a call such as `doc()`."""
    with project.files.memo.recording() as used, suppress(InputError):
        text = file.text
        if any(os.path.basename(path) in text for path in inputs):
            return True
        if "<!DOCTYPE" in text:
            _ = file.links
    return any(os.path.realpath(path) in inputs for _, path in used)
