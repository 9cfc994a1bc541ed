"""What many files under a schema share is worked out once, in parallel, before they are checked."""

from collections.abc import Sequence
from contextlib import closing, suppress
from functools import partial

from xlint.processes import size_of, workers_for
from xlint.project.flow import Work, preparation
from xlint.project.store import Kept
from xlint.runner.plan import Job
from xlint.runner.projects import Projects, Root


def prepare(projects: Projects, jobs: Sequence[Job], processes: int) -> None:
    """`processes` is 0 for as many as pay off.

    What fails here is left undone. It fails again when a file is checked, and is reported there.
    """
    for root in dict.fromkeys(job.root for job in jobs):
        project = projects[root]
        files = ((project.file(job.path), job.request) for job in jobs if job.root == root)
        asked = [(file, request) for file, request in files if file.host != "declarations"]
        with project.files.memo.recording(), suppress(Exception):
            for stage in preparation(project, asked):
                _carry_out(projects, root, stage, processes)


def _carry_out(projects: Projects, root: Root, stage: list[Work], processes: int) -> None:
    sizes = {work: sum(map(size_of, work.paths)) for work in stage}
    workers = workers_for(list(sizes.values()), processes)
    attempt = partial(_attempt, projects, root)
    if workers < 2:
        for work in stage:
            attempt(work)
        return
    from xlint.pool import in_parallel

    largest_first = sorted(stage, key=lambda work: -sizes[work])
    with closing(in_parallel(attempt, largest_first, workers, lambda *_: [])) as done:
        for _, results in done:
            for kept in results:
                projects[root].store.adopt(kept)


def _attempt(projects: Projects, root: Root, work: Work) -> list[Kept]:
    with projects[root].store.collecting() as kept, suppress(Exception):
        work.run(projects[root])
    return kept
