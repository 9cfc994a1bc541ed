"""Getting an outcome for every job: from the cache, in this process, or from workers."""

import os
from collections.abc import Generator, Sequence
from contextlib import closing
from functools import partial

from translators.errors import InputError
from xlint.analysis.request import Request
from xlint.faults import describe_fault
from xlint.processes import Progress, size_of, workers_for
from xlint.project.project import Project
from xlint.runner.plan import Job, Options
from xlint.runner.projects import Projects
from xlint.runner.report import Problem
from xlint.runner.results import Examined

Outcome = Examined | Problem


class Execution:
    def __init__(
        self, jobs: Sequence[Job], projects: Projects, options: Options, progress: Progress | None
    ) -> None:
        self.jobs = list(jobs)
        """A job whose schema is broken is replaced by one without schemas."""
        self.errors: list[Problem] = []
        self._projects = projects
        self._options = options
        found = {index: self._recall(index) for index in range(len(jobs))}
        pending = [index for index, outcome in found.items() if outcome is None]
        with closing(self._carry_out([self.jobs[index] for index in pending])) as results:
            for done, (position, outcome) in enumerate(results, 1):
                found[pending[position]] = outcome
                if isinstance(outcome, Examined) and not outcome.faults:
                    job = self.jobs[pending[position]]
                    projects[job.root].store.storage.save(_name(job), (job.request, outcome))
                if progress:
                    progress(done, len(pending))
        self.outcomes: list[Outcome] = [outcome for outcome in found.values() if outcome]

    def _recall(self, index: int) -> Outcome | None:
        job = self.jobs[index]
        project, request = self._projects[job.root], job.request
        match project.store.storage.load(_name(job)):
            case (job.request, Examined() as known) if project.store.is_current(known.dependencies):
                return known
        if request.schemas and (error := _fault_in_schemas(project, request)):
            self.errors.append(Problem.of(error, request.schemas[0]))
            self.jobs[index] = job.without_schemas()
            return self._recall(index)
        return None

    def _carry_out(self, jobs: Sequence[Job]) -> Generator[tuple[int, Outcome], None, None]:
        attempt = partial(_attempt, self._projects)
        typed = [job for job in jobs if job.request.schemas and job.request.has_schema_rules]
        if typed and self._options.jobs != 1:
            from xlint.runner.preparation import prepare

            prepare(self._projects, typed, self._options.jobs)
        sizes = [size_of(job.path) for job in jobs]
        if (workers := workers_for(sizes, self._options.jobs)) < 2:
            yield from enumerate(map(attempt, jobs))
            return
        from xlint.pool import in_parallel

        # The largest go first, so that no worker is left with one at the end.
        order = sorted(range(len(jobs)), key=lambda index: -sizes[index])
        if len(jobs) > 2 * workers:  # The smallest is done here, and workers inherit what it loads.
            smallest = order.pop()
            yield smallest, attempt(jobs[smallest])
        with closing(in_parallel(attempt, [jobs[n] for n in order], workers, _lost)) as done:
            yield from ((order[position], outcome) for position, outcome in done)


def _name(job: Job) -> str:
    """A result replaces the earlier one of its name, so that the cache does not grow."""
    request = job.request
    return repr(
        (job.path, os.path.realpath(job.path), request.schemas, request.stats, request.only_in)
    )


def _fault_in_schemas(project: Project, request: Request) -> InputError | None:
    """Loading the schemas here reports a fault once, and serves the workers."""
    with project.files.memo.recording() as used:
        try:
            project.validity(request.schemas, request.roots)
        except InputError as error:
            from xlint.redaction import Redaction

            named = [path for path in request.schemas if not os.path.islink(path)]
            return Redaction(project.files, [path for _, path in used], named).error(error)
    return None


def _attempt(projects: Projects, job: Job) -> Outcome:
    from xlint.runner.examine import examine

    try:
        return examine(projects[job.root], job.path, job.request)
    except InputError as error:
        return Problem.of(error, job.path)
    except Exception as fault:
        return Problem(job.path, None, describe_fault(fault))


def _lost(job: Job, cause: str) -> Outcome:
    return Problem(job.path, None, f"not checked: the worker process ended with {cause}")
