"""What many files under a schema share is worked out once, in parallel, before they are checked."""

from collections.abc import Iterator, Sequence
from contextlib import closing, suppress
from functools import partial

from translators.errors import InputError
from xlint.analysis.examination import Examination
from xlint.processes import FORKS, size_of, workers_for
from xlint.project.flow import Work, preparation
from xlint.project.project import Project
from xlint.project.store import Kept
from xlint.runner.plan import Job
from xlint.runner.projects import Projects, Root


def prepare(projects: Projects, jobs: Sequence[Job], processes: int) -> None:
    """`processes` is 0 for as many as pay off.

    What fails here is left undone. It fails again when a file is checked, and is reported there.
    """
    for root in dict.fromkeys(job.root for job in jobs):
        project, own = projects[root], [job for job in jobs if job.root == root]
        files = ((project.file(job.path), job.request) for job in own)
        asked = [(file, request) for file, request in files if file.host != "declarations"]
        with project.files.memo.recording(), suppress(Exception):
            for stage in preparation(project, asked):
                _carry_out(projects, own, stage, processes)


def _carry_out(projects: Projects, jobs: list[Job], stage: list[Work], processes: int) -> None:
    root = jobs[0].root
    sizes = {work: sum(map(size_of, work.paths)) for work in stage}
    workers = workers_for(list(sizes.values()), processes)
    has_spare = FORKS and workers < workers_for([size_of(job.path) for job in jobs], processes)
    attempt = partial(_attempt, projects, root)
    if workers < 2 and not (workers and has_spare):
        for work in stage:
            attempt(work)
        return
    from xlint.pool import in_parallel

    largest_first = sorted(stage, key=lambda work: -sizes[work])
    meanwhile = _read_ahead(projects[root], jobs if has_spare else [])
    with closing(in_parallel(attempt, largest_first, workers, lambda *_: [], meanwhile)) as done:
        for _, results in done:
            for kept in results:
                projects[root].store.adopt(kept)


def _read_ahead(project: Project, jobs: list[Job]) -> Iterator[object]:
    """Work that needs no flow, and whose memos the workers that check the files will inherit."""
    for job in sorted(jobs, key=lambda job: -size_of(job.path)):
        file = project.file(job.path)
        with suppress(InputError):
            yield Examination(project, file, job.without_schemas().request).dead_code
            yield file.outline, file.uses, file.host == "xslt" and file.heads


def _attempt(projects: Projects, root: Root, work: Work) -> list[Kept]:
    with projects[root].store.collecting() as kept, suppress(Exception):
        work.run(projects[root])
    return kept
